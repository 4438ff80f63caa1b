#include "natech/io/network_file.hpp"

#include <algorithm>

#include "keys/network.hpp"
#include "natech/base/text.hpp"

#include "natech/models/network/compile.hpp"
#include "network/network_spec.hpp"
#include "network/query.hpp"
#include "network/slice_names.hpp"

namespace natech::io {
namespace {

using models::Variant;

Variant compile_file(const Value& root, const Fields& file, const QueryOptions& options) {
  Variant variant =
      models::compile_network(read_network_spec(root, file, options), options.slices, file.reading());
  std::vector<Position> positions;
  positions.reserve(variant.spec->nodes.size());
  for (const spec::Node& node : variant.spec->nodes) positions.push_back(node.name.position);
  warn_of_slice_names(file.reading(), variant.network, positions);
  return variant;
}

void add_query(const Fields& file, const Fields* configuration, const QueryOptions& options,
               Variant& variant) {
  QueryReader query(file.reading(), variant, {file.position().source}, options);
  file.visit(kNetwork.evidence, [&](const Value& map) { query.read_evidence(map); });
  if (configuration) {
    configuration->visit(kNetworkConfiguration.evidence, [&](const Value& map) { query.read_evidence(map); });
    configuration->visit(kNetworkConfiguration.forced,
                         [&](const Value& map) { query.read_interventions(map); });
  }
  query.read_options();
  if (variant.physics) variant.physics->interventions = variant.query.interventions;
}

Value with_settings(Reading& reading, Value root, const Value& settings) {
  if (settings.is_list()) {
    for (const Value& assignment : settings.items) {
      reading.attempt([&] { apply_setting(reading, root, read_name(assignment)); });
    }
  } else {
    read_entries(reading, settings,
                 [&](const Value& path, const Value& value) { set_value(root, path, value); });
  }
  return root;
}

/// One that sets nothing shares the formulas and the tables of the `base`.
Variant read_configuration(const Value& root, const Fields& file, const Variant& base, const Value& key,
                           const Value& entry, const QueryOptions& options) {
  Reading& reading = file.reading();
  const Fields fields(reading, entry, kNetworkConfiguration, fmt::format("configuration '{}'", key.text));
  Variant variant;
  if (const Value* settings = fields.find(kNetworkConfiguration.set)) {
    const Value changed = with_settings(reading, root, *settings);
    const Fields changed_file(reading, changed, kNetwork);
    variant = compile_file(changed, changed_file, options);
    add_query(changed_file, &fields, options, variant);
  } else {
    variant = base;
    variant.query = {};
    add_query(file, &fields, options, variant);
  }
  variant.name = read_name(key);
  const auto step = [](const Variant& one) { return one.pricing ? one.pricing->step : 0; };
  if (variant.query.slices != base.query.slices || step(variant) != step(base) ||
      variant.network.time != base.network.time) {
    fail(key.position,
         "configurations are compared over the same times; do not set 'time', 'slices' or 'resilience.step' "
         "in one");
  }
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
  reading.attempt([&] {
    study.base = compile_file(root, file, options);
    add_query(file, nullptr, options, study.base);
  });
  reading.check();
  study.base.network.name = name;
  std::vector<std::string> names;
  file.visit(kNetwork.configurations, [&](const Value& section) {
    names = section.key_names();
    read_entries(reading, section, [&](const Value& key, const Value& entry) {
      study.configurations.push_back(read_configuration(root, file, study.base, key, entry, options));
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
