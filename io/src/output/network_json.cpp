#include "natech/io/descriptions.hpp"
#include "natech/models/uncertainty/network_uncertainty.hpp"
#include "output/fault_tree_json.hpp"

namespace natech::io {
namespace {

/// `values` holds each target's states, slice after slice.
Json by_state(const models::Variant& variant, const std::vector<std::vector<double>>& values) {
  const bool dynamic = variant.network.dynamic();
  Json json = Json::object();
  for (std::size_t i = 0; i < variant.query.targets.size(); ++i) {
    const engine::Node& node = variant.network.nodes[variant.query.targets[i]];
    Json states;
    for (std::size_t s = 0; s < node.states.size(); ++s) {
      put(states, node.states[s], dynamic ? Json(by_slice(values[i], node, s)) : Json(values[i][s]));
    }
    put(json, node.name, std::move(states));
  }
  return json;
}

/// `values` holds each formula's means, slice after slice. A NaN is written as null.
Json by_formula(const models::Variant& variant, const std::vector<double>& values) {
  const bool follows_time = variant.follows_time();
  Json json;
  for (std::size_t f = 0; f < variant.expected.size(); ++f)
    put(json, variant.expected[f].first, follows_time ? Json(variant.series(values, f)) : Json(values[f]));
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
  if (!variant.expected.empty()) {
    json["expected"] = by_formula(variant, posterior.expected);
    if (posterior.sampling)
      json["expected_standard_error"] = by_formula(variant, posterior.sampling->expected_errors);
  }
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

Json constants_json(const std::vector<models::ConstantSensitivity>& constants) {
  Json json = Json::array();
  for (const auto& [name, value, slope] : constants) {
    Json& item = json.emplace_back(Json{{"name", name}, {"value", value}});
    if (slope.value) {
      item.update({{"derivative", *slope.value}, {"error", slope.error}});
    } else {
      item.update({{"derivative", nullptr}, {"reason", slope.why_none}});
    }
  }
  return json;
}

/// One variant's answer, with the means of its uncertain constants. The base is number 0.
Json variant_json(const models::Variant& variant, const models::NetworkAssessment& result,
                  std::size_t number) {
  Json json = posterior_json(variant, number == 0 ? result.posterior : result.configurations[number - 1]);
  if (!result.uncertainty) return json;
  for (const models::ConstantEstimate& constant : result.uncertainty->variants[number].constants) {
    put(json["constants"], constant.name, constant.mean.value);
    if (constant.mean.error > 0) put(json["constants_standard_error"], constant.name, constant.mean.error);
  }
  return json;
}

void add_configurations(Json& json, const models::NetworkStudy& study,
                        const models::NetworkAssessment& result) {
  std::vector<Json> details;
  details.reserve(result.configurations.size());
  for (std::size_t c = 0; c < result.configurations.size(); ++c)
    details.push_back(variant_json(study.configurations[c], result, 1 + c));
  if (result.resilience) {
    json["resilience"] = resilience_json(*result.resilience, std::move(details), Detail::kFull);
  } else {
    for (std::size_t c = 0; c < details.size(); ++c)
      put(json["configurations"], study.configurations[c].name, std::move(details[c]));
  }
}

Json answers_json(const models::NetworkStudy& study, const models::NetworkAssessment& result) {
  Json json = variant_json(study.base, result, 0);
  add_configurations(json, study, result);
  return json;
}

using Percentile = double models::Percentiles::*;

std::vector<double> pick(const std::vector<models::Percentiles>& spreads, Percentile which) {
  std::vector<double> values(spreads.size());
  std::ranges::transform(spreads, values.begin(), which);
  return values;
}

Json percentile_json(const models::Variant& variant, const models::PosteriorSpread& spread,
                     Percentile which) {
  std::vector<std::vector<double>> marginals;
  marginals.reserve(spread.marginals.size());
  for (const auto& of_target : spread.marginals) marginals.push_back(pick(of_target, which));
  Json json{{"marginals", by_state(variant, marginals)}};
  if (!variant.expected.empty()) json["expected"] = by_formula(variant, pick(spread.expected, which));
  for (const models::ConstantEstimate& constant : spread.constants)
    put(json["constants"], constant.name, constant.spread.*which);
  return json;
}

/// In the shape of the results, with one percentile in the place of each figure.
Json percentile_json(const models::NetworkStudy& study, const models::NetworkAssessment& result,
                     Percentile which) {
  const models::NetworkUncertainty& uncertainty = *result.uncertainty;
  Json json = percentile_json(study.base, uncertainty.variants.front(), which);
  Json configurations;
  for (std::size_t c = 0; c < study.configurations.size(); ++c) {
    Json entry = percentile_json(study.configurations[c], uncertainty.variants[1 + c], which);
    if (result.resilience) {
      const models::CurveSpread& curve = uncertainty.curves[c];
      entry.update({{"performance", pick(curve.performance, which)},
                    {"resilience", pick(curve.resilience, which)},
                    {"area", curve.area.*which},
                    {"mean_performance", curve.mean_performance.*which},
                    {"lowest_performance", curve.lowest_performance.*which},
                    {"time_of_lowest", curve.time_of_lowest.*which}});
    }
    put(configurations, study.configurations[c].name, std::move(entry));
  }
  if (result.resilience) {
    json["resilience"] = {{"time", result.resilience->time},
                          {"minimum_performance", uncertainty.minimum_performance.*which},
                          {"configurations", std::move(configurations)}};
  } else if (!configurations.is_null()) {
    json["configurations"] = std::move(configurations);
  }
  return json;
}

Json uncertainty_json(const models::NetworkStudy& study, const models::NetworkAssessment& result) {
  Json json;
  json["mean"] = answers_json(study, result);
  json["p5"] = percentile_json(study, result, &models::Percentiles::p5);
  json["p50"] = percentile_json(study, result, &models::Percentiles::p50);
  json["p95"] = percentile_json(study, result, &models::Percentiles::p95);
  json["samples"] = result.uncertainty->draws;
  if (const auto& at_means = result.uncertainty->at_means) json["at_means"] = answers_json(study, *at_means);
  return json;
}

}  // namespace

JsonDocument network_json(const models::NetworkStudy& study, const models::NetworkAssessment& result,
                          const Provenance& provenance) {
  const engine::Network& network = study.base.network;
  Json json{{"name", network.name}};
  if (!result.posterior.marginals.empty()) {
    if (network.time) json["time"] = {{"unit", network.time->unit}, {"values", slice_times(study.base)}};
    json.update(variant_json(study.base, result, 0));
  }
  add_learning_json(json, network, result);
  if (result.sensitivity) json["sensitivity"] = sensitivity_json(network, *result.sensitivity);
  if (!result.constant_sensitivities.empty())
    json["sensitivity"]["constants"] = constants_json(result.constant_sensitivities);
  if (!result.top_events.empty()) json["top_events"] = top_events_json(network, result.top_events);
  add_configurations(json, study, result);
  if (result.uncertainty) json["uncertainty"] = uncertainty_json(study, result);
  return finish_json(std::move(json), provenance);
}

}  // namespace natech::io
