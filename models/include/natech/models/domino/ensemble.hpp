#pragma once

#include <functional>

#include "natech/models/domino/scenario.hpp"
#include "natech/models/hazard/event_classes.hpp"
#include "natech/models/resilience/curves.hpp"

namespace natech::models {

/// One plant under one configuration, in each class of the event that is followed. Given the class the units
/// are damaged independently, so each is an ordinary scenario.
class Ensemble {
 public:
  Ensemble(const Plant& plant, const std::vector<EventClass>& classes, const Configuration& configuration);

  /// A scenario's own seed, and its share of the samples.
  [[nodiscard]] engine::Settings share(const engine::Settings& settings, std::size_t scenario) const;

  std::vector<Scenario> scenarios;
  Mixture mixture;

 private:
  std::vector<double> shares_;
};

struct SolvedEnsemble {
  std::vector<FireSpread> fires;  ///< by scenario; empty where the evidence is impossible
  Mixture mixture;                ///< given the evidence
  FireSpread mean;
  ResilienceCurve curve;
};

using FireSolver = std::function<FireSpread(const Scenario&, const engine::Settings&)>;

/// Throws ImpossibleEvidence only if the evidence is impossible in every scenario.
[[nodiscard]] SolvedEnsemble solve_ensemble(const Ensemble& ensemble, const engine::Settings& settings,
                                            const FireSolver& solver);

/// `curve` is the mean of the parts' losses.
[[nodiscard]] FireSpread mean_fire(const std::vector<const FireSpread*>& parts, const Mixture& mixture,
                                   const ResilienceCurve& curve);

/// Merges the classes into as many as can be solved in a few seconds.
[[nodiscard]] MergedClasses affordable_classes(const Plant& plant, const std::vector<EventClass>& classes,
                                               const engine::Settings& settings);

/// The settings for one part of a study, with a seed of its own and this `share` of the samples.
[[nodiscard]] engine::Settings share_of(engine::Settings settings, std::size_t part, double share);

}  // namespace natech::models
