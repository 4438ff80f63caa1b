#pragma once

#include <cstdint>

#include "natech/formula/expression.hpp"
#include "natech/learn/distribution.hpp"

namespace natech::models {

/// One value of each thing that is unknown, and the same for all units.
struct SiteCase {
  double probability = 1;
  formula::NamedValues intensities;  ///< those of the hazard that are uncertain
  /// By the name of a shared node: a normal score z. The node is at its quantile Φ(z), given its parents.
  formula::NamedValues scores;
  std::size_t drawn_among = 0;  ///< how many cases were drawn; 0 if they are listed
  std::uint64_t number = 0;     ///< among those
};

/// The normal score of a probability, from it or from its complement, whichever has the digits.
[[nodiscard]] double normal_score(double below, double above);

[[nodiscard]] double below_zero(const learn::Distribution& intensity);
/// An intensity at a normal score. What its distribution has below 0 is cut off.
[[nodiscard]] double intensity_at(const learn::Distribution& intensity, double score);

/// The scores at which outcomes with these probabilities give way to each other. Some may be infinite.
[[nodiscard]] std::vector<double> score_cuts(const std::vector<double>& probabilities);

}  // namespace natech::models
