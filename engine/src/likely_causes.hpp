#pragma once

#include "proposal.hpp"

namespace natech::engine {

/// For each aim and place, a guess at the probability that the place has an unlikely state in the cases that
/// matter to the aim. It finds causes that act only together, which blind trials seldom meet.
///
/// Marginals go forward as if each node's parents were independent, and the derivatives of the aim's
/// logarithm go back. That is exact in a polytree; elsewhere a poor guess costs precision, and no bias.
[[nodiscard]] std::array<std::vector<double>, kAims> likely_causes(
    const Network& network, const Query& query, const std::vector<SampledExpectation>& expectations);

}  // namespace natech::engine
