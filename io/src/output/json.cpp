#include "output/json.hpp"

namespace natech::io {

std::string_view version() {
  return NATECH_VERSION;
}

void put_figure(Json& json, const std::string& key, const models::Figure& figure, bool sampled) {
  json[key] = figure.value;
  if (sampled) json[key + "_standard_error"] = figure.error;
}

Json method_json(std::size_t histories) {
  if (histories == 0) return {{"method", "exact"}};
  return {{"method", "sampled"}, {"samples", histories}};
}

JsonDocument check_json(std::string_view kind, const Provenance& provenance) {
  return finish_json({{"valid", true}, {"kind", kind}}, provenance);
}

Json resilience_json(const models::Resilience& resilience, std::vector<Json> details, Detail detail) {
  const bool full = detail == Detail::kFull;
  Json configurations;
  for (std::size_t c = 0; c < resilience.curves.size(); ++c) {
    const models::ResilienceCurve& curve = resilience.curves[c];
    Json entry{{"method", method_name(curve.method)}};
    entry.update(details[c]);
    entry["performance"] = curve.performance;
    entry["resilience"] = curve.resilience;
    entry["area"] = curve.area;
    if (curve.area_error > 0) entry["area_standard_error"] = curve.area_error;
    if (!curve.standard_error.empty()) entry["standard_error"] = curve.standard_error;
    const models::Figure mean = curve.mean_loss();
    const models::Figure worst = curve.loss_at(curve.lowest);
    put_figure(entry, "mean_performance", {1 - mean.value, mean.error}, mean.error > 0);
    put_figure(entry, "lowest_performance", {1 - worst.value, worst.error}, worst.error > 0);
    entry["time_of_lowest"] = resilience.time[curve.lowest];
    if (full && curve.time_to_recover) entry["time_to_recover"] = *curve.time_to_recover;
    if (full) entry["still_falling"] = curve.still_falling;
    put(configurations, curve.name, std::move(entry));
  }
  Json json{{"time", resilience.time},
            {"minimum_performance", resilience.minimum_performance()},
            {"configurations", std::move(configurations)}};
  if (!full) return json;
  json["crossings"] = Json::array();
  for (const auto& [time, before, after] : resilience.crossings) {
    json["crossings"].push_back({{"time", time},
                                 {"ahead_before", resilience.curves[before].name},
                                 {"ahead_after", resilience.curves[after].name}});
  }
  return json;
}

}  // namespace natech::io
