#pragma once

#include "natech/models/uncertainty/percentiles.hpp"

namespace natech::models {

/// What is known of an uncertain constant, given the evidence.
struct ConstantEstimate {
  std::string name;
  Figure mean;
  Percentiles spread;
  std::optional<double> undrawn;  ///< a value of a discrete one that is possible, but that no draw had
};

/// How the answer for one variant spreads over the draws. The lists are laid out as in `engine::Posterior`.
struct PosteriorSpread {
  std::vector<ConstantEstimate> constants;
  std::vector<std::vector<Percentiles>> marginals;
  std::vector<Percentiles> expected;
  double effective_draws = 0;  ///< how many of equal weight they are worth; under a filter, the fewest
};

/// How a network's results spread when its uncertain constants are drawn.
struct NetworkUncertainty {
  std::size_t inputs = 0;
  std::size_t draws = 0;
  bool drawn = false;  ///< or else all combinations are summed
  /// With every constant at its mean; none if the evidence is impossible there.
  std::optional<NetworkAssessment> at_means;
  std::vector<PosteriorSpread> variants;  ///< the base, and then the configurations
  std::vector<CurveSpread> curves;
  Percentiles minimum_performance;

  /// Whether the errors of the variant with this number are those of random draws.
  [[nodiscard]] bool is_drawn(std::size_t variant) const {
    return drawn && !variants[variant].constants.empty();
  }
};

}  // namespace natech::models
