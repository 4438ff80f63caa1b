#include "natech/models/domino/escalation.hpp"

#include <algorithm>

namespace natech::models {

double default_threshold(VesselType type) {
  return type == VesselType::kAtmospheric ? 15 : 45;
}

double Vessel::time_to_failure(double flux) const {
  const double log_seconds = type == VesselType::kAtmospheric
                                 ? -2.667e-5 * volume - 1.13 * std::log(flux) + 9.877
                                 : 8.845 * std::pow(volume, 0.032) - 0.95 * std::log(flux);
  return 0.0167 * std::exp(log_seconds);  // the source's rounded 1/60
}

Chance escalation(double time_to_failure) {
  return probit_chance(kEscalationIntercept - kEscalationSlope * std::log(time_to_failure));
}

std::size_t protected_steps(double delay, double step) {
  constexpr double kStepRounding = 1e-9;  // A delay of three steps must not count as a little more.
  constexpr double kMostSteps = 1e9;      // This keeps the cast in range.
  return static_cast<std::size_t>(std::clamp(std::ceil(delay / step - kStepRounding) - 1, 0.0, kMostSteps));
}

}  // namespace natech::models
