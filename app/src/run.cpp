#include <algorithm>

#include "commands.hpp"
#include "fault_trees.hpp"
#include "few_cases.hpp"
#include "models.hpp"
#include "natech/base/text.hpp"
#include "natech/report/report.hpp"
#include "plant_study.hpp"
#include "sampling_notes.hpp"

namespace natech::app {
namespace {

/// A baseline that is a number stays as it is, whatever is observed or changed.
void warn_of_fixed_baseline(Job& job, const models::NetworkStudy& study,
                            const models::NetworkAssessment& result) {
  const double* baseline = std::get_if<double>(&study.baseline);
  if (!baseline || !result.resilience) return;
  const bool below = std::ranges::any_of(result.resilience->curves, [](const models::ResilienceCurve& curve) {
    return curve.resilience[curve.lowest] < -1e-9 && curve.method == engine::Method::kExact;
  });
  if (!below && job.request.evidence.empty() && job.request.interventions.empty()) return;
  job.warn(fmt::format(
      "resilience is measured against a fixed baseline of {}, which {}; let resilience.baseline name a "
      "configuration, or compare mean_performance",
      rounded_text(*baseline), below ? "the performance falls below" : "does not follow -e or --do"));
}

void answer(Job& job, models::NetworkStudy& study) {
  std::optional<io::StateReference> reference;
  if (!job.request.sensitivity.empty())
    reference = io::read_state_reference(study.base, "--sensitivity", job.request.sensitivity);
  engine::TreeAnalysis tree = examine_tree(job, study);
  const bool answered = tree.posterior && study.configurations.empty() && !study.base.simulation;
  models::NetworkAssessment result =
      answered ? models::NetworkAssessment{*tree.posterior} : assess(study, job.settings);
  if (job.request.command == "run") examine_physics(study.base, job.settings, result);
  if (reference) {
    result.sensitivity = sensitivity(study.base.network, study.base.query, reference->node, reference->slice,
                                     reference->state, job.settings);
  }
  result.top_events = std::move(tree.tops);
  note_sampling(job, study, result);
  warn_of_few_cases(job, study);
  warn_of_fixed_baseline(job, study, result);
  job.deliver({[&](const auto& provenance) { return network_json(study, result, provenance); },
               [&] { return report::network_summary(study, result); },
               [&](const auto& provenance) { return report::network_report(study, result, provenance); }});
}

void answer(Job& job, const models::Plant& plant) {
  const Request& request = job.request;
  if (!request.interventions.empty() || !request.targets.empty() || request.slices > 0 || request.filter ||
      request.mpe || !request.sensitivity.empty() || !request.evidence_file.empty() || request.importance ||
      request.cut_sets > 0) {
    throw InputError(
        "this is a plant, and these options query a network; make one of it with natech convert");
  }
  const PlantResult study = study_plant(job, plant);
  const models::Assessment& result = study.assessment;
  const io::Uncertainty* uncertainty = study.uncertainty ? &*study.uncertainty : nullptr;
  note_sampling(job, plant, result);
  job.deliver(
      {[&](const auto& provenance) { return plant_json(plant, result, uncertainty, provenance); },
       [&] { return report::plant_summary(plant, result, uncertainty); },
       [&](const auto& provenance) { return report::plant_report(plant, result, uncertainty, provenance); }});
}

models::NetworkStudy load_network(Job& job) {
  Model model = load_model(job);
  if (std::holds_alternative<models::Plant>(model))
    throw InputError("this is a plant; use natech run, or make a network of it with natech convert");
  models::NetworkStudy study = as_network(job, std::move(model));
  study.configurations.clear();
  return study;
}

}  // namespace

void run(Job& job) {
  Model model = load_model(job);
  std::visit([&](auto& loaded) { answer(job, loaded); }, model);
}

void infer(Job& job) {
  models::NetworkStudy study = load_network(job);
  answer(job, study);
}

void sample(Job& job) {
  const models::NetworkStudy study = load_network(job);
  if (!study.base.query.evidence.empty()) job.note("cases are drawn without the file's evidence");
  io::write_cases(study.base, job.settings.samples.value_or(1000), job.settings.seed_or(),
                  job.console.output);
}

void check(Job& job) {
  const Model model = load_model(job, {.slices_needed = false});
  const auto* plant = std::get_if<models::Plant>(&model);
  const std::string_view kind = plant ? "plant" : "network";
  const std::string contents =
      plant ? enumerate({counted(plant->units.size(), "unit"), counted(plant->barriers.size(), "barrier"),
                         counted(plant->configurations.size(), "configuration")})
            : counted(std::get<models::NetworkStudy>(model).base.network.nodes.size(), "node");
  job.deliver({[&](const auto& provenance) { return check_json(kind, provenance); },
               [&] { return fmt::format("{}: a valid {}, with {}\n", job.request.file, kind, contents); }});
}

}  // namespace natech::app
