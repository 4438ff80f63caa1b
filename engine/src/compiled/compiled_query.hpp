#pragma once

#include "compiled/conditioned_graph.hpp"
#include "propagation.hpp"

namespace natech::engine {

/// What queries must share to use one junction tree: all but their states and likelihoods.
struct QueryShape {
  struct Finding {
    NodeId node = 0;
    bool hard = false;

    auto operator<=>(const Finding&) const = default;
  };

  std::vector<NodeId> forced;
  std::vector<Finding> evidence;
  std::vector<NodeId> targets;

  auto operator<=>(const QueryShape&) const = default;
};

/// A query on a network without lags, split into its shape and its numbers. It points into the query, whose
/// interventions force states, and no distributions.
struct SplitQuery {
  explicit SplitQuery(const Query& query);

  QueryShape shape;
  std::vector<std::size_t> forced_states;
  std::vector<const std::vector<double>*> likelihoods;  ///< in the order of the shape's evidence
};

/// The junction tree for the queries of one shape, with the messages of the last one.
class CompiledQuery {
 public:
  /// Allocates no messages yet.
  CompiledQuery(const Network& network, const QueryShape& shape, const Budget& budget);
  CompiledQuery(const CompiledQuery&) = delete;
  CompiledQuery& operator=(const CompiledQuery&) = delete;

  /// Takes over the tables of a network with the same nodes and states. False if they need another tree.
  [[nodiscard]] bool update(const Network& network, const QueryShape& shape, const Budget& budget);

  /// Nothing if the evidence is impossible, or if doubles ran out of range in a way that could matter.
  [[nodiscard]] std::optional<Posterior> answer(const SplitQuery& query);

  [[nodiscard]] const JunctionTree& tree() const { return tree_; }
  /// With the messages in both directions.
  [[nodiscard]] Cost cost() const;

 private:
  /// Where a query's numbers go, and where its answers come from.
  struct Layout {
    struct Variable {
      VariableId id = 0;
      std::size_t states = 0;
      std::optional<std::size_t> observed;  ///< its place among the observed variables

      bool operator==(const Variable&) const = default;
    };
    struct Finding {
      Variable variable;
      bool selects = false;               ///< it gives the state of an observed variable
      std::optional<std::size_t> factor;  ///< of its likelihood, if the variable is free

      bool operator==(const Finding&) const = default;
    };

    std::vector<std::optional<std::size_t>> forced;  ///< places among the observed; none if irrelevant
    std::vector<Finding> evidence;
    std::vector<Variable> targets;
    std::size_t observed = 0;

    bool operator==(const Layout&) const = default;
  };

  static ConditionedGraph compile(const Network& network, const QueryShape& shape, const Budget& budget,
                                  Layout& layout);
  [[nodiscard]] std::size_t only_state(const Layout::Variable& variable) const;
  /// Returns the product of the numbers that stand outside the tree. Likelihoods are divided down to at most
  /// 1, and ln of the divisors is added to `log_scale`.
  Wide enter(const SplitQuery& query, double& log_scale);

  Layout layout_;
  ConditionedGraph graph_;
  JunctionTree tree_;
  Wanted wanted_;
  Propagation<double> propagation_;
  std::vector<std::size_t> states_;                 ///< of the observed variables
  std::vector<std::optional<std::size_t>> tables_;  ///< of each stack, the one that the messages rest on
  std::vector<std::vector<double>> likelihoods_;    ///< the same, for each finding
  bool trusted_ = false;  ///< the last query ran to its end, and no message left the range of doubles
};

}  // namespace natech::engine
