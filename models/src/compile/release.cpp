#include "compile/release.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "natech/models/consequence/pool.hpp"
#include "natech/models/consequence/probits.hpp"
#include "natech/models/consequence/release.hpp"

namespace natech::models {
namespace {

const spec::Substance& released_substance(const spec::Plant& plant, const spec::Release& release,
                                          const Unit& unit) {
  if (!release.substance && unit.substance.empty())
    fail(release.position, "this effect needs a substance; give unit '{}' one, such as substance: gasoline",
         unit.name);
  const spec::Name name = release.substance.value_or(spec::Name{unit.substance, release.position});
  if (const auto found = plant.substances.find(name.text); found != plant.substances.end())
    return found->second;
  for (const auto& [known, substance] : plant.substances) {
    if (composed(known) == composed(name.text)) return substance;
  }
  fail(name.position, "unknown substance{} '{}'; {}",
       release.substance ? "" : fmt::format(" of unit '{}'", unit.name), name.text,
       suggestion(name.text, substance_names(plant)));
}

}  // namespace

UnitRelease::UnitRelease(const Compilation& given, const spec::Release& release, const Unit& unit)
    : given_(given),
      release_(release),
      unit_(unit),
      substance_(released_substance(given.spec, release, unit)),
      data_(compile_substance(given, substance_)) {}

double UnitRelease::number(const spec::Amount& amount) const {
  const auto from_formula = [&](const spec::Amount::Formula& written) {
    const std::string remedy = fmt::format(
        "give unit '{}' a value for it, among its 'properties' unless it is a size or the fill", unit_.name);
    const double value = evaluate(written.expression, named_values(unit_, {}), remedy);
    written.range.require(value, fmt::format("{}", value), amount.position);
    return value;
  };
  return match(
      amount.form, [&](spec::Number plain) { return given_(plain); }, from_formula,
      [](const spec::Unreadable& wrong) -> double { throw LocatedError(wrong.error); });
}

std::optional<double> UnitRelease::number(const std::optional<spec::Amount>& amount) const {
  return amount ? std::optional(number(*amount)) : std::nullopt;
}

void UnitRelease::refuse_without(std::string_view property) const {
  fail(release_.position,
       "this effect at unit '{}' needs the '{}' of {}; add it under 'substances', or use another effect",
       unit_.name, property, substance_.name.text);
}

const Substance& UnitRelease::substance(std::initializer_list<double Substance::*> needed) const {
  for (const auto member : needed) {
    if (!substance_.has(member)) refuse_without(substance_.property(member).key);
  }
  return data_;
}

const ToxicProbit& UnitRelease::toxic_probit() const {
  if (!substance_.toxic) refuse_without("toxic");
  return data_.toxic;
}

std::string UnitRelease::substance_signature() const {
  std::string text =
      fmt::format("{:?} {} {} {}", substance_.name.text, data_.toxic.a, data_.toxic.b, data_.toxic.n);
  for (const spec::Substance::Property& property : substance_.properties)
    text += property.number ? fmt::format(" {}", data_.*property.member) : " -";
  return text;
}

bool UnitRelease::is_liquefied(const Weather& weather) const {
  if (!substance_.has(&Substance::boiling_point) || data_.boiling_point >= weather.temperature) return false;
  substance({&Substance::molar_mass, &Substance::density, &Substance::heat_capacity,
             &Substance::heat_of_vaporisation});
  return true;
}

std::optional<double> UnitRelease::known_mass() const {
  if (release_.mass) return number(release_.mass);
  std::optional<double> volume = unit_.volume;
  if (!volume && unit_.diameter && unit_.height)
    volume = std::numbers::pi / 4 * *unit_.diameter * *unit_.diameter * *unit_.height;
  if (!volume || !substance_.has(&Substance::density)) return std::nullopt;
  return *volume * unit_.fill.value_or(1) * data_.density;
}

double UnitRelease::mass() const {
  if (const auto known = known_mass()) return *known;
  fail(release_.position,
       "this effect needs the mass released; give it a 'mass', or unit '{}' a 'volume' and {} a 'density'",
       unit_.name, substance_.name.text);
}

bool UnitRelease::is_harmless() const {
  return known_mass() == 0.0 || unmitigated() == 0;
}

double UnitRelease::unmitigated() const {
  return 1 - number(release_.mitigation);
}

std::optional<double> UnitRelease::duration() const {
  const auto minutes = number(release_.duration);
  return minutes ? std::optional(*minutes * 60) : std::nullopt;
}

double UnitRelease::pool_area() const {
  const auto area = number(release_.area);
  if (const auto depth = number(release_.depth))
    return models::pool_area(mass() / substance({&Substance::density}).density, *depth,
                             area.value_or(HUGE_VAL));
  if (!area) {
    fail(release_.position,
         "this effect needs a pool of {}; give its 'area', or the 'depth' to which it spreads",
         substance_.name.text);
  }
  return *area;
}

double UnitRelease::hole_rate(const Weather& weather) const {
  if (!is_liquefied(weather)) {
    fail(release_.hole->position,
         "a 'hole' is for a liquefied gas, which {} is not at {} K; give a 'rate' or a pool",
         substance_.name.text, weather.temperature);
  }
  const double pressure = number(release_.pressure).value_or(data_.saturation_pressure(weather.temperature));
  const double head = number(release_.head).value_or(unit_.height.value_or(0) * unit_.fill.value_or(1));
  const double rate = liquid_outflow({number(*release_.hole), pressure - kAtmosphere, head}, data_.density);
  if (!(rate > 0))
    fail(release_.position, "nothing drives the liquid out; give a higher 'pressure' or a 'head'");
  return rate;
}

double UnitRelease::release_rate(const Weather& weather) const {
  if (release_.hole) return hole_rate(weather);
  if (release_.rate) return number(*release_.rate);
  if (!duration()) {
    fail(release_.position,
         "this effect needs a release; give its 'rate', a 'hole', or the 'duration' in which the unit "
         "empties");
  }
  return mass() / *duration();
}

Vapour UnitRelease::unmitigated_vapour(const Weather& weather, RangeWarnings& warnings) const {
  const bool liquefied = is_liquefied(weather);
  const bool metered = release_.rate || release_.hole;
  const bool pooled = release_.area || release_.depth;
  // What a release means depends on the substance and not on the weather, or the cloud would jump at the
  // boiling point. A gas escapes as a spray, evenly within its 'duration'. A liquid is spilled into its pool
  // at once, and without a pool its 'rate' is one of vapour.
  constexpr double kStandardTemperature = 288.15;  // K
  const bool boils = substance_.has(&Substance::boiling_point);
  const bool gas = boils && data_.boiling_point < kStandardTemperature;
  const bool sprays = gas ? substance_.has(&Substance::heat_of_vaporisation) && (metered || known_mass())
                          : liquefied && (pooled || !release_.rate);
  const bool flows = metered || (duration() && (sprays || liquefied));
  const double longest = duration().value_or(kToxicExposure);
  const double available = known_mass().value_or(HUGE_VAL);
  if (!flows && (pooled || (!liquefied && boils))) {
    // A covered pool lasts longer.
    return pool_source(
        substance({&Substance::molar_mass, &Substance::boiling_point, &Substance::heat_of_vaporisation}),
        pool_area(), available / unmitigated(), longest, weather, warnings);
  }
  const double rate = release_rate(weather);
  const double lasts = std::min(longest, available / rate);
  if (sprays) {
    return flashing_source(substance({&Substance::molar_mass, &Substance::heat_of_vaporisation}), rate, lasts,
                           pooled ? pool_area() : 0, metered || gas ? Spill::kEven : Spill::kSudden, weather,
                           longest);
  }
  if (pooled)
    fail(release_.position, "the vapour of {} comes from a pool or at a 'rate'; remove one",
         substance_.name.text);
  return {{rate, lasts, substance({&Substance::molar_mass}).molar_mass, weather.temperature}};
}

Vapour UnitRelease::vapour(const Weather& weather, RangeWarnings& warnings) const {
  if (weather.wind_speed <= 0)
    fail(release_.position, "a cloud needs wind; give weather '{}' a 'wind_speed'", weather.name);
  Vapour vapour = unmitigated_vapour(weather, warnings);
  const auto height = number(release_.height);
  const double left = unmitigated();
  for (VapourSource& source : vapour) {
    source.rate *= left;
    source.height = height.value_or(source.height);
  }
  return vapour;
}

}  // namespace natech::models
