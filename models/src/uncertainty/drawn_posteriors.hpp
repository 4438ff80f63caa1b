#pragma once

#include "natech/models/sensitivity/constants.hpp"
#include "natech/models/uncertainty/constant_draws.hpp"
#include "natech/models/uncertainty/network_uncertainty.hpp"

namespace natech::models {

/// The weights of the draws given the evidence. Under a filter they change with the slice.
struct DrawWeights {
  std::vector<std::size_t> first_slices{0};
  std::vector<Mixture> mixtures{1};  ///< each from its first slice on

  [[nodiscard]] const Mixture& at(std::size_t slice) const;
  [[nodiscard]] const Mixture& last() const { return mixtures.back(); }
};

/// One variant's answers in all the draws of its constants.
struct DrawnPosteriors {
  /// That of a draw is left empty if it has no weight in any slice.
  std::vector<engine::Posterior> posteriors;
  DrawWeights weights;
  Figure log_evidence;
};

[[nodiscard]] DrawnPosteriors solve_draws(const Variant& variant, const ConstantDraws& draws,
                                          const KeepTables& keep_tables, const engine::Settings& settings);

/// By the law of total probability. `spread` gets the percentiles.
[[nodiscard]] engine::Posterior mean_posterior(const Variant& variant, const DrawnPosteriors& drawn,
                                               PosteriorSpread& spread);

}  // namespace natech::models
