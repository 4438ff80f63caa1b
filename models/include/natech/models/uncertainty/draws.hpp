#pragma once

#include <cstdint>

#include "natech/engine/settings.hpp"
#include "natech/models/spec/parameters.hpp"
#include "natech/models/uncertainty/mixture.hpp"

namespace natech::models {

/// An uncertain number that is to be drawn.
struct DrawnInput {
  std::vector<double> masses;  ///< of a discrete one
  std::uint64_t stream = 0;    ///< two inputs with one stream are at the same quantile in each draw

  bool operator==(const DrawnInput&) const = default;
};

struct Draws {
  Mixture mixture;
  /// By input, and then by draw, as `UncertainNumber::at` takes them.
  std::vector<std::vector<double>> places;
};

/// Every combination of the inputs, if they are discrete and have no more than `count`. Otherwise a Latin
/// hypercube of `count` draws, with probes.
[[nodiscard]] Draws plan_draws(const std::vector<DrawnInput>& inputs, std::size_t count, std::uint64_t seed);

/// One probability from each of `draws` equal strata, in random order: an input's part of a Latin hypercube.
[[nodiscard]] std::vector<double> latin_strata(std::size_t draws, std::uint64_t seed, std::uint64_t input);

/// For one of the draws. Its sampling has a seed of its own, so that its errors average out.
[[nodiscard]] engine::Settings draw_settings(const engine::Settings& settings, const Mixture& mixture,
                                             std::size_t draw);

}  // namespace natech::models
