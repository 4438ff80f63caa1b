#pragma once

#include "natech/base/messages.hpp"
#include "natech/models/uncertainty/propagation.hpp"

namespace natech::models {

namespace spec {
struct Plant;
}

struct CompileOptions {
  engine::Budget budget;  ///< for fault trees and event trees
  bool placing = false;   ///< barriers with a cost are to be placed, so none need be fitted
};

/// A spec with all that follows from its numbers at their means: curves, radiation, the barriers' fault trees
/// and the footprints of effects. It never changes, so any number of threads may use it.
class CompiledPlant {
 public:
  /// Throws with all the rules that the numbers break. Radiation, fault trees and footprints whose inputs are
  /// as in `earlier` are taken from there.
  CompiledPlant(std::shared_ptr<const spec::Plant> spec, Messages& messages, const CompileOptions& options,
                const CompiledPlant* earlier = nullptr);

  [[nodiscard]] const Plant& at_means() const;
  /// The plant under the values of its uncertain numbers: every combination where they are few and discrete,
  /// and otherwise a Latin hypercube. None if no number is uncertain.
  [[nodiscard]] std::optional<UncertainPlant> uncertain(std::uint64_t seed) const;

  struct State;

 private:
  std::shared_ptr<const State> state_;
};

}  // namespace natech::models
