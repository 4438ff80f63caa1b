#include "natech/models/domino/rankings.hpp"

#include <algorithm>
#include <bit>

#include "natech/engine/parallel.hpp"
#include "natech/models/domino/history_means.hpp"
#include "natech/models/domino/ignition_times.hpp"
#include "natech/models/domino/work_estimates.hpp"
#include "natech/models/resilience/curves.hpp"

namespace natech::models {
namespace {

/// Two exact results that differ by less than this share differ only by rounding.
constexpr double kSolverRounding = 1e-13;

struct LossRise {
  Figure mean;
  Figure final;
};

std::vector<LossRise> solve_changes(const Scenario& scenario, const FireSpread& main,
                                    const std::vector<Change>& changes, engine::Settings settings) {
  settings.timings = nullptr;
  const std::vector<double> before = main.loss(scenario);
  std::vector<LossRise> rises(changes.size());
  engine::parallel_for(changes.size(), [&](std::size_t c) {
    const Change& change = changes[c];
    Scenario changed = scenario;
    changed.fit(change.unit, scenario.fitted(change.unit) ^ change.toggled);
    for (Scenario::Target& unit : changed.units) {
      std::erase_if(unit.incoming, [&](const RadiationPath& path) {
        return change.toggled == 0 && path.fire == change.unit;
      });
    }
    const std::vector<double> after = solve_ignition_times(changed, settings).loss(changed);
    const auto rise = [](double from, double to) {
      return Figure{std::abs(to - from) > kSolverRounding * from ? to - from : 0};
    };
    rises[c] = {rise(trapezoid_mean(before), trapezoid_mean(after)), rise(before.back(), after.back())};
  });
  return rises;
}

/// Whether a change can alter any history: the units that it touches must be open to enough heat.
bool can_matter(const Scenario& scenario, const Histories& extremes, const Change& change) {
  const auto burns = [&](std::size_t u) { return extremes.can_heat(u); };
  const auto heated = [&](const Scenario::Target& unit) {
    return unit.primary.no > 0 && unit.vessel.exposed(unit.flux_from(burns));
  };
  if (change.toggled != 0)
    return scenario.barriers[std::countr_zero(change.toggled)].works.yes > 0 &&
           heated(scenario.units[change.unit]);
  return burns(change.unit) && std::ranges::any_of(scenario.units, [&](const Scenario::Target& unit) {
           return std::ranges::count(unit.incoming, change.unit, &RadiationPath::fire) > 0 && heated(unit);
         });
}

/// Each change is tried on the very histories that it is compared with, so the errors are small.
std::vector<LossRise> sample_changes(const Scenario& scenario, const std::vector<Change>& changes,
                                     std::size_t histories, const engine::Settings& settings) {
  // The mean losses of all changes come first, and then their final losses.
  const std::size_t finals = changes.size();
  HistoryMeans means(scenario, {.moments = 2 * changes.size()},
                     [&](WeightedHistories& block, HistorySums& sums) {
                       for (std::size_t c = 0; c < changes.size(); ++c) {
                         const LossChange loss = block.histories().vary(changes[c]);
                         for_each_lane(block.kept(), [&](std::size_t lane) {
                           if (loss.mean[lane] == 0 && loss.final[lane] == 0) return;
                           sums.moments[c].add(block.weight(lane), loss.mean[lane]);
                           sums.moments[finals + c].add(block.weight(lane), loss.final[lane]);
                         });
                       }
                     });
  means.extend(histories, "Ranking units and barriers", settings);
  std::vector<LossRise> rises;
  const std::unique_ptr<const Histories> extremes = means.extremes();
  for (std::size_t c = 0; c < changes.size() && means.effective() > 0; ++c) {
    const double range = can_matter(scenario, *extremes, changes[c]) ? 1 : 0;
    rises.push_back({means.estimate(c, range), means.estimate(finals + c, range)});
  }
  return rises;
}

}  // namespace

Rankings rank(const Scenario& scenario, const FireSpread& main, const engine::Settings& settings) {
  Rankings rankings;
  std::vector<Change> changes;
  for (std::size_t u = 0; u < scenario.units.size(); ++u) {
    const double escalated = main.burning[u].back() - main.origin[u];
    rankings.exposed.emplace_back(u, escalated > kSolverRounding * main.origin[u] ? escalated : 0);
    changes.push_back({u, 0});
    for_each_lane(scenario.fitted(u), [&](std::size_t b) { changes.push_back({u, 1U << b}); });
  }
  const auto count = static_cast<double>(changes.size());
  // Each change needs an exact solution of its own. They are used while all together stay this small.
  constexpr double kMostEntries = 3e7;     // of junction trees, which take well under a second
  constexpr double kEntriesForUnit = 1e3;  // what the table of one unit counts as
  std::vector<LossRise> rises;
  if (main.histories == 0 && scenario.study.evidence.empty() &&
      count * (main.entries + kEntriesForUnit * static_cast<double>(scenario.units.size())) <= kMostEntries) {
    rises = solve_changes(scenario, main, changes, settings);
  } else {
    // Neighbours in a ranking differ little, so it may take this many times as long as another side study.
    constexpr double kAllowance = 5;
    rankings.histories = scenario.study.ranking_samples.value_or(
        side_histories(scenario, main, settings, count * HistoryWork::of(scenario).vary / kAllowance));
    rises = sample_changes(scenario, changes, rankings.histories, settings);
  }
  for (std::size_t c = 0; c < rises.size(); ++c) {
    const LossRise& rise = rises[c];
    const std::size_t unit = changes[c].unit;
    if (changes[c].toggled == 0)
      rankings.spreading.push_back({unit, {0 - rise.final.value, rise.final.error}});
    for_each_lane(changes[c].toggled, [&](std::size_t b) {
      rankings.barriers.push_back({unit, scenario.barriers[b].barrier, rise.mean, rise.final});
    });
  }
  std::ranges::stable_sort(rankings.spreading, std::greater<>(),
                           [](const auto& e) { return e.second.value; });
  std::ranges::stable_sort(rankings.exposed, std::greater<>(), [](const auto& e) { return e.second; });
  std::ranges::stable_sort(rankings.barriers, std::greater<>(), [](const auto& e) { return e.mean.value; });
  return rankings;
}

}  // namespace natech::models
