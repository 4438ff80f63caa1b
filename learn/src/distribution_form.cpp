#include "natech/learn/distribution_form.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "natech/base/text.hpp"

namespace natech::learn {
namespace {

Distribution bounded_distribution(const DistributionForm& form) {
  const std::vector<double>& numbers = form.numbers;
  if (!std::ranges::is_sorted(numbers) || numbers.front() == numbers.back()) {
    fail(form.position, "these numbers must rise; write {}",
         form.kind == Distribution::Kind::kUniform ? "[low, high]" : "[min, mode, max]");
  }
  return {form.kind, {numbers[0], numbers[1], numbers.back()}};
}

Distribution lognormal_distribution(const DistributionForm& form) {
  const std::vector<double>& numbers = form.numbers;
  const double beta =
      form.by_percentiles ? std::log(numbers[2] / numbers[1]) / (2 * normal_quantile(0.95)) : numbers[1];
  if (beta <= 0) fail(form.position, "p95 must be above p5; swap them");
  return {form.kind, {numbers[0] * (form.by_mean ? std::exp(-beta * beta / 2) : 1), beta}};
}

Distribution discrete_distribution(const DistributionForm& form) {
  const double total = std::accumulate(form.numbers.begin(), form.numbers.end(), 0.0);
  if (std::abs(total - 1) > 0.005)
    fail(form.position, "these probabilities sum to {}; make them sum to 1", rounded_text(total, 8));
  std::map<double, double> masses;
  for (std::size_t i = 0; i < form.values.size(); ++i) masses[form.values[i]] = form.numbers[i];
  Distribution distribution{form.kind};
  for (const auto& [value, mass] : masses) {
    if (mass == 0) continue;
    distribution.support.push_back(value);
    distribution.masses.push_back(mass / total);
  }
  return distribution;
}

}  // namespace

Distribution DistributionForm::checked() const {
  using enum Distribution::Kind;
  switch (kind) {
    case kUniform:
    case kTriangular:
      return bounded_distribution(*this);
    case kLognormal:
      return lognormal_distribution(*this);
    case kDiscrete:
      return discrete_distribution(*this);
    case kNormal:
    case kWeibull:
    case kGumbel:
      break;
  }
  return {kind, {numbers[0], numbers[1]}};
}

}  // namespace natech::learn
