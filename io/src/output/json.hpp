#pragma once

#include <nlohmann/json.hpp>

#include "natech/io/results.hpp"

namespace natech::io {

using Json = nlohmann::ordered_json;

/// Appends to an object without searching it, which keeps thousands of distinct names linear.
inline void put(Json& object, const std::string& name, Json value) {
  if (object.is_null()) object = Json::object();
  object.get_ref<Json::object_t&>().emplace_back(name, std::move(value));
}

/// With `key_standard_error` beside it, if it is sampled.
void put_figure(Json& json, const std::string& key, const models::Figure& figure, bool sampled);
/// `method`, and `samples` unless `histories` is 0.
[[nodiscard]] Json method_json(std::size_t histories);

/// The draws of uncertain numbers lack some parts of a result, such as the rankings.
enum class Detail { kFull, kOfEveryDraw };

/// A plant's results alone, without its name and its maps.
[[nodiscard]] Json assessment_json(const models::Plant& plant, const models::Assessment& result,
                                   Detail detail);
[[nodiscard]] Json uncertainty_json(const models::PlantResult& result);
[[nodiscard]] Json risk_json(const models::Plant& plant, const models::Assessment& result);
[[nodiscard]] Json maps_json(const models::Plant& plant, const models::Assessment& result);
/// Each line as a list of [x, y].
[[nodiscard]] Json lines_json(const models::Contour& contour);

/// The `resilience` section; `details` has what each configuration holds besides its curves.
[[nodiscard]] Json resilience_json(const models::Resilience& resilience, std::vector<Json> details,
                                   Detail detail);
/// Those details, for a plant.
[[nodiscard]] Json fire_json(const models::Plant& plant, const models::Assessment& result,
                             std::size_t configuration, Detail detail);

/// Adds the provenance, and after it any `maps`.
[[nodiscard]] JsonDocument finish_json(Json json, const Provenance& provenance, Json maps = {});

/// Adds `learning`, `modes`, `validation` and `fragility_curves`, where there are any.
void add_learning_json(Json& json, const engine::Network& network, const models::NetworkAssessment& result);

}  // namespace natech::io
