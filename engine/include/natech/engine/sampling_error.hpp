#pragma once

#include <algorithm>

namespace natech::engine {

/// If none of n samples shows an event, its probability is below 3 / n with 95% confidence. We take 4 / n,
/// which allows for samples of unequal weight.
inline constexpr double kUndrawnHits = 4;

/// That bound, for an event that none of the `samples` shows. Half of it serves as the standard error.
[[nodiscard]] inline double undrawn_bound(double samples) {
  return std::min(1.0, kUndrawnHits / samples);
}

}  // namespace natech::engine
