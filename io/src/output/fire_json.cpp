#include "output/json.hpp"

namespace natech::io {
namespace {

template <class Entry>
Json by_unit(const models::Plant& plant, const std::vector<Entry>& entries) {
  Json json;
  for (std::size_t u = 0; u < plant.units.size(); ++u) put(json, plant.units[u].name, entries[u]);
  return json;
}

Json rankings_json(const models::Plant& plant, const models::Rankings& rankings, double baseline_loss) {
  Json json = method_json(rankings.histories);
  const bool sampled = rankings.histories > 0;
  json.update({{"spreading", Json::array()}, {"exposed", Json::array()}, {"barriers", Json::array()}});
  for (const auto& [unit, loss] : rankings.spreading)
    put_figure(json["spreading"].emplace_back(Json{{"unit", plant.units[unit].name}}), "loss", loss, sampled);
  for (const auto& [unit, probability] : rankings.exposed)
    json["exposed"].push_back({{"unit", plant.units[unit].name}, {"probability", probability}});
  for (const models::BarrierWorth& worth : rankings.barriers) {
    Json entry{{"barrier", plant.barriers[worth.barrier].name}, {"unit", plant.units[worth.unit].name}};
    put_figure(entry, "area", worth.resilience(baseline_loss), sampled);
    put_figure(entry, "loss", worth.final, sampled);
    json["barriers"].push_back(std::move(entry));
  }
  return json;
}

void add_outcomes(Json& json, const models::Outcomes& outcomes) {
  if (outcomes.losses.empty()) return;
  Json loss = method_json(outcomes.histories);
  loss.update({{"loss", outcomes.losses}, {"probability", outcomes.probabilities}});
  for (const int share : {5, 50, 95, 99})
    loss["p" + std::to_string(share)] = outcomes.percentile(share / 100.0);
  json["loss_distribution"] = std::move(loss);
  Json magnitude = method_json(outcomes.histories);
  for (const models::Figure& level : outcomes.magnitude) {
    magnitude["probability"].push_back(level.value);
    magnitude["standard_error"].push_back(level.error);
  }
  json["magnitude"] = std::move(magnitude);
}

Json recovery_json(const models::Recovery& recovery, Detail detail) {
  const bool full = detail == Detail::kFull;
  Json json = method_json(recovery.histories);
  put_figure(json, "performance_days_lost", recovery.performance_days_lost, full);
  put_figure(json, "days_to_recover", recovery.days_to_recover, full);
  if (full) json.update({{"days", recovery.days}, {"performance", recovery.performance}});
  return json;
}

}  // namespace

Json fire_json(const models::Plant& plant, const models::Assessment& result, std::size_t configuration,
               Detail detail) {
  const models::FireSpread& fire = result.fires[configuration];
  Json json{{"fire", by_unit(plant, fire.burning)}};
  if (!result.recoveries.empty()) json["recovery"] = recovery_json(result.recoveries[configuration], detail);
  if (detail != Detail::kFull) return json;
  if (fire.histories > 0)
    json.update({{"samples", fire.histories}, {"effective_samples", fire.effective_histories}});
  if (fire.undrawn_bound > 0) {
    json["undrawn"] = {{"bound", fire.undrawn_bound}, {"units", Json::array()}};
    for (const std::size_t u : fire.undrawn) json["undrawn"]["units"].push_back(plant.units[u].name);
  }
  if (!plant.resilience->evidence.empty())
    json.update({{"log_evidence", fire.log_evidence}, {"origin", by_unit(plant, fire.origin)}});
  if (result.rankings.empty()) return json;
  json["rankings"] = rankings_json(plant, result.rankings[configuration], result.resilience->baseline_loss);
  add_outcomes(json, result.outcomes[configuration]);
  return json;
}

}  // namespace natech::io
