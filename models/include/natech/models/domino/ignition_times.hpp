#pragma once

#include "natech/engine/settings.hpp"
#include "natech/models/domino/scenario.hpp"

namespace natech::models {

/// The exact solution. Fires do not go out, so a unit's history is one variable, its ignition step τ, and
/// P(τ₁ … τₙ) = Πⱼ φⱼ(τⱼ, τ of the units that heat j). Each step looks only at earlier ones, so this also
/// holds where two units heat each other. Throws TooLarge before any table is built.
[[nodiscard]] FireSpread solve_ignition_times(const Scenario& scenario, const engine::Settings& settings);

}  // namespace natech::models
