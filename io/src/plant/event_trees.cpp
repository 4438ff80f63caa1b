#include <algorithm>

#include "natech/base/text.hpp"
#include "natech/models/risk/risk.hpp"
#include "network/nodes.hpp"
#include "network/tables.hpp"
#include "plant/catalogue.hpp"
#include "plant/effects.hpp"

namespace natech::io {
namespace {

using models::EventTree;

/// A tree with the effects of its outcomes, which are read for each unit.
struct TreeEntry {
  std::shared_ptr<EventTree> tree = std::make_shared<EventTree>();
  std::vector<Value> effects;
  std::vector<bool> burns;
  std::optional<Value> escalated;
};

/// Whether `risk.domino` is set. Its errors are reported with the risk section.
bool counts_domino(const PlantDraft& draft) {
  const Value* risk = draft.file.find(kPlant.risk);
  const Value* domino = risk && risk->is_map() ? risk->find(kRisk.domino) : nullptr;
  bool set = false;
  if (domino) Reading().attempt([&] { set = kRisk.domino(*domino); });
  return set;
}

/// Every barrier of the plant under its own name, and those that `barriers` maps under the tree's names.
void add_barrier_nodes(PlantDraft& draft, const Value* roles, const Position& user, EventTree& tree) {
  std::map<std::string, std::optional<std::size_t>> barriers;
  for (std::size_t b = 0; b < draft.barriers.all().size(); ++b) barriers[draft.barriers.all()[b]] = b;
  if (roles) {
    read_entries(draft.reading, *roles, [&](const Value& role, const Value& name) {
      const bool built_in = name.position.source == catalogue().position.source;
      if (!built_in || draft.barriers.contains(name.text)) {
        barriers[role.text] = draft.barriers(name);
        return;
      }
      barriers[role.text].reset();
      if (draft.barriers.all().empty()) return;
      draft.reading.note(
          user,
          fmt::format(
              "this tree has a barrier '{0}', and the plant none of that name, so it is unavailable; to use "
              "one, declare the tree as {{catalogue: …, barriers: {{{0}: NAME}}}}",
              role.text));
    });
  }
  for (const auto& [name, barrier] : barriers) {
    tree.barriers.emplace_back(tree.network.nodes.size(), barrier);
    tree.network.nodes.push_back({name,
                                  {models::kBarrierStates.begin(), models::kBarrierStates.end()},
                                  {{{}, engine::ProbabilityTable{engine::share({1, 0, 0})}}}});
  }
}

/// The nodes that any outcome's `given` names.
std::vector<engine::Parent> named_nodes(Reading& reading, const engine::Network& network,
                                        const std::vector<Fields>& outcomes) {
  const Names nodes("node or barrier", node_names(network).all());
  std::vector<engine::Parent> parents;
  for (const Fields& outcome : outcomes) {
    outcome.visit(kOutcome.given, [&](const Value& given) {
      read_entries(reading, given, [&](const Value& name, const Value& /*states*/) {
        const engine::Parent parent{static_cast<engine::NodeId>(nodes(name))};
        if (std::ranges::count(parents, parent) == 0) parents.push_back(parent);
      });
    });
  }
  reading.check();
  return parents;
}

/// The outcome becomes a node whose table is certain: the first match, or else harmless.
void add_outcome_node(Reading& reading, const Value& list, bool domino, TreeEntry& entry) {
  engine::Network& network = entry.tree->network;
  std::vector<Fields> outcomes;
  engine::Node node{.name = "outcome"};
  for (const Value& item : kEventTree.outcomes.items(list)) {
    const Fields& fields = outcomes.emplace_back(reading, item, kOutcome);
    const std::string name = fields.get(kOutcome.name);
    if (std::ranges::count(node.states, name) > 0)
      fail(fields.at(kOutcome.name).position, "the outcome '{}' is listed twice; rename one", name);
    if (domino && name == models::kEscalated)
      fail(fields.at(kOutcome.name).position,
           "with risk.domino, '{}' names the fires that spread; rename this outcome", name);
    node.states.push_back(name);
    entry.burns.push_back(fields.get(kOutcome.burns));
    entry.effects.push_back(fields.at(kOutcome.effect));
  }
  node.states.emplace_back();
  const std::vector<engine::Parent> parents = named_nodes(reading, network, outcomes);
  const std::size_t width = node.states.size();
  std::vector<double> entries(checked_table_size(network, node, parents, list.position));
  std::vector<bool> matched(entries.size() / width);
  for (std::size_t o = 0; o < width; ++o) {
    bool used = false;
    for_each_match(
        read_given(network, parents, o < outcomes.size() ? outcomes[o].find(kOutcome.given) : nullptr),
        network.extents(parents), [&](std::size_t row) {
          if (matched[row]) return;
          used = matched[row] = true;
          entries[row * width + o] = 1;
        });
    if (!used && o < outcomes.size())
      reading.warn(outcomes[o].position(),
                   "earlier outcomes match all that this one does, and the first match wins; move it up");
  }
  node.conditionals = {{parents, engine::ProbabilityTable{engine::share(std::move(entries))}}};
  network.nodes.push_back(std::move(node));
}

/// Two nodes would be two draws, and only one of them could be the draw that protects from heat.
void check_one_node_each(const PlantDraft& draft, const EventTree& tree, const Position& position) {
  std::map<std::size_t, engine::NodeId> seen;
  for (const auto& [node, index] : tree.barriers) {
    if (!index || *index >= draft.plant.barriers.size() || seen.emplace(*index, node).second) continue;
    const models::Barrier& barrier = draft.plant.barriers[*index];
    if (barrier.shared || (barrier.reduces_radiation == 0 && barrier.delays_failure == 0)) continue;
    fail(position,
         "this tree draws the barrier '{}' twice, as '{}' and '{}', and risk.domino needs one draw; use one "
         "name",
         barrier.name, tree.network.nodes[seen.at(*index)].name, tree.network.nodes[node].name);
  }
}

TreeEntry read_tree(PlantDraft& draft, const Value& given) {
  Value value = from_catalogue(kEventTreeName, given);
  if (const Value* name = given.find(kEventTree.catalogue); name && given.find(kEventTree.barriers)) {
    if (const auto built_in = from_catalogue(kEventTreeName, *name).take(kEventTree.barriers))
      value.find(kEventTree.barriers)->merge_under(*built_in);
  }
  const Fields fields(draft.reading, value, kEventTree);
  TreeEntry entry;
  if (const Value* escalated = fields.find(kEventTree.escalated)) entry.escalated = *escalated;
  engine::Network& network = entry.tree->network;
  add_barrier_nodes(draft, fields.find(kEventTree.barriers), given.position, *entry.tree);
  if (const Value* nodes = fields.find(kEventTree.nodes)) {
    learn::Physics physics;
    read_nodes(draft.reading, *nodes, network, physics, {});
    if (network.dynamic() || !physics.inputs.empty() || !physics.limit_states.empty()) {
      fail(nodes->position,
           "an event tree has neither lags nor physics; use probabilities, tables and gates");
    }
  }
  add_outcome_node(draft.reading, fields.at(kEventTree.outcomes), counts_domino(draft), entry);
  // A barrier that nothing in the tree refers to would only multiply the cases of the shared ones.
  const std::vector<bool> used =
      with_ancestors(network, {static_cast<engine::NodeId>(network.nodes.size() - 1)});
  std::erase_if(entry.tree->barriers, [&](const auto& barrier) { return !used[barrier.first]; });
  if (counts_domino(draft)) check_one_node_each(draft, *entry.tree, given.position);
  return entry;
}

/// `needed` where a fire can spread to the unit, and such fires count.
std::vector<models::SharedFootprint> read_escalated(EffectReader& effects, const TreeEntry& entry,
                                                    const models::Unit& unit, const Value& name,
                                                    bool needed) {
  if (needed && !entry.escalated) {
    fail(name.position,
         "fire can spread to unit '{}', and its tree '{}' does not say what follows; give the tree an effect "
         "such as 'escalated: {{pool_fire: {{area: 3200}}}}'",
         unit.name, name.text);
  }
  if (needed) return effects.read(*entry.escalated, unit);
  return {};
}

}  // namespace

std::vector<models::RiskSource> read_risk_sources(PlantDraft& draft,
                                                  const std::vector<models::Weather>& weather) {
  std::map<std::string, TreeEntry> trees;
  draft.file.visit(kPlant.event_trees, [&](const Value& section) {
    read_entries(draft.reading, section,
                 [&](const Value& name, const Value& value) { trees[name.text] = read_tree(draft, value); });
  });
  draft.reading.check();
  std::vector<std::string> names = catalogue().find(kEventTreeName.catalogue)->key_names();
  for (const auto& tree : trees) names.insert(names.begin(), tree.first);
  const Names known("event tree", names);
  EffectReader effects(draft.reading, draft.file.find(kPlant.substances), weather);
  for (const auto& tree : trees) {  // also those that no unit takes
    for (const Value& effect : tree.second.effects)
      draft.reading.attempt([&] { effects.check_keys(effect); });
    if (tree.second.escalated) draft.reading.attempt([&] { effects.check_keys(*tree.second.escalated); });
  }
  std::vector<bool> heated(draft.plant.units.size());
  if (counts_domino(draft)) {
    for (const models::RadiationPath& path : draft.plant.radiation) heated[path.receiver] = true;
  }
  std::vector<models::RiskSource> sources;
  for (std::size_t u = 0; u < draft.plant.units.size(); ++u) {
    const models::Unit& unit = draft.plant.units[u];
    const Value* name = draft.unit_entries[u].find(kUnit.event_tree);
    if (!name && draft.file.find(kPlant.risk) &&
        (unit.damage > 0 || unit.fragility || unit.network_fragility)) {
      draft.reading.warn(
          draft.unit_entries[u].position,
          fmt::format("unit '{}' can be damaged but has no event_tree, so it adds no risk; give it one",
                      unit.name));
    } else if (!name && heated[u]) {
      draft.reading.warn(
          draft.unit_entries[u].position,
          fmt::format("fire can spread to unit '{}', but it has no event_tree, so it only passes the fire on "
                      "and harms nobody itself; give it one",
                      unit.name));
    }
    draft.reading.attempt([&] {
      if (!name) return;
      if (!trees.contains(known.all()[known(*name)])) trees.emplace(name->text, read_tree(draft, *name));
      if (!unit.at && draft.file.find(kPlant.risk))
        fail(name->position, "unit '{}' is a source of risk, so it needs a position; add 'at: [x, y]'",
             unit.name);
      const TreeEntry& entry = trees.at(name->text);
      models::RiskSource& source = sources.emplace_back(models::RiskSource{u, entry.tree});
      for (const Value& effect : entry.effects) source.footprints.push_back(effects.read(effect, unit));
      source.burns = entry.burns;
      source.escalated = read_escalated(effects, entry, unit, *name, heated[u]);
    });
  }
  return sources;
}

}  // namespace natech::io
