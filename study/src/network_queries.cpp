#include "network_queries.hpp"

#include <algorithm>

#include "fault_trees.hpp"
#include "natech/engine/control.hpp"
#include "natech/io/exchange.hpp"
#include "natech/models/uncertainty/network_propagation.hpp"
#include "prediction.hpp"
#include "sampling_notes.hpp"
#include "uncertainty_notes.hpp"
#include "variants.hpp"

namespace natech::study {
namespace {

constexpr double kRoundingOfResilience = 1e-9;

/// A baseline that is a number stays as it is, whatever is observed or changed.
void warn_of_fixed_baseline(Job& job, const models::NetworkStudy& study,
                            const models::NetworkAssessment& result) {
  const double* baseline = std::get_if<double>(&study.baseline);
  if (!baseline || !result.resilience) return;
  const bool below = std::ranges::any_of(result.resilience->curves, [](const models::ResilienceCurve& curve) {
    return curve.resilience[curve.lowest] < -kRoundingOfResilience && curve.method == engine::Method::kExact;
  });
  if (!below && job.options.query.evidence.empty() && job.options.query.interventions.empty()) return;
  job.warn(fmt::format(
      "resilience is measured against a fixed baseline of {}, which {}; let resilience.baseline name a "
      "configuration, or compare mean_performance",
      rounded_text(*baseline),
      below ? "the performance falls below"
            : fmt::format("does not follow {} or {}", job.names().evidence, job.names().intervention)));
}

/// The range of a formula shows only in its answers. That of `losses` is checked when they are read.
void warn_of_losses_out_of_range(Job& job, const models::NetworkStudy& study,
                                 const models::NetworkAssessment& result) {
  for (std::size_t c = 0; result.resilience && c < study.configurations.size(); ++c) {
    const models::Pricing& pricing = *study.configurations[c].pricing;
    const models::ResilienceCurve& curve = result.resilience->curves[c];
    for (std::size_t t = 0; !pricing.loss.empty() && t < curve.loss.size(); ++t) {
      const double share = curve.loss[t];
      if (std::abs(share - std::clamp(share, 0.0, 1.0)) <= kRoundingOfResilience) continue;
      return job.warn(
          fmt::format("with '{}', the expected loss at {} {} is {}, which is not between 0 and the total "
                      "value of {}; check "
                      "resilience.loss and resilience.total_value",
                      curve.name, rounded_text(result.resilience->time[t]), result.resilience->unit,
                      rounded_text(share * pricing.total_value), rounded_text(pricing.total_value)));
    }
  }
}

}  // namespace

void refuse_plant() {
  throw InputError("this is a plant; use natech run, or make a network of it with natech convert");
}

void NetworkQueries::load(models::NetworkStudy study, const std::optional<std::string>& only) {
  const auto seed = study.base.physics ? std::optional(study.base.physics->seed) : std::nullopt;
  const bool has_configurations = !study.configurations.empty();
  if (only) keep_only(study, *only);  // the one step that can refuse, so it comes before any change
  file_seed_ = seed;
  has_configurations_ = has_configurations;
  study_ = std::move(study);
  shared_ = nullptr;
  while (kept_.size() > variant_count(study_)) kept_.pop_back();
  while (kept_.size() < variant_count(study_))
    kept_.push_back({Solver(keeps_trees_), FewCases(keeps_trees_)});
  for (std::size_t v = 0; v < kept_.size(); ++v) {
    const models::Variant& variant = variant_of(study_, v);
    Kept& kept = kept_[v];
    kept.solver.mark_changed();
    kept.few_cases.load(variant.network);
    kept.reader.emplace(variant.network);
    kept.query = variant.query;
    kept.query.targets.clear();  // each call names its own
    kept.declared = variant.physics ? variant.network : engine::Network();
    kept.physics = variant.physics;
    kept.tables = nullptr;
  }
}

void NetworkQueries::settle_tables(const engine::Settings& settings, models::Variant& variant, Kept& kept) {
  const engine::Stage stage = engine::Stage::silent();
  const engine::Stopwatch stopwatch(settings.timings, &engine::Timings::compile);
  learn::Physics physics = models::with_settings(*kept.physics, settings);
  physics.interventions = variant.query.interventions;
  std::shared_ptr<SimulatedPhysics> tables = simulations_->find(kept.declared, physics);
  if (tables == kept.tables) return;
  tables->apply(variant);
  variant.physics = std::move(physics);
  kept.tables = std::move(tables);
  kept.solver.mark_changed();
  kept.few_cases.load(variant.network);
  shared_ = nullptr;
}

void NetworkQueries::add_evidence_file(Job& job) {
  if (study_.base.network.dynamic() || has_configurations_) {
    throw InputError(fmt::format("{} suits a network without slices or configurations; use {}",
                                 job.names().evidence_file, job.names().evidence));
  }
  std::ranges::move(io::read_uai_evidence(job.reading.open(job.options.evidence_file), study_.base.network),
                    std::back_inserter(study_.base.query.evidence));
}

void NetworkQueries::prepare(Job& job) {
  for (std::size_t v = 0; v < kept_.size(); ++v) {
    models::Variant& variant = variant_of(study_, v);
    variant.query = kept_[v].query;
    kept_[v].reader->read(job.reading, job.options.query, variant);
  }
  job.reading.check();
  if (job.settings.tolerance) {
    throw InputError(fmt::format("{} is for the fires of a plant; for a network, use {}",
                                 job.names().tolerance, job.names().samples));
  }
  for (std::size_t v = 0; v < kept_.size(); ++v) {
    if (kept_[v].physics) settle_tables(job.settings, variant_of(study_, v), kept_[v]);
  }
  if (!job.settings.seed) job.settings.seed = file_seed_;
  if (!job.options.evidence_file.empty()) add_evidence_file(job);
  if (!shared_) shared_ = std::make_shared<const models::NetworkStudy>(study_);
  job.show_warnings();
}

models::KeepTables NetworkQueries::keep_tables(std::size_t variant) const {
  return [this, variant](models::Variant& changed) { return kept_[variant].tables->lend_tables(changed); };
}

models::NetworkAssessment NetworkQueries::solve(Job& job) {
  const auto infer_one = [&](std::size_t number, const models::Variant& variant) {
    return kept_[number].solver.infer(variant.network, variant.query, job.settings);
  };
  if (!study_.is_uncertain()) return assess(study_, infer_one);
  std::vector<models::KeepTables> keepers(kept_.size());
  for (std::size_t v = 0; v < keepers.size(); ++v) keepers[v] = keep_tables(v);
  return assess_uncertain(study_, infer_one, keepers, job.settings);
}

NetworkResult NetworkQueries::answer(Job& job, bool examines_physics) {
  prepare(job);
  const models::Variant& base = study_.base;
  std::optional<io::StateReference> reference;
  if (!job.options.sensitivity.empty())
    reference = io::read_state_reference(base, job.names().sensitivity, job.options.sensitivity);
  engine::TreeAnalysis tree = examine_tree(job, study_);
  const bool answered = tree.posterior && study_.configurations.empty() && !base.simulation &&
                        base.expected.empty() && !study_.is_uncertain();
  models::NetworkAssessment result = answered ? models::NetworkAssessment{*tree.posterior} : solve(job);
  if (examines_physics && base.physics) kept_.front().tables->examine(base, job.settings, result);
  if (reference) {
    engine::Query query = base.query;
    query.expectations.clear();
    result.sensitivity = sensitivity(base.network, std::move(query), reference->node, reference->slice,
                                     reference->state, job.settings);
    result.constant_sensitivities =
        constant_sensitivities(base, *result.sensitivity, keep_tables(0), job.settings);
  }
  result.top_events = std::move(tree.tops);
  note_sampling(job, study_, result);
  if (result.uncertainty) note_uncertainty(job, study_, result);
  // This check asks the networks at their means, so the evidence must be possible there.
  const bool is_possible = !result.uncertainty || result.uncertainty->at_means;
  for (std::size_t v = 0; is_possible && v < kept_.size(); ++v)
    kept_[v].few_cases.warn(job, variant_of(study_, v));
  warn_of_fixed_baseline(job, study_, result);
  warn_of_losses_out_of_range(job, study_, result);
  return {shared_, take_queries(study_), std::move(result)};
}

NetworkResult NetworkQueries::infer(Job& job) {
  return answer(job, false);
}

NetworkResult NetworkQueries::run(Job& job) {
  return answer(job, true);
}

io::Prediction NetworkQueries::predict(Job& job, const CaseTable& cases, const std::string& target) {
  prepare(job);
  Kept& kept = kept_.front();
  kept.few_cases.note_unchecked(job);
  warn_of_constants_at_means(job, study_.base, "predictions");
  return predict_cases(job, study_.base, kept.solver.compiled(study_.base.network), cases, target);
}

}  // namespace natech::study
