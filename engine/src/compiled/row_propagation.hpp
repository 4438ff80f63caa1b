#pragma once

#include "compiled/row_partition.hpp"

namespace natech::engine {

/// The memory that each row adds to `propagate_rows`, if it shares no message.
[[nodiscard]] double bytes_per_row(const JunctionTree& tree);

/// The work of `propagate_rows` on these rows, in the clique entries of an ordinary pass, without doing it.
[[nodiscard]] double entries_per_row(const ConditionedGraph& graph, const JunctionTree& tree,
                                     const StateColumns& columns);

/// The marginal of the variable at which `tree` is rooted, on its domain, for each row in turn. An impossible
/// row has NaNs. Rows share a message wherever they agree on the observed variables below it, and the
/// messages that differ are computed side by side in vector lanes.
[[nodiscard]] std::vector<double> propagate_rows(const ConditionedGraph& graph, const JunctionTree& tree,
                                                 const StateColumns& columns);

}  // namespace natech::engine
