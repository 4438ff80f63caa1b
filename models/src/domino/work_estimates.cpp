#include "natech/models/domino/work_estimates.hpp"

#include <algorithm>

#include "natech/models/domino/histories.hpp"

namespace natech::models {
namespace {

/// The stepwise model moves all 64 histories together, and visits each unit and path in each step.
HistoryWork stepwise_work(double units, double paths, double steps) {
  constexpr double kDrawUnit = 300;  // ns, to draw the random numbers of one unit
  constexpr double kStepUnit = 40;   // ns, to decide in one step whether one unit ignites
  constexpr double kStepPath = 4;    // ns, to add the heat of one path in one step
  // A change is followed only where it has an effect. That is taken to be this many neighbourhoods, each of
  // one unit and the units that it heats.
  constexpr double kChangedNeighbourhoods = 5;
  const double spread = kDrawUnit * units + steps * (kStepUnit * units + kStepPath * paths);
  return {spread, spread * std::min(1.0, kChangedNeighbourhoods * (1 + paths / units) / units)};
}

/// The continuous model follows one history at a time, from one ignition to the next.
HistoryWork continuous_work(double units, double paths, double steps) {
  constexpr double kFollowUnit = 60;  // ns, for one unit in one history
  constexpr double kFollowPath = 1;   // ns, for one path in one history
  constexpr double kRecordUnit = 5;   // ns, to record the fires of one unit in one step, for the whole block
  constexpr double kHistoriesPerAffected = 3;  // A change is taken to affect one history in three.
  const double spread = kLanes * (kFollowUnit * units + kFollowPath * paths) + kRecordUnit * units * steps;
  return {spread, spread / kHistoriesPerAffected};
}

}  // namespace

HistoryWork HistoryWork::of(const Scenario& scenario) {
  const auto units = static_cast<double>(scenario.units.size());
  const auto steps = static_cast<double>(scenario.study.steps);
  double paths = 0;
  for (const Scenario::Target& unit : scenario.units) paths += static_cast<double>(unit.incoming.size());
  return scenario.study.model == EscalationModel::kContinuous ? continuous_work(units, paths, steps)
                                                              : stepwise_work(units, paths, steps);
}

double exact_work(const Scenario& scenario, const FireSpread& solution) {
  constexpr double kTreeEntry = 5;    // ns, for one entry of the junction tree
  constexpr double kUnitTable = 1e5;  // ns, to build the table of one unit
  return kTreeEntry * solution.entries + kUnitTable * static_cast<double>(scenario.units.size());
}

std::size_t side_histories(const Scenario& scenario, const FireSpread& main, const engine::Settings& settings,
                           double work) {
  constexpr double kLeastTime = 0.1 * kNanosecondsPerSecond;  // A user does not notice this.
  constexpr double kShareOfMainTime = 0.5;
  constexpr double kFewestKeptBlocks = 4;       // of histories that agree with the evidence
  constexpr double kLeastKeptShare = 1e-3;      // This bounds the count under very rare evidence.
  constexpr double kMostBesideExact = 100'000;  // kept histories; they give a standard error of about 0.0016
  const double spread = HistoryWork::of(scenario).spread;
  const auto drawn = static_cast<double>(main.histories);
  // Evidence leaves few of the histories that are drawn, and only those cost the side study's own work.
  const double kept = drawn > 0 ? main.effective_histories / drawn : std::exp(main.log_evidence);
  const double share = scenario.study.evidence.empty() ? 1 : std::clamp(kept, kLeastKeptShare, 1.0);
  const double time = std::max(kLeastTime * settings.effort, drawn / kLanes * spread * kShareOfMainTime);
  const double blocks =
      std::max(kFewestKeptBlocks / share, time / (spread + work * std::min(1.0, share * kLanes)));
  const double most =
      drawn > 0 ? drawn
                : static_cast<double>(settings.samples.value_or(kMostBesideExact * settings.effort / share));
  return static_cast<std::size_t>(std::min(std::ceil(blocks) * kLanes, std::ceil(most)));
}

}  // namespace natech::models
