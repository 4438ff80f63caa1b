#include "natech/io/descriptions.hpp"
#include "output/fault_tree_json.hpp"

namespace natech::io {
namespace {

/// `values` holds each target's states, slice after slice.
Json by_state(const models::Variant& variant, const std::vector<std::vector<double>>& values) {
  const bool dynamic = variant.network.dynamic();
  Json json = Json::object();
  for (std::size_t i = 0; i < values.size(); ++i) {
    const engine::Node& node = variant.network.nodes[variant.query.targets[i]];
    Json states;
    for (std::size_t s = 0; s < node.states.size(); ++s) {
      put(states, node.states[s], dynamic ? Json(by_slice(values[i], node, s)) : Json(values[i][s]));
    }
    put(json, node.name, std::move(states));
  }
  return json;
}

Json mpe_json(const engine::Network& network, const engine::MostProbable& mpe) {
  const bool dynamic = network.dynamic();
  Json states;
  for (std::size_t n = 0; n < network.nodes.size(); ++n) {
    Json sequence;
    for (const std::size_t state : mpe.states[n]) sequence.push_back(network.nodes[n].states[state]);
    put(states, network.nodes[n].name, dynamic ? sequence : sequence[0]);
  }
  return {{"states", std::move(states)}, {"log_probability", mpe.log_probability}};
}

Json posterior_json(const models::Variant& variant, const engine::Posterior& posterior) {
  Json json{{"method", method_name(posterior.method)},
            {"marginals", by_state(variant, posterior.marginals)},
            {"log_evidence", posterior.log_evidence}};
  if (posterior.mpe) json["mpe"] = mpe_json(variant.network, *posterior.mpe);
  if (const auto& sampling = posterior.sampling) {
    json["standard_error"] = by_state(variant, sampling->errors);
    json["sampling"] = {{"samples", sampling->samples},
                        {"effective_samples", sampling->effective_samples},
                        {"log_evidence_standard_error", sampling->log_evidence_error}};
    if (const auto& cause = sampling->undrawn_cause) {
      const engine::Node& node = variant.network.nodes[cause->node];
      Json& entry = json["sampling"]["undrawn_cause"];
      entry = {{"node", node.name}, {"state", node.states[cause->state]}, {"bound", cause->bound}};
      if (variant.network.dynamic()) entry["slice"] = cause->slice;
    }
  }
  return json;
}

const char* key_of(Parameter::Kind kind) {
  switch (kind) {
    case Parameter::Kind::kState:
      return "state";
    case Parameter::Kind::kLink:
      return "link";
    case Parameter::Kind::kLeak:
      return "leak";
  }
  return "";
}

Json sensitivity_json(const engine::Network& network, const engine::Sensitivity& sensitivity) {
  const engine::Node& target = network.nodes[sensitivity.node];
  Json json{{"node", target.name}, {"state", target.states[sensitivity.state]}};
  if (network.dynamic()) json["slice"] = sensitivity.slice;
  json["probability"] = sensitivity.probability;
  json["entries"] = Json::array();
  for (const engine::Sensitivity::Entry& entry : sensitivity.entries) {
    const Parameter parameter = describe_parameter(network, entry);
    Json item{{"node", network.nodes[entry.node].name},
              {"initial", entry.conditional > 0},
              {key_of(parameter.kind), parameter.name}};
    for (const auto& [parent, state] : parameter.given) put(item["given"], parent, state);
    item["value"] = entry.value;
    item["derivative"] = entry.derivative;
    json["entries"].push_back(std::move(item));
  }
  return json;
}

}  // namespace

JsonDocument network_json(const models::NetworkStudy& study, const models::NetworkAssessment& result,
                          const Provenance& provenance) {
  Json json{{"name", study.base.network.name}};
  if (!result.posterior.marginals.empty()) json.update(posterior_json(study.base, result.posterior));
  add_learning_json(json, study.base.network, result);
  if (result.sensitivity) json["sensitivity"] = sensitivity_json(study.base.network, *result.sensitivity);
  if (!result.top_events.empty()) json["top_events"] = top_events_json(study.base.network, result.top_events);
  std::vector<Json> details;
  details.reserve(result.configurations.size());
  for (std::size_t c = 0; c < result.configurations.size(); ++c)
    details.push_back(posterior_json(study.configurations[c], result.configurations[c]));
  if (result.resilience) {
    json["resilience"] = resilience_json(*result.resilience, std::move(details), Detail::kFull);
  } else {
    for (std::size_t c = 0; c < details.size(); ++c)
      put(json["configurations"], study.configurations[c].name, std::move(details[c]));
  }
  return finish_json(std::move(json), provenance);
}

}  // namespace natech::io
