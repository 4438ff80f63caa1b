#pragma once

#include <functional>
#include <limits>

#include "natech/base/range.hpp"
#include "natech/io/document.hpp"

namespace natech::io {

enum class Dimension {
  kNumber,
  kShare,
  kTime,
  kLength,
  kArea,
  kVolume,
  kSpeed,
  kFlux,
  kAcceleration,
  kRate,
  kPressure,
  kYears,
  kKilometres,
  kPeopleDensity,
  kTemperature,
  kMass,
  kMassFlow,
};

/// What a number measures and which values it may take.
struct Quantity {
  Dimension dimension = Dimension::kNumber;
  double least = -std::numeric_limits<double>::infinity();
  double most = std::numeric_limits<double>::infinity();
  bool excludes_least = false;
  bool is_difference = false;  ///< so that the zero of a unit such as °C or barg does not count

  /// The number in the dimension's default unit, from a bare number or one with a unit.
  double operator()(const Value& value) const;
  [[nodiscard]] Range range() const;
};

constexpr Quantity any(Dimension dimension = Dimension::kNumber) {
  return {dimension};
}
constexpr Quantity non_negative(Dimension dimension = Dimension::kNumber) {
  return {dimension, 0};
}
constexpr Quantity positive(Dimension dimension = Dimension::kNumber) {
  return {.dimension = dimension, .least = 0, .excludes_least = true};
}
/// The width of a distribution, such as its standard deviation.
constexpr Quantity spread(Dimension dimension) {
  return {.dimension = dimension, .least = 0, .excludes_least = true, .is_difference = true};
}
inline constexpr Quantity kProbability{Dimension::kShare, 0, 1};

/// Whether a value is `{distribution: …}`.
[[nodiscard]] bool is_uncertain(const Value& value);
/// Whether a number, or any parameter of its distribution, is written with a unit.
[[nodiscard]] bool has_unit(const Value& value);

/// How many default units one `unit` is. Throws, at `position`, unless it is a unit of `dimension`.
[[nodiscard]] double unit_factor(std::string_view unit, Dimension dimension, const Position& position);
[[nodiscard]] std::string_view default_unit(Dimension dimension);

}  // namespace natech::io
