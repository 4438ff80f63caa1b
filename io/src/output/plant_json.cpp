#include "output/json.hpp"

namespace natech::io {
namespace {

void add_states(Json& json, const models::Fragility& fragility, const models::Damage& damage, std::size_t u) {
  const models::UnitDamage& unit = damage.units[u];
  for (std::size_t s = 0;
       s < fragility.states.size() && (fragility.states.size() > 1 || fragility.mechanisms.size() > 1); ++s) {
    Json state{{"probability", unit.in_state(s)}, {"exceedance_probability", unit.reaches[s]}};
    if (damage.frequency)
      state.update({{"rate", unit.in_state(s) * *damage.frequency},
                    {"exceedance_rate", unit.reaches[s] * *damage.frequency}});
    if (damage.frequency && fragility.mechanisms.size() > 1)
      state["rate_if_separate"] = damage.rate_if_separate(fragility, u, s);
    put(json["states"], fragility.states[s], std::move(state));
  }
  for (std::size_t m = 0; m < fragility.mechanisms.size(); ++m) {
    const models::Mechanism& mechanism = fragility.mechanisms[m];
    for (std::size_t c = 0; c < mechanism.curves.size() && !mechanism.name.empty(); ++c) {
      Json& own = json["mechanisms"][mechanism.name][fragility.states[mechanism.curves[c].first]];
      own["exceedance_probability"] = unit.mechanisms[m][c];
      if (damage.frequency) own["exceedance_rate"] = unit.mechanisms[m][c] * *damage.frequency;
    }
  }
}

Json count_json(const std::vector<double>& count, const std::optional<double>& frequency) {
  Json json{{"probability", count}};
  for (std::size_t k = 0; frequency && k < count.size(); ++k) json["rate"].push_back(count[k] * *frequency);
  return json;
}

Json damage_json(const models::Plant& plant, const models::Damage& damage) {
  Json units;
  for (std::size_t u = 0; u < plant.units.size(); ++u) {
    const models::UnitDamage& own = damage.units[u];
    Json unit{{"probability", own.chance.yes}};
    if (damage.frequency)
      put_figure(unit, "rate", {own.chance.yes * *damage.frequency, own.rate_error}, own.rate_error > 0);
    unit["method"] = own.standard_error ? "sampled" : "exact";
    if (own.standard_error) unit["standard_error"] = *own.standard_error;
    if (plant.units[u].fragility) add_states(unit, *plant.units[u].fragility, damage, u);
    put(units, plant.units[u].name, std::move(unit));
  }
  Json json{{"units", std::move(units)}, {"count", count_json(damage.count, damage.frequency)}};
  json["count"].update(
      {{"given_any", damage.count_given_any()}, {"method", damage.sampled() ? "sampled" : "exact"}});
  if (!damage.count_standard_errors.empty()) json["count"]["standard_error"] = damage.count_standard_errors;
  if (!damage.other_count.empty())
    json[plant.hazard.shared ? "count_if_independent" : "count_if_shared"] =
        count_json(damage.other_count, damage.frequency);
  if (damage.frequency)
    put_figure(json, "event_rate", {*damage.frequency, damage.frequency_error}, damage.frequency_error > 0);
  return json;
}

Json release_json(const models::Release& release) {
  Json json{{"mechanical", release.mechanical},
            {"hazard", release.hazard},
            {"total", release.total()},
            {"hazard_share", release.hazard_share()},
            {"method", release.error > 0 ? "sampled" : "exact"}};
  if (release.error > 0) json["total_standard_error"] = release.error;
  return json;
}

Json radiation_json(const models::Plant& plant) {
  const models::ComputedRadiation& computed = *plant.computed_radiation;
  Json json{{"method", "computed"},
            {"paths", plant.radiation.size()},
            {"cutoff", computed.cutoff},
            {"dropped_paths", computed.dropped_paths},
            {"largest_dropped", computed.largest_dropped}};
  if (computed.dropped_paths > 0) json["most_affected"] = plant.units[computed.most_affected].name;
  return json;
}

}  // namespace

Json assessment_json(const models::Plant& plant, const models::Assessment& result, Detail detail) {
  Json json{{"damage", damage_json(plant, result.damage)}, {"barriers", Json::object()}};
  for (const models::Release& release : result.damage.releases)
    json["releases"][plant.units[release.unit].name][release.size] = release_json(release);
  for (std::size_t b = 0; b < plant.barriers.size(); ++b) {
    const auto& [pfd, effectiveness] = result.barriers[b];
    Json barrier;
    put_figure(barrier, "pfd", pfd, pfd.error > 0);
    put_figure(barrier, "effectiveness", effectiveness, effectiveness.error > 0);
    put(json["barriers"], plant.barriers[b].name, std::move(barrier));
  }
  if (result.resilience) {
    std::vector<Json> details;
    details.reserve(result.fires.size());
    for (std::size_t c = 0; c < result.fires.size(); ++c)
      details.push_back(fire_json(plant, result, c, detail));
    json["resilience"] = resilience_json(*result.resilience, std::move(details), detail);
  }
  if (plant.risk) json["risk"] = risk_json(plant, result);
  return json;
}

JsonDocument plant_json(const models::PlantResult& result, const Provenance& provenance) {
  const models::Plant& plant = result.plant;
  Json json{{"name", plant.name}};
  if (plant.computed_radiation) json["radiation"] = radiation_json(plant);
  json.update(assessment_json(plant, result.assessment, Detail::kFull));
  if (result.uncertainty) json["uncertainty"] = uncertainty_json(result);
  return finish_json(std::move(json), provenance,
                     result.assessment.maps ? maps_json(plant, result.assessment) : Json());
}

}  // namespace natech::io
