#pragma once

#include "keys/effects.hpp"
#include "natech/models/consequence/vapour_source.hpp"
#include "natech/models/plant.hpp"
#include "plant/substances.hpp"

namespace natech::io {

/// The parameters of one physical effect at one unit, in SI units. What the effect does not give comes from
/// the unit and its substance; what neither gives is an error.
class EffectInputs {
 public:
  EffectInputs(const Fields& fields, const models::Unit& unit,
               const std::map<std::string, NamedSubstance>& substances);

  [[nodiscard]] const Fields& fields() const { return fields_; }
  /// A number, with or without a unit, or a formula in the unit's values.
  [[nodiscard]] std::optional<double> number(const Optional<NumberOrFormula>& key) const;
  [[nodiscard]] double number(const Defaulted<NumberOrFormula>& key) const;
  /// Throws unless the substance has all these properties.
  const models::Substance& substance(Keys needed) const;
  /// Whether the substance is a liquid that would boil in this weather.
  [[nodiscard]] bool is_liquefied(const models::Weather& weather) const;

  /// kg: the effect's `mass`, or the unit's contents.
  [[nodiscard]] double mass() const;
  /// Whether nothing is released, or a barrier removes all of it.
  [[nodiscard]] bool is_harmless() const;
  /// The share of the heat or the vapour that `mitigation` leaves.
  [[nodiscard]] double unmitigated() const;
  /// m²
  [[nodiscard]] double pool_area() const;
  /// kg/s
  [[nodiscard]] double release_rate(const models::Weather& weather) const;
  [[nodiscard]] models::Vapour vapour(const models::Weather& weather, models::RangeWarnings& warnings) const;

 private:
  [[nodiscard]] double evaluate(const Value& value, const Quantity& quantity) const;
  [[nodiscard]] std::optional<double> known_mass() const;
  [[nodiscard]] std::optional<double> duration() const;
  [[nodiscard]] double hole_rate(const models::Weather& weather) const;
  [[nodiscard]] models::Vapour unmitigated_vapour(const models::Weather& weather,
                                                  models::RangeWarnings& warnings) const;

  const Fields& fields_;
  const models::Unit& unit_;
  const NamedSubstance& substance_;
};

}  // namespace natech::io
