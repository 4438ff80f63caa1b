#include "natech/models/domino/outcomes.hpp"

#include <algorithm>

#include "natech/models/domino/weighted_histories.hpp"

namespace natech::models {
namespace {

constexpr double kBinsPerDecade = 500;
constexpr std::size_t kLossBins = 3002;  ///< no loss, then six decades below the total value

std::size_t loss_bin(double share) {
  if (share <= 0) return 0;
  return static_cast<std::size_t>(
      std::clamp(kLossBins - 0.5 + kBinsPerDecade * std::log10(share), 1.0, kLossBins - 1.0));
}

/// One chain: no two units are lit at once, and each is heated most by the one that was lit before it.
bool one_chain(const Scenario& scenario, const std::vector<Ignition>& fires, std::size_t primaries) {
  for (std::size_t i = primaries + 1; i < fires.size(); ++i) {
    if (fires[i].time == fires[i - 1].time) return false;
    double from_last = 0;
    double from_others = 0;
    const auto earlier = std::span(fires).first(i - 1);
    for (const RadiationPath& path : scenario.units[fires[i].unit].incoming) {
      if (path.fire == fires[i - 1].unit) from_last = path.flux;
      if (path.flux > from_others && std::ranges::find(earlier, path.fire, &Ignition::unit) != earlier.end())
        from_others = path.flux;
    }
    if (from_last == 0 || from_last < from_others) return false;
  }
  return true;
}

std::size_t magnitude_of(const Scenario& scenario, const std::vector<Ignition>& fires, std::size_t primaries,
                         bool damaged) {
  if (fires.empty()) return damaged ? 1 : 0;
  if (fires.size() == primaries) return primaries == 1 ? 2 : 3;
  return one_chain(scenario, fires, primaries) ? 4 : 5;
}

/// The levels that the extreme histories do not rule out.
std::array<bool, 6> possible_levels(const Scenario& scenario, const Histories& extremes) {
  std::size_t can_start = 0;
  std::size_t must_start = 0;
  std::size_t can_follow = 0;
  bool must_be_damaged = false;
  bool can_stay_unlit = false;
  for (std::size_t u = 0; u < scenario.units.size(); ++u) {
    const Scenario::Target& unit = scenario.units[u];
    const bool must = (extremes.primary[u] & Histories::kBest) != 0;
    can_start += extremes.primary[u] & Histories::kWorst;
    must_start += must ? 1 : 0;
    const double flux = unit.flux_from([&](std::size_t fire) { return extremes.can_heat(fire); });
    can_follow += !must && unit.vessel.exposed(flux) ? 1 : 0;
    must_be_damaged = must_be_damaged || (extremes.damaged[u] & Histories::kBest) != 0;
    can_stay_unlit = can_stay_unlit || unit.damaged_unlit() > 0;
  }
  return {!must_be_damaged,
          must_start == 0 && can_stay_unlit,
          (can_start > 0 && must_start < 2),
          can_start > 1,
          can_follow > 0,
          can_follow > 1 && scenario.units.size() > 2};
}

}  // namespace

Outcomes sample_outcomes(const Scenario& scenario, const FireSpread& main, const engine::Settings& settings) {
  Outcomes outcomes;
  constexpr std::size_t kLevels = 2 * kLossBins;
  const auto tally = [&, fires = std::array<std::vector<Ignition>, kLanes>()](WeightedHistories& block,
                                                                              double* sums) mutable {
    const Histories& drawn = block.histories();
    drawn.list_fires(fires);
    Lanes damaged = 0;
    std::array<std::size_t, kLanes> primaries{};
    for (std::size_t u = 0; u < drawn.damaged.size(); ++u) {
      damaged |= drawn.damaged[u];
      for_each_lane(drawn.primary[u], [&](std::size_t lane) { ++primaries[lane]; });
    }
    const auto& loss = block.losses().back();
    for_each_lane(block.kept(), [&](std::size_t lane) {
      const double weight = block.weight(lane);
      double* bin = sums + 2 * loss_bin(loss[lane]);
      bin[0] += weight;
      bin[1] += weight * loss[lane];
      const std::size_t level =
          magnitude_of(scenario, fires[lane], primaries[lane], (damaged >> lane & 1U) != 0);
      HistoryMeans::add(sums + kLevels + HistoryMeans::kMoments * level, weight, 1);
    });
  };
  HistoryMeans means(scenario, kLevels + HistoryMeans::kMoments * outcomes.magnitude.size(), tally);
  const double work = kLanes * (100 + 10 * static_cast<double>(scenario.units.size()));
  outcomes.histories = side_histories(scenario, main, settings, work);
  means.extend(outcomes.histories, "Sampling outcomes", settings);
  if (means.effective() == 0) return outcomes;
  for (std::size_t bin = 0; bin < kLossBins; ++bin) {
    if (means.mean(2 * bin) == 0) continue;
    outcomes.probabilities.push_back(means.mean(2 * bin));
    outcomes.losses.push_back(std::min(1.0, means.mean(2 * bin + 1) / means.mean(2 * bin)));
  }
  const std::array<bool, 6> possible = possible_levels(scenario, *means.extremes());
  for (std::size_t level = 0; level < possible.size(); ++level) {
    const bool in_doubt = possible[level] && std::ranges::count(possible, true) > 1;
    outcomes.magnitude[level] = means.estimate(kLevels + HistoryMeans::kMoments * level, in_doubt ? 1 : 0);
  }
  return outcomes;
}

}  // namespace natech::models
