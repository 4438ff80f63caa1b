#include "natech/models/spec/plant.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "natech/base/text.hpp"

namespace natech::models::spec {

const Substance::Property& Substance::property(double models::Substance::*member) const {
  return *std::ranges::find(properties, member, &Property::member);
}

void PathCollector::add(const RadiationPath& path, const std::string& fire, const Position& position) {
  constexpr double kBrightestFlame = 500;  // kW/m²
  if (path.flux == 0) return;
  if (path.fire == path.receiver) fail(position, "unit '{}' cannot heat itself; remove this entry", fire);
  // Once, or a whole table in W/m² would crowd out all other warnings.
  if (path.flux > kBrightestFlame && !std::exchange(warned_of_watts_, true)) {
    messages_.warn(position, fmt::format("{0} kW/m² is more than any fire gives; if it is in W/m², write "
                                         "'{0} W/m2', and check the values after it",
                                         rounded_text(path.flux)));
  }
  paths.push_back(path);
}

std::size_t whole_steps(double minutes, double step, const Position& position) {
  const double steps = std::round(minutes / step);
  if (steps > kMostSteps)
    fail(position, "this is {:.0f} steps, and the limit is {}; use a longer step", steps, kMostSteps);
  if (std::abs(minutes - steps * step) > 1e-9 * minutes) {
    fail(position, "{} min is not a multiple of the step, {} min; use {} min, or another step",
         rounded_text(minutes, 10), rounded_text(step, 10), rounded_text(std::max(1.0, steps) * step, 10));
  }
  return static_cast<std::size_t>(steps);
}

}  // namespace natech::models::spec
