#pragma once

#include "natech/engine/factor.hpp"

namespace natech::engine {

/// An order in which to eliminate the variables, which defines a triangulation of the moral graph.
struct Elimination {
  std::vector<VariableId> order;
  /// For each step, the neighbours that its variable still has.
  std::vector<Scope> neighbours;
  /// Entries of all the cliques that the steps form.
  double entries = 0;
};

/// Joins the variables that share a scope and searches each connected part for a cheap order.
/// The effort grows with the cost of `passes` passes in the best order so far, and stops early where that is
/// far above `affordable_entries`. It is counted, not timed, so the result is repeatable.
[[nodiscard]] Elimination triangulate(const Cardinalities& cardinalities, const std::vector<Scope>& scopes,
                                      double affordable_entries, double passes = 1);

}  // namespace natech::engine
