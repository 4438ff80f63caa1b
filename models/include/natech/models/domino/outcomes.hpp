#pragma once

#include <array>

#include "natech/models/domino/scenario.hpp"

namespace natech::models {

/// How the accident can end, from sampled histories.
struct Outcomes {
  /// Final losses as shares of the plant's value, rising. Those within 0.5% of each other are merged.
  std::vector<double> losses;
  std::vector<double> probabilities;
  /// Of the levels of Zeng et al. (2023), Table 1: no damage, damage without fire, one fire, several
  /// without escalation, escalation in one chain, and escalation that branches.
  std::array<Figure, 6> magnitude;
  std::size_t histories = 0;

  /// The smallest loss that is not exceeded with this probability.
  [[nodiscard]] double percentile(double share) const;
};

[[nodiscard]] Outcomes sample_outcomes(const Scenario& scenario, const FireSpread& main,
                                       const engine::Settings& settings);

}  // namespace natech::models
