#pragma once

#include "natech/models/domino/scenario.hpp"

namespace natech::models {

/// By how much the expected loss would rise without one barrier on one unit, as a share of the plant's value.
struct BarrierWorth {
  std::size_t unit = 0;
  std::size_t barrier = 0;
  Figure mean;  ///< over the horizon
  Figure final;

  /// The mean resilience that the barrier adds, where 0 stands for the loss `baseline`.
  [[nodiscard]] Figure resilience(double baseline) const {
    const double scale = baseline > 0 ? 1 / baseline : 0;
    return {mean.value * scale, mean.error * scale};
  }
};

/// Each list has the largest first.
struct Rankings {
  /// The expected final loss that would be spared if the unit's fire heated no other.
  std::vector<std::pair<std::size_t, Figure>> spreading;
  /// The probability that other fires light the unit within the horizon.
  std::vector<std::pair<std::size_t, double>> exposed;
  std::vector<BarrierWorth> barriers;
  std::size_t histories = 0;  ///< behind `spreading` and `barriers`; 0 if they are exact
};

/// `main` is the scenario's solution. With evidence, a change is made to the accidents that agree with it.
[[nodiscard]] Rankings rank(const Scenario& scenario, const FireSpread& main,
                            const engine::Settings& settings);

}  // namespace natech::models
