#include "natech/models/resilience/recovery.hpp"

#include <algorithm>
#include <bit>

#include "natech/models/domino/history_means.hpp"
#include "natech/models/domino/work_estimates.hpp"
#include "natech/models/resilience/curves.hpp"

namespace natech::models {
namespace {

struct Work {
  std::size_t unit = 0;
  bool burnt = false;
  double days = 0;
  double share = 0;  ///< of the plant's value, that it gives back
};

/// All that may need doing, in the order in which crews take it.
std::vector<Work> work_list(const Plant& plant, double total) {
  std::vector<Work> list;
  for (std::size_t u = 0; u < plant.units.size(); ++u) {
    const Unit& unit = plant.units[u];
    list.push_back({u, false, unit.repair_time.value() / kDay, unit.value / total});
    list.push_back({u, true, unit.rebuild_time.value() / kDay, (unit.value + unit.inventory_value) / total});
  }
  std::ranges::stable_sort(list, std::greater<>(), [](const Work& work) {
    return work.days > 0 ? work.share / work.days : HUGE_VAL;
  });
  return list;
}

/// Days after the start of work by which every history has recovered.
double longest_recovery(const Plant& plant, std::size_t crews) {
  double sum = 0;
  double longest = 0;
  for (const Unit& unit : plant.units) {
    const double days = std::max(*unit.repair_time, *unit.rebuild_time) / kDay;
    sum += days;
    longest = std::max(longest, days);
  }
  constexpr double kShortest = 1e-6;  // days; the bins need a width even if no work takes time
  return std::max(sum / static_cast<double>(crews) + longest, kShortest);
}

}  // namespace

Recovery sample_recovery(const Plant& plant, const Scenario& scenario, const FireSpread& main,
                         const engine::Settings& settings) {
  const ResilienceStudy& study = scenario.study;
  const std::size_t crews = std::min(study.recovery->crews, plant.units.size());
  const double start = (study.horizon() + study.recovery->start) / kDay;
  const std::vector<Work> list = work_list(plant, scenario.total_value());
  // Bin i has the value that comes back by start + i · width, a power of two, so that whole days are edges.
  constexpr std::size_t kBins = 8192;
  const double width = std::exp2(std::ceil(std::log2(longest_recovery(plant, crews) / (kBins - 2))));
  enum Estimated : std::uint8_t { kDaysLost, kDaysToRecover, kEstimated };
  const auto tally = [&, free = std::vector<double>()](WeightedHistories& block, HistorySums& sums) mutable {
    const Histories& drawn = block.histories();
    const auto& losses = block.losses();
    for_each_lane(block.kept(), [&](std::size_t lane) {
      double lost = 0;
      double last = 0;
      for (std::size_t t = 0; t < study.steps; ++t)
        lost += (losses[t][lane] + losses[t + 1][lane]) / 2 * study.step / kDay;
      free.assign(crews, 0);
      for (const Work& work : list) {
        const Lanes burning = drawn.burning(study.steps, work.unit);
        if (((work.burnt ? burning : drawn.damaged[work.unit] & ~burning) >> lane & 1U) == 0) continue;
        std::ranges::pop_heap(free, std::greater<>());
        const double done = free.back() += work.days;
        std::ranges::push_heap(free, std::greater<>());
        sums.plain[static_cast<std::size_t>(std::ceil(done / width))] += block.weight(lane) * work.share;
        lost += work.share * (study.recovery->start / kDay + done);
        last = std::max(last, start + done);
      }
      sums.moments[kDaysLost].add(block.weight(lane), lost);
      sums.moments[kDaysToRecover].add(block.weight(lane), last);
    });
  };
  HistoryMeans means(scenario, {.plain = kBins, .moments = kEstimated}, tally);
  constexpr double kTallyWork =
      10;  // ns for one piece of work in one history, an estimate like `HistoryWork`
  Recovery recovery{.histories = side_histories(scenario, main, settings,
                                                kLanes * kTallyWork * static_cast<double>(list.size()))};
  means.extend(recovery.histories, "Sampling the recovery", settings);
  if (means.effective() == 0)
    throw ImpossibleEvidence("no history that was sampled for the recovery agrees with the evidence");
  const std::unique_ptr<const Histories> extremes = means.extremes();
  Lanes differ = 0;  // the lane of the worst history, where the best differs from it
  for (std::size_t u = 0; u < plant.units.size(); ++u) {
    for (const Lanes lanes : {extremes->damaged[u], extremes->burning(study.steps, u)})
      differ |= lanes ^ lanes >> 1U;
  }
  const double range = (differ & Histories::kWorst) != 0 ? start + longest_recovery(plant, crews) : 0;
  recovery.performance_days_lost = means.estimate(kDaysLost, range);
  recovery.days_to_recover = means.estimate(kDaysToRecover, range);
  const auto add_point = [&](double day, double loss) {
    recovery.days.push_back(day);
    recovery.performance.push_back(1 - loss);
  };
  const std::vector<double> loss = main.loss(scenario);
  for (std::size_t t = 0; t < loss.size(); ++t)
    add_point(static_cast<double>(t) * study.step / kDay, loss[t]);
  if (study.recovery->start > 0) add_point(start, loss.back());
  std::vector<double> left(kBins + 1);  // from bin i on
  for (std::size_t i = kBins; i-- > 0;) left[i] = left[i + 1] + means.mean(i);
  const auto used = static_cast<std::size_t>(std::ranges::find(left, 0.0) - left.begin());
  constexpr std::size_t kMostPoints = 256;  // of the curve after the horizon
  const std::size_t stride = std::bit_ceil(used / kMostPoints + 1);
  // The curve is scaled to meet the main result at the horizon, which is exact or from more histories.
  for (std::size_t i = stride; used > 0 && i < used + stride; i += stride)
    add_point(start + static_cast<double>(i) * width, left[std::min(i + 1, kBins)] / left[0] * loss.back());
  return recovery;
}

}  // namespace natech::models
