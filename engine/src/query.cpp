#include <fmt/core.h>

#include <numeric>

#include "natech/engine/inference.hpp"

namespace natech::engine {

std::vector<NodeId> all_nodes(const Network& network) {
  std::vector<NodeId> nodes(network.nodes.size());
  std::iota(nodes.begin(), nodes.end(), 0);
  return nodes;
}

std::vector<NodeId> asked_nodes(const Query& query) {
  std::vector<NodeId> asked = query.targets;
  for (const Observation& observation : query.evidence) asked.push_back(observation.node);
  for (const Expectation& expectation : query.expectations) {
    for (const Parent& read : expectation.reads) asked.push_back(read.node);
  }
  return asked;
}

Network intervene(Network network, const std::vector<Intervention>& interventions) {
  if (!interventions.empty() && !network.normalised) {
    throw InputError(
        "an intervention needs conditional probabilities, and this file's tables are only factors; use "
        "evidence");
  }
  if (!interventions.empty()) network.declared_dynamic = network.dynamic();
  for (const Intervention& intervention : interventions) {
    Node& node = network.nodes[intervention.node];
    std::vector<double> row = intervention.distribution;
    if (row.empty()) {
      row.resize(node.states.size());
      row[intervention.state] = 1;
    }
    Conditional cut{{}, ProbabilityTable{.entries = share(std::move(row)), .is_fixed = true}};
    if (intervention.throughout()) {
      node.conditionals = {std::move(cut)};
      node.forced.clear();
    } else if (network.declared_dynamic && !node.is_static) {
      node.forced.emplace_back(intervention.slices, std::move(cut));
    } else {
      throw InputError(fmt::format(
          "node '{}' has no slices, so it cannot be forced in only some of them; force it without a slice",
          node.name));
    }
  }
  return network;
}

}  // namespace natech::engine
