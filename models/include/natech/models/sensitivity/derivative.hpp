#pragma once

#include <functional>
#include <optional>
#include <string>

namespace natech::models {

struct Derivative {
  std::optional<double> value;
  double error = 0;  ///< an estimate, with rounding
  std::string why_none;
};

/// The derivative of a probability at `x`, where it is `at_x`, by Richardson extrapolation from each side.
/// `probability` gives none outside its domain, and at the edge of that one side is enough.
[[nodiscard]] Derivative differentiate(const std::function<std::optional<double>(double)>& probability,
                                       double x, double at_x);

}  // namespace natech::models
