#pragma once

#include <cmath>
#include <optional>

#include "natech/engine/inference.hpp"

namespace natech::test {

/// P(states, evidence) in a network without lags.
inline double joint(const engine::Network& network, const std::vector<engine::Observation>& evidence,
                    const std::vector<std::size_t>& states) {
  using namespace engine;
  double probability = 1;
  for (NodeId n = 0; n < states.size(); ++n) {
    const Conditional& conditional = network.nodes[n].conditionals[0];
    std::size_t row = 0;
    std::size_t active = 0;
    double spared = 1;
    const auto* noisy = std::get_if<NoisyOr>(&conditional.rule);
    for (std::size_t i = 0; i < conditional.parents.size(); ++i) {
      const NodeId parent = conditional.parents[i].node;
      row = row * network.nodes[parent].states.size() + states[parent];
      active += states[parent];
      if (noisy && states[parent] == 1) spared *= 1 - noisy->links[i];
    }
    if (const auto* gate = std::get_if<Gate>(&conditional.rule)) {
      const std::array outputs{active > 0, active == conditional.parents.size(), active == 0, active % 2 == 1,
                               active >= gate->at_least};
      probability *= outputs[static_cast<std::size_t>(gate->kind)] == (states[n] == 1) ? 1 : 0;
    } else if (noisy) {
      probability *= states[n] == 0 ? spared * (1 - noisy->leak) : 1 - spared * (1 - noisy->leak);
    } else {
      probability *= (*std::get<ProbabilityTable>(conditional.rule)
                           .entries)[row * network.nodes[n].states.size() + states[n]];
    }
  }
  for (const Observation& observation : evidence)
    probability *= observation.likelihood[states[observation.node]];
  return probability;
}

/// Smoothed marginals from a sum over all states of the unrolled network; nothing for impossible evidence.
inline std::optional<engine::Posterior> enumerated(const engine::Network& network,
                                                   const engine::Query& query) {
  using namespace engine;
  const Unrolled flat = unroll(intervene(network, query.interventions), query.slices);
  std::vector<Observation> evidence;
  evidence.reserve(query.evidence.size());
  for (const Observation& o : query.evidence)
    evidence.push_back({flat.ids[o.slice][o.node], 0, o.likelihood});
  std::vector<std::size_t> extents;
  extents.reserve(flat.network.nodes.size());
  for (const Node& node : flat.network.nodes) extents.push_back(node.states.size());
  Posterior result;
  for (const NodeId target : query.targets)
    result.marginals.emplace_back(query.slices * network.nodes[target].states.size());
  double total = 0;
  std::vector<std::size_t> states(extents.size());
  do {
    const double probability = joint(flat.network, evidence, states);
    total += probability;
    for (std::size_t i = 0; i < query.targets.size(); ++i) {
      for (std::size_t t = 0; t < query.slices; ++t) {
        const NodeId node = flat.ids[t][query.targets[i]];
        result.marginals[i][t * extents[node] + states[node]] += probability;
      }
    }
  } while (next_combination(states, extents));
  if (total == 0) return {};
  for (std::vector<double>& marginal : result.marginals) {
    for (double& probability : marginal) probability /= total;
  }
  result.log_evidence = std::log(total);
  return result;
}

}  // namespace natech::test
