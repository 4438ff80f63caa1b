#pragma once

#include <algorithm>
#include <cmath>

#include "natech/formula/program.hpp"

namespace natech::engine {

/// The numbers from `low` to `high`. It starts empty.
struct ValueRange {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;

  /// A NaN changes nothing.
  void add(double value) { merge({value, value}); }
  void merge(const ValueRange& other) {
    low = std::min(low, other.low);
    high = std::max(high, other.high);
  }
  [[nodiscard]] bool contains(double value) const { return value >= low && value <= high; }
  [[nodiscard]] bool varies() const { return low < high; }
};

/// Interval arithmetic (Moore 1966): a range that holds every number in `slot`, if input i takes only the
/// `states[i]` and the next input is `slice`. It may be too wide where a node is read twice.
[[nodiscard]] ValueRange value_range(const formula::Program& program, formula::Slot slot,
                                     const std::vector<std::vector<std::size_t>>& states, std::size_t slice);

}  // namespace natech::engine
