#include "natech/models/resilience/curves.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "rounding.hpp"

namespace natech::models {
namespace {

/// A lead counts only beyond rounding, and beyond twice its standard error.
void add_crossings(const Resilience& resilience, std::size_t first, std::size_t second,
                   std::vector<Crossing>& crossings) {
  const ResilienceCurve& a = resilience.curves[first];
  const ResilienceCurve& b = resilience.curves[second];
  constexpr double kLeastLead = 1e-9;  // as a share of the loss
  const auto lead = [&](std::size_t t) { return b.loss[t] - a.loss[t]; };
  std::optional<std::size_t> clear;  // the last step with a lead that counts
  for (std::size_t t = 0; t < a.loss.size(); ++t) {
    if (std::abs(lead(t)) <= kLeastLead * a.loss[t] + 2 * std::hypot(a.loss_at(t).error, b.loss_at(t).error))
      continue;
    if (clear && (lead(*clear) > 0) != (lead(t) > 0)) {
      std::size_t k = *clear + 1;
      while (lead(k) != 0 && (lead(k) > 0) != (lead(t) > 0)) ++k;
      crossings.push_back(
          {std::lerp(resilience.time[k - 1], resilience.time[k], lead(k - 1) / (lead(k - 1) - lead(k))),
           lead(t) > 0 ? second : first, lead(t) > 0 ? first : second});
    }
    clear = t;
  }
}

std::vector<Crossing> find_crossings(const Resilience& resilience) {
  constexpr std::size_t kMostCompared = 32;  // Only the best curves are compared, since the pairs multiply.
  const std::vector<std::size_t> order = resilience.ranking();
  std::vector<Crossing> crossings;
  for (std::size_t i = 0; i < std::min(order.size(), kMostCompared); ++i) {
    for (std::size_t j = 0; j < i; ++j) add_crossings(resilience, order[j], order[i], crossings);
  }
  std::ranges::stable_sort(crossings, {}, &Crossing::time);
  return crossings;
}

void describe_course(const std::vector<double>& time, ResilienceCurve& curve) {
  const std::vector<double>& loss = curve.loss;
  const double peak = std::ranges::max(loss);
  curve.lowest =
      std::ranges::find_if(loss, [&](double own) { return own >= peak * (1 - kRounding); }) - loss.begin();
  curve.time_to_recover = time_to_recover(time, loss);
  const std::size_t last = loss.size() - 1;
  // The curve still falls if its last slope, kept up for another horizon, would add this share to the loss.
  constexpr double kNoticeable = 0.01;
  curve.still_falling =
      last > 0 && (loss[last] - loss[last - 1]) * static_cast<double>(last) > kNoticeable * loss[last];
}

}  // namespace

std::optional<double> time_to_recover(const std::vector<double>& times, const std::vector<double>& losses) {
  const double level = std::ranges::max(losses) / 10;
  if (level <= 0 || losses.back() > level) return std::nullopt;
  std::size_t k = losses.size() - 1;
  while (losses[k - 1] <= level) --k;
  return std::lerp(times[k - 1], times[k], (losses[k - 1] - level) / (losses[k - 1] - losses[k]));
}

ResilienceCurve mean_curve(const std::vector<const ResilienceCurve*>& parts, const Mixture& mixture) {
  const ResilienceCurve& usual = *parts[mixture.heaviest()];
  ResilienceCurve mean{usual.name};
  for (std::size_t t = 0; t < usual.loss.size(); ++t) {
    const Figure loss = mixture([&](std::size_t i) { return parts[i]->loss_at(t); });
    mean.loss.push_back(loss.value);
    mean.standard_error.push_back(loss.error);
    mean.damage_error.push_back(loss.common);
  }
  mean.mean_error = mixture([&](std::size_t i) { return parts[i]->mean_loss(); }).error;
  mean.method = std::ranges::max(mean.standard_error) > 0 ? engine::Method::kSample : usual.method;
  if (mean.method == engine::Method::kExact) mean.standard_error.clear();
  return mean;
}

Figure mean_area(const std::vector<Figure>& mean_losses, const std::vector<Figure>& baseline_losses,
                 const Mixture& mixture) {
  const Figure loss = mixture([&](std::size_t i) { return mean_losses[i]; });
  const Figure baseline = mixture([&](std::size_t i) { return baseline_losses[i]; });
  if (baseline.value <= 0) return {1};
  const double ratio = loss.value / baseline.value;
  if (loss.error == 0 && baseline.error == 0) return {1 - ratio};
  // To first order, a ratio of means errs as the mean of loss − ratio · baseline does.
  const Figure residual = mixture([&](std::size_t i) {
    return Figure{mean_losses[i].value - ratio * baseline_losses[i].value,
                  std::hypot(mean_losses[i].error, ratio * baseline_losses[i].error), mean_losses[i].common};
  });
  return {1 - ratio, residual.error / baseline.value};
}

Resilience score_resilience(std::vector<ResilienceCurve> curves, double step, const Figure& baseline_loss) {
  Resilience result{.baseline_loss = baseline_loss.value, .curves = std::move(curves)};
  for (std::size_t t = 0; t < result.curves.front().loss.size(); ++t)
    result.time.push_back(static_cast<double>(t) * step);
  for (ResilienceCurve& curve : result.curves) {
    for (const double loss : curve.loss) {
      curve.performance.push_back(1 - loss);
      curve.resilience.push_back(baseline_loss.value > 0 ? 1 - loss / baseline_loss.value : 1);
    }
    curve.area = trapezoid_mean(curve.resilience);
    curve.area_error = mean_area({curve.mean_loss()}, {baseline_loss}, {}).error;
    if (baseline_loss.error > 0) {
      curve.method = engine::Method::kSample;
      curve.standard_error.resize(curve.loss.size());
    }
    describe_course(result.time, curve);
  }
  result.crossings = find_crossings(result);
  return result;
}

}  // namespace natech::models
