#include "natech/models/spec/parameters.hpp"

#include <algorithm>
#include <cmath>

#include "natech/base/text.hpp"

namespace natech::models::spec {

std::array<double, 2> UncertainNumber::tails() const {
  return {std::isfinite(range.least) ? distribution.bin_probabilities({range.least}).front() : 0,
          std::isfinite(range.most)
              ? distribution.bin_probabilities({std::nextafter(range.most, HUGE_VAL)}).back()
              : 0};
}

double UncertainNumber::mean() const {
  return std::clamp(distribution.mean(), range.least, range.most);
}

double UncertainNumber::at(double place, const Position& position) const {
  const auto [below, above] = tails();
  const double value = values.empty() ? std::clamp(distribution.quantile(std::lerp(below, 1 - above, place)),
                                                   range.least, range.most)
                                      : values[static_cast<std::size_t>(place)];
  if (!values.empty() || range.is_whole) range.require(value, exact_text(value), position);
  return value;
}

}  // namespace natech::models::spec
