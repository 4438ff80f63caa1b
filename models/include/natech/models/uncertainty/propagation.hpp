#pragma once

#include <functional>

#include "natech/models/assessment.hpp"
#include "natech/models/uncertainty/draws.hpp"

namespace natech::models {

/// A plant under values of its uncertain numbers.
struct PlantDraws {
  Mixture mixture;
  std::function<Plant(std::size_t)> plant;  ///< may be called from any thread
};

struct UncertainPlant {
  std::size_t inputs = 0;
  /// Uncertain intensities of the hazard are not drawn, but left to be integrated.
  PlantDraws draws;
  /// If there are any: for how many draws they are drawn after all, to give the percentiles.
  std::size_t intensity_draws = 0;
};

/// What stands beside the mean result.
struct Spread {
  Assessment at_means;
  Mixture mixture;
  std::vector<Assessment> draws;
};

/// The mean of all results over the uncertain numbers, and on request of the risk on a `map`. `spread` has
/// its `at_means`, and gets the rest.
[[nodiscard]] Assessment propagate_uncertainty(const UncertainPlant& plant, NetworkFragilities& networks,
                                               const engine::Settings& settings,
                                               const std::optional<Grid>& map, Spread& spread);

}  // namespace natech::models
