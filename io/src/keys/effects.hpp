#pragma once

#include "keys/substances.hpp"
#include "natech/models/consequence/pool_fire.hpp"
#include "natech/models/consequence/probits.hpp"

namespace natech::io {

inline constexpr Choice<models::EmissivePower> kFlameModel{
    {models::EmissivePower::kYellowBook, "yellow-book"}, {models::EmissivePower::kMudan, "mudan"}};
inline constexpr Quantity kEmissivePower{Dimension::kFlux, 1, 500};

/// The keys of every physical effect.
struct ReleaseKeys : Section {
  using Section::Section;
  Optional<Name> substance{this, "substance", kSubstanceName, "What is released.", "the unit's"};
  Optional<NumberOrFormula> mass{this, "mass", non_negative(Dimension::kMass),
                                 "The mass that can be released.", "volume × fill × density"};
  Defaulted<NumberOrFormula> mitigation{
      this, "mitigation", kProbability,
      "The share of the emissive power or the vapour that a barrier takes away.", "0"};
};
inline constexpr ReleaseKeys kRelease{"release", "an effect"};

struct PoolKeys : Section {
  using Section::Section;
  Optional<NumberOrFormula> area{this, "area", positive(Dimension::kArea),
                                 "The area of the pool. With `depth`, the smaller pool counts."};
  Optional<NumberOrFormula> depth{this, "depth", positive(Dimension::kLength),
                                  "The depth to which the mass spreads."};
};
inline constexpr PoolKeys kPool{"pool", "an effect"};

struct OutflowKeys : Section {
  using Section::Section;
  Optional<NumberOrFormula> rate{this, "rate", positive(Dimension::kMassFlow),
                                 "The flow of vapour or liquefied gas."};
  Optional<NumberOrFormula> hole{this, "hole", positive(Dimension::kLength),
                                 "The diameter of a hole below the level of a liquefied gas."};
  Optional<NumberOrFormula> pressure{this, "pressure", Quantity{Dimension::kPressure, models::kAtmosphere},
                                     "The absolute pressure behind the hole.", "the vapour pressure"};
  Optional<NumberOrFormula> head{this, "head", non_negative(Dimension::kLength),
                                 "The height of liquid above the hole.", "height × fill"};
  Optional<NumberOrFormula> duration{this, "duration", positive(Dimension::kTime),
                                     "How long the release lasts.", "30 min, or until the mass is gone"};
  Group meter{this, Need::kAtMostOne, {&rate, &hole}};
};
inline constexpr OutflowKeys kOutflow{"outflow", "an effect"};

struct CloudKeys : Section {
  using Section::Section;
  Include outflow{this, kOutflow};
  Include pool{this, kPool};
  Optional<NumberOrFormula> release_height{this, "release_height", non_negative(Dimension::kLength),
                                           "The height of the cloud's source.", "1 m, or 0 with a pool"};
};
inline constexpr CloudKeys kCloud{"cloud", "an effect"};

struct PoolFireKeys : Section {
  using Section::Section;
  Include pool{this, kPool};
  Defaulted<Choice<models::EmissivePower>> flame{this, "flame", kFlameModel,
                                                 "The model of the flame's emissive power.", "yellow-book"};
  Optional<NumberOrFormula> emissive_power{this, "emissive_power", kEmissivePower,
                                           "The emissive power of the flame."};
  Include release{this, kRelease};
  Group brightness{this, Need::kAtMostOne, {&flame, &emissive_power}};
};
inline constexpr PoolFireKeys kPoolFire{"pool_fire", "the effect 'pool_fire'"};

struct JetFireKeys : Section {
  using Section::Section;
  Include outflow{this, kOutflow};
  Optional<NumberOrFormula> speed{this, "speed", positive(Dimension::kSpeed),
                                  "The speed of the expanded jet.", "a liquefied gas's own"};
  Defaulted<NumberOrFormula> angle{this,
                                   "angle",
                                   {{Dimension::kNumber, 0, 90}, "degrees"},
                                   "The angle above the horizontal, pointing downwind.",
                                   "45"};
  Include release{this, kRelease};
};
inline constexpr JetFireKeys kJetFire{"jet_fire", "the effect 'jet_fire'"};

struct FireballKeys : Section {
  using Section::Section;
  Optional<NumberOrFormula> pressure{this, "pressure", positive(Dimension::kPressure),
                                     "The absolute pressure at the burst.", "the vapour pressure"};
  Include release{this, kRelease};
};
inline constexpr FireballKeys kFireball{"fireball", "the effect 'fireball'"};

struct FlashFireKeys : Section {
  using Section::Section;
  Defaulted<NumberOrFormula> share_of_limit{this, "share_of_limit", Quantity{Dimension::kShare, 0.1, 1},
                                            "The share of the lower flammable limit that bounds the fire.",
                                            "100%"};
  Include cloud{this, kCloud};
  Include release{this, kRelease};
};
inline constexpr FlashFireKeys kFlashFire{"flash_fire", "the effect 'flash_fire'"};

struct ExplosionKeys : Section {
  using Section::Section;
  Optional<NumberOrFormula> cloud_mass{this, "cloud_mass", positive(Dimension::kMass),
                                       "In place of a release: the mass that explodes at the unit."};
  Defaulted<NumberOrFormula> yield{this, "yield", kProbability,
                                   "The share of the heat of combustion that goes into the blast.", "3%"};
  Defaulted<Choice<models::BlastHarm>> harm{this,
                                            "harm",
                                            {{models::BlastHarm::kHse, "hse"},
                                             {models::BlastHarm::kLung, "lung"},
                                             {models::BlastHarm::kPurpleBook, "purple-book"}},
                                            "How overpressure kills.",
                                            "hse"};
  Include cloud{this, kCloud};
  Include release{this, kRelease};
};
inline constexpr ExplosionKeys kExplosion{"explosion", "the effect 'explosion'"};

struct ToxicCloudKeys : Section {
  using Section::Section;
  Include cloud{this, kCloud};
  Include release{this, kRelease};
};
inline constexpr ToxicCloudKeys kToxicCloud{"toxic_cloud", "the effect 'toxic'"};

enum class EffectKind { kLethality, kPoolFire, kJetFire, kFireball, kFlashFire, kExplosion, kToxic };

struct EffectKeys : Section {
  using Section::Section;
  Optional<List<Pair<Number, Number>>> lethality{
      this,
      "lethality",
      {{non_negative(Dimension::kLength), kProbability}, "[[0, 1], [80, 1], [120, 0]]", 1},
      "Pairs of distance and probability of death. It is linear between them, and 0 past the last."};
  Optional<Inner> pool_fire{this, "pool_fire", {&kPoolFire}, "A burning pool, by area or depth."};
  Optional<Inner> jet_fire{this, "jet_fire", {&kJetFire}, "A burning jet, by rate, hole or duration."};
  Optional<Inner> fireball{this, "fireball", {&kFireball}, "The whole mass burns at once."};
  Optional<Inner> flash_fire{
      this, "flash_fire", {&kFlashFire}, "A cloud that kills within its lower flammable limit."};
  Optional<Inner> explosion{
      this, "explosion", {&kExplosion}, "A flash fire, and a blast from the cloud's middle."};
  Optional<Inner> toxic{this, "toxic", {&kToxicCloud}, "A cloud that kills by the substance's probit."};
  Alternatives<EffectKind> kind{this,
                                Need::kExactlyOne,
                                {{EffectKind::kLethality, &lethality},
                                 {EffectKind::kPoolFire, &pool_fire},
                                 {EffectKind::kJetFire, &jet_fire},
                                 {EffectKind::kFireball, &fireball},
                                 {EffectKind::kFlashFire, &flash_fire},
                                 {EffectKind::kExplosion, &explosion},
                                 {EffectKind::kToxic, &toxic}}};
};
inline constexpr EffectKeys kEffect{"effect", "an effect"};

}  // namespace natech::io
