#pragma once

#include "natech/engine/inference.hpp"

namespace natech::engine {

/// That the marginals of one query may hold.
inline constexpr double kMostProbabilities = 5e7;

/// Divides each likelihood so that none is above 1, and returns ln of the product of the divisors.
double scale_likelihoods(std::vector<Observation>& evidence);

/// As `infer_static`, for any network and with its expectations, by the exact method that suits it.
[[nodiscard]] Posterior infer_exactly(const Network& network, const Query& query, const Settings& settings);

}  // namespace natech::engine
