#include <algorithm>
#include <map>
#include <utility>

#include "model_file.hpp"
#include "natech/io/exchange.hpp"
#include "natech/models/domino/sliced_network.hpp"
#include "natech/study/jobs.hpp"
#include "variants.hpp"

namespace natech::study {
namespace {

/// The most states of the node that stands for what a plant's units share.
constexpr std::size_t kSiteStates = 32;

models::NetworkStudy plant_network(Job& job, const LoadedPlant& loaded, models::Plant plant) {
  if (!plant.resilience)
    throw InputError("a plant becomes a dynamic network through its time steps; add a 'resilience' section");
  if (plant.resilience->model == models::EscalationModel::kContinuous)
    throw InputError(fmt::format("the continuous model has no time slices; add {} resilience.model=stepwise",
                                 job.names().set));
  const auto bare = std::ranges::find_if(plant.configurations, &models::Configuration::bare);
  models::Configuration baseline = bare == plant.configurations.end() ? plant.without_barriers() : *bare;
  if (!job.options.configuration.empty())
    plant.configurations = {
        plant.configurations[find_configuration(plant.configurations, job.options.configuration)]};
  if (std::ranges::none_of(plant.configurations, &models::Configuration::bare)) {
    while (std::ranges::count(plant.configurations, baseline.name, &models::Configuration::name) > 0)
      baseline.name += "_";
    plant.configurations.push_back(baseline);
  }
  if (const auto uncertain = loaded.uncertain(job.settings)) {
    const models::PlantDraws& draws = uncertain->draws;
    plant.hazard.uncertain = draws.plant(0).hazard.uncertain;
    if (draws.mixture.size() > 1)
      job.warn(fmt::format(
          "the network has the uncertain numbers at their means, so its curves are not the plant's mean "
          "ones; give numbers with {}",
          job.names().set));
  }
  const models::MergedClasses merged =
      merge_classes(assess_damage(plant, job.settings).design_event, kSiteStates);
  if (merged.error > 0)
    job.note(
        fmt::format("what the units share was merged into {} states of 'Site', which may move the losses by "
                    "{:.1g} of their values",
                    merged.classes.size(), merged.error));
  models::NetworkStudy study = sliced_network(plant, merged.classes);
  study.baseline =
      static_cast<std::size_t>(std::ranges::find_if(plant.configurations, &models::Configuration::bare) -
                               plant.configurations.begin());
  return study;
}

/// The configuration whose lowest performance is the baseline, if that is not a number.
std::optional<std::size_t> baseline_configuration(models::NetworkStudy study,
                                                  const engine::Settings& settings) {
  if (const auto* named = std::get_if<std::size_t>(&study.baseline)) return *named;
  if (std::holds_alternative<double>(study.baseline)) return std::nullopt;
  const std::vector<models::ResilienceCurve> curves = assess(study, settings).resilience->curves;
  return std::ranges::max_element(curves, {}, [](const auto& curve) { return curve.loss[curve.lowest]; }) -
         curves.begin();
}

/// That configuration becomes the base, and the others go unless one is the baseline.
void choose_configuration(const Job& job, models::NetworkStudy& study, const std::string& name) {
  if (name.empty()) return;
  const std::size_t chosen = find_configuration(study.configurations, name);
  std::vector<models::Variant> kept{study.configurations[chosen]};
  if (study.base.pricing) {
    // The baseline stays a configuration, so that it follows later evidence and changes.
    const std::optional<std::size_t> baseline = baseline_configuration(study, job.settings);
    if (baseline && baseline != chosen) kept.push_back(study.configurations[*baseline]);
    if (baseline) study.baseline = kept.size() - 1;
  }
  kept.front().network.name = study.base.network.name;
  study.base = kept.front();
  study.configurations = std::move(kept);
  if (!study.base.pricing) study.configurations.clear();
}

models::NetworkStudy read_as_network(CompiledModel& model, Job& job, const std::string& output) {
  Spec spec = model.file().read(job, {.slices_needed = false});
  std::string name = job.options.configuration;
  models::NetworkStudy study;
  if (const auto* loaded = std::get_if<LoadedPlant>(&spec)) {
    models::Plant plant = loaded->plant(job);
    job.show_warnings();
    if (name.empty() && plant.configurations.size() == 1) name = plant.configurations.front().name;
    if (name.empty() && io::exchange_format(output)) {
      throw InputError(
          fmt::format("{} cannot hold the plant's configurations; choose one with {}, or write YAML", output,
                      job.names().configuration));
    }
    study = plant_network(job, *loaded, std::move(plant));
  } else {
    study = std::get<models::NetworkStudy>(std::move(spec));
    job.show_warnings();
    simulate(job, study, job.settings);
  }
  choose_configuration(job, study, name);
  return study;
}

/// What the network's results are formulas of goes into its spec, as in a file that is already unrolled.
void unroll(models::Variant& variant, std::size_t slices) {
  engine::Network& network = variant.network;
  variant.spec = io::written_results(variant);
  if (!network.time && (variant.pricing || !variant.expected.empty()))
    network.time = engine::TimeAxis{"min", variant.pricing ? variant.pricing->step : 1};
  engine::Unrolled unrolled = unroll(network, slices);
  for (engine::Observation& observation : variant.query.evidence) {
    observation.node = unrolled.ids[std::exchange(observation.slice, 0)][observation.node];
  }
  std::vector<engine::Intervention> forced;
  std::map<engine::NodeId, std::size_t> places;  // in `forced`
  for (const engine::Intervention& intervention : variant.query.interventions) {
    for (std::size_t t = intervention.slices.first; t < slices && intervention.slices.contains(t); ++t) {
      const engine::NodeId node = unrolled.ids[t][intervention.node];
      const auto [place, added] = places.emplace(node, forced.size());
      if (added) forced.emplace_back();
      forced[place->second] = {node, intervention.state, intervention.distribution};
    }
  }
  variant.query.interventions = std::move(forced);
  network = std::move(unrolled.network);
  network.slices = network.time ? slices : 0;
}

}  // namespace

models::NetworkStudy convert(CompiledModel& model, Job& job, const std::string& output) {
  models::NetworkStudy study = read_as_network(model, job, output);
  const std::size_t slices = job.options.query.slices;
  if (slices > 0 && study.base.network.dynamic()) {
    if (!study.base.network.time && !study.base.pricing && !study.base.expected.empty())
      job.note("an unrolled network needs 'time' for its 'expected', so the slices were made 1 min apart");
    for (std::size_t v = 0; v < variant_count(study); ++v) unroll(variant_of(study, v), slices);
  }
  const auto settle = [](models::Variant& variant) {
    variant.network = intervene(std::move(variant.network), std::exchange(variant.query.interventions, {}));
  };
  if (!study.base.query.interventions.empty())
    std::for_each(study.configurations.begin(), study.configurations.end(), settle);
  settle(study.base);
  return study;
}

}  // namespace natech::study
