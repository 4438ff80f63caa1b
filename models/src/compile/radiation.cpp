#include <cmath>
#include <numbers>
#include <set>

#include "compile/compilation.hpp"
#include "natech/models/consequence/site_radiation.hpp"

namespace natech::models {
namespace {

constexpr std::size_t kMostLayoutUnits = 5000;  // whose paths take 600 MB

/// Turns units into the tanks and flames of a site.
class SiteBuilder {
 public:
  SiteBuilder(const Compilation& given, const spec::Layout& layout) : given_(given), layout_(layout) {
    if (!layout.wind) return;
    weather_ = {.wind_speed = given(layout.wind->speed),
                .temperature = given(layout.wind->temperature),
                .humidity = given(layout.wind->humidity)};
    if (weather_.wind_speed > 0 && !layout.wind->from)
      fail(layout.wind->position, "the wind has no 'from'; add it");
    site.wind_from = given(layout.wind->from).value_or(0);
  }

  void add(const spec::Unit& unit) {
    if (!unit.at || !unit.diameter) {
      fail(unit.position, "computed radiation needs the place and size of unit '{}'; give it {}", unit.name,
           unit.at ? "a 'diameter'" : "'at: [x, y]', or in a table 'x' and 'y'");
    }
    site.tanks.push_back({given_(*unit.at), given_(*unit.diameter) / 2, flame_of(unit)});
  }

  Site site;

 private:
  [[nodiscard]] const spec::Substance& contents_of(const spec::Unit& unit) const {
    if (!unit.substance) {
      fail(unit.position,
           "computed radiation needs to know what burns in unit '{}'; give it a 'substance', such as "
           "gasoline, or 'fire_diameter: 0' if it sends no heat",
           unit.name);
    }
    const auto& [name, position] = *unit.substance;
    if (const auto found = given_.spec.substances.find(name); found != given_.spec.substances.end())
      return found->second;
    fail(position, "the substance '{}' is neither in the catalogue nor under 'substances'; {}", name,
         suggestion(name, substance_names(given_.spec)));
  }

  std::optional<std::size_t> flame_of(const spec::Unit& unit) {
    const spec::Number diameter = unit.fire_diameter.value_or(*unit.diameter);
    if (given_(diameter) == 0) return {};
    const spec::Substance& fuel = contents_of(unit);
    const std::string& name = fuel.name.text;
    const bool has_rate = fuel.has(&Substance::burning_rate);
    const bool has_heat = fuel.has(&Substance::heat_of_combustion);
    if (!has_rate && !has_heat && !unit.fire_diameter) {
      warn_once(
          "fuel " + name, unit.substance->position,
          fmt::format("{} has no 'burning_rate', so the units that hold it send no heat; add that under "
                      "'substances', or confirm this with 'fire_diameter: 0'",
                      name));
      return {};
    }
    if (!has_rate || !has_heat) {
      fail(unit.substance->position, "a fire of {} needs its '{}'; add it under 'substances'", name,
           has_rate ? "heat_of_combustion" : "burning_rate");
    }
    if (unit.type == VesselType::kPressurised && !unit.fire_diameter) {
      warn_once("pressurised", unit.position,
                fmt::format("a pressurised vessel, such as '{}', is taken to burn as a pool of its own "
                            "diameter, with no jet fire, fireball or fragments; give each a 'fire_diameter'",
                            unit.name));
    }
    const auto [place, added] = flames_.emplace(std::pair(name, given_(diameter)), site.flames.size());
    if (added) add_flame(compile_substance(given_, fuel), diameter);
    return place->second;
  }

  void add_flame(const Substance& fuel, spec::Number diameter) {
    RangeWarnings warnings;
    PoolFire& fire = site.flames.emplace_back(
        pool_fire(given_(diameter), fuel, layout_.flame, Air::of(weather_), warnings));
    if (layout_.emissive_power) fire.emissive_power = given_(*layout_.emissive_power) * 1e3;
    for (const std::string& warning : warnings) given_.messages.warn(given_.at(diameter), warning);
  }

  void warn_once(const std::string& subject, const Position& position, std::string_view message) {
    if (warned_.insert(subject).second) given_.messages.warn(position, message);
  }

  const Compilation& given_;
  const spec::Layout& layout_;
  Weather weather_{.wind_speed = 0};
  std::map<std::pair<std::string, double>, std::size_t> flames_;
  std::set<std::string> warned_;
};

void refuse_overlapping_tanks(const Compilation& given, const Site& site) {
  const std::vector<spec::Unit>& units = given.spec.units;
  for (std::size_t u = 0; u < site.tanks.size(); ++u) {
    for (std::size_t v = 0; v < u; ++v) {
      const double x = site.tanks[u].at.x - site.tanks[v].at.x;
      const double y = site.tanks[u].at.y - site.tanks[v].at.y;
      const double needed = site.tanks[u].radius + site.tanks[v].radius;
      if (x * x + y * y >= needed * needed * (1 - 1e-9)) continue;
      given.messages.error(
          units[u].position,
          fmt::format("unit '{}' overlaps '{}': their centres are {} m apart, and their radii "
                      "add up to {} m; check the positions and diameters",
                      units[u].name, units[v].name, rounded_text(std::hypot(x, y)), rounded_text(needed)));
      break;
    }
  }
  given.messages.check();
}

/// Every number that the paths depend on.
std::vector<double> layout_numbers(const Site& site, double cutoff) {
  std::vector<double> numbers{cutoff, site.wind_from, static_cast<double>(site.tanks.size())};
  for (const Site::Tank& tank : site.tanks)
    numbers.insert(numbers.end(),
                   {tank.at.x, tank.at.y, tank.radius, tank.flame ? static_cast<double>(*tank.flame) : -1});
  for (const PoolFire& fire : site.flames) {
    numbers.insert(numbers.end(), {fire.flame.radius, fire.flame.length, fire.flame.tilt, fire.emissive_power,
                                   fire.air.water_pressure});
  }
  return numbers;
}

/// Only an atmospheric tank is surely an upright cylinder.
void complete_volume(Unit& unit) {
  if (!unit.volume && unit.height && unit.type == VesselType::kAtmospheric)
    unit.volume = std::numbers::pi / 4 * *unit.diameter * *unit.diameter * *unit.height;
}

void compute_radiation(Compilation& given, const spec::Layout& layout) {
  Plant& plant = given.plant;
  if (plant.units.size() > kMostLayoutUnits) {
    fail(layout.position,
         "radiation is computed for at most {} units, and there are {}; study the site in parts",
         kMostLayoutUnits, plant.units.size());
  }
  SiteBuilder builder(given, layout);
  for (const spec::Unit& unit : given.spec.units) given.messages.attempt([&] { builder.add(unit); });
  given.messages.check();
  for (Unit& unit : plant.units) complete_volume(unit);

  given.parts.layout = layout_numbers(builder.site, given(layout.cutoff));
  if (given.earlier && given.earlier->parts.layout == given.parts.layout) {
    plant.radiation = given.earlier->plant.radiation;
    plant.computed_radiation = given.earlier->plant.computed_radiation;
  } else {
    refuse_overlapping_tanks(given, builder.site);
    plant.radiation = site_radiation(builder.site);
    plant.computed_radiation = drop_weak_paths(plant.radiation, plant.units.size(), given(layout.cutoff));
  }
  const ComputedRadiation& computed = *plant.computed_radiation;
  if (computed.dropped_paths == 0) return;
  given.messages.note(
      given.at(layout.cutoff),
      fmt::format("dropped {} of {}; the largest sum dropped is {} kW/m², at unit '{}'",
                  computed.dropped_paths, counted(plant.radiation.size() + computed.dropped_paths, "path"),
                  rounded_text(computed.largest_dropped), plant.units[computed.most_affected].name));
}

void list_radiation(Compilation& given, const std::vector<spec::ListedPath>& listed) {
  spec::PathCollector collector(given.messages);
  for (const spec::ListedPath& path : listed) {
    given.messages.attempt([&] {
      collector.add({path.fire, path.receiver, given(path.flux)}, given.spec.units[path.fire].name,
                    given.at(path.flux));
    });
  }
  given.plant.radiation = std::move(collector.paths);
}

}  // namespace

void compile_radiation(Compilation& given) {
  match(
      given.spec.radiation,
      [&](const std::vector<spec::ListedPath>& listed) { list_radiation(given, listed); },
      [&](const std::vector<RadiationPath>& table) { given.plant.radiation = table; },
      [&](const spec::Layout& layout) { compute_radiation(given, layout); });
}

}  // namespace natech::models
