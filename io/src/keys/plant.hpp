#pragma once

#include "keys/barriers.hpp"
#include "keys/heading.hpp"
#include "keys/risk.hpp"
#include "keys/units.hpp"

namespace natech::io {

inline constexpr Number kPathFlux = non_negative(Dimension::kFlux);
inline constexpr Keyword kComputed{"computed"};

struct PlantKeys : Section {
  using Section::Section;
  Include heading{this, kHeading};
  Optional<Inner> hazard{this,
                         "hazard",
                         {&kHazard},
                         "The natural event: one of given intensity, hazard curves, or a source model."};
  Optional<Inner> defaults{
      this,
      "defaults",
      {&kUnit},
      "Keys that are merged under every unit. A unit's own source of damage replaces the default one."};
  Required<Either<Map<Inner>, Path>> units{
      this,
      "units",
      {{{&kUnit}, 1}, {}},
      "The tanks and vessels by name, or the path of a CSV table with a row for each."};
  Optional<Either<Map<Map<Number>>, Keyword, Path>> radiation{
      this,
      "radiation",
      {{{kPathFlux}}, kComputed, {}},
      "The heat flux by fire and receiver, `computed` from the layout, or the path of a CSV matrix."};
  Optional<Map<Either<Name, Inner>>> barriers{
      this,
      "barriers",
      {{kBarrierName, {&kBarrier}}},
      "Safety barriers by name, each a map or a name from the catalogue."};
  Optional<Map<Inner>> configurations{this,
                                      "configurations",
                                      {{&kConfiguration}},
                                      "Sets of fitted barriers to compare, by name.",
                                      "one without barriers"};
  Optional<Inner> resilience{this,
                             "resilience",
                             {&kResilience},
                             "Follows the spread of fire in time, and gives performance and resilience."};
  Optional<Inner> uncertainty{
      this, "uncertainty", {&kUncertainty}, "How the uncertain numbers are drawn.", "500 draws"};
  Optional<Map<Either<Name, Inner>>> event_trees{
      this,
      "event_trees",
      {{kEventTreeName, {&kEventTree}}},
      "What follows damage, by name. A unit chooses one with `event_tree`."};
  Optional<Map<Either<Name, Inner>>> substances{
      this,
      "substances",
      {{kSubstanceName, {&kSubstance}}},
      "Substances by name, which add to the catalogue's or replace them."};
  Optional<Inner> risk{
      this, "risk", {&kRisk}, "Individual and societal risk, from the event trees of the units."};
  Optional<Inner> wind{this, "wind", {&kWind}, "The wind and the air, for computed radiation.", "calm"};
  Defaulted<Choice<models::EmissivePower>> flame{
      this, "flame", kFlameModel, "For computed radiation: the model of a flame's emissive power.",
      "yellow-book"};
  Optional<Number> emissive_power{this, "emissive_power", kEmissivePower,
                                  "For computed radiation: the emissive power of all flames."};
  Defaulted<Number> radiation_cutoff{this, "radiation_cutoff", kPathFlux,
                                     "Computed paths below this flux are dropped.", "0"};
  Group brightness{this, Need::kAtMostOne, {&flame, &emissive_power}};
};
inline constexpr PlantKeys kPlant{"plant", "a plant"};

}  // namespace natech::io
