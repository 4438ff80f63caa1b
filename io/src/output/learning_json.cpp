#include "natech/io/descriptions.hpp"
#include "output/json.hpp"

namespace natech::io {
namespace {

Json confusion_json(const learn::Confusion& confusion) {
  return {{"true_positives", confusion.true_positives},
          {"false_positives", confusion.false_positives},
          {"true_negatives", confusion.true_negatives},
          {"false_negatives", confusion.false_negatives}};
}

Json validation_json(const learn::Validation& validation) {
  Json json{{"state", validation.state},
            {"cases", static_cast<std::size_t>(validation.positives + validation.negatives)}};
  json["auc"] = validation.auc ? Json(*validation.auc) : Json();
  if (!validation.auc) json["auc_undefined"] = why_no_auc(validation);
  json["auc_interval"] = validation.auc_interval ? Json(*validation.auc_interval) : Json();
  json["accuracy"] = validation.at_half.accuracy();
  json["confusion"] = confusion_json(validation.at_half);
  json["best_threshold"] = validation.best ? Json(validation.best->threshold) : Json();
  json["brier"] = validation.brier;
  json["given"] = validation.given;
  json["given_cells"] = validation.given_cells;
  json["blank_cells"] = validation.blank_cells;
  json["blank_targets"] = validation.blank_targets;
  json["impossible_cases"] = static_cast<std::size_t>(validation.impossible_cases);
  if (const auto& same = validation.no_change) {
    json["no_change"] = {{"ahead", same->ahead},
                         {"cases", static_cast<std::size_t>(same->cases)},
                         {"auc", same->auc ? Json(*same->auc) : Json()},
                         {"accuracy", same->accuracy},
                         {"brier", same->brier}};
  }
  json["roc"] = validation.roc;
  for (const auto& [score, frequency, cases] : validation.calibration) {
    json["calibration"].push_back({{"mean_score", score}, {"frequency", frequency}, {"cases", cases}});
  }
  return json;
}

Json learning_json(const engine::Network& network, const learn::Learning& learning) {
  Json json{{"cases", learning.cases}, {"prior", prior_name(learning.prior)}};
  if (!learning.log_likelihood.empty())
    json.update({{"log_likelihood", learning.log_likelihood},
                 {"converged", learning.converged},
                 {"blank_cells", learning.blank_cells}});
  json["sparse"] = Json::array();
  for (const learn::SparseRow& row : learning.sparse) {
    const engine::Node& node = network.nodes[row.node];
    Json given = Json::object();
    for (const auto& [parent, state] :
         row_states(network, node.conditionals[row.conditional].parents, row.row))
      put(given, parent, state);
    json["sparse"].push_back({{"node", node.name},
                              {"initial", row.conditional > 0},
                              {"given", std::move(given)},
                              {"cases", row.cases},
                              {"used", what_was_used(row)},
                              {"probabilities", row_probabilities(network, row)}});
  }
  return json;
}

}  // namespace

void add_learning_json(Json& json, const engine::Network& network, const models::NetworkAssessment& result) {
  if (result.learning) json["learning"] = learning_json(network, *result.learning);
  for (const learn::FailureMode& mode : result.modes) {
    Json entry{{"frequency", mode.frequency.value}, {"standard_error", mode.frequency.standard_error}};
    if (mode.if_independent) entry["if_independent"] = *mode.if_independent;
    put(json["modes"], network.nodes[mode.node].name, std::move(entry));
  }
  for (const learn::Validation& validation : result.validations)
    json["validation"][validation.target] = validation_json(validation);
  for (const learn::FragilityCurves& curves : result.fragility_curves) {
    Json entry{{"values", curves.values}};
    for (std::size_t m = 0; m < result.modes.size(); ++m)
      put(entry["probabilities"], network.nodes[result.modes[m].node].name, curves.probabilities[m]);
    put(json["fragility_curves"], network.nodes[curves.input].name, std::move(entry));
  }
}

}  // namespace natech::io
