#include <numeric>

#include "natech/engine/inference.hpp"

namespace natech::engine {

std::vector<NodeId> all_nodes(const Network& network) {
  std::vector<NodeId> nodes(network.nodes.size());
  std::iota(nodes.begin(), nodes.end(), 0);
  return nodes;
}

Network intervene(Network network, const std::vector<Intervention>& interventions) {
  if (!interventions.empty() && !network.normalised) {
    throw InputError(
        "an intervention needs conditional probabilities, and this file's tables are only factors; use "
        "evidence");
  }
  for (const auto& [node, state] : interventions) {
    std::vector<double> certain(network.nodes[node].states.size());
    certain[state] = 1;
    network.nodes[node].conditionals = {{{}, ProbabilityTable{share(std::move(certain))}}};
  }
  return network;
}

}  // namespace natech::engine
