#pragma once

#include <cstddef>

#include "natech/models/domino/work_estimates.hpp"

/// How `optimize` divides its effort. The aim is an answer in about a minute on two cores for a plant of 60
/// units, which `bench/optimize.py` checks. The values are round numbers that meet that aim, and not optima.
/// Work is in nanoseconds on one core, by the estimates of `work_estimates.hpp`. A block has 64 histories.
namespace natech::models::tuning {

// The search.

/// The work of all passes together.
inline constexpr double kSearchWork = 120 * kNanosecondsPerSecond;
/// A pass tries every change of one unit. The greedy start spends the budget in this many equal portions.
inline constexpr int kGreedyPasses = 12;
/// The pruning start comes down to the budget in about this many passes, by the same factor in each.
inline constexpr int kPruningPasses = 8;
/// A pruning pass keeps at most this share of the cost, so that it makes progress near the budget too.
inline constexpr double kMostKeptByPruning = 0.9;
/// The most passes that improve one start. They end sooner if a pass changes nothing.
inline constexpr int kExchangePasses = 5;
inline constexpr int kStarts = 3;
inline constexpr int kAllPasses = kGreedyPasses + kPruningPasses + kStarts * kExchangePasses;
/// An exchange pass tries this many of the best additions, and one more for every few barriers in place.
inline constexpr std::size_t kExchangedAdditions = 12;
inline constexpr std::size_t kBarriersPerFurtherAddition = 8;
/// Each addition is paid for in up to this many ways. Each way keeps one more of the weakest barriers.
inline constexpr std::size_t kWaysToPay = 3;
/// The work of a pass allows for this many whole placements beside its single changes.
inline constexpr double kPlacementsInPass = 20;
/// The blocks on which placements are compared. Few are enough, since all meet the same accidents.
inline constexpr double kFewestSearchBlocks = 8;
inline constexpr double kMostSearchBlocks = 512;
/// At most this many scenarios stand for all draws and classes, and each gets a block at least.
inline constexpr std::size_t kMostSearchScenarios = 32;

// The scoring of the finalists, or of all placements.

/// The work of solving placements exactly. If all affordable ones fit in it, there is no search.
inline constexpr double kExactScoringWork = 30 * kNanosecondsPerSecond;
/// The work of sampling the finalists, where they cannot be solved exactly.
inline constexpr double kSampledScoringWork = 15 * kNanosecondsPerSecond;
/// A search leaves about this many: the greedy stages, and each start before and after its exchanges.
inline constexpr double kFinalists = 20;
/// The bytes of an exact solution, unless the caller insists on one. A larger one is too slow to repeat.
inline constexpr double kMostExactBytes = 64e6;
/// The blocks for each finalist. The most are the 102,400 histories of an ordinary run.
inline constexpr double kFewestScoringBlocks = 64;
inline constexpr double kMostScoringBlocks = 1600;

// The shares of the progress bar. They change no result.

inline constexpr double kDamageProgress = 1;
inline constexpr double kSearchProgress = 10;
inline constexpr double kScoringProgress = 9;

}  // namespace natech::models::tuning
