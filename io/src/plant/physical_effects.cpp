#include "plant/physical_effects.hpp"

#include "natech/models/consequence/explosion.hpp"
#include "natech/models/consequence/fireball.hpp"
#include "natech/models/consequence/jet_fire.hpp"
#include "natech/models/consequence/lethality.hpp"
#include "natech/models/consequence/pool.hpp"
#include "natech/models/consequence/pool_fire.hpp"
#include "natech/models/consequence/release.hpp"
#include "natech/models/consequence/toxic_cloud.hpp"

namespace natech::io {
namespace {

using models::Air;
using models::Footprint;
using models::RangeWarnings;
using models::Weather;

Footprint pool_fire(const EffectInputs& inputs, const Weather& weather, RangeWarnings& warnings) {
  inputs.fields().one_of(kPoolFire.brightness);
  const models::EmissivePower model = inputs.fields().get(kPoolFire.flame);
  models::PoolFire fire =
      models::pool_fire(models::pool_diameter(inputs.pool_area()),
                        inputs.substance({&kSubstance.burning_rate, &kSubstance.heat_of_combustion}), model,
                        Air::of(weather), warnings);
  if (const auto power = inputs.number(kPoolFire.emissive_power)) fire.emissive_power = *power * 1e3;
  fire.emissive_power *= inputs.unmitigated();
  return fire.footprint();
}

Footprint jet_fire(const EffectInputs& inputs, const Weather& weather, RangeWarnings& warnings) {
  const models::Substance& fuel = inputs.substance({&kSubstance.molar_mass, &kSubstance.heat_of_combustion});
  models::Jet jet{.rate = inputs.release_rate(weather), .angle = inputs.number(kJetFire.angle)};
  const auto speed = inputs.number(kJetFire.speed);
  if (!speed && !inputs.is_liquefied(weather))
    fail(inputs.fields().position(),
         "only a liquefied gas gives its own jet speed; add the expanded jet's 'speed'");
  jet.speed = speed ? *speed : models::flashing_jet_speed(fuel, weather.temperature);
  models::JetFire fire = models::jet_fire(jet, fuel, Air::of(weather), warnings);
  fire.emissive_power *= inputs.unmitigated();
  return fire.footprint();
}

Footprint fireball(const EffectInputs& inputs, const Weather& weather, RangeWarnings& warnings) {
  const models::Substance& fuel = inputs.substance({&kSubstance.heat_of_combustion});
  const auto pressure = inputs.number(kFireball.pressure);
  if (!pressure && !inputs.is_liquefied(weather))
    fail(inputs.fields().position(),
         "only a liquefied gas gives its own pressure; add the 'pressure' at which the vessel bursts");
  models::Fireball ball = models::fireball(
      inputs.mass(), fuel.heat_of_combustion,
      pressure ? *pressure : fuel.saturation_pressure(weather.temperature), Air::of(weather), warnings);
  ball.emissive_power *= inputs.unmitigated();
  return ball.footprint();
}

/// Out to where the vapour has this share of its lower flammable limit.
models::FlammableCloud flammable_cloud(const EffectInputs& inputs, double share_of_limit,
                                       const Weather& weather, RangeWarnings& warnings) {
  const double limit =
      inputs.substance({&kSubstance.lower_flammable_limit}).lower_flammable_limit * share_of_limit;
  return models::flammable_cloud(inputs.vapour(weather, warnings), weather, limit, warnings);
}

Footprint flash_fire(const EffectInputs& inputs, const Weather& weather, RangeWarnings& warnings) {
  return flammable_cloud(inputs, inputs.number(kFlashFire.share_of_limit), weather, warnings).footprint;
}

/// The cloud from a release, or else a given mass at the unit.
models::FlammableCloud exploding_cloud(const EffectInputs& inputs, const Weather& weather,
                                       RangeWarnings& warnings) {
  const auto mass = inputs.number(kExplosion.cloud_mass);
  if (!mass) return flammable_cloud(inputs, 1, weather, warnings);
  for (const Key* key : kCloud.keys()) inputs.fields().refuse_both(kExplosion.cloud_mass, *key);
  return {.mass = *mass * inputs.unmitigated(), .footprint = models::harmless_footprint()};
}

Footprint explosion(const EffectInputs& inputs, const Weather& weather, RangeWarnings& warnings) {
  return models::explosion_footprint(exploding_cloud(inputs, weather, warnings),
                                     inputs.substance({&kSubstance.heat_of_combustion}).heat_of_combustion,
                                     inputs.number(kExplosion.yield), inputs.fields().get(kExplosion.harm),
                                     warnings);
}

Footprint toxic(const EffectInputs& inputs, const Weather& weather, RangeWarnings& warnings) {
  const models::ToxicProbit& probit = inputs.substance({&kSubstance.toxic}).toxic;
  return models::toxic_footprint(inputs.vapour(weather, warnings), weather, probit, warnings);
}

}  // namespace

Footprint physical_footprint(EffectKind kind, const EffectInputs& inputs, const Weather& weather,
                             RangeWarnings& warnings) {
  switch (kind) {
    case EffectKind::kPoolFire:
      return pool_fire(inputs, weather, warnings);
    case EffectKind::kJetFire:
      return jet_fire(inputs, weather, warnings);
    case EffectKind::kFireball:
      return fireball(inputs, weather, warnings);
    case EffectKind::kFlashFire:
      return flash_fire(inputs, weather, warnings);
    case EffectKind::kExplosion:
      return explosion(inputs, weather, warnings);
    case EffectKind::kToxic:
      return toxic(inputs, weather, warnings);
    case EffectKind::kLethality:
      break;
  }
  throw std::logic_error("this effect has no physical model");
}

}  // namespace natech::io
