#include "natech/base/probability_row.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace natech {

double rescale_row(std::span<double> row) {
  if (!std::all_of(row.begin(), row.end(), [](double p) { return p >= 0 && std::isfinite(p); }))
    return HUGE_VAL;
  const double sum = std::accumulate(row.begin(), row.end(), 0.0);
  const double miss = std::abs(sum - 1);
  if (miss > 1e-12 && miss <= kRowTolerance) {
    for (double& probability : row) probability /= sum;
  }
  return miss;
}

std::optional<std::size_t> certain_state(std::span<const double> row) {
  const auto certain = std::ranges::find(row, 1.0);
  if (certain == row.end() || std::ranges::count(row, 0.0) + 1 != std::ssize(row)) return {};
  return static_cast<std::size_t>(certain - row.begin());
}

}  // namespace natech
