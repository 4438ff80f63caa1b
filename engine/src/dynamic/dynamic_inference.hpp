#pragma once

#include "probe.hpp"

namespace natech::engine {

/// As `infer_static`, for a dynamic network: slice by slice with the interface algorithm, in time linear in
/// the slices. Where the interface is too large, as with a long lag, the unrolled network is solved instead.
[[nodiscard]] Posterior infer_dynamic(const Network& network, const Query& query, const Probes& probes,
                                      const Settings& settings);

/// The clique entries of one pass along the slices; infinite if a slice does not fit the budget.
[[nodiscard]] double dynamic_entries(const Network& network, const Query& query, const Budget& budget);

}  // namespace natech::engine
