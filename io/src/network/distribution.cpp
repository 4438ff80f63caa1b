#include <set>

#include "keys/distributions.hpp"
#include "network/distribution.hpp"

namespace natech::io {
namespace {

/// Fills in a form, whose numbers measure `dimension` unless they are pure ones.
struct FormReader {
  Dimension dimension;
  const NumberReader& read_number;
  learn::DistributionForm form;

  void add(const Value& value, const Number& type) { form.numbers.push_back(read_number(value, type)); }
  void add(const Fields& fields, const TypedKey<Number>& key) { add(fields.at(key), key); }
  void add(const Fields& fields, const TypedKey<Relative>& key) { add(fields.at(key), key.in(dimension)); }
  template <class First, class Second>
  void add(const Fields& fields, const First& first, const Second& second) {
    add(fields, first);
    add(fields, second);
  }

  void add_bounds(const Value& list, const Numbers<Relative>& type) {
    for (const Value& bound : read_number_list(list, type.count)) add(bound, type.item.in(dimension));
  }

  void add_lognormal(const Fields& fields) {
    form.by_mean = fields.one_of(kLognormal.centre) == &kLognormal.mean;
    fields.one_of(kLognormal.upper_width);
    form.by_percentiles = fields.one_of(kLognormal.width) == &kLognormal.p5;
    add(fields, form.by_mean ? kLognormal.mean : kLognormal.median);
    form.by_percentiles ? add(fields, kLognormal.p5, kLognormal.p95) : add(fields, kLognormal.beta);
  }

  void add_discrete(const Value& map) {
    if (!map.is_map() || map.keys.empty())
      fail(map.position, "expected each value with its probability, as in {{10%: 0.3, 90%: 0.7}}");
    std::set<double> seen;
    for (std::size_t i = 0; i < map.keys.size(); ++i) {
      add(map.items[i], kDistribution.discrete.item);
      if (!seen.insert(form.values.emplace_back(any(dimension)(map.keys[i]))).second)
        fail(map.keys[i].position, "this value is given twice; add up its probabilities");
    }
  }
};

}  // namespace

learn::DistributionForm read_distribution_form(Reading& reading, const Value& value, Dimension dimension,
                                               const NumberReader& read_number) {
  using Kind = learn::Distribution::Kind;
  const Fields outer(reading, value, kDistribution);
  const Key& key = *outer.one_of(kDistribution.kind);
  const Value& given = outer.at(key);
  FormReader reader{dimension, read_number, {.kind = kDistribution.kind.of(key), .position = given.position}};
  switch (reader.form.kind) {
    case Kind::kUniform:
      reader.add_bounds(given, kDistribution.uniform);
      break;
    case Kind::kTriangular:
      reader.add_bounds(given, kDistribution.triangular);
      break;
    case Kind::kNormal:
      reader.add(Fields(reading, given, kNormal), kNormal.mean, kNormal.sd);
      break;
    case Kind::kLognormal:
      reader.add_lognormal(Fields(reading, given, kLognormal));
      break;
    case Kind::kWeibull:
      reader.add(Fields(reading, given, kWeibull), kWeibull.scale, kWeibull.shape);
      break;
    case Kind::kGumbel:
      reader.add(Fields(reading, given, kGumbel), kGumbel.location, kGumbel.scale);
      break;
    case Kind::kDiscrete:
      reader.add_discrete(given);
      break;
  }
  return std::move(reader.form);
}

}  // namespace natech::io
