#pragma once

#include "keys/types.hpp"

namespace natech::io {

inline constexpr Name kSubstanceName{"substances"};

enum class Concentration { kMilligramsPerCubicMetre, kPartsPerMillion };

struct ToxicProbitKeys : Section {
  using Section::Section;
  Required<Number> a{this, "a", any(), "The intercept."};
  Required<Number> b{this, "b", positive(), "The slope."};
  Required<Number> n{this, "n", positive(), "The exponent of the concentration."};
  Required<Choice<Concentration>> unit{
      this,
      "unit",
      {{Concentration::kMilligramsPerCubicMetre, "mg/m3"}, {Concentration::kPartsPerMillion, "ppm"}},
      "The unit of the concentration."};
};
inline constexpr ToxicProbitKeys kToxicProbit{"toxic_probit", "a toxic probit"};

/// The bounds are wide for any real substance, and narrow enough to catch a value in another unit.
struct SubstanceKeys : Section {
  using Section::Section;
  Optional<Inner> toxic{
      this, "toxic", {&kToxicProbit}, "The probit of death, a + b ln(Cⁿ t), with t in min."};
  Optional<Anything> summary{this, "summary", {}, "Free text about the substance."};
  Optional<Anything> source{this, "source", {}, "Where its values come from."};
  Optional<Number> molar_mass{
      this, "molar_mass", {{Dimension::kNumber, 2, 1000}, "g/mol"}, "The molar mass of the vapour."};
  Optional<Number> density{
      this, "density", {{Dimension::kNumber, 50, 20000}, "kg/m³"}, "The density of the liquid."};
  Optional<Number> boiling_point{this, "boiling_point", Quantity{Dimension::kTemperature, 4, 1500},
                                 "The boiling point. Leave it out for a compressed gas."};
  Optional<Number> heat_capacity{
      this, "heat_capacity", {{Dimension::kNumber, 0.1, 20}, "kJ/kg/K"}, "The heat capacity of the liquid."};
  Optional<Number> heat_of_vaporisation{
      this, "heat_of_vaporisation", {{Dimension::kNumber, 10, 5000}, "kJ/kg"}, "The heat of vaporisation."};
  Optional<Number> vapour_pressure{this, "vapour_pressure", positive(Dimension::kPressure),
                                   "The vapour pressure at 20 °C.", "from the boiling point"};
  Optional<Number> heat_of_combustion{
      this, "heat_of_combustion", {{Dimension::kNumber, 1, 150}, "MJ/kg"}, "The heat of combustion."};
  Optional<Number> burning_rate{
      this, "burning_rate", {{Dimension::kNumber, 1e-3, 1}, "kg/m²/s"}, "The burning rate of a large pool."};
  Optional<Number> extinction{
      this, "extinction", {positive(), "1/m"}, "The coefficient kβ by which a small pool burns more slowly."};
  Defaulted<Number> radiative_fraction{this, "radiative_fraction", kProbability,
                                       "The share of a pool fire's heat that it radiates.", "40%"};
  Defaulted<Number> smoke{this, "smoke", kProbability, "The share of the flame that smoke covers.", "0"};
  Optional<Number> lower_flammable_limit{this, "lower_flammable_limit",
                                         Quantity{Dimension::kShare, 1e-3, 0.5},
                                         "The lower flammable limit, as a share by volume."};
  Optional<Name> catalogue{this, kCatalogueKey, kSubstanceName, kCatalogueMeaning};
};
inline constexpr SubstanceKeys kSubstance{"substance", "a substance"};

}  // namespace natech::io
