#include "plant/effect_inputs.hpp"

#include <numbers>

#include "natech/base/text.hpp"
#include "natech/models/consequence/pool.hpp"
#include "natech/models/consequence/probits.hpp"
#include "natech/models/consequence/release.hpp"
#include "network/physics.hpp"

namespace natech::io {
namespace {

const NamedSubstance& find_substance(const Fields& fields, const models::Unit& unit,
                                     const std::map<std::string, NamedSubstance>& substances) {
  const Value* own = fields.find(kRelease.substance);
  if (!own && unit.substance.empty())
    fail(fields.position(), "this effect needs a substance; give unit '{}' one, such as substance: gasoline",
         unit.name);
  std::vector<std::string> names;
  names.reserve(substances.size());
  for (const auto& entry : substances) names.push_back(entry.first);
  const Names known(own ? "substance" : fmt::format("substance of unit '{}'", unit.name), names);
  return substances.at(names[own ? known(*own) : known.find(unit.substance, fields.position())]);
}

/// Anything but one number and its unit, as in `3200 m^2`, `1e+2 kg/s` or `9 bar(g)`.
bool is_formula(const Value& value) {
  if (!value.is_text()) return false;
  std::string_view rest = trim(value.text);
  if (!take_number(rest)) return true;
  const std::size_t start = rest.find_first_not_of(' ');
  if ((rest.ends_with("(g)") || rest.ends_with("(a)")) &&
      std::isalpha(static_cast<unsigned char>(rest[start])))
    rest.remove_suffix(3);
  return rest.find_first_of("*+-(") != std::string_view::npos ||
         (start != std::string_view::npos && (rest[start] == '/' || rest[start] == '^'));
}

}  // namespace

EffectInputs::EffectInputs(const Fields& fields, const models::Unit& unit,
                           const std::map<std::string, NamedSubstance>& substances)
    : fields_(fields), unit_(unit), substance_(find_substance(fields, unit, substances)) {}

std::optional<double> EffectInputs::number(const Optional<NumberOrFormula>& key) const {
  const Value* value = fields_.find(key);
  return value ? std::optional(evaluate(*value, key)) : std::nullopt;
}

double EffectInputs::number(const Defaulted<NumberOrFormula>& key) const {
  return evaluate(fields_.value(key), key);
}

double EffectInputs::evaluate(const Value& value, const Quantity& quantity) const {
  if (!is_formula(value)) return quantity(value);
  learn::Expression formula = read_expression(value);
  formula.suggest = [&](std::string_view, const auto&) {
    return fmt::format(
        "give unit '{}' a value for it, among its 'properties' unless it is a size or the fill", unit_.name);
  };
  Value result = value;
  result.text = fmt::format("{}", learn::evaluate(formula, models::named_values(unit_, {})));
  return quantity(result);
}

const models::Substance& EffectInputs::substance(Keys needed) const {
  for (const Key* key : needed) {
    if (!substance_.given.contains(key)) {
      fail(fields_.position(),
           "this effect at unit '{}' needs the '{}' of {}; add it under 'substances', or use another effect",
           unit_.name, key->name, substance_.name);
    }
  }
  return substance_.data;
}

bool EffectInputs::is_liquefied(const models::Weather& weather) const {
  if (!substance_.given.contains(&kSubstance.boiling_point) ||
      substance_.data.boiling_point >= weather.temperature)
    return false;
  substance({&kSubstance.molar_mass, &kSubstance.density, &kSubstance.heat_capacity,
             &kSubstance.heat_of_vaporisation});
  return true;
}

std::optional<double> EffectInputs::known_mass() const {
  if (const auto given = number(kRelease.mass)) return given;
  std::optional<double> volume = unit_.volume;
  if (!volume && unit_.diameter && unit_.height)
    volume = std::numbers::pi / 4 * *unit_.diameter * *unit_.diameter * *unit_.height;
  if (!volume || !substance_.given.contains(&kSubstance.density)) return std::nullopt;
  return *volume * unit_.fill.value_or(1) * substance_.data.density;
}

double EffectInputs::mass() const {
  if (const auto known = known_mass()) return *known;
  fail(fields_.position(),
       "this effect needs the mass released; give it a 'mass', or unit '{}' a 'volume' and {} a 'density'",
       unit_.name, substance_.name);
}

bool EffectInputs::is_harmless() const {
  return known_mass() == 0.0 || unmitigated() == 0;
}

double EffectInputs::unmitigated() const {
  return 1 - number(kRelease.mitigation);
}

std::optional<double> EffectInputs::duration() const {
  const auto minutes = number(kOutflow.duration);
  return minutes ? std::optional(*minutes * 60) : std::nullopt;
}

double EffectInputs::pool_area() const {
  const auto area = number(kPool.area);
  if (const auto depth = number(kPool.depth))
    return models::pool_area(mass() / substance({&kSubstance.density}).density, *depth,
                             area.value_or(HUGE_VAL));
  if (!area)
    fail(fields_.position(),
         "this effect needs a pool of {}; give its 'area', or the 'depth' to which it spreads",
         substance_.name);
  return *area;
}

double EffectInputs::hole_rate(const models::Weather& weather) const {
  if (!is_liquefied(weather)) {
    fail(fields_.at(kOutflow.hole).position,
         "a 'hole' is for a liquefied gas, which {} is not at {} K; give a 'rate' or a pool", substance_.name,
         weather.temperature);
  }
  const double pressure =
      number(kOutflow.pressure).value_or(substance_.data.saturation_pressure(weather.temperature));
  const double head = number(kOutflow.head).value_or(unit_.height.value_or(0) * unit_.fill.value_or(1));
  const double rate = models::liquid_outflow({*number(kOutflow.hole), pressure - models::kAtmosphere, head},
                                             substance_.data.density);
  if (!(rate > 0))
    fail(fields_.position(), "nothing drives the liquid out; give a higher 'pressure' or a 'head'");
  return rate;
}

double EffectInputs::release_rate(const models::Weather& weather) const {
  const Key* key = fields_.one_of(kOutflow.meter);
  if (key == &kOutflow.hole) return hole_rate(weather);
  if (key == &kOutflow.rate) return *number(kOutflow.rate);
  if (!duration())
    fail(fields_.position(),
         "this effect needs a release; give its 'rate', a 'hole', or the 'duration' in which the unit "
         "empties");
  return mass() / *duration();
}

models::Vapour EffectInputs::unmitigated_vapour(const models::Weather& weather,
                                                models::RangeWarnings& warnings) const {
  const bool liquefied = is_liquefied(weather);
  const bool metered = fields_.find(kOutflow.rate) || fields_.find(kOutflow.hole);
  const bool pooled = fields_.find(kPool.area) || fields_.find(kPool.depth);
  // What a release means depends on the substance and not on the weather, or the cloud would jump at the
  // boiling point. A gas escapes as a spray, evenly within its 'duration'. A liquid is spilled into its pool
  // at once, and without a pool its 'rate' is one of vapour.
  constexpr double kStandardTemperature = 288.15;  // K
  const bool gas = substance_.given.contains(&kSubstance.boiling_point) &&
                   substance_.data.boiling_point < kStandardTemperature;
  const bool sprays =
      gas ? substance_.given.contains(&kSubstance.heat_of_vaporisation) && (metered || known_mass())
          : liquefied && (pooled || !fields_.find(kOutflow.rate));
  const bool flows = metered || (duration() && (sprays || liquefied));
  const double longest = duration().value_or(models::kToxicExposure);
  const double available = known_mass().value_or(HUGE_VAL);
  if (!flows && (pooled || (!liquefied && substance_.given.contains(&kSubstance.boiling_point)))) {
    // A covered pool lasts longer.
    return models::pool_source(
        substance({&kSubstance.molar_mass, &kSubstance.boiling_point, &kSubstance.heat_of_vaporisation}),
        pool_area(), available / unmitigated(), longest, weather, warnings);
  }
  const double rate = release_rate(weather);
  const double lasts = std::min(longest, available / rate);
  if (sprays) {
    return models::flashing_source(substance({&kSubstance.molar_mass, &kSubstance.heat_of_vaporisation}),
                                   rate, lasts, pooled ? pool_area() : 0,
                                   metered || gas ? models::Spill::kEven : models::Spill::kSudden, weather,
                                   longest);
  }
  if (pooled)
    fail(fields_.position(), "the vapour of {} comes from a pool or at a 'rate'; remove one",
         substance_.name);
  return {{rate, lasts, substance({&kSubstance.molar_mass}).molar_mass, weather.temperature}};
}

models::Vapour EffectInputs::vapour(const models::Weather& weather, models::RangeWarnings& warnings) const {
  if (weather.wind_speed <= 0)
    fail(fields_.position(), "a cloud needs wind; give weather '{}' a 'wind_speed'", weather.name);
  models::Vapour vapour = unmitigated_vapour(weather, warnings);
  const auto height = number(kCloud.release_height);
  const double left = unmitigated();
  for (models::VapourSource& source : vapour) {
    source.rate *= left;
    source.height = height.value_or(source.height);
  }
  return vapour;
}

}  // namespace natech::io
