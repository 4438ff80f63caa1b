#include "plant_study.hpp"

#include <algorithm>

#include "natech/base/text.hpp"
#include "natech/engine/control.hpp"
#include "natech/io/results.hpp"
#include "sampling_notes.hpp"

namespace natech::study {
namespace {

constexpr double kDoubtful = 0.2;  // a relative error, as from 25 equal draws
/// For the progress bar: a draw has no rankings, outcomes or maps, and fewer histories.
constexpr double kDrawsPerFullRun = 10;

struct NamedFigure {
  std::string name;
  double value = 0;
  double error = 0;
};

/// The figures that a summary shows, in groups of one kind.
std::vector<std::vector<NamedFigure>> headline_figures(const models::Plant& plant,
                                                       const models::Assessment& result) {
  std::vector<std::vector<NamedFigure>> groups(4);
  for (std::size_t u = 0; u < plant.units.size(); ++u) {
    const models::UnitDamage& own = result.damage.units[u];
    groups[0].push_back({fmt::format("the damage of '{}'", plant.units[u].name), own.chance.yes,
                         own.standard_error.value_or(0)});
  }
  for (std::size_t c = 0; c < plant.configurations.size(); ++c) {
    const std::string with = fmt::format(" with '{}'", plant.configurations[c].name);
    if (result.resilience) {
      const models::Figure loss = result.resilience->curves[c].mean_loss();
      groups[1].push_back({"the loss" + with, loss.value, loss.error});
    }
    if (!plant.risk) continue;
    const models::Risk& risk = result.risks[c];
    if (risk.societal)
      groups[2].push_back({"the PLL" + with, risk.societal->pll, risk.societal->errors().pll});
    for (std::size_t p = 0; p < risk.points.size(); ++p) {
      groups[3].push_back({fmt::format("the risk at '{}'{}", plant.risk->points[p].first, with),
                           risk.points[p].risk, risk.points[p].standard_error.value_or(0)});
    }
  }
  return groups;
}

/// Where a few draws carry a mean, or none that matters was met, its standard error is itself in doubt.
void warn_of_thin_tails(Job& job, const models::Plant& plant, const models::Assessment& mean,
                        const models::Assessment& at_means) {
  const auto groups = headline_figures(plant, mean);
  const auto before = headline_figures(plant, at_means);
  for (std::size_t g = 0; g < groups.size(); ++g) {
    const auto reach = [](const NamedFigure& figure) { return figure.value + 3 * figure.error; };
    const double largest = groups[g].empty() ? 0 : reach(std::ranges::max(groups[g], {}, reach));
    for (std::size_t i = 0; i < groups[g].size(); ++i) {
      const NamedFigure& figure = groups[g][i];
      if (figure.error <= kDoubtful * figure.value + 2 * before[g][i].error || reach(figure) < largest / 100)
        continue;
      return job.warn(
          fmt::format("{} is carried by rare values of the uncertain numbers, which few or none of the {} "
                      "draws met, so it may be {} or more, and not {}; raise uncertainty.samples",
                      figure.name, plant.uncertainty_draws, rounded_text(reach(figure), 2),
                      rounded_text(figure.value, 2)));
    }
  }
}

/// Of the units whose damage matters beside the others'. One that no sample damaged has its bound instead.
void warn_of_few_failures(Job& job, const models::Plant& plant, const models::Assessment& result) {
  const std::vector<NamedFigure> units = headline_figures(plant, result).front();
  const double largest = std::ranges::max(units, {}, &NamedFigure::value).value;
  for (const auto& [name, value, error] : units) {
    if (value == 0 || error <= kDoubtful * value || value + 3 * error < largest / 100) continue;
    return job.warn(
        fmt::format("{} is {} ± {}: it depends on rare events that were seldom drawn; use more {}", name,
                    rounded_text(value, 2), rounded_text(error, 2), job.names().samples));
  }
}

void refuse_network_options(const Options& options) {
  const io::QueryOptions& query = options.query;
  if (query.interventions.empty() && query.targets.empty() && query.slices == 0 && !query.filter &&
      !query.mpe && options.sensitivity.empty() && options.evidence_file.empty() && !options.importance &&
      options.cut_set_order == 0)
    return;
  throw InputError("this is a plant, and these options query a network; make one of it with natech convert");
}

void assess_plant(Job& job, const LoadedPlant& loaded, PlantResult& result) {
  const models::Plant& plant = result.plant;
  const bool maps = job.options.maps && plant.risk && plant.risk->grid;
  models::NetworkFragilities networks(job.settings);
  const std::optional<models::UncertainPlant> uncertain = loaded.uncertain(job.settings);
  if (!uncertain) {
    result.assessment = assess_fully(plant, networks, job.settings, maps);
    return warn_of_few_failures(job, plant, result.assessment);
  }
  if (plant.resilience && !plant.resilience->evidence.empty()) {
    throw InputError(fmt::format(
        "evidence would also tell about the uncertain numbers, which is not computed; replace their "
        "distributions by numbers, with {}",
        job.names().set));
  }
  const std::size_t draws = std::max(uncertain->draws.mixture.size(), uncertain->intensity_draws);
  engine::Stages in_stage({kDrawsPerFullRun, static_cast<double>(draws)});
  models::Spread spread{in_stage([&] { return assess_fully(plant, networks, job.settings, false); })};
  const models::FigureListing figures = io::list_figures(plant, spread.at_means);
  models::require_room_for_draws(figures.read(spread.at_means).size(), draws);
  const engine::Stopwatch stopwatch(job.settings.timings, &engine::Timings::solve);
  engine::Settings untimed = job.settings;
  untimed.timings = nullptr;
  models::Assessment mean = in_stage([&] {
    return propagate_uncertainty(*uncertain, networks, untimed, maps ? plant.risk->grid : std::nullopt,
                                 spread);
  });
  if (uncertain->draws.mixture.is_drawn()) {
    warn_of_thin_tails(job, plant, mean, spread.at_means);
  } else {
    warn_of_few_failures(job, plant, mean);
  }
  result.assessment = std::move(mean);
  result.uncertainty = summarise_spread(*uncertain, std::move(spread), figures);
}

}  // namespace

PlantResult run_plant(Job& job, const LoadedPlant& loaded) {
  PlantResult result{loaded.plant(job)};
  job.show_warnings();
  refuse_network_options(job.options);
  assess_plant(job, loaded, result);
  result.curves = tabulate_curves(result.plant);
  note_sampling(job, result.plant, result.assessment);
  return result;
}

}  // namespace natech::study
