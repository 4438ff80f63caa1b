#include "natech/models/domino/fire_spread.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "natech/engine/sampling_error.hpp"
#include "natech/models/domino/history_means.hpp"
#include "natech/models/domino/ignition_times.hpp"
#include "natech/models/domino/work_estimates.hpp"
#include "natech/models/resilience/curves.hpp"
#include "rounding.hpp"

namespace natech::models {
namespace {

/// Where the sums of a run lie. The plain ones are rows with one number for each unit.
struct FireSums {
  std::size_t units = 0;
  std::size_t times = 0;

  [[nodiscard]] std::size_t lit(std::size_t t) const { return t * units; }
  /// These rows count only damaged units. The row at `times` has those that never burn.
  [[nodiscard]] std::size_t lit_damaged(std::size_t t) const { return (times + t) * units; }
  [[nodiscard]] std::size_t primary() const { return (2 * times + 1) * units; }
  /// The moments of the loss in step t have the index t, and those of its mean over the horizon follow.
  [[nodiscard]] std::size_t mean_loss() const { return times; }
  [[nodiscard]] HistoryMeans::Sizes sizes() const { return {primary() + units, mean_loss() + 1}; }

  void tally(WeightedHistories& block, std::vector<Lanes>& masks, HistorySums& sums) const {
    const Histories& drawn = block.histories();
    const Lanes kept = block.kept();
    const auto add_row = [&](std::size_t row, const auto& mask_of) {
      for (std::size_t u = 0; u < masks.size(); ++u) masks[u] = mask_of(u) & kept;
      block.add_weights(masks, &sums.plain[row]);
    };
    for (std::size_t t = 0; t < times; ++t) {
      add_row(lit(t), [&](std::size_t u) { return drawn.lit(t, u); });
      add_row(lit_damaged(t), [&](std::size_t u) { return masks[u] & drawn.damaged[u]; });
    }
    add_row(lit_damaged(times),
            [&](std::size_t u) { return drawn.damaged[u] & ~drawn.burning(times - 1, u); });
    add_row(primary(), [&](std::size_t u) { return drawn.primary[u]; });
    const auto& losses = block.losses();
    for_each_lane(kept, [&](std::size_t lane) {
      double sum = -(static_cast<double>(losses.front()[lane]) + losses.back()[lane]) / 2;
      for (std::size_t t = 0; t < times; ++t) {
        sums.moments[t].add(block.weight(lane), losses[t][lane]);
        sum += losses[t][lane];
      }
      sums.moments[mean_loss()].add(block.weight(lane), sum / static_cast<double>(times - 1));
    });
  }

  [[nodiscard]] double largest_error(const HistoryMeans& means) const {
    double largest = 0;
    for (std::size_t t = 0; t < times; ++t) largest = std::max(largest, means.estimate(t).error);
    return largest;
  }

  [[nodiscard]] FireSpread spread(const HistoryMeans& means) const {
    FireSpread spread{.mean_error = means.estimate(mean_loss()).error,
                      .histories = means.histories(),
                      .effective_histories = means.effective()};
    for (std::size_t t = 0; t < times; ++t) spread.standard_error.push_back(means.estimate(t).error);
    for (std::size_t u = 0; u < units; ++u) {
      std::vector<double>& burning = spread.burning.emplace_back(times);
      std::vector<double>& damaged = spread.damaged.emplace_back(times);
      double earlier = 0;
      double later = 0;
      for (std::size_t t = 0; t < times; ++t) {
        burning[t] = std::min(1.0, earlier += means.mean(lit(t) + u));
        damaged[times - 1 - t] = std::min(1.0, later += means.mean(lit_damaged(times - t) + u));
      }
      spread.origin.push_back(std::min(1.0, means.mean(primary() + u)));
    }
    return spread;
  }
};

/// Widens the errors by what is possible but was never drawn. A loss that is certain gets the error 0.
void allow_for_undrawn(const Scenario& scenario, const HistoryMeans& means, FireSpread& spread) {
  constexpr double kLargestExponent = 700;  // exp overflows from about 710 on
  // A loss that never varies has a relative error of √kLeastScatter = 1e-6 or less.
  constexpr double kErrorFromRounding = 2e-6;
  const std::unique_ptr<const Histories> extremes = means.extremes();
  const auto in_doubt = [](Lanes lanes) {
    return (lanes & (Histories::kWorst | Histories::kBest)) == Histories::kWorst;
  };
  const auto value = [&](std::size_t u) {
    return scenario.units[u].value + scenario.units[u].inventory_value;
  };
  const double total = scenario.total_value();
  const double bound = means.undrawn_bound();
  const std::size_t last = scenario.study.steps;
  std::vector<double> missed(last + 1);  // by step, the most that the loss could be off
  std::vector<bool> certain(last + 1, true);
  for (std::size_t u = 0; u < scenario.units.size(); ++u) {
    const Scenario::Target& unit = scenario.units[u];
    const double damaged = spread.damaged[u][0] + spread.burning[u][0];
    const double undrawn_damage = damaged == 0 ? unit.damaged.yes : unit.damaged.no;
    const bool damage_in_doubt = in_doubt(extremes->damaged[u]);
    const double damage_bound =
        std::min(engine::kUndrawnHits / means.effective(),
                 undrawn_damage * std::exp(std::min(-spread.log_evidence, kLargestExponent)));
    // The evidence leaves the unit's fire open only between these times.
    double safe_until = -HUGE_VAL;
    double burning_from = HUGE_VAL;
    for (const FireObservation& seen : scenario.study.evidence) {
      if (seen.unit == u && seen.burning) burning_from = std::min(burning_from, seen.time * (1 - kRounding));
      if (seen.unit == u && !seen.burning) safe_until = std::max(safe_until, seen.time * (1 + kRounding));
    }
    for (std::size_t t = 0; t <= last; ++t) {
      const double time = static_cast<double>(t) * scenario.study.step;
      const bool fire_in_doubt =
          in_doubt(extremes->burning(t, u)) && time > safe_until && time < burning_from;
      if (fire_in_doubt || damage_in_doubt) certain[t] = false;
      const double burning = spread.burning[u][t];
      if (damage_in_doubt && time < burning_from && (damaged == 0 || damaged > 1 - kRounding))
        missed[t] += damage_bound * unit.value / total;
      if (!fire_in_doubt || (burning > 0 && burning < 1 - kRounding)) continue;
      missed[t] += bound * value(u) / total;
      if (burning == 0) spread.undrawn_bound = bound;
      if (burning == 0 && t == last) spread.undrawn.push_back(u);
    }
  }
  std::ranges::stable_sort(spread.undrawn, std::greater<>(), value);
  // The extremes do not know all that the evidence rules out, so only a mere rounding error is taken off.
  const std::vector<double> loss = spread.loss(scenario);
  for (std::size_t t = 0; t <= last; ++t) {
    double& error = spread.standard_error[t];
    error = certain[t] && error < kErrorFromRounding * loss[t] ? 0 : std::hypot(error, missed[t] / 2);
  }
  const bool any_error = std::ranges::max(spread.standard_error) > 0;
  spread.mean_error = any_error ? std::hypot(spread.mean_error, trapezoid_mean(missed) / 2) : 0;
}

/// Without a count or a tolerance, a run draws 1,600 blocks, or fewer if they would take too long. A
/// probability then has a standard error of about 0.0016 at most.
constexpr double kUsualHistories = 102'400;
constexpr double kUsualSeconds = 10;
/// Under evidence it draws more, until this many count, or until the longer time is used up.
constexpr double kWantedEffective = 20'000;
constexpr double kLongestSeconds = 30;
constexpr double kMostUnderEvidence = 1e9;  ///< histories

/// With a tolerance, a first round gives the error, and that tells how many more histories are needed.
constexpr std::size_t kFirstRound = 4096;
constexpr double kFewestForAnError = 1000;  ///< effective histories; the error of fewer is not trusted
constexpr std::size_t kMostForTolerance = std::size_t{1} << 40U;
/// A further round draws a little more than seems needed, so that it is usually the last. It multiplies the
/// count by a limited factor, since the need was estimated from few histories.
constexpr double kRoundMargin = 1.05;
constexpr double kLargestGrowth = 16;

/// The most histories, up to `most`, that take about `seconds` on one core.
std::size_t affordable(const Scenario& scenario, double seconds, double most) {
  constexpr double kFewestBlocks = 16;
  const double blocks = seconds * kNanosecondsPerSecond / HistoryWork::of(scenario).spread;
  return static_cast<std::size_t>(std::max(kFewestBlocks, std::ceil(std::min(blocks, most / kLanes)))) *
         kLanes;
}

}  // namespace

FireSpread sample_fire(const Scenario& scenario, const engine::Settings& settings, engine::Stream stream) {
  const engine::Stopwatch stopwatch(settings.timings, &engine::Timings::solve);
  const FireSums layout{scenario.units.size(), scenario.study.steps + 1};
  HistoryMeans means(
      scenario, layout.sizes(),
      [layout, masks = std::vector<Lanes>(layout.units)](
          WeightedHistories& block, HistorySums& sums) mutable { layout.tally(block, masks, sums); });
  const bool observed = !scenario.study.evidence.empty();
  const std::size_t usual =
      affordable(scenario, kUsualSeconds * settings.effort, kUsualHistories * settings.effort);
  const std::size_t longest = affordable(scenario, kLongestSeconds * settings.effort, kMostUnderEvidence);
  const std::size_t most = settings.samples.value_or(settings.tolerance ? kMostForTolerance
                                                     : observed         ? longest
                                                                        : usual);
  // The factor by which the number of histories must still grow.
  const auto shortfall = [&] {
    const double effective = std::max(means.effective(), 1.0);
    if (!settings.tolerance) return kWantedEffective * settings.effort / effective;
    if (effective < kFewestForAnError) return means.histories() < longest ? kFewestForAnError / effective : 0;
    return std::pow(layout.largest_error(means) / *settings.tolerance, 2);
  };
  std::size_t wanted = settings.tolerance ? std::min(most, kFirstRound) : settings.samples.value_or(usual);
  while (true) {
    means.extend(wanted, stream == engine::Stream::kFire ? "Sampling fires" : "", settings, stream);
    if (wanted >= most || shortfall() <= 1) break;
    const double blocks = std::ceil(static_cast<double>(wanted) / kLanes *
                                    std::min(kRoundMargin * shortfall(), kLargestGrowth));
    wanted = std::min(most, static_cast<std::size_t>(blocks) * kLanes);
  }
  if (means.effective() == 0) {
    throw ImpossibleEvidence(fmt::format(
        "none of {} sampled histories agrees with the evidence, so it is impossible or needs more {}",
        means.histories(), settings.names().samples));
  }
  FireSpread spread = layout.spread(means);
  spread.log_evidence = observed ? means.log_evidence() : 0;
  allow_for_undrawn(scenario, means, spread);
  return spread;
}

FireSpread solve_fire(const Scenario& scenario, const engine::Settings& settings) {
  if (settings.method == engine::Method::kSample) return sample_fire(scenario, settings);
  if (scenario.study.model == EscalationModel::kContinuous) {
    if (settings.method == engine::Method::kExact) {
      throw InputError(fmt::format("the continuous model has no exact solution; leave out {}",
                                   settings.names().method_exact));
    }
    return sample_fire(scenario, settings);
  }
  try {
    return solve_ignition_times(scenario, settings);
  } catch (const TooLarge& error) {
    if (settings.method == engine::Method::kExact) {
      throw TooLarge(fmt::format("{}; leave out {} to sample it, or use a longer step or a shorter horizon",
                                 error.what(), settings.names().method_exact));
    }
    FireSpread spread = sample_fire(scenario, settings);
    spread.why_sampled = error.what();
    return spread;
  }
}

}  // namespace natech::models
