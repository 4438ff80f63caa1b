#include "compile/release.hpp"
#include "natech/models/consequence/fireball.hpp"
#include "natech/models/consequence/jet_fire.hpp"
#include "natech/models/consequence/lethality.hpp"
#include "natech/models/consequence/pool.hpp"
#include "natech/models/consequence/release.hpp"
#include "natech/models/consequence/toxic_cloud.hpp"

namespace natech::models {
namespace {

/// The footprint of each kind of effect, at one unit in one weather.
struct FootprintOf {
  const UnitRelease& release;
  const Weather& weather;
  RangeWarnings& warnings;

  Footprint operator()(const spec::PoolFire& effect) const {
    PoolFire fire = pool_fire(pool_diameter(release.pool_area()),
                              release.substance({&Substance::burning_rate, &Substance::heat_of_combustion}),
                              effect.flame, Air::of(weather), warnings);
    if (const auto power = release.number(effect.emissive_power)) fire.emissive_power = *power * 1e3;
    fire.emissive_power *= release.unmitigated();
    return fire.footprint();
  }

  Footprint operator()(const spec::JetFire& effect) const {
    const Substance& fuel = release.substance({&Substance::molar_mass, &Substance::heat_of_combustion});
    Jet jet{.rate = release.release_rate(weather), .angle = release.number(effect.angle)};
    if (!effect.speed && !release.is_liquefied(weather))
      fail(release.written().position,
           "only a liquefied gas gives its own jet speed; add the expanded jet's 'speed'");
    jet.speed = effect.speed ? release.number(*effect.speed) : flashing_jet_speed(fuel, weather.temperature);
    JetFire fire = jet_fire(jet, fuel, Air::of(weather), warnings);
    fire.emissive_power *= release.unmitigated();
    return fire.footprint();
  }

  Footprint operator()(const spec::Fireball& effect) const {
    const Substance& fuel = release.substance({&Substance::heat_of_combustion});
    const auto pressure = release.number(effect.pressure);
    if (!pressure && !release.is_liquefied(weather)) {
      fail(release.written().position,
           "only a liquefied gas gives its own pressure; add the 'pressure' at which the vessel bursts");
    }
    Fireball ball = fireball(release.mass(), fuel.heat_of_combustion,
                             pressure ? *pressure : fuel.saturation_pressure(weather.temperature),
                             Air::of(weather), warnings);
    ball.emissive_power *= release.unmitigated();
    return ball.footprint();
  }

  Footprint operator()(const spec::FlashFire& effect) const {
    return cloud_within(release.number(effect.share_of_limit)).footprint;
  }

  /// Of the cloud from a release, or else of a given mass at the unit.
  Footprint operator()(const spec::Explosion& effect) const {
    const auto mass = release.number(effect.cloud_mass);
    const FlammableCloud cloud =
        mass ? FlammableCloud{.mass = *mass * release.unmitigated(), .footprint = harmless_footprint()}
             : cloud_within(1);
    return explosion_footprint(cloud, release.substance({&Substance::heat_of_combustion}).heat_of_combustion,
                               release.number(effect.yield), effect.harm, warnings);
  }

  Footprint operator()(const spec::ToxicCloud& /*effect*/) const {
    const ToxicProbit& probit = release.toxic_probit();
    return toxic_footprint(release.vapour(weather, warnings), weather, probit, warnings);
  }

  [[nodiscard]] FlammableCloud cloud_within(double share_of_limit) const {
    const double limit =
        release.substance({&Substance::lower_flammable_limit}).lower_flammable_limit * share_of_limit;
    return flammable_cloud(release.vapour(weather, warnings), weather, limit, warnings);
  }
};

/// A text that is equal only for effects whose footprints and warnings are. The structured bindings stop the
/// build where a member is added to an effect and not here.
class EffectSignature {
 public:
  EffectSignature(const Compilation& given, const std::vector<Weather>& classes) : given_(given) {
    for (const auto& [name, share, stability, wind_speed, temperature, humidity, urban] : classes)
      text += fmt::format("{:?} {} {} {} {} {};", name, stability, wind_speed, temperature, humidity, urban);
  }

  void add(const spec::LethalityTable& table) {
    for (const spec::TableRow& row : table)
      text += fmt::format("[{} {}]", given_(row.key), given_(row.value));
  }

  void add(const spec::PhysicalEffect& effect, const UnitRelease& release, const Unit& unit) {
    text += effect.key + release.substance_signature();
    for (const auto& [name, value] : named_values(unit, {})) text += fmt::format("{:?}={}", name, value);
    const auto& [substance, mass, mitigation, area, depth, rate, hole, pressure, head, duration, height,
                 position] = effect.release;
    add({mass, mitigation, area, depth, rate, hole, pressure, head, duration, height});
    match(
        effect.kind,
        [&](const spec::PoolFire& kind) {
          const auto& [flame, emissive_power] = kind;
          add({emissive_power}, static_cast<int>(flame));
        },
        [&](const spec::JetFire& kind) {
          const auto& [speed, angle] = kind;
          add({speed, angle});
        },
        [&](const spec::FlashFire& kind) {
          const auto& [share_of_limit] = kind;
          add({share_of_limit});
        },
        [&](const spec::Explosion& kind) {
          const auto& [cloud_mass, yield, harm] = kind;
          add({cloud_mass, yield}, static_cast<int>(harm));
        },
        [&](const spec::Fireball& kind) {
          const auto& [burst_pressure] = kind;
          add({burst_pressure});
        },
        [](const spec::ToxicCloud&) {});
  }

  std::string text;

 private:
  void add(std::initializer_list<std::optional<spec::Amount>> amounts, int choice = 0) {
    for (const std::optional<spec::Amount>& amount : amounts) {
      text += ',';
      if (!amount) continue;
      text += match(
          amount->form, [&](spec::Number number) { return fmt::format("{}", given_(number)); },
          [](const spec::Amount::Formula& formula) { return fmt::format("{:?}", formula.expression.text()); },
          [](const spec::Unreadable& wrong) { return fmt::format("{:?}", wrong.error); });
    }
    text += fmt::format(";{}", choice);
  }

  const Compilation& given_;
};

EffectFootprints in_any_weather(Footprint footprint, std::size_t classes) {
  return {std::vector(classes, std::make_shared<const Footprint>(std::move(footprint)))};
}

Footprint compile_lethality(const Compilation& given, const spec::LethalityTable& table) {
  std::vector<std::pair<double, double>> points;
  for (const spec::TableRow& row : table) {
    if (!points.empty() && given(row.key) <= points.back().first)
      fail(row.position, "the distances must rise, and {} m follows {} m", given(row.key),
           points.back().first);
    points.emplace_back(given(row.key), given(row.value));
  }
  return table_footprint(std::move(points));
}

EffectFootprints physical_footprints(const spec::PhysicalEffect& effect, const UnitRelease& release,
                                     const std::vector<Weather>& classes) {
  if (release.is_harmless()) return in_any_weather(harmless_footprint(), classes.size());
  EffectFootprints built;
  for (const Weather& weather : classes) {
    RangeWarnings warnings;
    built.footprints.push_back(
        std::make_shared<const Footprint>(std::visit(FootprintOf{release, weather, warnings}, effect.kind)));
    for (const std::string& warning : warnings) {
      std::string& names = built.weathers_by_warning[warning];
      names += (names.empty() ? "" : ", ") + weather.name;
    }
  }
  return built;
}

/// Keeps the footprints of a new signature, which only are built if the earlier compilation lacks them too.
template <class Build>
const EffectFootprints& keep_effect(Compilation& given, const std::string& signature, const Build& build) {
  if (const auto known = given.parts.effects.find(signature); known != given.parts.effects.end())
    return known->second;
  const bool earlier = given.earlier && given.earlier->parts.effects.contains(signature);
  return given.parts.effects
      .emplace(signature, earlier ? given.earlier->parts.effects.at(signature) : build())
      .first->second;
}

}  // namespace

std::vector<SharedFootprint> compile_effect(Compilation& given, const spec::Effect& effect, const Unit& unit,
                                            const std::vector<Weather>& weather) {
  EffectSignature signature(given, weather);
  const auto from_table = [&](const spec::LethalityTable& table) {
    signature.add(table);
    return keep_effect(given, signature.text,
                       [&] { return in_any_weather(compile_lethality(given, table), weather.size()); })
        .footprints;
  };
  const auto from_physics = [&](const spec::PhysicalEffect& physical) {
    const UnitRelease release(given, physical.release, unit);
    signature.add(physical, release, unit);
    if (given.parts.effects.contains(signature.text))
      return given.parts.effects.at(signature.text).footprints;
    const EffectFootprints& built =
        keep_effect(given, signature.text, [&] { return physical_footprints(physical, release, weather); });
    // Nobody can edit an effect of the catalogue's trees, so its range is only noted.
    const auto tell = physical.built_in ? &Messages::note : &Messages::warn;
    for (const auto& [warning, names] : built.weathers_by_warning) {
      (given.messages.*tell)(physical.position, fmt::format("{} at '{}' and units like it, in weather {}: {}",
                                                            physical.key, unit.name, names, warning));
    }
    return built.footprints;
  };
  return match(
      effect, from_table, from_physics,
      [](const spec::Unreadable& wrong) -> std::vector<SharedFootprint> { throw LocatedError(wrong.error); });
}

}  // namespace natech::models
