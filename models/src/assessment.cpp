#include "natech/models/assessment.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "natech/engine/control.hpp"
#include "natech/models/domino/ensemble.hpp"
#include "natech/models/domino/fire_spread.hpp"
#include "natech/models/uncertainty/means.hpp"

namespace natech::models {
namespace {

using engine::Stage;

SolvedEnsemble solve_fires(const Ensemble& ensemble, const engine::Settings& settings) {
  return solve_ensemble(ensemble, settings, solve_fire);
}

/// Each unit's probability over all classes rises by its error. The units' sampled probabilities share their
/// draws, so their errors are taken to move together.
std::vector<EventClass> raised_by(std::vector<EventClass> classes, const std::vector<double>& errors) {
  for (std::size_t u = 0; u < errors.size(); ++u) {
    double spared = 0;
    for (const EventClass& one : classes) spared += one.probability * one.units[u].no;
    if (errors[u] == 0 || spared == 0) continue;
    for (EventClass& one : classes) {
      const double more = one.units[u].no * std::min(1.0, errors[u] / spared);
      one.units[u] = {one.units[u].yes + more, one.units[u].no - more};
    }
  }
  return classes;
}

/// Solves `raised` on the same histories as `main`, so that only the change shows.
void add_damage_error(const Ensemble& raised, const SolvedEnsemble& main, const engine::Settings& settings,
                      ResilienceCurve& curve) {
  const auto alike = [&](const Scenario& scenario, engine::Settings own) {
    if (const std::size_t histories = main.fires[&scenario - raised.scenarios.data()].histories) {
      own.method = engine::Method::kSample;
      own.samples = histories;
      own.tolerance.reset();
    }
    return solve_fire(scenario, own);
  };
  const std::vector<double> loss = solve_ensemble(raised, settings, alike).curve.loss;
  curve.method = engine::Method::kSample;
  curve.standard_error.resize(loss.size());
  for (std::size_t t = 0; t < loss.size(); ++t) {
    curve.damage_error[t] = std::abs(loss[t] - curve.loss[t]);
    curve.standard_error[t] = std::hypot(curve.standard_error[t], curve.damage_error[t]);
  }
  curve.mean_error = std::hypot(curve.mean_error, trapezoid_mean(curve.damage_error));
}

/// Says which observations clash, as far as that can be found exactly.
[[noreturn]] void refuse_evidence(const Plant& plant, Ensemble ensemble, const std::string& configuration,
                                  const ImpossibleEvidence& error, engine::Settings settings) {
  std::vector<FireObservation> evidence = plant.resilience->evidence;
  settings.method = engine::Method::kExact;
  const auto impossible = [&] {
    for (Scenario& scenario : ensemble.scenarios) scenario.study.evidence = evidence;
    try {
      (void)solve_fires(ensemble, settings);
    } catch (const ImpossibleEvidence&) {
      return true;
    } catch (const InputError&) {  // it has no exact solution
    }
    return false;
  };
  for (std::size_t i = impossible() ? evidence.size() : 0; i-- > 0;) {
    const std::vector<FireObservation> all = evidence;
    evidence.erase(evidence.begin() + static_cast<std::ptrdiff_t>(i));
    if (!impossible()) evidence = all;
  }
  std::string seen;
  for (const FireObservation& observation : evidence) {
    seen += fmt::format("{}{}({})={}", seen.empty() ? "" : ", ", plant.units[observation.unit].name,
                        observation.time, observation.burning ? "burning" : "safe");
  }
  throw InputError(
      fmt::format("{}, {}: {}; check the units and the times", configuration, error.what(), seen));
}

SolvedEnsemble spread_of(const Plant& plant, const Ensemble& ensemble, const std::string& configuration,
                         const engine::Settings& settings) {
  try {
    return solve_fires(ensemble, settings);
  } catch (const ImpossibleEvidence& error) {
    refuse_evidence(plant, ensemble, configuration, error, settings);
  }
}

/// `analyse(scenario, its solution, its settings)` for each scenario that is possible.
template <class Analyse>
auto analyse_each(const Ensemble& ensemble, const SolvedEnsemble& solved, const engine::Settings& settings,
                  const Analyse& analyse) {
  std::vector<decltype(analyse(ensemble.scenarios[0], solved.fires[0], settings))> results(
      solved.fires.size());
  for (std::size_t i = 0; i < results.size(); ++i) {
    const Stage stage(i, results.size());
    if (solved.mixture.weight(i) > 0)
      results[i] = analyse(ensemble.scenarios[i], solved.fires[i], ensemble.share(settings, i));
  }
  return results;
}

constexpr auto kAddress = [](const auto& item) { return &item; };

Recovery recovery_of(const Plant& plant, const Ensemble& ensemble, const SolvedEnsemble& solved,
                     const engine::Settings& settings) {
  const engine::Stopwatch stopwatch(settings.timings, &engine::Timings::solve);
  const auto recoveries = analyse_each(
      ensemble, solved, settings, [&](const auto&... given) { return sample_recovery(plant, given...); });
  return mean_recovery(parts_of(recoveries, kAddress), solved.mixture);
}

void assess_resilience(const Plant& plant, const engine::Settings& settings, Assessment& result) {
  const MergedClasses merged = affordable_classes(plant, result.damage.design_event, settings);
  result.merging_error = merged.error;
  const bool sampled = result.damage.sampled();
  const std::size_t steps = 1 + (sampled ? 1 : 0) + (plant.resilience->recovery ? 1 : 0);
  engine::Stages in_stage(1 + steps * plant.configurations.size());
  const SolvedEnsemble unprotected = in_stage([&] {
    return spread_of(plant, Ensemble(plant, merged.classes, plant.without_barriers()), "without barriers",
                     settings);
  });
  std::vector<ResilienceCurve> curves;
  for (const Configuration& configuration : plant.configurations) {
    const Ensemble ensemble(plant, merged.classes, configuration);
    const SolvedEnsemble solved = in_stage([&] {
      return configuration.bare() ? unprotected
                                  : spread_of(plant, ensemble, "with '" + configuration.name + "'", settings);
    });
    result.fires.push_back(solved.mean);
    ResilienceCurve& curve = curves.emplace_back(solved.curve);
    curve.name = configuration.name;
    if (sampled) {
      const auto errors =
          parts_of(result.damage.design_chances, [](const Figure& chance) { return chance.error; });
      const Ensemble raised(plant, raised_by(merged.classes, errors), configuration);
      in_stage([&] { add_damage_error(raised, solved, settings, curve); });
    }
    if (plant.resilience->recovery)
      result.recoveries.push_back(in_stage([&] { return recovery_of(plant, ensemble, solved, settings); }));
  }
  score_plant(std::move(curves), unprotected.curve, plant.resilience->step, result);
}

std::vector<Risk> risks_with_errors(const Plant& plant, const Damage& damage,
                                    const engine::Settings& settings) {
  if (!damage.sampled()) return assess_risk(plant, damage, settings);
  Damage raised = damage;
  std::vector<double> errors;
  for (UnitDamage& unit : raised.units) {
    errors.push_back(unit.standard_error.value_or(0));
    unit.chance.yes = std::min(1.0, unit.chance.yes + errors.back());
  }
  raised.classes = raised_by(damage.classes, errors);
  engine::Stages in_stage(2);
  std::vector<Risk> risks = in_stage([&] { return assess_risk(plant, damage, settings); });
  const std::vector<Risk> shifted = in_stage([&] { return assess_risk(plant, raised, settings); });
  for (std::size_t c = 0; c < risks.size(); ++c) add_difference_as_error(shifted[c], risks[c]);
  return risks;
}

}  // namespace

Assessment assess(const Plant& plant, const engine::Settings& settings) {
  NetworkFragilities networks(settings);
  return assess(plant, networks, settings);
}

Assessment assess(const Plant& plant, NetworkFragilities& networks, const engine::Settings& settings) {
  const bool simulated =
      std::ranges::any_of(plant.units, [](const Unit& unit) { return unit.network_fragility.has_value(); });
  engine::Stages in_stage({simulated ? 1 : 0.01, plant.resilience ? 1.0 : 0, plant.risk ? 1.0 : 0});
  Assessment result{.damage = in_stage([&] {
                      return timed(settings.timings, &engine::Timings::solve,
                                   [&] { return assess_damage(plant, networks, settings.effort); });
                    })};
  for (const Barrier& barrier : plant.barriers)
    result.barriers.push_back({{barrier.degraded.pfd}, {barrier.degraded.effectiveness}});
  in_stage([&] {
    if (plant.resilience) assess_resilience(plant, settings, result);
  });
  if (plant.risk) result.risks = in_stage([&] { return risks_with_errors(plant, result.damage, settings); });
  return result;
}

void examine_fires(const Plant& plant, const engine::Settings& settings, Assessment& result) {
  if (!plant.resilience || plant.resilience->ranking_samples == std::size_t{0}) return;
  const engine::Stopwatch stopwatch(settings.timings, &engine::Timings::solve);
  const std::vector<EventClass>& all = result.damage.design_event;
  const std::vector<EventClass> classes = merge_classes(all, settings.effort < 1 ? 8 : 32).classes;
  engine::Settings own = settings;
  own.timings = nullptr;
  // Merged classes give no exact ranking, so it is sampled, and has errors. With evidence it is in any case.
  if (classes.size() < all.size() && plant.resilience->evidence.empty()) own.method = engine::Method::kSample;
  engine::Stages in_stage(2 * result.fires.size());
  for (std::size_t c = 0; c < result.fires.size(); ++c) {
    const Ensemble ensemble(plant, classes, plant.configurations[c]);
    const SolvedEnsemble solved = all.size() == 1 ? SolvedEnsemble{{result.fires[c]}} : [&] {
      const Stage stage = Stage::silent();
      return solve_fires(ensemble, own);
    }();
    const auto rankings = in_stage([&] { return analyse_each(ensemble, solved, own, rank); });
    const auto outcomes = in_stage([&] { return analyse_each(ensemble, solved, own, sample_outcomes); });
    result.rankings.push_back(mean_rankings(parts_of(rankings, kAddress), solved.mixture, result.fires[c]));
    result.outcomes.push_back(mean_outcomes(parts_of(outcomes, kAddress), solved.mixture));
  }
}

Assessment assess_fully(const Plant& plant, NetworkFragilities& networks, const engine::Settings& settings,
                        bool maps) {
  maps = maps && plant.risk && plant.risk->grid;
  engine::Stages in_stage({1, plant.resilience ? 0.7 : 0, maps ? 1.0 : 0});
  Assessment result = in_stage([&] { return assess(plant, networks, settings); });
  in_stage([&] { examine_fires(plant, settings, result); });
  if (!maps) return result;
  result.maps = in_stage([&] { return map_risk(plant, result.damage, result.risks); });
  result.maps->contours = trace_contours(*plant.risk->grid, result.maps->values);
  return result;
}

}  // namespace natech::models
