#pragma once

#include "keys/event_trees.hpp"
#include "keys/fragility.hpp"
#include "keys/resilience.hpp"
#include "keys/site.hpp"

namespace natech::io {

struct FaultKeys : Section {
  using Section::Section;
  Required<Number> rate{this, "rate", non_negative(Dimension::kRate), "How often it happens."};
  Required<Either<Name, Map<Number>>> size{
      this, "size", {{}, {kProbability, 1}}, "The size of the release, or shares by size that sum to 1."};
};
inline constexpr FaultKeys kFault{"fault", "a mechanical fault"};

struct UnitKeys : Section {
  using Section::Section;
  Optional<Choice<models::VesselType>> type{this,
                                            "type",
                                            {{models::VesselType::kAtmospheric, "atmospheric"},
                                             {models::VesselType::kPressurised, "pressurised"},
                                             {models::VesselType::kPressurised, "pressurized"}},
                                            "The kind of vessel. A unit that receives heat needs it."};
  Optional<Coordinates> at{this, "at", {}, "The position [x, y], east and north."};
  Optional<Number> volume{this, "volume", positive(Dimension::kVolume),
                          "The volume. A unit that receives heat needs it."};
  Optional<Number> diameter{this, "diameter", positive(Dimension::kLength), "The diameter."};
  Optional<Number> height{this, "height", positive(Dimension::kLength), "The height."};
  Optional<Number> fill{this, "fill", kProbability,
                        "The share that is filled. Effects take a unit without it as full."};
  Optional<Name> substance{this, "substance", kSubstanceName,
                           "What it holds: a name from the catalogue or from `substances`."};
  Optional<Number> threshold{this, "threshold", non_negative(Dimension::kFlux),
                             "The heat flux from which it can fail.", "15, or 45 if pressurised"};
  Defaulted<Number> value{this, "value", non_negative(), "What the vessel is worth.", "0"};
  Defaulted<Number> inventory_value{this, "inventory_value", non_negative(), "What its contents are worth.",
                                    "0"};
  Defaulted<Number> damage{this, "damage", kProbability, "The probability that the event damages it.", "0"};
  Optional<Number> damage_rate{this, "damage_rate", non_negative(Dimension::kRate),
                               "How often the hazard damages it."};
  Optional<Either<Name, Inner, Inner, Inner>> fragility{
      this,
      "fragility",
      {kFragilityName, {&kSingleFragility}, {&kJointFragility}, {&kNetworkFragility}},
      "How its damage follows from the hazard: by curves, by a network, or by a name from the catalogue."};
  Optional<Map<Number>> properties{
      this,
      "properties",
      {any()},
      "Further named numbers for formulas, such as `basin_area`, without units."};
  Optional<HazardCurveType> hazard_curve{this, "hazard_curve", kHazardCurve, "Its own hazard curve.",
                                         "the hazard's"};
  Optional<Map<Inner>> mechanical{this, "mechanical", {{&kFault}}, "Faults that need no hazard, by name."};
  Optional<Name> event_tree{this, "event_tree", kEventTreeName,
                            "What follows damage: a name from `event_trees` or from the catalogue."};
  Optional<Number> repair{this, "repair", kWorkTime, "The time to restore it when damaged, such as `30 d`.",
                          "that of `recovery`"};
  Optional<Number> rebuild{this, "rebuild", kWorkTime, "The time to restore it when burnt, such as `1 year`.",
                           "that of `recovery`"};
  Optional<Number> fire_diameter{
      this, "fire_diameter", non_negative(Dimension::kLength),
      "The diameter of the pool that burns, for computed radiation. With 0 it sends no heat.",
      "its `diameter`"};
  Optional<Number> ttf_volume{this, "ttf_volume", positive(Dimension::kVolume),
                              "The volume that the correlation for the time to failure takes.",
                              "its `volume`"};
  Group damage_source{this, Need::kAtMostOne, {&damage, &damage_rate, &fragility}};
};
inline constexpr UnitKeys kUnit{"unit", "a unit"};

}  // namespace natech::io
