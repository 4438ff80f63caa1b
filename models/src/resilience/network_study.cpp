#include "natech/models/resilience/network_study.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "natech/engine/control.hpp"

namespace natech::models {
namespace {

void add_costs(Variant& variant) {
  engine::Query& query = variant.query;
  query.costs.clear();
  for (const engine::NodeId target : query.targets)
    query.costs.emplace_back(variant.network.nodes[target].states.size());
  for (const auto& [node, losses] : variant.pricing->losses) {
    const std::size_t place =
        std::find(query.targets.begin(), query.targets.end(), node) - query.targets.begin();
    if (place == query.targets.size()) {
      query.targets.push_back(node);
      query.costs.emplace_back(losses.size());
    }
    for (std::size_t s = 0; s < losses.size(); ++s)
      query.costs[place][s] = losses[s] / variant.pricing->total_value;
  }
}

ResilienceCurve loss_curve(const Variant& variant, const engine::Posterior& posterior) {
  ResilienceCurve curve{variant.name, posterior.method, std::vector<double>(variant.query.slices)};
  for (std::size_t i = 0; i < posterior.marginals.size(); ++i) {
    const std::vector<double>& costs = variant.query.costs[i];
    for (std::size_t at = 0; at < posterior.marginals[i].size(); ++at) {
      curve.loss[at / costs.size()] += posterior.marginals[i][at] * costs[at % costs.size()];
    }
  }
  if (!posterior.sampling) return curve;
  curve.standard_error = posterior.sampling->cost_errors;
  curve.mean_error = trapezoid_mean(curve.standard_error);  // at most: as if all slices erred together
  return curve;
}

Figure baseline_loss(const NetworkStudy& study, const std::vector<ResilienceCurve>& curves) {
  if (const double* performance = std::get_if<double>(&study.baseline)) return {1 - *performance};
  const std::size_t* named = std::get_if<std::size_t>(&study.baseline);
  Figure largest;
  for (std::size_t c = 0; c < curves.size(); ++c) {
    const Figure peak = curves[c].peak_loss();
    if ((!named || *named == c) && peak.value > largest.value) largest = peak;
  }
  return largest;
}

}  // namespace

learn::Physics with_settings(learn::Physics physics, const engine::Settings& settings) {
  physics.samples = settings.samples.value_or(physics.samples);
  physics.seed = settings.seed_or(physics.seed);
  return physics;
}

void simulate_physics(NetworkStudy& study, const engine::Settings& settings) {
  const engine::Stopwatch stopwatch(settings.timings, &engine::Timings::compile);
  const auto simulate = [&](Variant& variant) {
    if (!variant.physics) return;
    variant.physics = with_settings(*variant.physics, settings);
    variant.simulation = learn_tables(variant.network, *variant.physics);
  };
  simulate(study.base);
  std::for_each(study.configurations.begin(), study.configurations.end(), simulate);
}

void examine_physics(const Variant& variant, const engine::Settings& settings, NetworkAssessment& result) {
  if (!variant.physics) return;
  const engine::Stopwatch stopwatch(settings.timings, &engine::Timings::solve);
  result.validations = validate_physics(variant.network, *variant.physics, settings);
  result.fragility_curves = fragility_curves(variant.network, *variant.physics, result.modes);
}

NetworkAssessment assess(NetworkStudy& study, const engine::Settings& settings) {
  return assess(study, [&](std::size_t, const Variant& variant) {
    return infer(variant.network, variant.query, settings);
  });
}

NetworkAssessment assess(NetworkStudy& study, const VariantSolver& solve) {
  engine::Stages in_stage(1 + study.configurations.size());
  NetworkAssessment result{in_stage([&] { return solve(0, study.base); })};
  if (const auto& simulation = study.base.simulation) {
    result.learning = simulation->learning;
    result.modes = simulation->modes;
  }
  std::vector<ResilienceCurve> curves;
  for (Variant& variant : study.configurations) {
    if (variant.pricing) add_costs(variant);
    try {
      result.configurations.push_back(
          in_stage([&] { return solve(1 + result.configurations.size(), variant); }));
    } catch (const InputError& error) {
      throw InputError(fmt::format("in configuration '{}': {}", variant.name, error.what()));
    }
    if (variant.pricing) curves.push_back(loss_curve(variant, result.configurations.back()));
  }
  if (curves.empty()) return result;
  const Figure baseline = baseline_loss(study, curves);
  result.resilience = score_resilience(std::move(curves), study.base.pricing->step, baseline);
  return result;
}

}  // namespace natech::models
