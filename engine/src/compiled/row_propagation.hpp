#pragma once

#include "compiled/conditioned_graph.hpp"

namespace natech::engine {

/// The states of the observed variables in some rows, variable by variable.
struct StateColumns {
  std::size_t rows = 0;
  std::vector<std::vector<std::uint16_t>> states;
};

/// The marginal of the variable at which `tree` is rooted, on its domain, for each row in turn. An impossible
/// row has NaNs. Rows share a message wherever they agree on the observed variables below it, and the
/// messages that differ are computed side by side in vector lanes.
[[nodiscard]] std::vector<double> propagate_rows(const ConditionedGraph& graph, const JunctionTree& tree,
                                                 const StateColumns& columns);

}  // namespace natech::engine
