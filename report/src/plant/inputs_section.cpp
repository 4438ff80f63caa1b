#include <fmt/core.h>

#include <algorithm>

#include "natech/base/text.hpp"
#include "plant/plant_sections.hpp"

namespace natech::report {
namespace {

std::string describe(const models::Hazard& hazard) {
  std::vector<std::string> parts{hazard.type};
  if (hazard.frequency) parts.push_back(rounded_text(*hazard.frequency) + " per year");
  for (const auto& [name, unit] : io::intensity_units()) {
    const auto found = hazard.intensities.find(name);
    if (found == hazard.intensities.end()) continue;
    parts.emplace_back(trim(fmt::format("{} {} {}", name, rounded_text(found->second), unit)));
  }
  return hazard.type.empty() ? "" : fmt::format("Hazard: {}.", join(parts));
}

std::string describe(const models::Plant& plant, const models::Configuration& configuration) {
  std::vector<std::string> parts;
  for (std::size_t b = 0; b < plant.barriers.size(); ++b) {
    std::vector<std::string> units;
    for (const std::size_t u : configuration.fitted[b]) units.push_back(plant.units[u].name);
    if (units.empty()) continue;
    parts.push_back(fmt::format("{} on {}", plant.barriers[b].name,
                                units.size() == plant.units.size() ? "all units" : enumerate(units)));
  }
  if (parts.empty()) return "none";
  return join(parts, "; ") + (configuration.degraded ? "" : " (at nominal values)");
}

std::string describe_escalation(const models::ResilienceStudy& study) {
  if (study.model == models::EscalationModel::kStepwise) {
    return fmt::format(
        "From its threshold on, it catches fire with the probability that its time to failure gives "
        "(Landucci et al. 2015; Zeng et al. 2023). That probability applies anew in every step of {} min, so "
        "a shorter step spreads the fire faster. No firefighting is credited.",
        rounded_text(study.step));
  }
  return "From its threshold on, it gathers a dose at the rate of 1 over its time to failure (Landucci et "
         "al. 2015), and catches fire when that reaches 1, " +
         (study.response ? fmt::format("unless the emergency response comes first, after a median of {} min.",
                                       rounded_text(study.response->quantile(0.5), 3))
                         : "since no emergency response is credited.");
}

const char* describe(models::BarrierLevel level) {
  using enum models::BarrierLevel;
  switch (level) {
    case kNotAssessed:
      return "not assessed";
    case kLostOrKept:
      return "L0, lost or kept";
    case kFactor:
      return "L1, factor";
    case kFaultTree:
      return "L2, fault tree";
    case kGiven:
      return "given";
  }
  return "";
}

Cell unless_zero(double value) {
  return value == 0 ? Cell() : Cell(value);
}

}  // namespace

void add_barriers(Page& page, const models::Plant& plant, const models::Assessment& result) {
  if (plant.barriers.empty()) return;
  page.heading("Barriers before and after the hazard");
  Table table{{"Barrier", "Kind", "Level", "Nominal PFD", "Degraded PFD", "Nominal effectiveness",
               "Degraded effectiveness", "Works, after the hazard", "Heat kept off", "Delay (min)"}};
  for (std::size_t b = 0; b < plant.barriers.size(); ++b) {
    models::Barrier barrier = plant.barriers[b];
    barrier.degraded = {result.barriers[b].pfd.value, result.barriers[b].effectiveness.value};
    table.rows.push_back(
        {barrier.name,
         fmt::format("{}{}", barrier.kind == models::BarrierKind::kActive ? "active" : "passive",
                     barrier.shared ? ", shared" : ""),
         describe(barrier.level), barrier.nominal.pfd, barrier.degraded.pfd, barrier.nominal.effectiveness,
         barrier.degraded.effectiveness, percent(barrier.degraded.works().yes),
         barrier.reduces_radiation > 0 ? percent(barrier.reduces_radiation) : Cell(),
         unless_zero(barrier.delays_failure)});
  }
  table.drop_blank_columns();
  page.table(table, "barriers");
  page.paragraph(
      "PFD is the probability of failure on demand. Effectiveness is the probability that a barrier which "
      "has responded does its job.");
  Table configurations{{"Configuration", "Barriers fitted"}};
  for (const models::Configuration& configuration : plant.configurations) {
    configurations.rows.push_back({configuration.name, describe(plant, configuration)});
  }
  page.table(configurations);
}

void add_inputs(Page& page, const models::Plant& plant) {
  page.heading("Inputs");
  page.paragraph(describe(plant.hazard));
  Table units{{"Unit", "Type", "Substance", "Volume (m³)", "Diameter (m)", "Height (m)", "Fill",
               "Threshold (kW/m²)", "Value", "Inventory value"}};
  for (const models::Unit& unit : plant.units) {
    const char* type = !unit.type                                      ? ""
                       : unit.type == models::VesselType::kAtmospheric ? "atmospheric"
                                                                       : "pressurised";
    const bool has_threshold = plant.resilience && unit.type;
    units.rows.push_back(
        {unit.name, type, unit.substance, unit.volume, unit.diameter, unit.height,
         unit.fill ? percent(*unit.fill) : Cell(),
         has_threshold ? Cell(unit.threshold.value_or(default_threshold(*unit.type))) : Cell(),
         unless_zero(unit.value), unless_zero(unit.inventory_value)});
  }
  units.drop_blank_columns();
  page.table(units, "units");
}

void add_method(Page& page, const models::Plant& plant, const models::Assessment& result) {
  page.heading("Method");
  page.paragraph(plant.hazard.of.empty() || !plant.hazard.shared
                     ? "Units are damaged independently, given the event."
                     : "Each fragility is integrated over the hazard. An event strikes all units at the same "
                       "rate of exceedance, and given that they are damaged independently.");
  const auto any_network = [&](const auto& holds) {
    return std::ranges::any_of(plant.units, [&](const models::Unit& unit) {
      return unit.network_fragility && holds(*unit.network_fragility);
    });
  };
  if (any_network([](const auto& fragility) { return !fragility.shared.empty(); }))
    page.paragraph(
        "The event includes the shared nodes of the units' networks: each has one value for the whole site.");
  if (any_network([](const auto& fragility) { return fragility.model->physics.has_value(); }))
    page.paragraph(
        "Damage by limit-state equations is the share of failures in samples of them. The errors of results "
        "built on it include its own.");
  if (!plant.resilience) return;
  const models::ResilienceStudy& study = *plant.resilience;
  page.paragraph(fmt::format(
      "A damaged unit catches fire {} min after the event, with probability {}. A unit receives the heat of "
      "all fires, less what its working barriers keep off. {} Fires do not go out.",
      rounded_text(study.ignition_delay()), rounded_text(study.ignition), describe_escalation(study)));
  const std::size_t histories = std::ranges::max(result.fires, {}, &models::FireSpread::histories).histories;
  page.paragraph(
      "A burning unit loses its value and its inventory; one that is only damaged loses its value. "
      "Resilience rescales performance so that 0 is the lowest performance of the plant without barriers. " +
      (histories == 0 ? "The fires are solved exactly, by a junction tree over the units' ignition times."
                      : fmt::format("Sampled curves come from up to {} histories, and all configurations "
                                    "meet the same accidents.",
                                    histories)));
}

}  // namespace natech::report
