#pragma once

#include "dynamic/slice_model.hpp"

namespace natech::engine {

/// The pieces that the query needs, each within the budget. Throws TooLarge.
[[nodiscard]] std::vector<SlicedPiece> plan_slices(const Network& network, const Query& query,
                                                   const Probes& probes, Reduction reduction,
                                                   const Settings& settings);

/// As `infer_static`, with the interface algorithm on the pieces that were planned for sums. It takes time
/// linear in the slices.
[[nodiscard]] Posterior infer_by_slices(const Network& network, std::vector<SlicedPiece> pieces,
                                        const Query& query, const Probes& probes, const Settings& settings);

}  // namespace natech::engine
