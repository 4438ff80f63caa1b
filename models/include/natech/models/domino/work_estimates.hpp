#pragma once

#include "natech/models/domino/scenario.hpp"

/// Estimates of work, in nanoseconds on one core. Default counts of histories follow from them, and never
/// from a clock, so that results repeat on any machine.
///
/// The constants are round numbers, and on the low side. For farms of 8 to 1,000 tanks on a busy AMD EPYC, a
/// run with its sampled outcomes took 2 to 6 times `spread` for each block. That is close enough: a poor
/// estimate costs time or precision, and the standard error stays honest. A change to a constant changes the
/// default counts, and with them the digits of sampled results.
namespace natech::models {

inline constexpr double kNanosecondsPerSecond = 1e9;

/// The work for one block of 64 histories.
struct HistoryWork {
  double spread = 0;  ///< to draw the block and to follow its fires
  double vary = 0;    ///< to follow them again with one change

  [[nodiscard]] static HistoryWork of(const Scenario& scenario);
};

/// The work that an exact `solution` took.
[[nodiscard]] double exact_work(const Scenario& scenario, const FireSpread& solution);

/// How many histories a side study draws, such as the rankings or the recovery. Its own tally takes `work`
/// for each block. It gets half the time of the `main` run, or a tenth of a second if that is more.
[[nodiscard]] std::size_t side_histories(const Scenario& scenario, const FireSpread& main,
                                         const engine::Settings& settings, double work);

}  // namespace natech::models
