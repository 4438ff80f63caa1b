#pragma once

#include "natech/io/results.hpp"
#include "natech/models/placement/optimum.hpp"

namespace natech::io {

/// The answer of `natech optimize`.
struct OptimumOutput {
  const models::Plant& plant;
  const models::PlacementGoal& goal;
  const models::Optimum& optimum;

  [[nodiscard]] JsonDocument json(const Provenance& provenance) const;
};

}  // namespace natech::io
