#include "natech/io/prediction.hpp"

#include <cmath>

#include "natech/base/text.hpp"
#include "natech/io/attachments.hpp"
#include "output/json.hpp"

namespace natech::io {

std::string prediction_csv(const Prediction& prediction) {
  std::string text = "line";
  for (const std::string& state : prediction.states) text += ',' + csv_field(prediction.target + '=' + state);
  auto probability = prediction.probabilities.begin();
  for (const std::size_t line : prediction.lines) {
    text += '\n' + std::to_string(line);
    for (std::size_t s = 0; s < prediction.states.size(); ++s, ++probability)
      text += ',' + (std::isnan(*probability) ? "" : exact_text(*probability));
  }
  return text + '\n';
}

JsonDocument prediction_json(const Prediction& prediction, const Provenance& provenance) {
  Json json{{"name", prediction.network},
            {"target", prediction.target},
            {"method", method_name(engine::Method::kExact)},
            {"lines", prediction.lines}};
  for (std::size_t s = 0; s < prediction.states.size(); ++s) {
    Json by_case = Json::array();
    for (std::size_t at = s; at < prediction.probabilities.size(); at += prediction.states.size())
      by_case.push_back(prediction.probabilities[at]);
    put(json["probabilities"], prediction.states[s], std::move(by_case));
  }
  return finish_json(std::move(json), provenance);
}

}  // namespace natech::io
