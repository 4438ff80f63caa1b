#include "natech/io/network_file.hpp"

#include <algorithm>

#include "keys/network.hpp"
#include "natech/base/text.hpp"

#include "network/nodes.hpp"
#include "network/physics.hpp"
#include "network/query.hpp"

namespace natech::io {
namespace {

using models::Variant;

models::Pricing read_pricing(Reading& reading, const Value& section, const engine::Network& network) {
  if (!network.dynamic())
    fail(section.position,
         "resilience follows a network through time; give a node a lagged parent, such as X(t-1)");
  const Fields fields(reading, section, kNetworkResilience);
  models::Pricing pricing;
  pricing.step = fields[kNetworkResilience.step];
  const bool valued =
      reading.attempt([&] { pricing.total_value = fields.get(kNetworkResilience.total_value); });
  const Names nodes = node_names(network);
  double worst = 0;
  read_entries(reading, fields.at(kNetworkResilience.losses), [&](const Value& key, const Value& by_state) {
    const auto id = static_cast<engine::NodeId>(nodes(key));
    std::vector<double> losses(network.nodes[id].states.size());
    read_entries(reading, by_state, [&](const Value& state, const Value& loss) {
      losses[read_state(network.nodes[id], state)] = kNetworkResilience.losses.item.item(loss);
    });
    worst += *std::max_element(losses.begin(), losses.end());
    pricing.losses.emplace_back(id, std::move(losses));
  });
  if (valued && worst > pricing.total_value * (1 + 1e-9)) {
    reading.warn(
        fields.at(kNetworkResilience.total_value).position,
        fmt::format("the losses can add up to {}, more than the total value, so performance may fall below 0",
                    rounded_text(worst)));
  }
  return pricing;
}

Variant read_variant(Reading& reading, const Fields& file, const Fields* configuration,
                     const QueryOptions& options) {
  Variant variant;
  engine::Network& network = variant.network;
  network.slices = file[kNetwork.slices].value_or(network.slices);
  learn::Physics physics;
  ProbabilityReader probabilities;
  read_nodes(reading, file.at(kNetwork.nodes), network, physics, options, probabilities);
  read_physics(file, network, physics);
  if (!physics.inputs.empty() || !physics.limit_states.empty()) variant.physics = std::move(physics);
  if (network.nodes.empty())
    fail(file.at(kNetwork.nodes).position,
         "there are no nodes; add one, such as Flood: {{probability: 0.01}}");
  if (network.slices > 1 && !network.dynamic())
    reading.warn(file.at(kNetwork.slices).position,
                 "no node has a lagged parent such as X(t-1), so 'slices' has no effect");
  QueryReader query(reading, variant, {file.position().source}, options);
  file.visit(kNetwork.evidence, [&](const Value& map) { query.read_evidence(map); });
  if (configuration) {
    configuration->visit(kNetworkConfiguration.evidence, [&](const Value& map) { query.read_evidence(map); });
    configuration->visit(kNetworkConfiguration.forced,
                         [&](const Value& map) { query.read_interventions(map); });
  }
  query.read_options();
  if (variant.physics) variant.physics->interventions = variant.query.interventions;
  file.visit(kNetwork.resilience,
             [&](const Value& section) { variant.pricing = read_pricing(reading, section, network); });
  return variant;
}

Variant read_configuration(Reading& reading, Value root, const Value& key, const Value& entry,
                           const QueryOptions& options) {
  const Fields fields(reading, entry, kNetworkConfiguration, fmt::format("configuration '{}'", key.text));
  fields.visit(kNetworkConfiguration.set, [&](const Value& settings) {
    if (!settings.is_list())
      return read_entries(reading, settings,
                          [&](const Value& path, const Value& value) { set_value(root, path, value); });
    for (const Value& assignment : settings.items) apply_setting(reading, root, read_name(assignment));
  });
  Variant variant = read_variant(reading, Fields(reading, root, kNetwork), &fields, options);
  variant.name = read_name(key);
  return variant;
}

void read_baseline(const Value& value, const Names& configurations, models::NetworkStudy& study) {
  std::string_view text = value.text;
  if (configurations.contains(value.text) || !take_number(text)) {
    study.baseline = configurations(value);
  } else {
    study.baseline = kNetworkResilience.baseline.as<Number>()(value);
  }
}

}  // namespace

models::NetworkStudy read_network(Reading& reading, const Value& root, const QueryOptions& options) {
  const Fields file(reading, root, kNetwork);
  models::NetworkStudy study;
  std::string name;
  read_heading(file, name, study.description);
  reading.attempt([&] { study.base = read_variant(reading, file, nullptr, options); });
  reading.check();
  study.base.network.name = name;
  std::vector<std::string> names;
  file.visit(kNetwork.configurations, [&](const Value& section) {
    names = section.key_names();
    read_entries(reading, section, [&](const Value& key, const Value& entry) {
      const Variant& added =
          study.configurations.emplace_back(read_configuration(reading, root, key, entry, options));
      const auto step = [](const Variant& variant) { return variant.pricing ? variant.pricing->step : 0; };
      if (added.query.slices != study.base.query.slices || step(added) != step(study.base)) {
        fail(key.position,
             "configurations are compared over the same times; do not set 'slices' or 'resilience.step' in "
             "one");
      }
    });
  });
  if (study.base.pricing) {
    if (names.empty()) study.configurations.emplace_back(study.base).name = names.emplace_back("none");
    Fields(reading, file.at(kNetwork.resilience), kNetworkResilience)
        .visit(kNetworkResilience.baseline,
               [&](const Value& value) { read_baseline(value, Names("configuration", names), study); });
  }
  reading.check();
  return study;
}

models::NetworkStudy study_of(Reading& reading, engine::Network network, const Position& origin,
                              const QueryOptions& options) {
  models::NetworkStudy study{.base = {.network = std::move(network)}};
  QueryReader(reading, study.base, origin, options).read_options();
  reading.check();
  return study;
}

}  // namespace natech::io
