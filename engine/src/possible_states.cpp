#include "possible_states.hpp"

#include <algorithm>
#include <numeric>

namespace natech::engine {
namespace {

/// `inputs` has the possible states of each parent.
std::vector<bool> possible_given(const Network& network, const Node& node, std::size_t slice,
                                 const std::vector<std::vector<std::size_t>>& inputs) {
  constexpr double kMostRows = 4096;  // that are looked at; with more, all is taken as possible
  std::vector<bool> possible(node.states.size());
  std::vector<bool> all(possible.size(), true);
  std::vector<std::size_t> extents(inputs.size());
  std::ranges::transform(inputs, extents.begin(), [](const auto& states) { return states.size(); });
  if (std::ranges::count(extents, 0) > 0) return possible;
  if (std::accumulate(extents.begin(), extents.end(), 1.0, std::multiplies<>()) > kMostRows) return all;
  std::vector<std::size_t> choice(inputs.size());
  std::vector<std::size_t> states(inputs.size());
  std::vector<double> buffer;
  do {
    for (std::size_t i = 0; i < inputs.size(); ++i) states[i] = inputs[i][choice[i]];
    try {
      const std::span row = conditional_row(network, node, node.at(slice), states, slice, buffer);
      for (std::size_t s = 0; s < row.size(); ++s) possible[s] = possible[s] || row[s] > 0;
    } catch (const LocatedError&) {  // These parents may never have these states together.
      return all;
    }
  } while (possible != all && next_combination(choice, extents));
  return possible;
}

}  // namespace

bool PossibleStates::contains(NodeId node, std::size_t slice, std::size_t state) const {
  if (possible_.empty()) work_out();
  return possible_[slice][node][state];
}

void PossibleStates::work_out() const {
  possible_.assign(query_.slices, std::vector<std::vector<bool>>(network_.nodes.size()));
  std::vector<std::vector<const Observation*>> seen(query_.slices * network_.nodes.size());
  for (const Observation& observation : query_.evidence) {
    const bool from_start = network_.nodes[observation.node].is_static && !query_.filter;
    seen[(from_start ? 0 : observation.slice) * network_.nodes.size() + observation.node].push_back(
        &observation);
  }
  const std::vector<NodeId> order = topological_order(network_);
  for (std::size_t t = 0; t < query_.slices; ++t) {
    for (const NodeId n : order) {
      const Node& node = network_.nodes[n];
      std::vector<std::vector<std::size_t>> inputs;
      for (const Parent& parent : node.at(t).parents) {
        const std::vector<bool>& given = possible_[t - parent.lag][parent.node];
        std::vector<std::size_t>& states = inputs.emplace_back();
        for (std::size_t s = 0; s < given.size(); ++s) {
          if (given[s]) states.push_back(s);
        }
      }
      std::vector<bool>& own = possible_[t][n];
      own = node.is_static && t > 0 ? possible_[t - 1][n] : possible_given(network_, node, t, inputs);
      for (const Observation* observation : seen[t * network_.nodes.size() + n]) {
        for (std::size_t s = 0; s < own.size(); ++s) own[s] = own[s] && observation->likelihood[s] > 0;
      }
    }
  }
}

}  // namespace natech::engine
