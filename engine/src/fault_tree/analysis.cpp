#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fault_tree/logic.hpp"

namespace natech::engine {

bool is_gate(const Node& node) {
  return std::holds_alternative<Gate>(node.conditionals[0].rule);
}

std::vector<NodeId> top_gates(const Network& network, const std::vector<NodeId>& nodes) {
  std::vector<bool> feeds(network.nodes.size());
  for (const Node& node : network.nodes) {
    if (!is_gate(node)) continue;
    for (const Parent& parent : node.conditionals[0].parents) feeds[parent.node] = true;
  }
  std::vector<NodeId> tops = nodes;
  std::erase_if(tops, [&](NodeId n) { return feeds[n] || !is_gate(network.nodes[n]); });
  return tops;
}

TreeAnalysis analyse_tree(const Network& network, const Query& query, const TreeQuestions& questions,
                          const Settings& settings) {
  const Stopwatch stopwatch(settings.timings, &Timings::solve);
  const Network tree = intervene(network, query.interventions);
  std::vector<NodeId> nodes = questions.gates;
  for (const Observation& observation : query.evidence) {
    if (!tree.nodes[observation.node].conditionals[0].parents.empty()) {
      throw InputError(
          fmt::format("importance measures and cut sets need independent events, and {} ties them together; "
                      "observe basic "
                      "events only, or force the gate with {}",
                      observation.label, settings.names().intervention));
    }
    nodes.push_back(observation.node);
  }
  if (const auto foreign = foreign_node(tree, nodes)) {
    throw InputError(fmt::format(
        "importance measures and cut sets need a static network of gates over events with two states, and "
        "'{}' is neither; use {}",
        tree.nodes[*foreign].name, settings.names().sensitivity));
  }
  TreeAnalysis result;
  for (const NodeId gate : questions.gates) {
    const std::vector<bool> below = with_ancestors(tree, {gate});
    Logic logic(tree, {gate}, query.evidence, node_budget(settings.budget));
    if (!std::isfinite(logic.log_event_evidence()))
      throw ImpossibleEvidence("impossible evidence on a basic event; remove or change it");
    if (query.evidence.empty() && !query.mpe && settings.method != Method::kSample && !result.posterior &&
        std::ranges::all_of(query.targets, [&](NodeId target) { return below[target]; })) {
      result.posterior = {.marginals = logic.marginals(query.targets)};
    }
    const Diagram diagram = logic.diagram({gate});
    TopEvent& top =
        result.tops.emplace_back(TopEvent{gate, std::min(1.0, diagram.probabilities()[diagram.roots[0]][1])});
    if (questions.importance) {
      top.importance = importance(diagram);
      std::erase_if(top.importance, [&](const Importance& entry) { return !below[entry.event]; });
    }
    if (questions.cut_set_order > 0)
      top.cut_sets = minimal_cut_sets(diagram, questions.cut_set_order, questions.most_listed);
  }
  return result;
}

}  // namespace natech::engine
