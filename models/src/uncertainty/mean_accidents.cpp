#include <algorithm>

#include "natech/models/uncertainty/means.hpp"

namespace natech::models {
namespace {

constexpr double kRoundingOfFires = 1e-12;  // a smaller relative gain over the first fires is no escalation
constexpr double kMergedLossRatio = 1.005;  // as `Outcomes::losses` says

template <class Part>
std::size_t all_histories(const std::vector<const Part*>& parts, const Mixture& mixture) {
  std::size_t histories = 0;
  for (std::size_t i = 0; i < parts.size(); ++i) histories += mixture.weight(i) > 0 ? parts[i]->histories : 0;
  return histories;
}

double performance_on(const Recovery& recovery, double day) {
  const std::size_t next = std::ranges::lower_bound(recovery.days, day) - recovery.days.begin();
  if (next == 0 || next == recovery.days.size()) return recovery.performance[next == 0 ? 0 : next - 1];
  return std::lerp(recovery.performance[next - 1], recovery.performance[next],
                   (day - recovery.days[next - 1]) / (recovery.days[next] - recovery.days[next - 1]));
}

}  // namespace

Recovery mean_recovery(const std::vector<const Recovery*>& parts, const Mixture& mixture) {
  if (parts.size() == 1) return *parts.front();
  Recovery mean{
      .days = parts[mixture.heaviest()]->days,
      .performance_days_lost = mixture([&](std::size_t i) { return parts[i]->performance_days_lost; }),
      .days_to_recover = mixture([&](std::size_t i) { return parts[i]->days_to_recover; }),
      .histories = all_histories(parts, mixture)};
  // Each part that takes longer than those before it lends its days to the end of the curve.
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (mixture.weight(i) == 0) continue;
    const std::vector<double>& days = parts[i]->days;
    mean.days.insert(mean.days.end(), std::ranges::upper_bound(days, mean.days.back()), days.end());
  }
  for (const double day : mean.days)
    mean.performance.push_back(
        std::min(1.0, mixture([&](std::size_t i) { return performance_on(*parts[i], day); }).value));
  return mean;
}

Rankings mean_rankings(const std::vector<const Rankings*>& parts, const Mixture& mixture,
                       const FireSpread& fire) {
  if (parts.size() == 1) return *parts.front();
  std::map<std::size_t, std::vector<Figure>> spreading;
  std::map<std::pair<std::size_t, std::size_t>, std::vector<BarrierWorth>> barriers;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (mixture.weight(i) == 0) continue;
    for (const auto& [unit, loss] : parts[i]->spreading)
      spreading.try_emplace(unit, parts.size()).first->second[i] = loss;
    for (const BarrierWorth& worth : parts[i]->barriers)
      barriers.try_emplace({worth.unit, worth.barrier}, parts.size()).first->second[i] = worth;
  }
  Rankings mean{.histories = all_histories(parts, mixture)};
  for (const auto& unit : spreading)
    mean.spreading.emplace_back(unit.first, mixture([&](std::size_t i) { return unit.second[i]; }));
  for (const auto& fitting : barriers) {
    const auto [unit, barrier] = fitting.first;
    mean.barriers.push_back({unit, barrier, mixture([&](std::size_t i) { return fitting.second[i].mean; }),
                             mixture([&](std::size_t i) { return fitting.second[i].final; })});
  }
  for (std::size_t u = 0; u < fire.origin.size(); ++u) {
    const double escalated = fire.burning[u].back() - fire.origin[u];
    mean.exposed.emplace_back(u, escalated > kRoundingOfFires * fire.origin[u] ? escalated : 0);
  }
  std::ranges::stable_sort(mean.spreading, std::greater<>(), [](const auto& e) { return e.second.value; });
  std::ranges::stable_sort(mean.exposed, std::greater<>(), [](const auto& e) { return e.second; });
  std::ranges::stable_sort(mean.barriers, std::greater<>(), [](const auto& e) { return e.mean.value; });
  return mean;
}

Outcomes mean_outcomes(const std::vector<const Outcomes*>& parts, const Mixture& mixture) {
  if (parts.size() == 1) return *parts.front();
  Outcomes mean{.histories = all_histories(parts, mixture)};
  std::multimap<double, double> losses;
  // A part has no outcomes if none of its histories met the evidence.
  std::vector<double> has_outcomes(parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i)
    has_outcomes[i] = mixture.weight(i) > 0 && !parts[i]->losses.empty() ? 1 : 0;
  if (std::ranges::max(has_outcomes) == 0) return mean;
  const Mixture kept = mixture.given(has_outcomes);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    for (std::size_t k = 0; kept.weight(i) > 0 && k < parts[i]->losses.size(); ++k)
      losses.emplace(parts[i]->losses[k], kept.weight(i) * parts[i]->probabilities[k]);
  }
  double first = -1;  // of the losses that are being merged
  for (const auto& [loss, probability] : losses) {
    if (probability == 0) continue;
    if (loss > kMergedLossRatio * first) {
      mean.losses.push_back(first = loss);
      mean.probabilities.push_back(0);
    }
    mean.probabilities.back() += probability;
    mean.losses.back() += (loss - mean.losses.back()) * probability / mean.probabilities.back();
  }
  for (std::size_t level = 0; level < mean.magnitude.size(); ++level)
    mean.magnitude[level] = kept([&](std::size_t i) { return parts[i]->magnitude[level]; });
  return mean;
}

}  // namespace natech::models
