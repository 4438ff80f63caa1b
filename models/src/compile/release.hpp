#pragma once

#include "compile/compilation.hpp"
#include "natech/models/consequence/vapour_source.hpp"

namespace natech::models {

/// What one effect releases at one unit, in SI units. What the effect does not give comes from the unit and
/// its substance; what neither gives is an error.
class UnitRelease {
 public:
  UnitRelease(const Compilation& given, const spec::Release& release, const Unit& unit);

  [[nodiscard]] const spec::Release& written() const { return release_; }
  [[nodiscard]] double number(const spec::Amount& amount) const;
  [[nodiscard]] std::optional<double> number(const std::optional<spec::Amount>& amount) const;
  /// Throws unless the substance has all these properties.
  const Substance& substance(std::initializer_list<double Substance::*> needed) const;
  [[nodiscard]] const ToxicProbit& toxic_probit() const;
  /// Equal for equal substances.
  [[nodiscard]] std::string substance_signature() const;
  /// Whether the substance is a liquid that would boil in this weather.
  [[nodiscard]] bool is_liquefied(const Weather& weather) const;
  /// kg: the effect's mass, or the unit's contents.
  [[nodiscard]] double mass() const;
  /// Whether nothing is released, or a barrier removes all of it.
  [[nodiscard]] bool is_harmless() const;
  /// The share of the heat or the vapour that the mitigation leaves.
  [[nodiscard]] double unmitigated() const;
  /// m²
  [[nodiscard]] double pool_area() const;
  /// kg/s
  [[nodiscard]] double release_rate(const Weather& weather) const;
  [[nodiscard]] Vapour vapour(const Weather& weather, RangeWarnings& warnings) const;

 private:
  [[noreturn]] void refuse_without(std::string_view property) const;
  [[nodiscard]] std::optional<double> known_mass() const;
  [[nodiscard]] std::optional<double> duration() const;
  [[nodiscard]] double hole_rate(const Weather& weather) const;
  [[nodiscard]] Vapour unmitigated_vapour(const Weather& weather, RangeWarnings& warnings) const;

  const Compilation& given_;
  const spec::Release& release_;
  const Unit& unit_;
  const spec::Substance& substance_;
  Substance data_;
};

}  // namespace natech::models
