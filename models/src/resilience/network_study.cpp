#include "natech/models/resilience/network_study.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "natech/engine/control.hpp"

namespace natech::models {
namespace {

/// The share of the total value that is lost: `formula`, if there is one, and the losses by state.
engine::Expectation lost_share(const Pricing& pricing, const engine::Expectation* formula) {
  using formula::Operation;
  engine::Expectation share = formula ? *formula : engine::Expectation{.name = "the loss"};
  const std::size_t slice_input = share.reads.size();
  const auto program = std::make_shared<formula::Program>();
  formula::Slot sum = program->constant(0);
  for (const auto& [node, losses] : pricing.losses) {
    const std::size_t input = std::ranges::find(share.reads, engine::Parent{node}) - share.reads.begin();
    if (input == share.reads.size()) share.reads.push_back({node});
    sum = program->apply(Operation::kAdd, sum, program->lookup(program->input(input), losses));
  }
  if (formula) {
    const auto move_slice = [&](const formula::Program::Step& step) -> std::optional<formula::Slot> {
      if (step.operation != Operation::kInput || step.index != slice_input) return std::nullopt;
      return program->input(share.reads.size());
    };
    program->append(*formula->program, std::span(&share.result, 1), move_slice);
    sum = program->apply(Operation::kAdd, sum, share.result);
  }
  share.result = program->apply(Operation::kDivide, sum, program->constant(pricing.total_value));
  program->finish();
  share.program = program;
  return share;
}

/// Whether the two are one network under one query. A copy of a file's spec would count as another.
bool is_twin(const Variant& a, const Variant& b) {
  const auto same = [](const engine::Observation& x, const engine::Observation& y) {
    return x.node == y.node && x.slice == y.slice && x.likelihood == y.likelihood;
  };
  return a.spec && a.spec == b.spec && a.replaced_constants == b.replaced_constants &&
         a.query.interventions == b.query.interventions && a.query.slices == b.query.slices &&
         std::ranges::equal(a.query.evidence, b.query.evidence, same);
}

/// Without the loss and the priced nodes, which only a configuration asks for.
engine::Posterior as_answer_of(const Variant& base, engine::Posterior posterior) {
  const std::size_t values = base.expected.size() * base.time_points();
  posterior.marginals.resize(base.query.targets.size());
  posterior.expected.resize(values);
  if (posterior.sampling) {
    posterior.sampling->errors.resize(base.query.targets.size());
    posterior.sampling->expected_errors.resize(values);
  }
  return posterior;
}

void add_priced_targets(Variant& variant) {
  std::vector<engine::NodeId>& targets = variant.query.targets;
  for (const auto& priced : variant.pricing->losses) {
    if (std::ranges::find(targets, priced.first) == targets.end()) targets.push_back(priced.first);
  }
}

}  // namespace

void ask_expectations(Variant& variant, bool with_loss) {
  std::vector<engine::Expectation>& asked = variant.query.expectations;
  asked.clear();
  for (const auto& named : variant.expected) std::ranges::copy(named.second, std::back_inserter(asked));
  if (!with_loss || !variant.pricing) return;
  const Pricing& pricing = *variant.pricing;
  for (std::size_t k = 0; k < (variant.network.dynamic() ? 1 : variant.time_points()); ++k)
    asked.push_back(lost_share(pricing, pricing.loss.empty() ? nullptr : &pricing.loss[k]));
}

std::optional<std::size_t> twin_of_base(const NetworkStudy& study) {
  for (std::size_t c = 0; c < study.configurations.size(); ++c) {
    if (is_twin(study.base, study.configurations[c])) return c;
  }
  return std::nullopt;
}

ResilienceCurve loss_curve(const Variant& variant, const engine::Posterior& posterior) {
  const std::size_t last = variant.expected.size();
  ResilienceCurve curve{variant.name, posterior.method, variant.series(posterior.expected, last)};
  if (!posterior.sampling) return curve;
  curve.standard_error = variant.series(posterior.sampling->expected_errors, last);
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
  ask_expectations(study.base, false);
  for (Variant& variant : study.configurations) {
    if (variant.pricing) add_priced_targets(variant);
    ask_expectations(variant, true);
  }
  const std::optional<std::size_t> twin = twin_of_base(study);
  engine::Stages in_stage(study.configurations.size() + (twin ? 0 : 1));
  const auto answer = [&](std::size_t c) {
    return in_stage([&] { return solve(1 + c, study.configurations[c]); });
  };
  NetworkAssessment result{.configurations = std::vector<engine::Posterior>(study.configurations.size())};
  result.posterior = twin ? as_answer_of(study.base, result.configurations[*twin] = answer(*twin))
                          : in_stage([&] { return solve(0, study.base); });
  if (const auto& simulation = study.base.simulation) {
    result.learning = simulation->learning;
    result.modes = simulation->modes;
  }
  std::vector<ResilienceCurve> curves;
  for (std::size_t c = 0; c < study.configurations.size(); ++c) {
    const Variant& variant = study.configurations[c];
    const auto named = [&](const InputError& error) {
      return fmt::format("in configuration '{}': {}", variant.name, error.what());
    };
    try {
      if (c != twin) result.configurations[c] = answer(c);
    } catch (const engine::ImpossibleEvidence& error) {
      throw engine::ImpossibleEvidence(named(error));
    } catch (const InputError& error) {
      throw InputError(named(error));
    }
    if (variant.pricing) curves.push_back(loss_curve(variant, result.configurations[c]));
  }
  if (curves.empty()) return result;
  const Figure baseline = baseline_loss(study, curves);
  result.resilience = score_resilience(std::move(curves), study.base.pricing->step, baseline);
  if (const auto& time = study.base.network.time) result.resilience->unit = time->unit;
  return result;
}

}  // namespace natech::models
