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

struct Uncertainty::Statistics {
  Json json;
};

/// A plant's results alone, which is what uncertainty is summarised over.
[[nodiscard]] Json plant_results(const models::Plant& plant, const models::Assessment& result,
                                 bool brief = true);

[[nodiscard]] Json risk_json(const models::Plant& plant, const models::Assessment& result);

/// What a configuration's entry holds besides its curves. `brief` leaves out what uncertain draws lack.
[[nodiscard]] Json fire_json(const models::Plant& plant, const models::Assessment& result,
                             std::size_t configuration, bool brief);

/// Adds the provenance.
[[nodiscard]] JsonDocument finish_json(Json json, const Provenance& provenance);

/// The `resilience` section; `details` has what each configuration holds besides its curves.
/// `brief` leaves out what only some uncertain draws have.
[[nodiscard]] Json resilience_json(const models::Resilience& resilience, std::vector<Json> details,
                                   bool brief = false);

/// Adds `learning`, `modes`, `validation` and `fragility_curves`, where there are any.
void add_learning_json(Json& json, const engine::Network& network, const models::NetworkAssessment& result);

}  // namespace natech::io
