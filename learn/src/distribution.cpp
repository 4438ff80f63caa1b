#include "natech/learn/distribution.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/math/distributions/extreme_value.hpp>
#include <boost/math/distributions/lognormal.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/triangular.hpp>
#include <boost/math/distributions/uniform.hpp>
#include <boost/math/distributions/weibull.hpp>
#include <charconv>
#include <numbers>
#include <numeric>

namespace natech::learn {
namespace {

namespace math = boost::math;
// We compute in doubles, since Boost's default of long doubles is several times slower.
using Policy = math::policies::policy<math::policies::promote_double<false>,
                                      math::policies::overflow_error<math::policies::ignore_error>>;

template <class Use>
auto with(const Distribution& distribution, const Use& use) {
  const auto [a, b, c] = distribution.parameters;
  switch (distribution.kind) {
    case Distribution::Kind::kUniform:
      return use(math::uniform_distribution<double, Policy>(a, b));
    case Distribution::Kind::kTriangular:
      return use(math::triangular_distribution<double, Policy>(a, b, c));
    case Distribution::Kind::kNormal:
      return use(math::normal_distribution<double, Policy>(a, b));
    case Distribution::Kind::kLognormal:
      return use(math::lognormal_distribution<double, Policy>(std::log(a), b));
    case Distribution::Kind::kWeibull:
      return use(math::weibull_distribution<double, Policy>(b, a));
    case Distribution::Kind::kGumbel:
    case Distribution::Kind::kDiscrete:  // which Boost lacks, so callers deal with it first
      break;
  }
  return use(math::extreme_value_distribution<double, Policy>(a, b));
}

/// The normal quantile as cubic pieces through Boost's values and their slopes. It is true to 1e-9, and ten
/// times quicker than Boost.
class NormalTable {
 public:
  NormalTable() {
    const auto point = [](std::size_t cell) {
      const double z = normal_quantile(static_cast<double>(cell) / kCells);
      return std::pair(z, std::sqrt(2 * std::numbers::pi) * std::exp(z * z / 2) / kCells);
    };
    for (std::size_t cell = kTail; cell < kCells - kTail; ++cell) {
      const auto [z0, slope0] = point(cell);
      const auto [z1, slope1] = point(cell + 1);
      cubics_[cell] = {z0, slope0, 3 * (z1 - z0) - 2 * slope0 - slope1, 2 * (z0 - z1) + slope0 + slope1};
    }
  }

  double operator()(double probability) const {
    const auto cell = static_cast<int>(probability * kCells);
    if (cell < kTail || cell >= kCells - kTail) return normal_quantile(probability);
    const double t = probability * kCells - cell;
    const auto& [a, b, c, d] = cubics_[cell];
    return a + t * (b + t * (c + t * d));
  }

 private:
  static constexpr int kCells = 4096;
  static constexpr int kTail = 48;  // The cubics are too coarse in this many cells at each end.
  std::array<std::array<double, 4>, kCells> cubics_{};
};

}  // namespace

double Distribution::mean() const {
  if (kind == Kind::kDiscrete) return std::inner_product(support.begin(), support.end(), masses.begin(), 0.0);
  return with(*this, [](const auto& law) { return math::mean(law); });
}

double Distribution::upper_quantile(double probability) const {
  if (kind == Kind::kDiscrete) {
    std::size_t i = support.size() - 1;
    while (i > 0 && (probability -= masses[i]) >= 0) --i;
    return support[i];
  }
  return with(*this, [&](const auto& law) { return math::quantile(math::complement(law, probability)); });
}

double Distribution::quantile(double probability) const {
  if (kind == Kind::kDiscrete) {
    std::size_t i = 0;
    while (i + 1 < support.size() && (probability -= masses[i]) > 0) ++i;
    return support[i];
  }
  return with(*this, [&](const auto& law) { return math::quantile(law, probability); });
}

void Distribution::to_quantiles(double* values, std::size_t count) const {
  if (kind == Kind::kDiscrete) {
    std::transform(values, values + count, values, [&](double probability) { return quantile(probability); });
    return;
  }
  const auto [a, b, c] = parameters;
  if (kind == Kind::kUniform) {
    for (std::size_t i = 0; i < count; ++i) values[i] = a + (b - a) * values[i];
    return;
  }
  if (kind == Kind::kNormal || kind == Kind::kLognormal) {
    static const NormalTable normal;
    for (std::size_t i = 0; i < count; ++i)
      values[i] = kind == Kind::kNormal ? a + b * normal(values[i]) : a * std::exp(b * normal(values[i]));
    return;
  }
  with(*this, [&](const auto& law) {
    for (std::size_t i = 0; i < count; ++i) values[i] = math::quantile(law, values[i]);
  });
}

std::vector<double> Distribution::bin_probabilities(const std::vector<double>& edges) const {
  if (kind == Kind::kDiscrete) {
    std::vector<double> bins(edges.size() + 1);
    for (std::size_t i = 0; i < support.size(); ++i)
      bins[std::ranges::upper_bound(edges, support[i]) - edges.begin()] += masses[i];
    return bins;
  }
  return with(*this, [&](const auto& law) {
    std::vector<double> probabilities;
    double below = 0;
    double above = 1;
    for (const double edge : edges) {
      const double x = std::max(edge, math::range(law).first);
      const double next_below = math::cdf(law, x);
      const double next_above = math::cdf(math::complement(law, x));
      probabilities.push_back(below < 0.5 ? next_below - below : above - next_above);  // from the nearer tail
      below = next_below;
      above = next_above;
    }
    probabilities.push_back(above);
    return probabilities;
  });
}

double normal_quantile(double probability) {
  return math::quantile(math::normal_distribution<double, Policy>(), probability);
}

std::vector<double> rounded_edges(const std::vector<double>& edges) {
  std::vector<double> rounded = edges;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const double gap = std::min(i > 0 ? edges[i] - edges[i - 1] : HUGE_VAL,
                                i + 1 < edges.size() ? edges[i + 1] - edges[i] : HUGE_VAL);
    for (int digits = edges.size() == 1 ? 8 : 4; digits <= 17; ++digits) {
      const std::string text = fmt::format("{:.{}g}", edges[i], digits);
      std::from_chars(text.data(), text.data() + text.size(), rounded[i]);
      if (std::abs(rounded[i] - edges[i]) <= gap / 100) break;
    }
  }
  return rounded;
}

}  // namespace natech::learn
