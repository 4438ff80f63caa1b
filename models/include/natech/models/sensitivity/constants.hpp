#pragma once

#include "natech/models/resilience/network_study.hpp"

namespace natech::models {

/// Gives the physics of a variant with other constants the samples, the seed and the interventions of its
/// original. If the original's simulated tables still hold, it puts them in and returns true. It may be
/// called from any thread.
using KeepTables = std::function<bool(Variant& changed)>;

/// The derivative of the probability that `of` is about, for each of the variant's constants.
[[nodiscard]] std::vector<ConstantSensitivity> constant_sensitivities(const Variant& variant,
                                                                      const engine::Sensitivity& of,
                                                                      const KeepTables& keep_tables,
                                                                      const engine::Settings& settings);

}  // namespace natech::models
