#pragma once

#include "natech/engine/inference.hpp"

namespace natech::engine {

/// Whether the query is about a fault tree that is large enough for a decision diagram to pay.
[[nodiscard]] bool suits_diagram(const Network& network, const Query& query);

/// As `infer_static`, for a fault tree by a decision diagram where that is likely to be the cheaper way.
[[nodiscard]] Posterior infer_static_or_gates(const Network& network, const Query& query,
                                              const Settings& settings);

}  // namespace natech::engine
