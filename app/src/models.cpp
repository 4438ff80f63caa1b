#include "models.hpp"

#include <algorithm>

#include "natech/base/text.hpp"
#include "natech/engine/control.hpp"
#include "natech/io/exchange.hpp"
#include "natech/io/plant_draws.hpp"
#include "natech/models/domino/sliced_network.hpp"

namespace natech::app {
namespace {

Model read_model(Job& job, const io::QueryOptions& options) {
  if (const auto format = io::exchange_format(job.request.file)) {
    if (!job.request.set.empty())
      throw InputError("--set changes YAML files only; convert this one to YAML first");
    const auto source = job.reading.open(job.request.file);
    if (*format == io::ExchangeFormat::kXmlBif && io::is_open_psa(*source)) {
      models::NetworkStudy study = study_of(
          job.reading, read_open_psa(job.reading, source, job.request.mission_time), {source}, options);
      study.fault_tree = true;
      return study;
    }
    return study_of(job.reading, read_exchange(job.reading, source, *format), {source}, options);
  }
  const io::Value& root = job.document = job.read_document();
  const std::vector<std::string> keys = root.key_names();
  if (root.find("nodes") || (!root.find("units") && closest("nodes", keys)))
    return read_network(job.reading, root, options);
  if (!closest("units", keys)) {
    job.reading.check();
    throw InputError(
        "neither a plant nor a network; a plant file has 'units', and a network file has 'nodes'");
  }
  return read_plant(job.reading, root, {job.settings.budget, job.request.command == "optimize"});
}

template <class Named>
std::size_t find_configuration(const std::vector<Named>& configurations, const std::string& name) {
  std::vector<std::string> names;
  names.reserve(configurations.size());
  for (const Named& configuration : configurations) names.push_back(configuration.name);
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end())
    throw InputError(fmt::format("unknown configuration '{}'; {}", name, suggestion(name, names)));
  return found - names.begin();
}

models::NetworkStudy plant_network(Job& job, models::Plant plant) {
  if (!plant.resilience)
    throw InputError("a plant becomes a dynamic network through its time steps; add a 'resilience' section");
  if (plant.resilience->model == models::EscalationModel::kContinuous)
    throw InputError("the continuous model has no time slices; add --set resilience.model=stepwise");
  const auto bare = std::ranges::find_if(plant.configurations, &models::Configuration::bare);
  models::Configuration baseline = bare == plant.configurations.end() ? plant.without_barriers() : *bare;
  if (!job.request.configuration.empty())
    plant.configurations = {configuration_named(plant, job.request.configuration)};
  if (std::ranges::none_of(plant.configurations, &models::Configuration::bare)) {
    while (std::ranges::count(plant.configurations, baseline.name, &models::Configuration::name) > 0)
      baseline.name += "_";
    plant.configurations.push_back(baseline);
  }
  if (const auto uncertain = io::read_uncertain_plant(job.document, plant, job.settings)) {
    const models::PlantDraws& draws = uncertain->draws;
    plant.hazard.uncertain = draws.plant(0).hazard.uncertain;
    if (draws.mixture.size() > 1)
      job.warn(
          "the network has the uncertain numbers at their means, so its curves are not the plant's mean "
          "ones; give numbers with --set");
  }
  constexpr std::size_t kSiteStates = 32;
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

}  // namespace

const models::Configuration& configuration_named(const models::Plant& plant, const std::string& name) {
  return plant.configurations[find_configuration(plant.configurations, name)];
}

Model load_model(Job& job, io::QueryOptions options) {
  const Request& request = job.request;
  options.evidence = request.evidence;
  options.interventions = request.interventions;
  options.targets = request.targets;
  options.slices = request.slices;
  options.filter = request.filter;
  options.mpe = request.mpe;
  const engine::Stage stage = engine::Stage::silent();
  Model model = timed(job.settings.timings, &engine::Timings::read, [&] { return read_model(job, options); });
  auto* study = std::get_if<models::NetworkStudy>(&model);
  if (!request.mission_time.empty() && !(study && study->fault_tree))
    throw InputError("--mission-time is for an Open-PSA file, and this is none; leave it out");
  if (study && job.settings.tolerance)
    throw InputError("--tolerance is for the fires of a plant; for a network, use --samples");
  if (study) {
    study->base.network.name = job.title(study->base.network.name);
    engine::Settings learning = job.settings;
    if (request.command == "sample") learning.samples.reset();  // there it counts the cases
    if (!options.tables_optional && request.command != "check") simulate_physics(*study, learning);
    if (study->base.physics) job.settings.seed = job.settings.seed_or(study->base.physics->seed);
    if (!request.evidence_file.empty()) {
      if (study->base.network.dynamic() || !study->configurations.empty())
        throw InputError("--evidence-file suits a network without slices or configurations; use -e");
      for (auto& observation :
           io::read_uai_evidence(job.reading.open(request.evidence_file), study->base.network)) {
        study->base.query.evidence.push_back(std::move(observation));
      }
    }
  } else {
    auto& plant = std::get<models::Plant>(model);
    plant.name = job.title(plant.name);
    for (const std::string& observation : request.evidence) io::add_evidence(plant, observation);
  }
  job.flush_warnings();
  return model;
}

models::NetworkStudy as_network(Job& job, Model model) {
  auto* plant = std::get_if<models::Plant>(&model);
  std::string name = job.request.configuration;
  if (plant && name.empty() && plant->configurations.size() == 1) name = plant->configurations.front().name;
  models::NetworkStudy study =
      plant ? plant_network(job, std::move(*plant)) : std::get<models::NetworkStudy>(std::move(model));
  if (name.empty()) return study;
  const std::size_t chosen = find_configuration(study.configurations, name);
  std::vector<models::Variant> kept{study.configurations[chosen]};
  if (study.base.pricing && job.request.command == "convert") {
    // The baseline stays a configuration, so that it follows later evidence and changes.
    const std::optional<std::size_t> baseline = baseline_configuration(study, job.settings);
    if (baseline && baseline != chosen) kept.push_back(study.configurations[*baseline]);
    if (baseline) study.baseline = kept.size() - 1;
  }
  kept.front().network.name = study.base.network.name;
  study.base = kept.front();
  study.configurations = std::move(kept);
  if (!study.base.pricing) study.configurations.clear();
  return study;
}

}  // namespace natech::app
