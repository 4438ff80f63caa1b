#pragma once

#include "probe.hpp"

namespace natech::engine {

/// Exact answers for a network without lags, after any interventions, with likelihoods of at most 1.
/// Expectations are left out. Impossible evidence gives a `log_evidence` of -inf and nothing else. Throws
/// TooLarge.
[[nodiscard]] Posterior infer_static(const Network& network, const Query& query, const Probes& probes,
                                     const Settings& settings);

/// The clique entries that `infer_static` would visit, on the states that this evidence leaves possible.
[[nodiscard]] double static_entries(const Network& network, const Query& query, const Budget& budget);

}  // namespace natech::engine
