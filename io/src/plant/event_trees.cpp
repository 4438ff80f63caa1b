#include <algorithm>

#include "natech/base/text.hpp"
#include "natech/models/network/checks.hpp"
#include "natech/models/network/compile.hpp"
#include "natech/models/network/given.hpp"
#include "natech/models/risk/risk.hpp"
#include "network/nodes.hpp"
#include "network/rules.hpp"
#include "plant/catalogue.hpp"
#include "plant/sections.hpp"

namespace natech::io {
namespace {

using models::EventTree;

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

models::AllowedStates read_allowed(const engine::Network& network, const std::vector<engine::Parent>& parents,
                                   const Value* given) {
  models::AllowedStates allowed(parents.size());
  if (!given) return allowed;
  const Names nodes = node_names(network);
  const spec::Given written = read_given(*given);
  for (std::size_t i = 0; i < written.parents.size(); ++i) {
    const auto node =
        static_cast<engine::NodeId>(nodes.find(written.parents[i].text, written.parents[i].position));
    for (const spec::Name& state : written.states[i])
      allowed[std::ranges::find(parents, node, &engine::Parent::node) - parents.begin()].push_back(
          models::find_state(network.nodes[node], state));
  }
  return allowed;
}

/// The network has the means of the uncertain numbers. If there are any, the tree keeps its spec for their
/// draws.
void add_branches(PlantDraft& draft, const Value& nodes, engine::Network& network, spec::EventTree& entry) {
  const std::size_t parameters = draft.numbers.parameters.size();
  const auto branches = std::make_shared<spec::Network>();
  branches->position = nodes.position;
  branches->nodes = read_nodes(ScalarReader(draft.reading, &draft.numbers), nodes, {});
  draft.reading.check();
  std::vector<double> means(draft.numbers.parameters.size());
  std::ranges::transform(draft.numbers.parameters, means.begin(), &spec::Parameter::value);
  models::Variant compiled =
      models::compile_nodes(std::move(network), *branches, std::move(means), draft.reading);
  network = std::move(compiled.network);
  if (network.dynamic() || (compiled.physics && !compiled.physics->inputs.empty()))
    fail(nodes.position, "an event tree has neither lags nor physics; use probabilities, tables and gates");
  if (draft.numbers.parameters.size() > parameters) entry.uncertain_branches = branches;
}

/// The outcome becomes a node whose table is certain: the first match, or else harmless.
void add_outcome_node(PlantDraft& draft, const Value& list, engine::Network& network,
                      spec::EventTree& entry) {
  Reading& reading = draft.reading;
  const bool domino = draft.plant.risk && draft.plant.risk->domino;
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
    const Value& effect = fields.at(kOutcome.effect);
    reading.attempt([&] { entry.effects.push_back(read_effect(draft, effect)); });
  }
  node.states.emplace_back();
  const std::vector<engine::Parent> parents = named_nodes(reading, network, outcomes);
  const std::size_t width = node.states.size();
  std::vector<double> entries(models::checked_table_size(network, node, parents, list.position));
  std::vector<bool> matched(entries.size() / width);
  for (std::size_t o = 0; o < width; ++o) {
    bool used = false;
    models::for_each_match(
        read_allowed(network, parents, o < outcomes.size() ? outcomes[o].find(kOutcome.given) : nullptr),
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

spec::EventTree read_tree(PlantDraft& draft, const Value& given) {
  Value value = from_catalogue(kEventTreeName, given);
  if (const Value* name = given.find(kEventTree.catalogue); name && given.find(kEventTree.barriers)) {
    if (const auto built_in = from_catalogue(kEventTreeName, *name).take(kEventTree.barriers))
      value.find(kEventTree.barriers)->merge_under(*built_in);
  }
  const Fields fields(draft.reading, value, kEventTree);
  const auto tree = std::make_shared<EventTree>();
  spec::EventTree entry{.tree = tree, .position = given.position};
  fields.visit(kEventTree.escalated,
               [&](const Value& effect) { entry.escalated = read_effect(draft, effect); });
  engine::Network& network = tree->network;
  add_barrier_nodes(draft, fields.find(kEventTree.barriers), given.position, *tree);
  if (const Value* nodes = fields.find(kEventTree.nodes)) add_branches(draft, *nodes, network, entry);
  add_outcome_node(draft, fields.at(kEventTree.outcomes), network, entry);
  // A barrier that nothing in the tree refers to would only multiply the cases of the shared ones.
  const std::vector<bool> used =
      with_ancestors(network, {static_cast<engine::NodeId>(network.nodes.size() - 1)});
  std::erase_if(tree->barriers, [&](const auto& barrier) { return !used[barrier.first]; });
  return entry;
}

}  // namespace

void read_event_trees(PlantDraft& draft) {
  std::map<std::string, spec::EventTree>& trees = draft.plant.event_trees;
  draft.file.visit(kPlant.event_trees, [&](const Value& section) {
    read_entries(draft.reading, section,
                 [&](const Value& name, const Value& value) { trees[name.text] = read_tree(draft, value); });
  });
  draft.reading.check();
  std::vector<std::string> names = catalogue().find(kEventTreeName.catalogue)->key_names();
  for (const auto& tree : trees) names.insert(names.begin(), tree.first);
  const Names known("event tree", names);
  for (spec::Unit& unit : draft.plant.units) {
    if (!unit.event_tree) continue;
    spec::Name& name = *unit.event_tree;
    draft.reading.attempt([&] {
      name.text = names[known.find(name.text, name.position)];
      if (!trees.contains(name.text))
        trees.emplace(name.text, read_tree(draft, {Value::Kind::kText, name.text, name.position}));
      if (!unit.at && draft.plant.risk)
        fail(name.position, "unit '{}' is a source of risk, so it needs a position; add 'at: [x, y]'",
             unit.name);
    });
  }
}

}  // namespace natech::io
