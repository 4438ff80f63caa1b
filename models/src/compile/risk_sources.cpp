#include "compile/compilation.hpp"
#include "natech/models/network/compile.hpp"

namespace natech::models {
namespace {

std::shared_ptr<const EventTree> compile_event_tree(const Compilation& given,
                                                    const spec::EventTree& written) {
  if (!written.uncertain_branches) return written.tree;
  const auto tree = std::make_shared<EventTree>(*written.tree);
  std::vector<engine::Node>& nodes = tree->network.nodes;
  engine::Node outcome = std::move(nodes.back());
  nodes.resize(nodes.size() - 1 - written.uncertain_branches->nodes.size());
  Messages unheard;  // reading has given the warnings
  tree->network =
      compile_nodes(std::move(tree->network), *written.uncertain_branches, given.values, unheard).network;
  tree->network.nodes.push_back(std::move(outcome));
  return tree;
}

/// Two nodes would be two draws, and only one of them could be the draw that protects from heat.
void check_one_node_each(const Plant& plant, const EventTree& tree, const Position& position) {
  std::map<std::size_t, engine::NodeId> seen;
  for (const auto& [node, index] : tree.barriers) {
    if (!index || seen.emplace(*index, node).second) continue;
    const Barrier& barrier = plant.barriers[*index];
    if (barrier.shared || (barrier.reduces_radiation == 0 && barrier.delays_failure == 0)) continue;
    fail(position,
         "this tree draws the barrier '{}' twice, as '{}' and '{}', and risk.domino needs one draw; use one "
         "name",
         barrier.name, tree.network.nodes[seen.at(*index)].name, tree.network.nodes[node].name);
  }
}

void warn_of_missing_tree(const Compilation& given, std::size_t u, bool heated) {
  const Unit& unit = given.plant.units[u];
  const Position& position = given.spec.units[u].position;
  if (given.spec.risk && (unit.damage > 0 || unit.fragility || unit.network_fragility)) {
    given.messages.warn(
        position,
        fmt::format("unit '{}' can be damaged but has no event_tree, so it adds no risk; give it one",
                    unit.name));
  } else if (heated) {
    given.messages.warn(
        position,
        fmt::format("fire can spread to unit '{}', but it has no event_tree, so it only passes the fire on "
                    "and harms nobody itself; give it one",
                    unit.name));
  }
}

}  // namespace

std::vector<RiskSource> compile_risk_sources(Compilation& given, const std::vector<Weather>& weather) {
  std::map<std::string, std::shared_ptr<const EventTree>> trees;
  const bool domino = given.spec.risk && given.spec.risk->domino;
  for (const auto& [name, written] : given.spec.event_trees) {
    if (domino) check_one_node_each(given.plant, *written.tree, written.position);
    trees[name] = compile_event_tree(given, written);
  }
  const std::vector<bool> heated = heated_units(given.plant);

  std::vector<RiskSource> sources;
  for (std::size_t u = 0; u < given.plant.units.size(); ++u) {
    const Unit& unit = given.plant.units[u];
    const std::optional<spec::Name>& name = given.spec.units[u].event_tree;
    const bool escalates = domino && heated[u];
    if (!name) {
      warn_of_missing_tree(given, u, escalates);
      continue;
    }
    given.messages.attempt([&] {
      const spec::EventTree& written = given.spec.event_trees.at(name->text);
      RiskSource& source =
          sources.emplace_back(RiskSource{.unit = u, .tree = trees.at(name->text), .burns = written.burns});
      for (const spec::Effect& effect : written.effects)
        source.footprints.push_back(compile_effect(given, effect, unit, weather));
      if (!escalates) return;
      if (!written.escalated) {
        fail(name->position,
             "fire can spread to unit '{}', and its tree '{}' does not say what follows; give the tree an "
             "effect "
             "such as 'escalated: {{pool_fire: {{area: 3200}}}}'",
             unit.name, name->text);
      }
      source.escalated = compile_effect(given, *written.escalated, unit, weather);
    });
  }
  return sources;
}

}  // namespace natech::models
