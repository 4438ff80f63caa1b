#pragma once

#include <optional>
#include <span>

namespace natech {

/// By how much a row of probabilities may miss a sum of 1, as rounded figures do.
inline constexpr double kRowTolerance = 0.005 + 1e-12;

/// Returns by how much the row missed a sum of 1, or infinity if an entry is negative or not finite. A row
/// within 1e-12 stays as it is, and so does one beyond the tolerance. Any other is rescaled.
double rescale_row(std::span<double> row);

/// The state that has 1, if all others have 0.
[[nodiscard]] std::optional<std::size_t> certain_state(std::span<const double> row);

}  // namespace natech
