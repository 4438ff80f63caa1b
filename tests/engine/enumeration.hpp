#pragma once

#include <cmath>
#include <optional>

#include "engine/plain_formula_rows.hpp"
#include "natech/engine/inference.hpp"

namespace natech::test {

/// P(states, evidence) in a network without lags or formulas; see `with_plain_tables`.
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

/// The formula's value in one slice of a case, or NaN before its lags exist.
inline double value_in(const engine::Expectation& expectation, const engine::Unrolled& flat,
                       std::size_t slice, const std::vector<std::size_t>& states) {
  std::vector<double> inputs;
  for (const auto& [node, lag] : expectation.reads) {
    if (lag > slice) return NAN;
    inputs.push_back(static_cast<double>(states[flat.ids[slice - lag][node]]));
  }
  inputs.push_back(static_cast<double>(slice));
  std::vector<double> results;
  expectation.program->evaluate(inputs, results);
  return results[expectation.result];
}

/// Smoothed marginals and expectations from a sum over all states of the unrolled network; nothing for
/// impossible evidence.
inline std::optional<engine::Posterior> enumerated(const engine::Network& network,
                                                   const engine::Query& query) {
  using namespace engine;
  Unrolled flat = unroll(intervene(network, query.interventions), query.slices);
  flat.network = with_plain_tables(flat.network);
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
  result.expected.resize(query.expectations.size() * query.slices);
  double total = 0;
  std::vector<std::size_t> states(extents.size());
  do {
    const double probability = joint(flat.network, evidence, states);
    if (probability == 0) continue;
    total += probability;
    for (std::size_t i = 0; i < result.expected.size(); ++i)
      result.expected[i] +=
          probability * value_in(query.expectations[i / query.slices], flat, i % query.slices, states);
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
  for (double& mean : result.expected) mean /= total;
  result.log_evidence = std::log(total);
  return result;
}

}  // namespace natech::test
