#include <algorithm>

#include "natech/base/text.hpp"
#include "plant/plant_sections.hpp"
#include "plant/risk_sections.hpp"
#include "resilience_section.hpp"

namespace natech::report {
namespace {

std::string uncertainty_finding(const models::Uncertainty& uncertainty) {
  const std::string means =
      fmt::format("Figures are means over {}", counted(uncertainty.inputs, "uncertain input"));
  if (uncertainty.drawn) {
    return fmt::format("{}, sampled in {} draws{}. Percentiles show their spread.", means, uncertainty.draws,
                       uncertainty.integrated ? ", with the hazard's intensity integrated in each" : "");
  }
  if (!uncertainty.integrated)
    return fmt::format("{}, summed over all {}.", means, counted(uncertainty.draws, "case"));
  return fmt::format("{}, with the hazard's intensity integrated. Percentiles come from {} draws.", means,
                     uncertainty.draws);
}

std::vector<std::string> findings(const models::Plant& plant, const models::Assessment& result,
                                  const models::Uncertainty* uncertainty) {
  std::vector<std::string> sentences;
  if (result.resilience) {
    sentences = resilience_findings(*result.resilience);
    std::ranges::copy(fire_findings(plant, result), std::back_inserter(sentences));
  }
  if (result.resilience && plant.resilience->return_period > 0) {
    sentences.push_back(fmt::format(
        "That is for the event with a return period of {} years; the damage figures are over all events.",
        rounded_text(plant.resilience->return_period)));
  }
  for (std::string& sentence : plant.risk ? risk_findings(plant, result) : std::vector<std::string>())
    sentences.push_back(std::move(sentence));
  for (std::string& sentence : damage_findings(plant, result.damage))
    sentences.push_back(std::move(sentence));
  if (uncertainty) sentences.push_back(uncertainty_finding(*uncertainty));
  return sentences;
}

}  // namespace

std::string plant_summary(const models::PlantResult& whole, const engine::OptionNames& names) {
  const models::Plant& plant = whole.plant;
  const models::Assessment& result = whole.assessment;
  const models::Uncertainty* uncertainty = whole.uncertainty ? &*whole.uncertainty : nullptr;
  const Table table = result.resilience
                          ? ranking_table(*result.resilience, curve_spreads(*result.resilience, uncertainty))
                          : damage_table(plant, result.damage, uncertainty);
  const std::string risk = plant.risk ? risk_table(plant, result, uncertainty).terminal(names) + "\n" : "";
  const std::string releases = result.damage.releases.empty()
                                   ? ""
                                   : release_table(plant, result.damage, uncertainty).terminal(names) + "\n";
  return plant.name + "\n\n" + table.terminal(names) + "\n" + releases + risk +
         join(findings(plant, result, uncertainty), "\n") + "\n";
}

std::vector<io::OutputFile> plant_report(const models::PlantResult& whole, const io::Provenance& provenance) {
  const models::Plant& plant = whole.plant;
  const models::Assessment& result = whole.assessment;
  const models::Uncertainty* uncertainty = whole.uncertainty ? &*whole.uncertainty : nullptr;
  Page page(plant.name, plant.description);
  page.finding(findings(plant, result, uncertainty));
  if (result.resilience) {
    add_resilience(page, *result.resilience, curve_spreads(*result.resilience, uncertainty));
    add_origins(page, plant, result);
    add_fire_spread(page, plant, result);
  }
  if (plant.risk) add_risk(page, plant, result, uncertainty);
  add_escalation_graph(page, plant, result);
  add_rankings(page, plant, result);
  add_outcomes(page, plant, result);
  add_recovery(page, plant, result);
  add_hazard(page, plant, whole.curves);
  add_damage(page, plant, result.damage, uncertainty);
  add_barriers(page, plant, result);
  add_inputs(page, plant);
  add_method(page, plant, result);
  return page.finish(provenance);
}

}  // namespace natech::report
