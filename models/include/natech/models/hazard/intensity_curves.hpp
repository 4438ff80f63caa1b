#pragma once

#include "natech/models/plant.hpp"

namespace natech::models {

/// The points of a curve over one intensity of the hazard.
struct IntensityCurve {
  std::string name;
  std::vector<double> intensities;
  std::vector<double> values;
};

/// A plant's hazard and fragility curves, point by point.
struct IntensityCurves {
  /// As many as a plot can tell apart. No further unit's fragility is added to a list that is longer.
  static constexpr std::size_t kMostPlotted = 7;

  std::vector<IntensityCurve> hazard;  ///< annual rates of exceedance, of the site and of single units
  /// Probabilities of damage, by the name of the intensity. A curve that several units share is listed once,
  /// under the first.
  std::map<std::string, std::vector<IntensityCurve>> fragilities;
};

[[nodiscard]] IntensityCurves tabulate_curves(const Plant& plant);

}  // namespace natech::models
