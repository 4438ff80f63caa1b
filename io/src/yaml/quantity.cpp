#include "yaml/quantity.hpp"

#include <algorithm>
#include <cmath>

#include "keys/distributions.hpp"
#include "natech/base/text.hpp"
#include "natech/models/consequence/air.hpp"
#include "yaml/time_units.hpp"

namespace natech::io {
namespace {

constexpr double kGravity = 9.80665;  // m/s² in one g
constexpr double kHoursPerYear = 8760;

constexpr double kBarrel = 0.158987294928;  // m³, of oil
constexpr double kPsi = 6894.757293168;     // Pa
constexpr double kZeroCelsius = 273.15;     // K

struct Measure {
  std::string_view name;
  double factor = 1;  ///< its size in default units
  double zero = 0;    ///< where its scale starts, in default units
};

struct Units {
  Dimension dimension;
  std::string_view what;
  std::vector<Measure> units;  ///< the default first
};

struct TimeUnit {
  double minutes = 1;
  std::vector<std::string_view> spellings;  ///< the one for messages first
};

const std::vector<TimeUnit>& time_units() {
  static const std::vector<TimeUnit> table{
      {1, {"min", "mins", "minute", "minutes"}},
      {1 / 60.0, {"s", "sec", "secs", "second", "seconds"}},
      {60, {"h", "hr", "hrs", "hour", "hours"}},
      {60 * 24, {"d", "day", "days"}},
      {60 * 24 * 7, {"week", "weeks", "wk"}},
      {60 * kHoursPerYear / 12, {"month", "months"}},
      {60 * kHoursPerYear, {"year", "years", "yr", "yrs", "y", "a"}},
  };
  return table;
}

std::vector<Measure> time_measures() {
  std::vector<Measure> measures;
  for (const TimeUnit& unit : time_units()) {
    for (const std::string_view spelling : unit.spellings) measures.push_back({spelling, unit.minutes});
  }
  return measures;
}

const std::vector<Units>& all_units() {
  using enum Dimension;
  static const std::vector<Units> table{
      {kNumber, "a plain number", {{"", 1}}},
      {kShare, "a share", {{"", 1}, {"%", 0.01}}},
      {kTime, "a time", time_measures()},
      {kLength,
       "a length",
       {{"m", 1}, {"mm", 1e-3}, {"cm", 0.01}, {"km", 1000}, {"ft", 0.3048}, {"in", 0.0254}}},
      {kArea, "an area", {{"m2", 1}, {"ha", 1e4}, {"km2", 1e6}, {"ft2", 0.09290304}}},
      {kVolume,
       "a volume",
       {{"m3", 1},
        {"L", 1e-3},
        {"kL", 1},
        {"bbl", kBarrel},
        {"kbbl", 1e3 * kBarrel},
        {"MMbbl", 1e6 * kBarrel},
        {"ft3", 0.028316846592}}},
      {kSpeed, "a speed", {{"m/s", 1}, {"cm/s", 0.01}, {"km/h", 1 / 3.6}, {"ft/s", 0.3048}}},
      {kFlux, "a heat flux", {{"kW/m2", 1}, {"W/m2", 1e-3}}},
      {kAcceleration,
       "an acceleration",
       {{"g", 1}, {"m/s2", 1 / kGravity}, {"cm/s2", 0.01 / kGravity}, {"%g", 0.01}}},
      {kRate, "a rate", {{"/year", 1}, {"/yr", 1}, {"/y", 1}, {"/a", 1}, {"/h", kHoursPerYear}}},
      {kYears, "a return period", {{"years", 1}, {"year", 1}, {"yr", 1}, {"y", 1}, {"a", 1}}},
      {kPeopleDensity, "a density of people", {{"/m2", 1}, {"/ha", 1e-4}, {"/km2", 1e-6}}},
      {kTemperature, "a temperature", {{"K", 1}, {"°C", 1, kZeroCelsius}, {"C", 1, kZeroCelsius}}},
      {kMass, "a mass", {{"kg", 1}, {"t", 1000}}},
      {kMassFlow, "a mass flow", {{"kg/s", 1}, {"kg/h", 1 / 3600.0}, {"t/h", 1 / 3.6}}},
      {kKilometres, "a distance", {{"km", 1}, {"m", 1e-3}}},
      {kPressure,
       "a pressure",
       {{"Pa", 1},
        {"kPa", 1e3},
        {"MPa", 1e6},
        {"mbar", 100},
        {"bar", 1e5},
        {"psi", kPsi},
        {"atm", models::kAtmosphere},
        {"bara", 1e5},
        {"psia", kPsi},
        {"barg", 1e5, models::kAtmosphere},
        {"psig", kPsi, models::kAtmosphere},
        {"kPag", 1e3, models::kAtmosphere},
        {"MPag", 1e6, models::kAtmosphere},
        {"mbarg", 100, models::kAtmosphere}}},
  };
  return table;
}

const Units& units_of(Dimension dimension) {
  return *std::find_if(all_units().begin(), all_units().end(),
                       [&](const Units& u) { return u.dimension == dimension; });
}

std::string plain_spelling(std::string_view unit) {
  std::string text(unit);
  for (const auto& [from, to] :
       {std::pair("per ", "/"), {" ", ""}, {"^", ""}, {"²", "2"}, {"³", "3"}, {"(g)", "g"}, {"(a)", "a"}}) {
    text = replace_all(text, from, to);
  }
  return text.starts_with("1/") ? text.substr(1) : text;
}

const Measure& find_measure(std::string_view unit, Dimension dimension, const Position& position) {
  const std::string spelling = plain_spelling(unit);
  const Units& wanted = units_of(dimension);
  const bool any_case =
      !spelling.starts_with("mPa") && spelling != "Mm" && !spelling.starts_with("Mbar");  // milli is not mega
  std::vector<std::string> names;
  for (const Measure& measure : wanted.units) {
    if (measure.name == spelling || (any_case && lower(measure.name) == lower(spelling))) return measure;
    if (!measure.name.empty()) names.emplace_back(measure.name);
  }
  if (dimension == Dimension::kVolume && lower(spelling) == "mbbl")
    fail(position,
         "'{}' is a thousand barrels to some and a million to others; write kbbl for thousands, or MMbbl for "
         "millions",
         unit);
  // No "did you mean": a unit that is spelt almost alike is seldom of the same size.
  const std::string choices = dimension == Dimension::kTime ? time_unit_choices() : enumerate(names, "or");
  const std::string remedy = names.empty() ? "write the number alone" : "convert the number to " + choices;
  for (const Units& other : all_units()) {
    if (std::ranges::count(other.units, spelling, &Measure::name) > 0)
      fail(position, "'{}' measures {}, but this is {}; {}", unit, other.what, wanted.what, remedy);
  }
  fail(position, "unknown unit '{}' for {}; {}", unit, wanted.what, remedy);
}

}  // namespace

std::optional<double> minutes_per(std::string_view unit) {
  unit = trim(unit);
  const std::string spelling =
      unit.size() > 1 ? lower(unit) : std::string(unit);  // A is no year, but an ampere
  for (const Measure& measure : units_of(Dimension::kTime).units) {
    if (measure.name == spelling) return measure.factor;
  }
  return {};
}

std::string time_unit_choices() {
  std::vector<TimeUnit> units = time_units();
  std::ranges::sort(units, {}, &TimeUnit::minutes);
  std::vector<std::string> names;
  names.reserve(units.size());
  for (const TimeUnit& unit : units) names.emplace_back(unit.spellings.front());
  return enumerate(names, "or");
}

bool is_uncertain(const Value& value) {
  return value.find(kUncertain.distribution) != nullptr;
}

bool has_unit(const Value& value) {
  if (const Value* discrete = value.find(kDistribution.discrete))
    return std::ranges::any_of(discrete->keys, has_unit);
  return value.is_text() ? !parse_number(value.text) : std::ranges::any_of(value.items, has_unit);
}

Range Quantity::range() const {
  return {least, most, excludes_least, dimension == Dimension::kShare};
}

std::string_view default_unit(Dimension dimension) {
  return units_of(dimension).units.front().name;
}

double unit_factor(std::string_view unit, Dimension dimension, const Position& position) {
  return find_measure(unit, dimension, position).factor;
}

double Quantity::operator()(const Value& value) const {
  if (is_uncertain(value))
    fail(
        value.position,
        "only a number of a plant file can be a distribution, or a constant of a network; write a plain one");
  const std::string_view what = units_of(dimension).what;
  if (!value.is_text()) fail(value.position, "expected {} here; write a number", what);
  std::string_view rest = trim(value.text);
  std::optional<double> number = take_number(rest);
  if (!number) fail(value.position, "'{}' is not a finite number; write one like 0.25 or 1e-3", value.text);
  const std::string_view unit = trim(rest);
  const auto digit_at = [&](std::size_t i) { return i < unit.size() && unit[i] >= '0' && unit[i] <= '9'; };
  if (!unit.empty() && !unit.starts_with("1/") &&
      (digit_at(0) || (digit_at(1) && unit.find_first_of(",.'_") == 0))) {
    fail(value.position, "'{}' has a decimal comma or a thousands separator; write numbers like 12500.5",
         value.text);
  }
  if (!unit.empty()) {
    const Measure& measure = find_measure(unit, dimension, value.position);
    const double factor = measure.factor;
    // Dividing gives 35% the same bits as 0.35.
    const double inverse = std::round(1 / factor);
    *number = factor < 1 && 1 / inverse == factor ? *number / inverse : *number * factor;
    if (!is_difference) *number += measure.zero;
  }
  if (!std::isfinite(*number)) fail(value.position, "{} is too large; check its exponent", value.text);
  range().require(*number, value.text, value.position);
  return *number;
}

}  // namespace natech::io
