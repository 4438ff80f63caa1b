#pragma once

#include "natech/models/hazard/intensity_curves.hpp"
#include "natech/models/uncertainty/percentiles.hpp"

namespace natech::models {

/// A plant with every figure that any output shows of it.
struct PlantResult {
  Plant plant;            ///< with its uncertain numbers at their means
  Assessment assessment;  ///< with the maps; the mean, where numbers are uncertain
  std::optional<Uncertainty> uncertainty;
  IntensityCurves curves;
};

}  // namespace natech::models
