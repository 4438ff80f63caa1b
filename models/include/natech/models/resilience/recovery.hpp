#pragma once

#include "natech/models/domino/scenario.hpp"

namespace natech::models {

/// The whole curve, from the event back to full performance.
struct Recovery {
  std::vector<double> days;  ///< since the event
  std::vector<double> performance;
  Figure performance_days_lost;  ///< ∫ (1 − performance) dt
  Figure days_to_recover;        ///< until the last unit is back; 0 for an accident that damages none
  std::size_t histories = 0;
};

/// After the horizon each crew takes one unit at a time, those that give back the most value per day first:
/// for one crew that order loses the fewest performance-days (Smith 1956). The units have their times.
[[nodiscard]] Recovery sample_recovery(const Plant& plant, const Scenario& scenario, const FireSpread& main,
                                       const engine::Settings& settings);

}  // namespace natech::models
