#include "yaml/parameters.hpp"

#include "keys/distributions.hpp"
#include "natech/base/text.hpp"
#include "network/distribution.hpp"

namespace natech::io {

bool is_uncertain_input(const Value& value) {
  return value.keys.size() == 1 && is_uncertain(value) && value.items.front().is_map();
}

ParameterReader::ParameterReader(const Value& root) {
  find_inputs(root);
}

void ParameterReader::find_inputs(const Value& value) {
  if (!is_uncertain_input(value)) {
    for (const Value& item : value.items) find_inputs(item);
    return;
  }
  const auto [entry, added] = input_at_.try_emplace(origin_of(value.keys.front().position), inputs.size());
  if (added) inputs.emplace_back();
  spec::UncertainInput& input = inputs[entry->second];
  ++input.copies;
  const Value* discrete = value.items.front().find(kDistribution.discrete);
  if (!added || !discrete || !discrete->is_map()) return;
  // Its errors are reported where it is read as a number.
  Messages().attempt([&] {
    std::vector<double> masses;
    masses.reserve(discrete->items.size());
    for (const Value& mass : discrete->items) masses.push_back(kDistribution.discrete.item(mass));
    input.masses = std::move(masses);
  });
}

spec::Number ParameterReader::add(spec::Parameter parameter, std::function<double(const Value&)> reader) {
  parameters.push_back(std::move(parameter));
  readers.push_back(std::move(reader));
  return {parameters.size() - 1};
}

/// A distribution's tails may pass the range by a little; they are then cut off.
spec::Number ParameterReader::add_uncertain(const Value& value, Dimension dimension, const Range& range) {
  constexpr double kMostCutOff = 0.01;
  Reading own;
  const learn::DistributionForm form =
      read_distribution_form(own, Fields(own, value, kUncertain).at(kUncertain.distribution), dimension);
  own.check();
  spec::UncertainNumber number{input_at_.at(origin_of(value.keys.front().position)), form.checked(), range,
                               form.values};
  if (const auto [below, above] = number.tails(); below + above > kMostCutOff) {
    fail(value.position,
         "{:.1f}% of this distribution lies outside the allowed {} to {}; narrow it, or use a triangular one",
         100 * (below + above), range.least, rounded_text(range.most));
  }
  const double mean = number.mean();
  if (range.is_whole) range.require(mean, exact_text(mean), value.position);
  return add({mean, value.position, has_unit(value),
              std::make_shared<const spec::UncertainNumber>(std::move(number))},
             {});
}

spec::Number ParameterReader::read(const Value& value, const Number& type) {
  if (!is_uncertain_input(value)) return add({type(value), value.position, has_unit(value)}, type);
  const spec::Number number = add_uncertain(value, type.dimension, type.range());
  type.check_unit(value);
  return number;
}

spec::Number ParameterReader::read(const Value& value, const Count& type) {
  const auto reader = [type](const Value& plain) { return static_cast<double>(type(plain)); };
  if (!is_uncertain_input(value)) return add({reader(value), value.position}, reader);
  return add_uncertain(
      value, Dimension::kNumber,
      {.least = static_cast<double>(type.least), .most = static_cast<double>(type.most), .is_whole = true});
}

spec::Number ParameterReader::constant(double value, const Position& position) {
  return add({value, position}, {});
}

std::size_t ParameterReader::count_now(Reading& reading, const Value& value, const Count& type) {
  if (!is_uncertain_input(value)) return type(value);
  const double mean = parameters[read(value, type).index].value;
  reading.warn(value.position,
               fmt::format("this is the same in all draws, so its mean, {0}, is taken; write {0}", mean));
  return static_cast<std::size_t>(mean);
}

std::vector<spec::TableRow> ParameterReader::read_pairs(const std::vector<Value>& rows, const Number& key,
                                                        const Number& value, std::string_view expected) {
  std::vector<spec::TableRow> pairs;
  pairs.reserve(rows.size());
  for (const Value& row : rows) {
    if (!row.is_list() || row.items.size() != 2) fail(row.position, "expected {}", expected);
    pairs.push_back({read(row.items.front(), key), read(row.items.back(), value), row.position});
  }
  return pairs;
}

void ParameterReader::pin(const Value& value) {
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (origin_of(parameters[i].position) == origin_of(value.position)) readers[i] = nullptr;
  }
}

}  // namespace natech::io
