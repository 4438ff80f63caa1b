#include "natech/io/attachments.hpp"
#include "natech/io/descriptions.hpp"
#include "output/json.hpp"

namespace natech::io {
namespace {

/// By unit and outcome.
Json by_outcome(const models::Plant& plant, const models::ByOutcome& values) {
  Json json;
  for (std::size_t s = 0; s < values.size(); ++s) {
    const models::RiskSource& source = plant.risk->sources[s];
    Json outcomes = Json::object();
    for (std::size_t o = 0; o < values[s].size(); ++o) put(outcomes, name_of(source, o), values[s][o]);
    put(json, plant.units[source.unit].name, std::move(outcomes));
  }
  return json;
}

Json pairs(const std::vector<double>& deaths, const std::vector<double>& values) {
  Json json;
  for (std::size_t i = 0; i < deaths.size(); ++i)
    json.push_back({static_cast<std::size_t>(deaths[i]), values[i]});
  return json;
}

void add_errors(const models::Plant& plant, const models::Risk& risk, Json& json) {
  if (!risk.outcome_errors.empty())
    json["standard_error"]["outcomes"] = by_outcome(plant, risk.outcome_errors);
  for (std::size_t s = 0; risk.domino && risk.outcome_errors.empty() && s < risk.outcomes.size(); ++s) {
    put(json["standard_error"]["outcomes"], plant.units[plant.risk->sources[s].unit].name,
        Json{{models::kEscalated, risk.domino->escalated_errors[s]}});
  }
  for (std::size_t p = 0; p < risk.points.size(); ++p) {
    if (const std::optional<double>& error = risk.points[p].standard_error)
      put(json["standard_error"]["individual"], plant.risk->points[p].first, *error);
  }
}

Json configuration_json(const models::Plant& plant, const models::Risk& risk) {
  Json json{{"method", risk_method(risk)},
            {"outcomes", by_outcome(plant, risk.outcomes)},
            {"individual", Json::object()}};
  for (std::size_t p = 0; p < risk.points.size(); ++p) {
    const std::string& name = plant.risk->points[p].first;
    put(json["individual"], name, risk.points[p].risk);
    if (risk.points[p].error) put(json["individual_error"], name, *risk.points[p].error);
    put(json["shares"]["individual"], name, by_outcome(plant, models::as_shares(risk.points[p].alone)));
  }
  if (risk.domino) {
    json["domino"] = {{"primary_rate", risk.domino->rate}, {"samples", risk.domino->samples}};
    if (risk.societal) json["domino"]["pll_without"] = risk.domino->direct_pll;
  }
  add_errors(plant, risk, json);
  if (!risk.societal) return json;
  const models::SocietalRisk& societal = *risk.societal;
  json.update(
      {{"fn", pairs(societal.deaths, societal.frequencies)}, {"pll", societal.pll}, {"ev", societal.ev}});
  json["shares"]["pll"] = by_outcome(plant, models::as_shares(societal.pll_parts));
  if (const auto& errors = societal.standard_errors)
    json["standard_error"].update(
        {{"fn", pairs(societal.deaths, errors->frequencies)}, {"pll", errors->pll}, {"ev", errors->ev}});
  return json;
}

}  // namespace

Json risk_json(const models::Plant& plant, const models::Assessment& result) {
  Json json;
  for (std::size_t c = 0; c < result.risks.size(); ++c)
    put(json["configurations"], plant.configurations[c].name, configuration_json(plant, result.risks[c]));
  return json;
}

std::string contours_geojson(const std::vector<models::Contour>& contours) {
  Json features = Json::array();
  for (const models::Contour& contour : contours) {
    if (contour.lines.empty()) continue;
    features.push_back({{"type", "Feature"},
                        {"properties", {{"individual_risk", contour.level}}},
                        {"geometry", {{"type", "MultiLineString"}, {"coordinates", lines_json(contour)}}}});
  }
  return Json{{"type", "FeatureCollection"}, {"features", features}}.dump() + "\n";
}

}  // namespace natech::io
