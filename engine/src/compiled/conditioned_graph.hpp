#pragma once

#include "natech/engine/inference.hpp"
#include "restriction.hpp"

namespace natech::engine {

/// A factor as a stack of tables over its free variables, one for each combination of its observed ones.
struct FactorStack {
  struct Selector {
    std::size_t observed = 0;  ///< the variable's place among the observed ones
    std::size_t stride = 0;    ///< in tables
  };

  Values values;
  std::size_t size = 1;  ///< of one table
  std::vector<Selector> selectors;

  /// The number of the table for these states of all observed variables.
  template <class States>
  [[nodiscard]] std::size_t select(const States& states) const {
    std::size_t table = 0;
    for (const auto& [observed, stride] : selectors) table += states[observed] * stride;
    return table;
  }
};

/// A factor graph in which some variables will be observed, in states that are not known yet. They leave the
/// scopes, which cuts the graph apart where they d-separate it. New states then only select other tables.
struct ConditionedGraph {
  ConditionedGraph(FactorGraph graph, const Scope& observed);

  Domains domains;              ///< of a free variable, the states that any observations leave possible
  Cardinalities cardinalities;  ///< of those domains, and 1 for an observed variable
  std::vector<Scope> scopes;
  std::vector<FactorStack> factors;  ///< one for each scope
  std::vector<FactorStack> scalars;  ///< the factors that have no free variable
  bool probabilities = false;        ///< as in `FactorGraph`

  [[nodiscard]] double bytes() const;
};

/// A tree for about so many passes, from a search of at most a few hundredths of a second. It is rooted at
/// the target, if there is just one.
[[nodiscard]] JunctionTree brief_junction_tree(const ConditionedGraph& graph,
                                               std::optional<VariableId> target, double passes = 1);

/// The clique entries that a pass visits in the time that it takes to build factors and a tree.
[[nodiscard]] double compiling_entries(std::size_t variables);

/// A query as `infer` would get it, before any unrolling.
struct FreshQuery {
  const Network& network;
  const Query& query;
  Budget budget;
};

/// Whether visiting `entries` is likely to be quicker than solving the query afresh. That must
/// spend `compiling`, but it also removes the states that the observed states rule out, and it has other
/// methods.
[[nodiscard]] bool beats_solving_afresh(double entries, double compiling, const FreshQuery& fresh);

}  // namespace natech::engine
