#include "model_file.hpp"
#include "natech/study/jobs.hpp"
#include "variants.hpp"

namespace natech::study {
namespace {

void check_prices(Job& job, const models::Plant& plant) {
  std::vector<std::string> unpriced;
  bool for_sale = false;
  for (const models::Barrier& barrier : plant.barriers) {
    if (barrier.reduces_radiation == 0 && barrier.delays_failure == 0) continue;
    for_sale = for_sale || barrier.cost;
    if (!barrier.cost) unpriced.push_back("'" + barrier.name + "'");
  }
  if (!for_sale) {
    throw InputError(
        "there is nothing to buy; give a 'cost' per unit to a barrier that has 'reduces_radiation' or "
        "'delays_failure'");
  }
  if (!unpriced.empty())
    job.note(fmt::format("no more is bought of {}, which has no 'cost'", enumerate(unpriced, "or")));
}

}  // namespace

OptimumResult optimize(CompiledModel& model, Job& job, double budget, models::Objective objective) {
  const Spec spec = model.file().read(job, {.placing = true});
  const auto* loaded = std::get_if<LoadedPlant>(&spec);
  if (!loaded)
    throw InputError("this is a network, and barriers are placed in a plant; give a file with 'units'");
  OptimumResult result{loaded->plant(job)};
  const models::Plant& plant = result.plant;
  if (!plant.resilience)
    throw InputError("placements are compared by their resilience; add a 'resilience' section");
  const std::string& existing = job.options.configuration;
  result.goal = {budget, objective,
                 existing.empty() ? plant.without_barriers()
                                  : plant.configurations[find_configuration(plant.configurations, existing)]};
  check_prices(job, plant);
  job.show_warnings();
  const std::optional<models::UncertainPlant> uncertain = loaded->uncertain(job.settings);
  const models::PlantDraws draws =
      uncertain ? uncertain->draws : models::PlantDraws{{}, [&plant](std::size_t) { return plant; }};
  result.optimum = models::optimize(plant, draws, result.goal, job.settings);
  if (result.optimum.sampled_damage) {
    job.note(
        "the damage probabilities are sampled, and are taken as exact here; run the winning configuration "
        "for their errors");
  }
  return result;
}

}  // namespace natech::study
