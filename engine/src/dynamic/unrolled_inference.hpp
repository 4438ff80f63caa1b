#pragma once

#include "probe.hpp"

namespace natech::engine {

/// As `infer_static`, for a dynamic network that is written out. Where all slices together are too large,
/// each is solved by itself, with only the nodes that it depends on.
[[nodiscard]] Posterior infer_unrolled(const Network& network, const Query& query, const Probes& probes,
                                       const Settings& settings);

}  // namespace natech::engine
