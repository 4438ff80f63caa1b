#include <algorithm>
#include <cmath>

#include "keys/distributions.hpp"
#include "natech/base/text.hpp"
#include "network/physics.hpp"

namespace natech::io {
namespace {

using Kind = learn::Distribution::Kind;

double parameter(const Fields& fields, const TypedKey<Relative>& key, Dimension dimension) {
  return key.in(dimension)(fields.at(key));
}

/// `form` shows the numbers that are expected.
learn::Distribution read_bounded(const Value& list, Kind kind, const Numbers<Relative>& type,
                                 std::string_view form, Dimension dimension) {
  const std::vector<double> numbers = read_numbers(list, type.item.in(dimension), type.count);
  if (!std::is_sorted(numbers.begin(), numbers.end()) || numbers.front() == numbers.back())
    fail(list.position, "these numbers must rise; write {}", form);
  return {kind, {numbers[0], numbers[1], numbers.back()}};
}

learn::Distribution read_discrete(const Value& map, Dimension dimension) {
  if (!map.is_map() || map.keys.empty())
    fail(map.position, "expected each value with its probability, as in {{10%: 0.3, 90%: 0.7}}");
  std::map<double, double> masses;
  double total = 0;
  for (std::size_t i = 0; i < map.keys.size(); ++i) {
    const double mass = kDistribution.discrete.item(map.items[i]);
    if (!masses.emplace(any(dimension)(map.keys[i]), mass).second)
      fail(map.keys[i].position, "this value is given twice; add up its probabilities");
    total += mass;
  }
  if (std::abs(total - 1) > 0.005)
    fail(map.position, "these probabilities sum to {}; make them sum to 1", rounded_text(total, 8));
  learn::Distribution distribution{Kind::kDiscrete};
  for (const auto& [value, mass] : masses) {
    if (mass == 0) continue;
    distribution.support.push_back(value);
    distribution.masses.push_back(mass / total);
  }
  return distribution;
}

double read_log_width(const Fields& fields, Dimension dimension) {
  fields.one_of(kLognormal.upper_width);
  if (fields.one_of(kLognormal.width) == &kLognormal.beta) return fields.get(kLognormal.beta);
  const double high = parameter(fields, kLognormal.p95, dimension);
  const double beta =
      std::log(high / parameter(fields, kLognormal.p5, dimension)) / (2 * learn::normal_quantile(0.95));
  if (beta <= 0) fail(fields.position(), "p95 must be above p5; swap them");
  return beta;
}

learn::Distribution read_lognormal(const Fields& fields, Dimension dimension) {
  const bool by_mean = fields.one_of(kLognormal.centre) == &kLognormal.mean;
  const double beta = read_log_width(fields, dimension);
  const double median = by_mean ? parameter(fields, kLognormal.mean, dimension) * std::exp(-beta * beta / 2)
                                : parameter(fields, kLognormal.median, dimension);
  return {Kind::kLognormal, {median, beta}};
}

}  // namespace

learn::Distribution read_distribution(Reading& reading, const Value& value, Dimension dimension) {
  const Fields outer(reading, value, kDistribution);
  const Key& key = *outer.one_of(kDistribution.kind);
  const Value& parameters = outer.at(key);
  switch (const Kind kind = kDistribution.kind.of(key)) {
    case Kind::kUniform:
      return read_bounded(parameters, kind, kDistribution.uniform, "[low, high]", dimension);
    case Kind::kTriangular:
      return read_bounded(parameters, kind, kDistribution.triangular, "[min, mode, max]", dimension);
    case Kind::kNormal: {
      const Fields fields(reading, parameters, kNormal);
      return {kind, {parameter(fields, kNormal.mean, dimension), parameter(fields, kNormal.sd, dimension)}};
    }
    case Kind::kLognormal:
      return read_lognormal(Fields(reading, parameters, kLognormal), dimension);
    case Kind::kWeibull: {
      const Fields fields(reading, parameters, kWeibull);
      return {kind, {parameter(fields, kWeibull.scale, dimension), fields.get(kWeibull.shape)}};
    }
    case Kind::kGumbel: {
      const Fields fields(reading, parameters, kGumbel);
      return {kind,
              {parameter(fields, kGumbel.location, dimension), parameter(fields, kGumbel.scale, dimension)}};
    }
    case Kind::kDiscrete:
      return read_discrete(parameters, dimension);
  }
  throw std::logic_error("unknown kind of distribution");
}

}  // namespace natech::io
