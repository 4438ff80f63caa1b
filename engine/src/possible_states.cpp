#include "possible_states.hpp"

#include <algorithm>

#include "natech/base/match.hpp"

namespace natech::engine {
namespace {

/// `inputs` has the possible states of each parent.
std::vector<bool> possible_given(const Network& network, const Node& node, const Conditional& conditional,
                                 const std::vector<std::vector<std::size_t>>& inputs) {
  constexpr std::size_t kMostRows = 4096;  // that are looked at; beyond them, all is taken as possible
  const std::size_t count = node.states.size();
  std::vector<bool> possible(count);
  std::vector<std::size_t> extents(inputs.size());
  std::ranges::transform(inputs, extents.begin(), [](const auto& states) { return states.size(); });
  if (std::ranges::count(extents, 0) > 0) return possible;
  std::vector<std::size_t> choice(inputs.size());
  std::vector<std::size_t> states(inputs.size());
  std::size_t rows = 0;
  do {
    std::size_t index = 0;
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      states[i] = inputs[i][choice[i]];
      index = index * network.nodes[conditional.parents[i].node].states.size() + states[i];
    }
    std::array<double, 2> binary{};
    const auto computed_row = [&]() -> const double* {
      binary = binary_row(conditional, states);
      return binary.data();
    };
    const double* row = match(
        conditional.rule,
        [&](const ProbabilityTable& table) { return table.entries->data() + index * count; },
        [&](const Gate&) { return computed_row(); }, [&](const NoisyOr&) { return computed_row(); },
        [&](const Computed&) { return computed_row(); });
    for (std::size_t s = 0; s < count; ++s) possible[s] = possible[s] || row[s] > 0 || rows == kMostRows;
    ++rows;
  } while (std::find(possible.begin(), possible.end(), false) != possible.end() &&
           next_combination(choice, extents));
  return possible;
}

}  // namespace

PossibleStates possible_states(const Network& network, const Query& query) {
  PossibleStates possible(query.slices, std::vector<std::vector<bool>>(network.nodes.size()));
  std::vector<std::vector<const Observation*>> seen(query.slices * network.nodes.size());
  for (const Observation& observation : query.evidence) {
    const bool from_start = network.nodes[observation.node].is_static && !query.filter;
    seen[(from_start ? 0 : observation.slice) * network.nodes.size() + observation.node].push_back(
        &observation);
  }
  const std::vector<NodeId> order = topological_order(network);
  for (std::size_t t = 0; t < query.slices; ++t) {
    for (const NodeId n : order) {
      const Node& node = network.nodes[n];
      std::vector<std::vector<std::size_t>> inputs;
      for (const Parent& parent : node.at(t).parents) {
        const std::vector<bool>& given = possible[t - parent.lag][parent.node];
        std::vector<std::size_t>& states = inputs.emplace_back();
        for (std::size_t s = 0; s < given.size(); ++s) {
          if (given[s]) states.push_back(s);
        }
      }
      std::vector<bool>& own = possible[t][n];
      own = node.is_static && t > 0 ? possible[t - 1][n] : possible_given(network, node, node.at(t), inputs);
      for (const Observation* observation : seen[t * network.nodes.size() + n]) {
        for (std::size_t s = 0; s < own.size(); ++s) own[s] = own[s] && observation->likelihood[s] > 0;
      }
    }
  }
  return possible;
}

}  // namespace natech::engine
