#include "natech/models/domino/ensemble.hpp"

#include <algorithm>
#include <utility>

#include "natech/engine/control.hpp"
#include "natech/engine/random.hpp"
#include "natech/models/domino/ignition_times.hpp"
#include "natech/models/domino/work_estimates.hpp"

namespace natech::models {

engine::Settings share_of(engine::Settings settings, std::size_t part, double share) {
  // Even a part with a tiny share needs enough samples for a standard error.
  constexpr std::size_t kFewestSamples = 256;
  constexpr double kLeastEffort = 0.005;  // of a whole run, whose 102,400 histories then become 512
  settings.seed = engine::derived_seed(settings.seed_or(), part);
  settings.effort = std::max(settings.effort * share, kLeastEffort);
  settings.timings = nullptr;
  settings.cluster = nullptr;
  if (settings.samples) {
    settings.samples = std::max(
        kFewestSamples, static_cast<std::size_t>(std::ceil(share * static_cast<double>(*settings.samples))));
  }
  return settings;
}

Ensemble::Ensemble(const Plant& plant, const std::vector<EventClass>& classes,
                   const Configuration& configuration) {
  std::vector<double> weights;
  double expected = 0;
  for (const EventClass& one : classes) {
    scenarios.push_back(make_scenario(plant, one.units, configuration));
    weights.push_back(one.probability);
    expected += shares_.emplace_back(one.probability * one.expected_count());
  }
  mixture = Mixture::listed(std::move(weights));
  // Half of the samples go evenly, and half to where the damage is.
  const double even = 1 / static_cast<double>(classes.size());
  for (double& share : shares_) share = (even + (expected > 0 ? share / expected : even)) / 2;
}

engine::Settings Ensemble::share(const engine::Settings& settings, std::size_t scenario) const {
  if (scenarios.size() == 1) return settings;
  engine::Settings own = share_of(settings, scenario, shares_[scenario]);
  // Then Σ weight² error² is at most the tolerance's square. Evidence changes the weights.
  if (own.tolerance && scenarios.front().study.evidence.empty())
    *own.tolerance /= std::sqrt(mixture.weight(scenario));
  return own;
}

SolvedEnsemble solve_ensemble(const Ensemble& ensemble, const engine::Settings& settings,
                              const FireSolver& solver) {
  const std::size_t count = ensemble.scenarios.size();
  const engine::Stopwatch stopwatch(count > 1 ? settings.timings : nullptr, &engine::Timings::solve);
  SolvedEnsemble solved{std::vector<FireSpread>(count), ensemble.mixture};
  std::vector<ResilienceCurve> curves(count);
  std::vector<const ResilienceCurve*> curve_parts(count);
  std::vector<const FireSpread*> fire_parts(count);
  std::vector<double> likelihoods(count, -HUGE_VAL);  // These are logarithms until the largest is known.
  std::vector<double> errors(count);
  for (std::size_t i = 0; i < count; ++i) {
    const engine::Stage stage(i, count);
    if (count > 1) engine::report_progress("Following the fires", 0);
    if (ensemble.mixture.weight(i) == 0) continue;
    try {
      solved.fires[i] = solver(ensemble.scenarios[i], ensemble.share(settings, i));
    } catch (const ImpossibleEvidence&) {
      if (i + 1 == count && std::isinf(std::ranges::max(likelihoods))) throw;
      continue;
    }
    const FireSpread& fire = *(fire_parts[i] = &solved.fires[i]);
    curves[i] = {"", fire.method(), fire.loss(ensemble.scenarios[i]), fire.standard_error, fire.mean_error};
    curve_parts[i] = &curves[i];
    likelihoods[i] = fire.log_evidence;
    if (fire.histories > 0) errors[i] = 1 / std::sqrt(fire.effective_histories);
  }
  double log_evidence = 0;
  if (!ensemble.scenarios.front().study.evidence.empty()) {
    const double top = std::ranges::max(likelihoods);
    double total = 0;
    for (std::size_t i = 0; i < count; ++i)
      total += ensemble.mixture.weight(i) * (likelihoods[i] = std::exp(likelihoods[i] - top));
    log_evidence = top + std::log(total);
    solved.mixture = ensemble.mixture.given(likelihoods, errors);
  }
  solved.curve = mean_curve(curve_parts, solved.mixture);
  solved.mean = mean_fire(fire_parts, solved.mixture, solved.curve);
  solved.mean.log_evidence = log_evidence;
  return solved;
}

FireSpread mean_fire(const std::vector<const FireSpread*>& parts, const Mixture& mixture,
                     const ResilienceCurve& curve) {
  if (parts.size() == 1) return *parts.front();
  FireSpread mean{mixture.tables([&](std::size_t i) -> auto& { return parts[i]->burning; }),
                  mixture.tables([&](std::size_t i) -> auto& { return parts[i]->damaged; }),
                  mixture.lists([&](std::size_t i) -> auto& { return parts[i]->origin; }),
                  curve.standard_error, curve.mean_error};
  for (std::vector<double>& burning : mean.burning) {
    for (double& probability : burning) probability = std::min(probability, 1.0);
  }
  std::vector<char> listed(mean.burning.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (mixture.weight(i) == 0) continue;
    mean.histories += parts[i]->histories;
    mean.effective_histories += parts[i]->effective_histories;
    mean.entries += parts[i]->entries;
    mean.undrawn_bound += mixture.weight(i) * parts[i]->undrawn_bound;
    for (const std::size_t u : parts[i]->undrawn) {
      if (mean.burning[u].back() == 0 && std::exchange(listed[u], 1) == 0) mean.undrawn.push_back(u);
    }
    if (mean.why_sampled.empty()) mean.why_sampled = parts[i]->why_sampled;
  }
  if (mean.histories > 0) mean.standard_error.resize(curve.loss.size());
  return mean;
}

MergedClasses affordable_classes(const Plant& plant, const std::vector<EventClass>& classes,
                                 const engine::Settings& settings) {
  // These are numbers of classes. What merging loses is estimated in `MergedClasses::error`.
  constexpr std::size_t kFewest = 12;   // This is also the number for each draw of uncertain numbers.
  constexpr std::size_t kSampled = 64;  // They share one run's histories, so more would leave each too few.
  constexpr double kMostExact = 512;  // Each needs an exact solution, so their number follows from its work.
  constexpr double kWork = 2 * kNanosecondsPerSecond;  // for all exact solutions of one configuration
  if (classes.size() <= kFewest || settings.effort < 1) return merge_classes(classes, kFewest);
  if (settings.method == engine::Method::kSample || plant.resilience->model == EscalationModel::kContinuous)
    return merge_classes(classes, kSampled);
  Scenario trial =
      make_scenario(plant, merge_classes(classes, 1).classes.front().units, plant.without_barriers());
  trial.study.evidence.clear();
  try {
    const engine::Stage stage = engine::Stage::silent();
    const double work = exact_work(trial, solve_ignition_times(trial, settings));
    return merge_classes(classes,
                         std::max(kFewest, static_cast<std::size_t>(std::min(kWork / work, kMostExact))));
  } catch (const TooLarge&) {
    return merge_classes(classes, kSampled);
  }
}

}  // namespace natech::models
