#include "fault_tree/logic.hpp"

#include <algorithm>
#include <cmath>

#include "natech/base/match.hpp"

namespace natech::engine {
namespace {

constexpr int kNever = -1;
constexpr int kAlways = -2;

bdd input_function(int level) {
  return level == kNever ? bdd_false() : level == kAlways ? bdd_true() : bdd_ithvar(level);
}

/// Each gate's inputs, the most shared first. Ties go from the last, which suits the Aralia trees best.
std::vector<std::vector<NodeId>> ordered_inputs(const Network& network) {
  std::vector<std::vector<NodeId>> inputs(network.nodes.size());
  std::vector<std::size_t> uses(network.nodes.size());
  for (NodeId n = 0; n < inputs.size(); ++n) {
    for (const Parent& parent : network.nodes[n].conditionals[0].parents) {
      inputs[n].push_back(parent.node);
      ++uses[parent.node];
    }
  }
  for (std::vector<NodeId>& list : inputs) {
    std::ranges::reverse(list);
    std::ranges::stable_sort(list, std::greater(), [&](NodeId n) { return uses[n]; });
  }
  return inputs;
}

/// Depth first from the top gates, inputs before their gate, which keeps related events together.
std::vector<NodeId> depth_first(const Network& network, const std::vector<NodeId>& nodes) {
  std::vector<NodeId> starts = top_gates(network, nodes);
  starts.insert(starts.end(), nodes.begin(), nodes.end());
  const auto inputs = ordered_inputs(network);
  std::vector<NodeId> order;
  std::vector<bool> seen(network.nodes.size());
  std::vector<std::pair<NodeId, std::size_t>> path;
  const auto enter = [&](NodeId node) {
    if (!seen[node]) path.emplace_back(node, 0);
    seen[node] = true;
  };
  for (const NodeId start : starts) {
    for (enter(start); !path.empty();) {
      const auto [node, next] = path.back();
      if (next < inputs[node].size()) {
        ++path.back().second;
        enter(inputs[node][next]);
      } else {
        order.push_back(node);
        path.pop_back();
      }
    }
  }
  return order;
}

/// From the deepest input up, so that each step puts a small diagram on top of a large one.
bdd gate_function(const Conditional& conditional, const std::vector<bdd>& functions) {
  const Gate& gate = std::get<Gate>(conditional.rule);
  std::vector<std::pair<int, NodeId>> inputs;
  for (const Parent& parent : conditional.parents) {
    const bdd& function = functions[parent.node];
    inputs.emplace_back(function.id() < 2 ? bdd_varnum() : bdd_var(function), parent.node);
  }
  std::ranges::sort(inputs);
  const auto input = [&](std::size_t i) { return functions[inputs[i].second]; };
  if (gate.kind == Gate::Kind::kAtLeast) {
    std::vector<bdd> at_least(gate.at_least + 1, bdd_false());
    at_least[0] = bdd_true();
    for (std::size_t i = inputs.size(); i-- > 0;) {
      for (std::size_t k = gate.at_least; k > 0 && k + i >= gate.at_least; --k)
        at_least[k] = bdd_ite(input(i), at_least[k - 1], at_least[k]);
    }
    return at_least.back();
  }
  const bool all = gate.kind == Gate::Kind::kAnd;
  const int operation = all ? bddop_and : gate.kind == Gate::Kind::kXor ? bddop_xor : bddop_or;
  bdd result = all ? bdd_true() : bdd_false();
  for (std::size_t i = inputs.size(); i-- > 0;) result = bdd_apply(input(i), result, operation);
  return gate.kind == Gate::Kind::kNot ? !result : result;
}

}  // namespace

std::optional<NodeId> foreign_node(const Network& network, const std::vector<NodeId>& nodes) {
  const std::vector<bool> needed = with_ancestors(network, nodes);
  for (NodeId n = 0; n < needed.size(); ++n) {
    if (!needed[n]) continue;
    const Node& node = network.nodes[n];
    const Conditional& conditional = node.conditionals[0];
    const bool fits = match(
        conditional.rule, [&](const ProbabilityTable&) { return conditional.parents.empty(); },
        [](const Gate&) { return true; }, [](const NoisyOr&) { return false; },
        [&](const Computed&) { return conditional.parents.empty(); });
    if (!network.normalised || node.states.size() != 2 || conditional.largest_lag() > 0 || !fits) return n;
  }
  return {};
}

std::size_t node_budget(const Budget& budget) {
  constexpr double kBytesPerNode = 256;  // with spare room, caches, and the copy
  return static_cast<std::size_t>(budget.bytes / kBytesPerNode);
}

std::vector<double> state_probabilities(const Node& node, const Bernoulli& weights) {
  const Bernoulli by_state = reordered(weights, node.true_state);
  return normalised(by_state[0], by_state[1]);
}

Logic::Logic(const Network& network, std::vector<NodeId> nodes, const std::vector<Observation>& evidence,
             std::size_t most_nodes)
    : network_(network) {
  std::vector<std::vector<const Observation*>> observed(network.nodes.size());
  for (const Observation& observation : evidence) {
    observed[observation.node].push_back(&observation);
    nodes.push_back(observation.node);
  }
  const std::vector<NodeId> order = depth_first(network, nodes);
  std::vector<std::vector<int>> levels(network.nodes.size());
  for (const NodeId n : order) {
    if (!is_gate(network.nodes[n])) {
      levels[n].push_back(add_input(n, observe(network.nodes[n], observed[n])));
      continue;
    }
    // The likelihood of each state of a gate is the probability of an input of its own.
    for (const Observation* observation : observed[n]) {
      const Bernoulli by_state{observation->likelihood[0], observation->likelihood[1]};
      for (const double likelihood : reordered(by_state, network.nodes[n].true_state))
        levels[n].push_back(add_input({}, {1 - likelihood, likelihood}));
    }
  }
  session_.emplace(inputs_.size(), most_nodes);
  functions_.resize(network.nodes.size() + 1, bdd_true());
  for (const NodeId n : order) {
    if (!is_gate(network.nodes[n])) {
      functions_[n] = input_function(levels[n][0]);
      continue;
    }
    functions_[n] = gate_function(network.nodes[n].conditionals[0], functions_);
    for (std::size_t i = 0; i < levels[n].size(); i += 2)
      functions_.back() &=
          bdd_ite(functions_[n], input_function(levels[n][i + 1]), input_function(levels[n][i]));
  }
}

int Logic::add_input(std::optional<NodeId> event, const Bernoulli& probabilities) {
  if (probabilities[1] == 0) return kNever;
  if (probabilities[0] == 0) return kAlways;
  inputs_.push_back({event, probabilities});
  return static_cast<int>(inputs_.size() - 1);
}

Bernoulli Logic::observe(const Node& event, const std::vector<const Observation*>& evidence) {
  const Values table = as_table(network_, event, event.conditionals[0]);
  Bernoulli probabilities{(*table)[0], (*table)[1]};
  for (const Observation* observation : evidence) {
    // In logarithms, since a tiny likelihood of a rare state would else pass for impossible.
    Bernoulli logs;
    for (const std::size_t s : {0, 1})
      logs[s] = std::log(probabilities[s]) + std::log(observation->likelihood[s]);
    const double top = std::max(logs[0], logs[1]);
    log_event_evidence_ += top;
    if (!std::isfinite(top)) break;
    probabilities = {std::exp(logs[0] - top), std::exp(logs[1] - top)};
    const double total = probabilities[0] + probabilities[1];
    log_event_evidence_ += std::log(total);
    probabilities = {probabilities[0] / total, probabilities[1] / total};
  }
  return reordered(probabilities, event.true_state);
}

Diagram Logic::diagram(const std::vector<NodeId>& nodes) {
  std::vector<bdd> functions;
  functions.reserve(nodes.size());
  for (const NodeId node : nodes) functions.push_back(functions_[node]);
  return copy(functions);
}

std::vector<std::vector<double>> Logic::marginals(const std::vector<NodeId>& nodes) {
  const Diagram all = diagram(nodes);
  const std::vector<Bernoulli> probabilities = all.probabilities();
  std::vector<std::vector<double>> result;
  result.reserve(nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i)
    result.push_back(state_probabilities(network_.nodes[nodes[i]], probabilities[all.roots[i]]));
  return result;
}

Diagram Logic::split_condition(NodeId node) {
  return copy({functions_.back() - functions_[node], functions_.back() & functions_[node]});
}

Diagram Logic::copy(const std::vector<bdd>& functions) {
  const Diagram::Branch end{static_cast<Diagram::Index>(inputs_.size())};
  Diagram diagram{inputs_, {end, end}};
  copied_.resize(bdd_getallocnum());
  std::vector<int> visited;
  for (const bdd& function : functions) diagram.roots.push_back(copy(function.id(), diagram, visited));
  for (const int node : visited) copied_[node] = 0;
  return diagram;
}

Diagram::Index Logic::copy(int node, Diagram& diagram, std::vector<int>& visited) {
  if (node < 2) return node;
  if (copied_[node] != 0) return copied_[node];
  const Diagram::Index low = copy(bdd_low(node), diagram, visited);
  const Diagram::Index high = copy(bdd_high(node), diagram, visited);
  diagram.branches.push_back({static_cast<Diagram::Index>(bdd_var(node)), low, high});
  visited.push_back(node);
  return copied_[node] = static_cast<Diagram::Index>(diagram.branches.size() - 1);
}

}  // namespace natech::engine
