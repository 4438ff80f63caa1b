#pragma once

#include <array>
#include <limits>
#include <string>
#include <variant>
#include <vector>

#include "natech/models/chance.hpp"

namespace natech::models {

/// The probability of reaching a damage state, against an intensity in its default unit.
struct FragilityCurve {
  /// Φ(ln(x / median) / beta). A probit k1 + k2 ln x is the same, with beta = 1 / k2.
  struct Lognormal {
    double median = 1;
    double beta = 1;
  };
  /// 1 − exp(−(x / scale)^shape)
  struct Weibull {
    double scale = 1;
    double shape = 1;
  };
  /// (x, probability) with rising x: linear between, flat outside.
  using Table = std::vector<std::array<double, 2>>;
  /// Curves with their weights, as between two fill levels.
  using Blend = std::vector<std::pair<double, FragilityCurve>>;

  std::variant<Lognormal, Weibull, Table, Blend> form;
  /// At or below `harmless` there is no damage. Any other x is held between `least` and `most`.
  double least = 0;
  double most = std::numeric_limits<double>::infinity();
  double harmless = -1;

  [[nodiscard]] Chance operator()(double intensity) const;
  /// Appends the intensities at which the curve has a kink, a jump or its steepest part.
  void add_landmarks(std::vector<double>& intensities) const;
};

/// One way in which a unit fails.
struct Mechanism {
  std::string name;
  std::string of;  ///< the intensity
  /// The curves are for rising states. Each comes with the index of its state in `Fragility::states`.
  std::vector<std::pair<std::size_t, FragilityCurve>> curves;

  /// Reaching a worse state counts as reaching this one, also where the curves cross.
  [[nodiscard]] Chance reaches(std::size_t state, double intensity) const;
};

/// Mechanisms are independent given the intensities, and the unit is in the worst state that any reaches.
struct Fragility {
  std::vector<std::string> states;  ///< from the lightest to the worst
  std::size_t damage_from = 0;      ///< the lightest state that counts as the loss of the unit
  std::vector<Mechanism> mechanisms;
};

}  // namespace natech::models
