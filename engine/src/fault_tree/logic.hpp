#pragma once

#include "fault_tree/buddy.hpp"
#include "fault_tree/diagram.hpp"

namespace natech::engine {

/// A node among `nodes` and their ancestors that is neither a gate nor a basic event.
[[nodiscard]] std::optional<NodeId> foreign_node(const Network& network, const std::vector<NodeId>& nodes);

/// The nodes that a decision diagram may have.
[[nodiscard]] std::size_t node_budget(const Budget& budget);

/// The distribution over a node's states, from weights for false and true.
[[nodiscard]] std::vector<double> state_probabilities(const Node& node, const Bernoulli& weights);

/// Some nodes of a fault tree as Boolean functions. Evidence on a basic event changes its probabilities; that
/// on gates is one more function, the condition. Diagrams must not outlive this. Everything throws TooLarge.
class Logic {
 public:
  Logic(const Network& network, std::vector<NodeId> nodes, const std::vector<Observation>& evidence,
        std::size_t most_nodes);

  /// The log probability of the evidence on basic events. If it is -inf, nothing else may be asked.
  [[nodiscard]] double log_event_evidence() const { return log_event_evidence_; }
  [[nodiscard]] Diagram condition() { return copy({functions_.back()}); }
  /// A root for each node, without the condition.
  [[nodiscard]] Diagram diagram(const std::vector<NodeId>& nodes);
  /// Of each node, without the condition.
  [[nodiscard]] std::vector<std::vector<double>> marginals(const std::vector<NodeId>& nodes);
  /// Two roots: the condition with the node false, and with it true.
  [[nodiscard]] Diagram split_condition(NodeId node);

 private:
  /// The level of a new input, or one of two marks for probabilities that leave no doubt.
  int add_input(std::optional<NodeId> event, const Bernoulli& probabilities);
  Bernoulli observe(const Node& event, const std::vector<const Observation*>& evidence);
  Diagram copy(const std::vector<bdd>& functions);
  Diagram::Index copy(int node, Diagram& diagram, std::vector<int>& visited);

  const Network& network_;
  std::vector<Input> inputs_;
  double log_event_evidence_ = 0;
  std::vector<Diagram::Index> copied_;   ///< by BuDDy's node; all 0 between copies
  std::optional<BuddySession> session_;  ///< before the functions, so that it outlives them
  std::vector<bdd> functions_;           ///< by node of the network, and then the condition
};

}  // namespace natech::engine
