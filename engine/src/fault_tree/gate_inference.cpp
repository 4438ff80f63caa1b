#include "fault_tree/gate_inference.hpp"

#include <algorithm>
#include <cmath>

#include "fault_tree/logic.hpp"
#include "static_inference.hpp"

namespace natech::engine {
namespace {

/// With fewer nodes, any junction tree is cheap, and needs no lock.
constexpr std::ptrdiff_t kFewNodes = 24;
/// A diagram of this size costs about as much as the search for a good junction tree.
constexpr std::size_t kQuickDiagram = 500'000;
/// Diagrams compute in plain doubles, so rarer evidence would leave too little range below it.
constexpr double kRarestCondition = 1e-100;

Posterior infer_gates(const Network& network, const Query& query, const Settings& settings,
                      std::size_t most_nodes) {
  Logic logic = timed(settings.timings, &Timings::compile,
                      [&] { return Logic(network, query.targets, query.evidence, most_nodes); });
  const Stopwatch stopwatch(settings.timings, &Timings::solve);
  const Diagram condition = logic.condition();
  if (!std::isfinite(logic.log_event_evidence()) || condition.roots[0] == Diagram::kFalse)
    return {.log_evidence = -HUGE_VAL};
  const Bernoulli holds = condition.probabilities()[condition.roots[0]];
  if (holds[1] < kRarestCondition) throw TooLarge("too rare evidence for a decision diagram");
  Posterior result{.log_evidence = logic.log_event_evidence() +
                                   (holds[0] < 0.5 ? std::log1p(-holds[0]) : std::log(holds[1]))};
  if (condition.roots[0] == Diagram::kTrue) {
    result.marginals = logic.marginals(query.targets);
    return result;
  }
  // One pass gives all the basic events; each gate needs a diagram of its own.
  std::vector<std::vector<double>> events(network.nodes.size());
  const auto cofactors = condition.cofactors();
  for (std::size_t level = 0; level < cofactors.size(); ++level) {
    const Input& input = condition.inputs[level];
    if (input.event)
      events[*input.event] = state_probabilities(
          network.nodes[*input.event],
          {input.probabilities[0] * cofactors[level][0], input.probabilities[1] * cofactors[level][1]});
  }
  for (const NodeId target : query.targets) {
    if (!result.marginals.emplace_back(events[target]).empty()) continue;
    const Diagram split = logic.split_condition(target);
    const std::vector<Bernoulli> probabilities = split.probabilities();
    result.marginals.back() = state_probabilities(
        network.nodes[target], {probabilities[split.roots[0]][1], probabilities[split.roots[1]][1]});
  }
  return result;
}

}  // namespace

bool suits_diagram(const Network& network, const Query& query) {
  if (query.mpe || !network.normalised || std::ranges::none_of(network.nodes, is_gate)) return false;
  std::vector<NodeId> nodes = query.targets;
  for (const Observation& observation : query.evidence) nodes.push_back(observation.node);
  const std::vector<bool> needed = with_ancestors(network, nodes);
  return std::count(needed.begin(), needed.end(), true) > kFewNodes && !foreign_node(network, nodes);
}

Posterior infer_static_or_gates(const Network& network, const Query& query, const Settings& settings) {
  if (!suits_diagram(network, query)) return infer_static(network, query, {}, settings);
  const std::size_t most_nodes = node_budget(settings.budget);
  try {
    return infer_gates(network, query, settings, std::min(most_nodes, kQuickDiagram));
  } catch (const TooLarge&) {
    try {
      return infer_static(network, query, {}, settings);
    } catch (const TooLarge&) {
      if (most_nodes <= kQuickDiagram) throw;
      return infer_gates(network, query, settings, most_nodes);
    }
  }
}

}  // namespace natech::engine
