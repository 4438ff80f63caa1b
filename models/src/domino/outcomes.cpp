#include "natech/models/domino/outcomes.hpp"

#include <algorithm>

#include "natech/models/domino/history_means.hpp"
#include "natech/models/domino/work_estimates.hpp"

namespace natech::models {
namespace {

constexpr double kBinsPerDecade = 500;   ///< so that a bin spans 0.5% of its loss
constexpr std::size_t kLossBins = 3002;  ///< no loss, then six decades below the total value

std::size_t loss_bin(double share) {
  if (share <= 0) return 0;
  return static_cast<std::size_t>(
      std::clamp(kLossBins - 0.5 + kBinsPerDecade * std::log10(share), 1.0, kLossBins - 1.0));
}

/// The fires form one chain if no two units are lit at once, and each is heated most by the one before it.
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

/// The levels of `Outcomes::magnitude`, numbered as in Table 1 of Zeng et al. (2023).
enum Level : std::uint8_t { kNoDamage, kNoFire, kOneFire, kSeveralFires, kOneChain, kBranching, kLevels };
static_assert(std::tuple_size_v<decltype(Outcomes::magnitude)> == kLevels);

Level magnitude_of(const Scenario& scenario, const std::vector<Ignition>& fires, std::size_t primaries,
                   bool damaged) {
  if (fires.empty()) return damaged ? kNoFire : kNoDamage;
  if (fires.size() == primaries) return primaries == 1 ? kOneFire : kSeveralFires;
  return one_chain(scenario, fires, primaries) ? kOneChain : kBranching;
}

/// The levels that the extreme histories do not rule out.
std::array<bool, kLevels> possible_levels(const Scenario& scenario, const Histories& extremes) {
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
  std::array<bool, kLevels> possible{};
  possible[kNoDamage] = !must_be_damaged;
  possible[kNoFire] = must_start == 0 && can_stay_unlit;
  possible[kOneFire] = can_start > 0 && must_start < 2;
  possible[kSeveralFires] = can_start > 1;
  possible[kOneChain] = can_follow > 0;
  possible[kBranching] = can_follow > 1 && scenario.units.size() > 2;
  return possible;
}

}  // namespace

Outcomes sample_outcomes(const Scenario& scenario, const FireSpread& main, const engine::Settings& settings) {
  Outcomes outcomes;
  // The plain sums have the weight in each bin, and then the weight times the loss in each bin.
  constexpr std::size_t kBinLosses = kLossBins;
  const auto tally = [&, fires = std::array<std::vector<Ignition>, kLanes>()](WeightedHistories& block,
                                                                              HistorySums& sums) mutable {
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
      const std::size_t bin = loss_bin(loss[lane]);
      sums.plain[bin] += weight;
      sums.plain[kBinLosses + bin] += weight * loss[lane];
      const Level level = magnitude_of(scenario, fires[lane], primaries[lane], (damaged >> lane & 1U) != 0);
      sums.moments[level].add(weight, 1);
    });
  };
  HistoryMeans means(scenario, {.plain = 2 * kLossBins, .moments = kLevels}, tally);
  constexpr double kTallyHistory = 100;  // ns, an estimate like those of `HistoryWork`
  constexpr double kTallyUnit = 10;      // ns more for each unit
  const double work = kLanes * (kTallyHistory + kTallyUnit * static_cast<double>(scenario.units.size()));
  outcomes.histories = side_histories(scenario, main, settings, work);
  means.extend(outcomes.histories, "Sampling outcomes", settings);
  if (means.effective() == 0) return outcomes;
  for (std::size_t bin = 0; bin < kLossBins; ++bin) {
    if (means.mean(bin) == 0) continue;
    outcomes.probabilities.push_back(means.mean(bin));
    outcomes.losses.push_back(std::min(1.0, means.mean(kBinLosses + bin) / means.mean(bin)));
  }
  const std::array<bool, kLevels> possible = possible_levels(scenario, *means.extremes());
  for (std::size_t level = 0; level < possible.size(); ++level) {
    const bool in_doubt = possible[level] && std::ranges::count(possible, true) > 1;
    outcomes.magnitude[level] = means.estimate(level, in_doubt ? 1 : 0);
  }
  return outcomes;
}

}  // namespace natech::models
