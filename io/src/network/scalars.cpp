#include "network/scalars.hpp"

#include <algorithm>
#include <cmath>

#include "natech/base/probability_row.hpp"
#include "natech/base/text.hpp"
#include "yaml/time_units.hpp"

namespace natech::io {
namespace {

/// One number, perhaps with a slip that `Quantity` explains, such as a decimal comma.
bool is_bare_number(std::string_view text) {
  text = trim(text);
  if (!take_number(text)) return false;
  text = trim(text);
  return text.empty() || text == "%" || text.find_first_not_of("0123456789,.'_ ") == std::string_view::npos;
}

void check_definition_name(const Value& key) {
  const std::string& name = key.text;
  if (name == "pi" || name == "and" || name == "or" || name == "not")
    fail(key.position, "the name '{}' is taken by the formula language; choose another", name);
  if (name.find_first_of(" +-*/^().,<>=") != std::string::npos || (name[0] >= '0' && name[0] <= '9'))
    fail(key.position,
         "a formula could not use the name '{}'; use letters, digits and _, with a letter first", name);
}

}  // namespace

formula::Expression read_expression(const Value& value) {
  if (!value.is_text())
    fail(value.position, "expected a number or a formula here; inside braces, quote one that has a comma");
  return {value.text, value.position};
}

std::optional<TimeQuantity> TimeQuantity::parse(std::string_view text) {
  text = trim(text);
  const std::optional<double> number = take_number(text);
  if (!number) return std::nullopt;
  text = trim(text);
  bool is_rate = false;
  for (const std::string_view sign : {"1/", "/", "per "}) {
    if (is_rate || !text.starts_with(sign)) continue;
    is_rate = true;
    text = trim(text.substr(sign.size()));
  }
  if (text.empty() || !minutes_per(text)) return std::nullopt;
  return TimeQuantity{*number, std::string(text), is_rate};
}

double TimeQuantity::in_unit_of(const engine::TimeAxis& time) const {
  // Seconds are whole numbers, so 90 s are exactly 1.5 min.
  const double own = std::round(60 * minutes_per(unit).value());
  const double files = std::round(60 * time.minutes_per_unit);
  if (own == files) return number;
  return is_rate ? number * files / own : number * own / files;
}

spec::Scalar ScalarReader::read(const Value& value, const Number& type) const {
  if (is_uncertain_input(value)) {
    if (plant_) return {plant_->read(value, type), value.position};
    fail(
        value.position,
        "in a network only a constant can be uncertain; put this under 'constants', and write its name here");
  }
  if (value.is_text() && is_bare_number(value.text)) {
    Number plain = type;
    if (value.text.ends_with('%')) plain.dimension = Dimension::kShare;
    return {plain(value), value.position};
  }
  if (const auto quantity = TimeQuantity::parse(value.text)) {
    if (!quantity->is_rate)
      fail(value.position, "a time cannot stand here; make it a constant, and use that in a formula");
    if (!hidden_units.contains(quantity->unit)) {
      fail(value.position,
           "a rate cannot stand here; use 'rates', or make it a constant, for a formula such as -expm1(-rate "
           "* dt)");
    }
  }
  if (type.most <= 1 + kRowTolerance) warn_of_unit(value, false);
  return {read_expression(value), value.position};
}

void ScalarReader::warn_of_unit(const Value& value, bool takes_rate) const {
  const auto found = with_units_.find(std::string(trim(value.text)));
  if (found == with_units_.end() || (takes_rate && found->second.is_rate)) return;
  const std::string rate = found->second.is_rate ? found->first : "1 / " + found->first;
  reading.warn(
      value.position,
      fmt::format("'{}' is a {}, and here its number is taken as a {}; you may mean {}", found->first,
                  found->second.is_rate ? "rate" : "time", takes_rate ? "rate" : "probability",
                  takes_rate ? rate : fmt::format("-expm1(-{} * dt), or 'rates'", rate)));
}

std::optional<TimeQuantity> ScalarReader::with_unit(const Value& value) const {
  std::optional<TimeQuantity> quantity = value.is_text() ? TimeQuantity::parse(value.text) : std::nullopt;
  if (!quantity) return std::nullopt;
  if (quantity->is_rate && hidden_units.contains(quantity->unit) &&
      value.text.find("per ") == std::string::npos) {
    if (time) {
      reading.warn(
          value.position,
          fmt::format("this divides by the file's own '{0}', and is no rate; for a rate, write '{1} per {0}'",
                      quantity->unit, quantity->number));
    }
    return std::nullopt;
  }
  if (!time) {
    fail(value.position,
         "a number with a unit needs a time axis to be converted into; add one such as 'time: {{unit: h, "
         "step: 1, horizon: 24}}', or leave out units");
  }
  if (!std::isfinite(quantity->in_unit_of(*time)))
    fail(value.position, "{} is too large; check its exponent", value.text);
  return quantity;
}

spec::Scalar ScalarReader::read_with_unit(const Value& value) const {
  const std::optional<TimeQuantity> quantity = with_unit(value);
  return quantity ? spec::Scalar{quantity->in_unit_of(*time), value.position} : read(value);
}

spec::Scalar ScalarReader::read_rate(const Value& value) const {
  const std::optional<TimeQuantity> quantity = with_unit(value);
  warn_of_unit(value, true);
  if (!quantity) return read(value, non_negative());
  if (!quantity->is_rate) {
    fail(value.position, "this is a time, and a rate is needed; for a mean time of {0} {1}, write {2} /{1}",
         quantity->number, quantity->unit, rounded_text(1 / quantity->number, 6));
  }
  non_negative().range().require(quantity->number, value.text, value.position);
  return {quantity->in_unit_of(*time), value.position};
}

Value ScalarReader::without_units(Value value) const {
  if (const auto quantity = with_unit(value)) value.text = exact_text(quantity->in_unit_of(*time));
  for (Value& key : value.keys) key = without_units(std::move(key));
  for (Value& item : value.items) item = without_units(std::move(item));
  return value;
}

std::vector<spec::Definition> ScalarReader::read_definitions(
    const Value& map, const std::function<spec::Scalar(const Value&)>& read) {
  std::vector<spec::Definition> definitions;
  definitions.reserve(map.keys.size());
  read_entries(reading, map, [&](const Value& key, const Value& value) {
    check_definition_name(key);
    if (minutes_per(key.text)) hidden_units.insert(key.text);  // the columns of a table are known only now
    definitions.push_back({read_located_name(key), read(value)});
    if (const auto quantity = TimeQuantity::parse(value.text);
        quantity && std::holds_alternative<double>(definitions.back().amount.value))
      with_units_.emplace(key.text, *quantity);
    if (key.kind == Value::Kind::kAddedKey) added.push_back(definitions.back().name);
  });
  return definitions;
}

}  // namespace natech::io
