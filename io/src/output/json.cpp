#include "output/json.hpp"

#include <fmt/format.h>

#include <cmath>

namespace natech::io {
namespace {

/// JSON allows U+0080 to U+009F as they are, but they steer a terminal.
std::string escape_high_controls(std::string text) {
  for (std::size_t at = text.find('\xC2'); at != std::string::npos; at = text.find('\xC2', at + 1)) {
    const auto code = static_cast<unsigned char>(text[at + 1]);
    if (code < 0xA0) text.replace(at, 2, fmt::format("\\u{:04x}", code));
  }
  return text;
}

void visit_value(const Json& json, JsonVisitor& visitor) {
  if (json.is_object()) {
    for (const auto& [key, value] : json.get_ref<const Json::object_t&>()) {
      visitor.text(key);
      visit_value(value, visitor);
    }
    return visitor.map(json.size());
  }
  if (json.is_array()) {
    for (const Json& item : json) visit_value(item, visitor);
    return visitor.list(json.size());
  }
  if (json.is_string()) return visitor.text(json.get_ref<const std::string&>());
  if (json.is_boolean()) return visitor.boolean(json.get<bool>());
  if (json.is_number_integer()) return visitor.integer(json.get<std::int64_t>());
  if (json.is_number() && std::isfinite(json.get<double>())) return visitor.number(json.get<double>());
  visitor.null();
}

}  // namespace

struct JsonDocument::Tree {
  Json json;
};

std::string JsonDocument::text() const {
  return escape_high_controls(tree_->json.dump(2, ' ', false, Json::error_handler_t::replace)) + "\n";
}

void JsonDocument::visit(JsonVisitor& visitor) const {
  visit_value(tree_->json, visitor);
}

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

JsonDocument finish_json(Json json, const Provenance& provenance) {
  if (!provenance.warnings.empty()) json["warnings"] = provenance.warnings;
  json["provenance"] = {
      {"version", version()}, {"seed", provenance.seed}, {"input_hash", provenance.input_hash}};
  if (const engine::Timings* timings = provenance.timings) {
    json["timings"] = {{"read", timings->read}, {"compile", timings->compile}, {"solve", timings->solve}};
  }
  return JsonDocument(std::make_shared<const JsonDocument::Tree>(JsonDocument::Tree{std::move(json)}));
}

JsonDocument check_json(std::string_view kind, const Provenance& provenance) {
  return finish_json({{"valid", true}, {"kind", kind}}, provenance);
}

Json resilience_json(const models::Resilience& resilience, std::vector<Json> details, bool brief) {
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
    if (!brief && curve.time_to_recover) entry["time_to_recover"] = *curve.time_to_recover;
    if (!brief) entry["still_falling"] = curve.still_falling;
    put(configurations, curve.name, std::move(entry));
  }
  Json json{{"time", resilience.time},
            {"minimum_performance", resilience.minimum_performance()},
            {"configurations", std::move(configurations)}};
  if (brief) return json;
  json["crossings"] = Json::array();
  for (const auto& [time, before, after] : resilience.crossings) {
    json["crossings"].push_back({{"time", time},
                                 {"ahead_before", resilience.curves[before].name},
                                 {"ahead_after", resilience.curves[after].name}});
  }
  return json;
}

}  // namespace natech::io
