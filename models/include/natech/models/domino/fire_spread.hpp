#pragma once

#include "natech/engine/random.hpp"
#include "natech/models/domino/scenario.hpp"

namespace natech::models {

/// Draws `settings.samples` histories, or as many as `settings.tolerance` needs.
[[nodiscard]] FireSpread sample_fire(const Scenario& scenario, const engine::Settings& settings,
                                     engine::Stream stream = engine::Stream::kFire);

/// Solves by `settings.method`. The automatic method is exact if that fits the budget, and otherwise samples.
[[nodiscard]] FireSpread solve_fire(const Scenario& scenario, const engine::Settings& settings);

}  // namespace natech::models
