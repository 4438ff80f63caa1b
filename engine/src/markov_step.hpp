#pragma once

#include <cstddef>
#include <span>

namespace natech::engine {

/// An entry of Q · step off its diagonal.
struct Jump {
  std::size_t from = 0;
  std::size_t to = 0;
  double hazard = 0;  ///< rate · step, from 0 to `kLargestHazard`

  bool operator==(const Jump&) const = default;
};

/// Sums of many of these still do not overflow.
inline constexpr double kLargestHazard = 1e300;

/// Row `from` of exp(Q · step). Each entry keeps its relative digits, and a state that cannot be reached has
/// exactly 0. Each thread remembers its latest matrices.
void markov_step(std::span<const Jump> jumps, std::size_t from, std::span<double> row);

}  // namespace natech::engine
