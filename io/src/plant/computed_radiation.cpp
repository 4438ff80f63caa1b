#include "plant/computed_radiation.hpp"

#include <algorithm>
#include <mutex>
#include <numbers>

#include "natech/base/text.hpp"
#include "natech/models/consequence/site_radiation.hpp"
#include "plant/substances.hpp"

namespace natech::io {
namespace {

constexpr std::size_t kMostLayoutUnits = 5000;  // whose paths take 600 MB

/// What all flames of a site have in common.
struct FlameConditions {
  models::Weather weather{.wind_speed = 0};
  double wind_from = 0;
  models::EmissivePower model = models::EmissivePower::kYellowBook;
  std::optional<double> emissive_power;  ///< kW/m²
};

/// Degrees clockwise from north, or a point of the compass.
double read_wind_bearing(const Value& value) {
  if (!value.is_text() || value.text.find_first_of("0123456789") != std::string::npos)
    return kWind.from.as<Number>()(value);
  return kWind.from.as<Choice<double>>()(value);
}

FlameConditions read_flame_conditions(const PlantDraft& draft) {
  FlameConditions conditions;
  models::Weather& weather = conditions.weather;
  draft.file.visit(kPlant.wind, [&](const Value& value) {
    const Fields fields(draft.reading, value, kWind);
    weather.wind_speed = fields[kWind.speed];
    if (weather.wind_speed > 0 || fields.find(kWind.from))
      draft.reading.attempt([&] { conditions.wind_from = read_wind_bearing(fields.at(kWind.from)); });
    weather.temperature = fields[kAir.temperature];
    weather.humidity = fields[kAir.humidity];
  });
  draft.reading.attempt([&] { draft.file.one_of(kPlant.brightness); });
  conditions.model = draft.file[kPlant.flame];
  conditions.emissive_power = draft.file[kPlant.emissive_power];
  return conditions;
}

/// Turns units into the tanks and flames of a site.
class SiteReader {
 public:
  explicit SiteReader(const PlantDraft& draft)
      : reading_(draft.reading),
        conditions_(read_flame_conditions(draft)),
        substances_(read_substances(draft.reading, draft.file.find(kPlant.substances))) {
    site_.wind_from = conditions_.wind_from;
  }

  void add(const models::Unit& unit, const Value& entry) {
    for (const Key* key : Keys{&kUnit.at, &kUnit.diameter}) {
      if (!entry.find(*key))
        fail(entry.position, "computed radiation needs the place and size of unit '{}'; give it {}",
             unit.name, key == &kUnit.at ? "'at: [x, y]', or in a table 'x' and 'y'" : "a 'diameter'");
    }
    site_.tanks.push_back({*unit.at, *unit.diameter / 2, flame_of(unit, entry)});
  }

  [[nodiscard]] const models::Site& site() const { return site_; }

 private:
  const NamedSubstance& contents_of(const models::Unit& unit, const Value& entry) const {
    const Value* name = entry.find(kUnit.substance);
    if (!name) {
      fail(entry.position,
           "computed radiation needs to know what burns in unit '{}'; give it a 'substance', such as "
           "gasoline, or 'fire_diameter: 0' if it sends no heat",
           unit.name);
    }
    if (const auto found = substances_.find(unit.substance); found != substances_.end()) return found->second;
    std::vector<std::string> names;
    names.reserve(substances_.size());
    for (const auto& known : substances_) names.push_back(known.first);
    fail(name->position, "the substance '{}' is neither in the catalogue nor under 'substances'; {}",
         unit.substance, suggestion(unit.substance, names));
  }

  std::optional<std::size_t> flame_of(const models::Unit& unit, const Value& entry) {
    const Value* own = entry.find(kUnit.fire_diameter);
    const double diameter = own ? kUnit.fire_diameter(*own) : *unit.diameter;
    if (diameter == 0) return {};
    const NamedSubstance& fuel = contents_of(unit, entry);
    const Position& named = entry.find(kUnit.substance)->position;
    const bool has_rate = fuel.given.contains(&kSubstance.burning_rate);
    const bool has_heat = fuel.given.contains(&kSubstance.heat_of_combustion);
    if (!has_rate && !has_heat && !own) {
      warn_once(
          "fuel " + fuel.name, named,
          fmt::format("{} has no 'burning_rate', so the units that hold it send no heat; add that under "
                      "'substances', or confirm this with 'fire_diameter: 0'",
                      fuel.name));
      return {};
    }
    if (!has_rate || !has_heat) {
      fail(named, "a fire of {} needs its '{}'; add it under 'substances'", fuel.name,
           has_rate ? kSubstance.heat_of_combustion.name : kSubstance.burning_rate.name);
    }
    if (unit.type == models::VesselType::kPressurised && !own) {
      warn_once("pressurised", entry.position,
                fmt::format("a pressurised vessel, such as '{}', is taken to burn as a pool of its own "
                            "diameter, with no jet fire, fireball or fragments; give each a 'fire_diameter'",
                            unit.name));
    }
    const auto [place, added] = flames_.emplace(std::pair(fuel.name, diameter), site_.flames.size());
    if (added) add_flame(fuel.data, diameter, (own ? own : entry.find(kUnit.diameter))->position);
    return place->second;
  }

  void add_flame(const models::Substance& fuel, double diameter, const Position& position) {
    models::RangeWarnings warnings;
    models::PoolFire& fire = site_.flames.emplace_back(
        pool_fire(diameter, fuel, conditions_.model, models::Air::of(conditions_.weather), warnings));
    if (conditions_.emissive_power) fire.emissive_power = *conditions_.emissive_power * 1e3;
    for (const std::string& warning : warnings) reading_.warn(position, warning);
  }

  void warn_once(const std::string& subject, const Position& position, std::string_view message) {
    if (warned_.insert(subject).second) reading_.warn(position, message);
  }

  Reading& reading_;
  FlameConditions conditions_;
  std::map<std::string, NamedSubstance> substances_;
  std::map<std::pair<std::string, double>, std::size_t> flames_;
  std::set<std::string> warned_;
  models::Site site_;
};

void refuse_overlapping_tanks(const PlantDraft& draft, const models::Site& site) {
  for (std::size_t u = 0; u < site.tanks.size(); ++u) {
    for (std::size_t v = 0; v < u; ++v) {
      const double x = site.tanks[u].at.x - site.tanks[v].at.x;
      const double y = site.tanks[u].at.y - site.tanks[v].at.y;
      const double needed = site.tanks[u].radius + site.tanks[v].radius;
      if (x * x + y * y >= needed * needed * (1 - 1e-9)) continue;
      draft.reading.error(
          draft.unit_entries[u].position,
          fmt::format("unit '{}' overlaps '{}': their centres are {} m apart, and their radii "
                      "add up to {} m; check the positions and diameters",
                      draft.units.all()[u], draft.units.all()[v], rounded_text(std::hypot(x, y)),
                      rounded_text(needed)));
      break;
    }
  }
}

/// Every number that the paths depend on.
std::vector<double> site_numbers(const models::Site& site) {
  std::vector<double> numbers{site.wind_from, static_cast<double>(site.tanks.size())};
  for (const models::Site::Tank& tank : site.tanks) {
    numbers.insert(numbers.end(),
                   {tank.at.x, tank.at.y, tank.radius, tank.flame ? static_cast<double>(*tank.flame) : -1});
  }
  for (const models::PoolFire& fire : site.flames) {
    numbers.insert(numbers.end(), {fire.flame.radius, fire.flame.length, fire.flame.tilt, fire.emissive_power,
                                   fire.air.water_pressure});
  }
  return numbers;
}

/// A plant is read anew for each draw of its uncertain numbers, which seldom move a tank or a flame.
std::vector<models::RadiationPath> remembered_radiation(const models::Site& site) {
  static std::mutex mutex;
  static std::vector<double> last_site;
  static std::vector<models::RadiationPath> last_paths;
  std::vector<double> numbers = site_numbers(site);
  if (const std::lock_guard lock(mutex); numbers == last_site) return last_paths;
  std::vector<models::RadiationPath> paths = site_radiation(site);
  const std::lock_guard lock(mutex);
  last_paths = paths;
  last_site = std::move(numbers);
  return paths;
}

/// Only an atmospheric tank is surely an upright cylinder.
void complete_volume(models::Unit& unit) {
  if (!unit.volume && unit.height && unit.type == models::VesselType::kAtmospheric)
    unit.volume = std::numbers::pi / 4 * *unit.diameter * *unit.diameter * *unit.height;
}

}  // namespace

void compute_radiation(PlantDraft& draft, const Position& position) {
  models::Plant& plant = draft.plant;
  if (plant.units.size() > kMostLayoutUnits) {
    fail(position, "radiation is computed for at most {} units, and there are {}; study the site in parts",
         kMostLayoutUnits, plant.units.size());
  }
  draft.reading.check();
  SiteReader reader(draft);
  const double cutoff = draft.file[kPlant.radiation_cutoff];
  for (std::size_t u = 0; u < plant.units.size(); ++u)
    draft.reading.attempt([&] { reader.add(plant.units[u], draft.unit_entries[u]); });
  draft.reading.check();
  refuse_overlapping_tanks(draft, reader.site());
  draft.reading.check();
  for (models::Unit& unit : plant.units) complete_volume(unit);
  plant.radiation = remembered_radiation(reader.site());
  const std::size_t all = plant.radiation.size();
  const models::ComputedRadiation& computed =
      plant.computed_radiation.emplace(drop_weak_paths(plant.radiation, plant.units.size(), cutoff));
  if (computed.dropped_paths == 0) return;
  draft.reading.note(
      draft.file.at(kPlant.radiation_cutoff).position,
      fmt::format("dropped {} of {}; the largest sum dropped is {} kW/m², at unit '{}'",
                  computed.dropped_paths, counted(all, "path"), rounded_text(computed.largest_dropped),
                  plant.units[computed.most_affected].name));
}

void warn_of_idle_layout_keys(const PlantDraft& draft) {
  if (draft.plant.computed_radiation) return;
  (void)read_flame_conditions(draft);  // for their errors
  (void)draft.file[kPlant.radiation_cutoff];
  draft.reading.check();
  const auto warn = [&](std::string_view key, const Value& value) {
    draft.reading.warn(value.position,
                       fmt::format("'{}' acts only on 'radiation: computed', so here it does nothing", key));
  };
  for (const Key* key : Keys{&kPlant.wind, &kPlant.flame, &kPlant.emissive_power, &kPlant.radiation_cutoff}) {
    if (const Value* value = draft.file.find(*key)) warn(*key, *value);
  }
  for (const Value& entry : draft.unit_entries) {
    if (const Value* value = entry.find(kUnit.fire_diameter)) return warn(kUnit.fire_diameter, *value);
  }
}

}  // namespace natech::io
