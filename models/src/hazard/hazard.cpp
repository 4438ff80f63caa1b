#include "natech/models/hazard/hazard.hpp"

#include <algorithm>

#include "natech/models/chance.hpp"

namespace natech::models {
namespace {

double log_log(double x, double x0, double x1, double y0, double y1) {
  return y0 * std::pow(y1 / y0, std::log(x / x0) / std::log(x1 / x0));
}

}  // namespace

std::optional<double> HazardCurve::intensity(double rate) const {
  if (rate > event_rate()) return {};
  const std::size_t next =
      std::partition_point(rates.begin(), rates.end(), [&](double r) { return r >= rate; }) - rates.begin();
  return next == rates.size() ? levels.back()
                              : log_log(rate, rates[next - 1], rates[next], levels[next - 1], levels[next]);
}

std::optional<double> HazardCurve::level(double rate) const {
  if (rate > event_rate() || rate <= rates.back()) return {};
  const std::size_t next =
      std::partition_point(rates.begin(), rates.end(), [&](double r) { return r >= rate; }) - rates.begin();
  return levels[rate > (rates[next - 1] + rates[next]) / 2 ? next - 1 : next];
}

double HazardCurve::rate(double intensity) const {
  const std::size_t next = std::upper_bound(levels.begin(), levels.end(), intensity) - levels.begin();
  if (next == 0 || next == levels.size()) return next == 0 ? event_rate() : rates.back();
  return log_log(intensity, levels[next - 1], levels[next], rates[next - 1], rates[next]);
}

double SourceModel::rate(double intensity) const {
  double total = 0;
  for (const Source& source : sources) {
    total += source.rate * (scatter > 0 ? normal_cdf(std::log(source.median / intensity) / scatter)
                                        : source.median >= intensity);
  }
  return total;
}

double SourceModel::intensity(double rate_exceeded) const {
  // We bisect on ln intensity, from far beyond any real one down to the digits of a double.
  constexpr double kWidest = 100;
  constexpr int kHalvings = 60;
  double low = -kWidest;
  double high = kWidest;
  for (int halving = 0; halving < kHalvings; ++halving) {
    const double middle = (low + high) / 2;
    (rate(std::exp(middle)) >= rate_exceeded ? low : high) = middle;
  }
  return std::exp(low);
}

}  // namespace natech::models
