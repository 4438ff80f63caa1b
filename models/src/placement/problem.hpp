#pragma once

#include "natech/models/domino/ensemble.hpp"
#include "natech/models/domino/histories.hpp"
#include "natech/models/placement/optimum.hpp"
#include "rounding.hpp"

namespace natech::models {

/// The new barriers of each unit, as bits of `Scenario::barriers`.
using Placement = std::vector<unsigned>;

/// What can be bought, and for how much.
class PlacementProblem {
 public:
  PlacementProblem(const Plant& plant, const PlantDraws& draws, PlacementGoal goal_given,
                   const engine::Settings& settings);

  [[nodiscard]] double price(unsigned barriers) const;
  [[nodiscard]] double cost(const Placement& placement) const;
  [[nodiscard]] bool affordable(double cost) const { return cost <= goal.budget * (1 + kRounding); }
  [[nodiscard]] Placement nothing() const { return Placement(open.size()); }
  /// `scenario` is one of those here, and gets the new barriers beside the existing ones.
  [[nodiscard]] Scenario fitted(Scenario scenario, const Placement& placement) const;
  [[nodiscard]] Configuration configuration(const Placement& placement) const;
  /// All that are affordable; none if they are more than `most`.
  [[nodiscard]] std::vector<Placement> enumerate(std::size_t most) const;

  PlacementGoal goal;
  Mixture mixture;                  ///< of the draws
  std::vector<Ensemble> accidents;  ///< by draw, with the existing barriers
  Scenario existing;                ///< one of those, for what all have in common
  bool sampled_damage = false;
  Placement open;  ///< all that is for sale, within the budget, on a unit that fire can reach

 private:
  void align_barriers(const Plant& plant);

  std::vector<double> prices_;
};

struct SearchResult {
  std::vector<Placement> finalists;  ///< for the best placement, and for the front below it
  std::size_t tried = 0;
};

/// Greedy search from three starts, and then exchanges. All placements meet the same sampled accidents.
[[nodiscard]] SearchResult search_placements(const PlacementProblem& problem,
                                             const engine::Settings& settings);

}  // namespace natech::models
