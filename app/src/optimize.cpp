#include <algorithm>

#include "commands.hpp"
#include "models.hpp"
#include "natech/base/text.hpp"
#include "natech/report/report.hpp"
#include "plant_study.hpp"

namespace natech::app {
namespace {

models::PlacementGoal read_goal(const Request& request, const models::Plant& plant) {
  const std::optional<double> budget = parse_number(request.budget);
  if (!budget || *budget < 0)
    fail(option_position("--budget", request.budget),
         "expected an amount such as 2.5e6, in the currency of the costs");
  if (request.objective != "area" && request.objective != "loss")
    fail(option_position("--objective", request.objective), "{}",
         suggestion(request.objective, {"area", "loss"}));
  return {*budget, request.objective == "area" ? models::Objective::kArea : models::Objective::kFinalLoss,
          request.configuration.empty() ? plant.without_barriers()
                                        : configuration_named(plant, request.configuration)};
}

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

void optimize(Job& job) {
  const Model model = load_model(job);
  const auto* plant = std::get_if<models::Plant>(&model);
  if (!plant)
    throw InputError("this is a network, and barriers are placed in a plant; give a file with 'units'");
  if (!plant->resilience)
    throw InputError("placements are compared by their resilience; add a 'resilience' section");
  const models::PlacementGoal goal = read_goal(job.request, *plant);
  check_prices(job, *plant);
  job.flush_warnings();
  const models::Optimum optimum = models::optimize(*plant, plant_draws(job, *plant), goal, job.settings);
  if (optimum.sampled_damage) {
    job.note(
        "the damage probabilities are sampled, and are taken as exact here; run the winning configuration "
        "for their errors");
  }
  const io::OptimumOutput output{*plant, goal, optimum};
  job.deliver({[&](const auto& provenance) { return output.json(provenance); },
               [&] { return report::optimum_summary(output); },
               [&](const auto& provenance) { return report::optimum_report(output, provenance); }});
}

}  // namespace natech::app
