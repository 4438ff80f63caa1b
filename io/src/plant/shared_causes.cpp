#include "natech/models/fragility/shared_causes.hpp"

#include <algorithm>
#include <utility>

#include "natech/base/text.hpp"
#include "network/nodes.hpp"
#include "plant/sections.hpp"

namespace natech::io {
namespace {

/// A name stands for one thing on the whole site, also in different networks.
void check_namesakes(const PlantDraft& draft, const models::NetworkFragility& fragility,
                     const Position& position) {
  for (const auto& [path, model] : draft.networks) {
    const auto user = std::ranges::find_if(draft.plant.units, [&, &model = model](const spec::Unit& unit) {
      return unit.network_fragility && unit.network_fragility->model == model &&
             !unit.network_fragility->shared.empty();
    });
    if (model == fragility.model || user == draft.plant.units.end()) continue;
    for (const engine::NodeId own : fragility.shared) {
      const engine::Node& node = fragility.model->network.nodes[own];
      for (const engine::NodeId other : user->network_fragility->shared) {
        if (model->network.nodes[other].name != node.name) continue;
        const auto cuts = state_cuts(*model, other);
        if (cuts == state_cuts(*fragility.model, own) &&
            (!cuts || model->network.nodes[other].states == node.states))
          continue;
        fail(position,
             "'{}' is shared with unit '{}', whose network gives it other states or probabilities; define it "
             "alike "
             "in both, or rename one",
             node.name, user->name);
      }
    }
  }
}

std::vector<std::string> random_roots(const models::NetworkFragility& fragility) {
  const models::Variant& model = *fragility.model;
  std::vector<std::string> roots;
  for (const engine::NodeId id : random_causes(fragility, {fragility.target})) {
    const engine::Node& node = model.network.nodes[id];
    const bool observed = std::ranges::any_of(model.query.evidence, [&](const engine::Observation& seen) {
      return seen.node == id && std::ranges::count(seen.likelihood, 0.0) + 1 == std::ssize(seen.likelihood);
    });
    if (node.conditionals.front().parents.empty() && !observed) roots.push_back("'" + node.name + "'");
  }
  return roots;
}

}  // namespace

void read_shared_causes(const PlantDraft& draft, const Value& list, models::NetworkFragility& fragility) {
  const models::Variant& model = *fragility.model;
  const Names nodes = node_names(model.network);
  std::vector<engine::NodeId> named;
  for (const Value& name : kNetworkFragility.shared.items(list)) {
    const auto node = static_cast<engine::NodeId>(nodes(name));
    if (std::ranges::count(named, node) > 0)
      fail(name.position, "'{}' is listed twice; remove one", name.text);
    named.push_back(node);
  }
  if (named.empty()) return;
  if (!model.query.evidence.empty() || !model.network.normalised) {
    fail(list.position, "a shared node is drawn from its table, which {}; put that into the tables",
         model.network.normalised ? "cannot honour the network's 'evidence'" : "here is only a factor");
  }
  fragility.shared = random_causes(fragility, named);
  fragility.named_shared = std::move(named);
  check_namesakes(draft, fragility, list.position);
}

void warn_of_undeclared_causes(const PlantDraft& draft) {
  std::map<const models::Variant*, std::size_t> users;
  for (const spec::Unit& unit : draft.plant.units) {
    if (unit.network_fragility) ++users[unit.network_fragility->model.get()];
  }
  for (std::size_t u = 0; u < draft.plant.units.size(); ++u) {
    const std::optional<models::NetworkFragility>& fragility = draft.plant.units[u].network_fragility;
    if (!fragility || users[fragility->model.get()] < 2) continue;
    const Value& entry = *draft.unit_entries[u].find(kUnit.fragility);
    const std::vector<std::string> roots =
        entry.find(kNetworkFragility.shared) ? std::vector<std::string>() : random_roots(*fragility);
    if (roots.empty()) continue;
    draft.reading.warn(
        entry.position,
        fmt::format(
            "{} units use this network, and each is given its own {}, so they fail independently; list the "
            "nodes that are one for the whole site, such as a flood's depth, under 'shared', or write "
            "'shared: []' if none is",
            std::exchange(users[fragility->model.get()], 0), enumerate(roots)));
  }
}

}  // namespace natech::io
