#pragma once

#include "natech/models/sensitivity/constants.hpp"
#include "natech/models/uncertainty/network_uncertainty.hpp"

namespace natech::models {

/// `assess` for a study with uncertain constants. Each draw is weighted by the probability of a variant's
/// evidence. `solve` answers at the means, and so do the most probable explanation and the failure modes.
/// `keep_tables` has an entry for each variant.
[[nodiscard]] NetworkAssessment assess_uncertain(NetworkStudy& study, const VariantSolver& solve,
                                                 const std::vector<KeepTables>& keep_tables,
                                                 const engine::Settings& settings);

}  // namespace natech::models
