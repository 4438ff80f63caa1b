#pragma once

#include "natech/models/resilience/network_study.hpp"

namespace natech::models {

/// Gives a variant with other constants the simulated tables of its original, if they still hold, and says
/// whether it did. It may be called from any thread.
using KeepTables = std::function<bool(Variant& changed)>;

/// The derivative of the probability that `of` is about, for each of the variant's constants.
[[nodiscard]] std::vector<ConstantSensitivity> constant_sensitivities(const Variant& variant,
                                                                      const engine::Sensitivity& of,
                                                                      const KeepTables& keep_tables,
                                                                      const engine::Settings& settings);

}  // namespace natech::models
