#include "network/network_spec.hpp"

#include <algorithm>
#include <cmath>

#include "keys/network.hpp"
#include "natech/base/text.hpp"
#include "network/groups.hpp"
#include "network/outcomes.hpp"
#include "yaml/time_units.hpp"

namespace natech::io {
namespace {

double read_duration(const Fields& fields, const TypedKey<Number>& key, const engine::TimeAxis& time) {
  const Value& value = fields.at(key);
  const std::optional<TimeQuantity> quantity = TimeQuantity::parse(value.text);
  if (!quantity || quantity->is_rate) return key(value);
  key.range().require(quantity->number, value.text, value.position);
  return quantity->in_unit_of(time);
}

void read_time(Reading& reading, const Value& section, spec::Network& network) {
  const Fields fields(reading, section, kTimeAxis);
  engine::TimeAxis time{.unit = fields.get(kTimeAxis.unit), .is_unrolled = fields[kTimeAxis.unrolled]};
  const std::optional<double> minutes = minutes_per(time.unit);
  if (!minutes)
    fail(fields.at(kTimeAxis.unit).position, "unknown unit of time '{}'; use {}", time.unit,
         time_unit_choices());
  time.minutes_per_unit = *minutes;
  time.step = read_duration(fields, kTimeAxis.step, time);
  const double steps = read_duration(fields, kTimeAxis.horizon, time) / time.step;
  const Position& horizon = fields.at(kTimeAxis.horizon).position;
  if (!(steps < static_cast<double>(limits::kSlices)) || !(time.step > 0) || !std::isfinite(time.step))
    fail(horizon, "{} steps pass the limit of {} slices; use a longer step", rounded_text(steps),
         limits::kSlices);
  if (std::abs(steps - std::round(steps)) > 1e-9 * std::max(1.0, steps)) {
    fail(horizon, "the horizon is {} steps, and must be a whole number of them; write {} or {}",
         rounded_text(steps, 6), rounded_text(std::floor(steps) * time.step, 10),
         rounded_text(std::ceil(steps) * time.step, 10));
  }
  network.slices = static_cast<std::size_t>(std::round(steps)) + 1;
  network.slices_position = section.position;
  network.time = std::move(time);
}

/// The names of the file and of its groups that are spelt like a unit of time.
void find_hidden_units(const Value& part, std::set<std::string>& names) {
  const auto add_keys = [&](const Value* map) {
    for (std::size_t i = 0; map && i < map->keys.size(); ++i) {
      if (minutes_per(map->keys[i].text)) names.insert(map->keys[i].text);
    }
  };
  for (const Key* key : Keys{&kNetwork.constants, &kNetwork.formulas, &kNetwork.nodes, &kGroup.defaults})
    add_keys(part.find(*key));
  if (const Value* groups = part.find(kNetwork.groups)) {
    for (const Value& group : groups->items) find_hidden_units(group, names);
  }
}

void read_constants(ScalarReader& scalars, const Value& section, spec::Network& network) {
  ParameterReader uncertain(section);
  network.constants = scalars.read_definitions(section, [&](const Value& value) -> spec::Scalar {
    if (!value.is_map()) return scalars.read_with_unit(value);
    if (!is_uncertain_input(value))
      fail(value.position,
           "a constant is a number, a formula, or uncertain, as in {{distribution: {{uniform: [1, 2]}}}}");
    return {uncertain.read(scalars.without_units(value), any(Dimension::kShare)), value.position};
  });
  network.parameters = std::move(uncertain.parameters);
  network.inputs = std::move(uncertain.inputs);
}

spec::NetworkResilience read_network_resilience(const ScalarReader& scalars, const Value& section) {
  const auto& keys = kNetworkResilience;
  const Fields fields(scalars.reading, section, keys);
  spec::NetworkResilience resilience{.position = section.position};
  if (const Value* step = fields.find(keys.step); step && scalars.time)
    scalars.reading.error(step->position, "'time' gives the step; remove this one");
  if (!scalars.time && !fields.find(keys.step)) {
    scalars.reading.error(
        section.position,
        "resilience has no 'step'; add it, or give the file 'time: {unit: min, step: 10, horizon: 100}'");
  }
  resilience.step = fields[keys.step];
  scalars.reading.attempt(
      [&] { resilience.total_value = scalars.read(fields.at(keys.total_value), keys.total_value); });
  if (!fields.has_any(keys.some_loss)) fields.one_of(keys.some_loss);
  fields.visit(keys.loss, [&](const Value& value) { resilience.loss = scalars.read(value); });
  fields.visit(keys.losses, [&](const Value& map) {
    if (map.is_text()) fail(map.position, "'losses' is a map by node and state; for a formula, write 'loss'");
    read_entries(scalars.reading, map, [&](const Value& node, const Value& by_state) {
      spec::NetworkResilience::StateLosses losses{read_located_name(node)};
      read_entries(scalars.reading, by_state, [&](const Value& state, const Value& loss) {
        losses.by_state.push_back({read_located_name(state), scalars.read(loss, keys.losses.item.item)});
      });
      resilience.losses.push_back(std::move(losses));
    });
  });
  return resilience;
}

void read_learn(Reading& reading, const Value& section, spec::LimitStateSampling& sampling) {
  const Fields fields(reading, section, kLearn);
  sampling.samples = fields[kLearn.samples];
  sampling.seed = fields[kLearn.seed];
  sampling.prior.kind = fields[kLearn.prior];
  fields.visit(kLearn.equivalent_sample_size, [&](const Value& value) {
    if (sampling.prior.kind == learn::Prior::Kind::kNone)
      fail(value.position, "this is the strength of a prior; add 'prior: uniform'");
    sampling.prior.equivalent_sample_size = kLearn.equivalent_sample_size(value);
  });
}

void read_validate(Reading& reading, const Value& section, spec::LimitStateSampling& sampling) {
  const Fields fields(reading, section, kValidate);
  sampling.validate = section.position;
  sampling.validation_samples = fields[kValidate.samples];
  if (const Value* targets = fields.find(kValidate.targets)) {
    sampling.targets.emplace();
    for (const Value& name : kValidate.targets.items(*targets))
      sampling.targets->push_back(read_located_name(name));
  }
}

void read_wanted_results(const Fields& file, const ScalarReader& scalars, spec::Network& network) {
  Reading& reading = file.reading();
  file.visit(kNetwork.expected, [&](const Value& map) {
    read_entries(reading, map, [&](const Value& name, const Value& value) {
      network.expected.push_back({read_located_name(name), scalars.read(value)});
    });
  });
  file.visit(kNetwork.resilience,
             [&](const Value& section) { network.resilience = read_network_resilience(scalars, section); });
  file.visit(kNetwork.outcomes, [&](const Value& list) { network.outcomes = read_outcomes(scalars, list); });
  file.visit(kNetwork.risk, [&](const Value& section) { check_risk(reading, section); });
  const auto has_outcomes = [](const spec::Part& part) { return !part.outcomes.empty(); };
  if (file.find(kNetwork.risk) || has_outcomes(network) ||
      std::ranges::any_of(network.groups, has_outcomes)) {
    reading.note({network.position.source},
                 "'outcomes' and 'risk' were checked and left out: the risk to people is computed for plant "
                 "files only");
  }
}

}  // namespace

std::shared_ptr<const spec::Network> read_network_spec(const Value& root, const Fields& file,
                                                       const QueryOptions& options) {
  Reading& reading = file.reading();
  spec::Network network;
  network.position = file.position();
  reading.attempt([&] { file.one_of(kNetwork.slicing); });
  file.visit(kNetwork.slices, [&](const Value& value) {
    network.slices = kNetwork.slices(value);
    network.slices_position = value.position;
  });
  if (const Value* time = file.find(kNetwork.time);
      time && !reading.attempt([&] { read_time(reading, *time, network); }))
    reading.check();  // or every rate would be blamed too

  ScalarReader scalars(reading);
  scalars.time = network.time;
  find_hidden_units(root, scalars.hidden_units);
  file.visit(kNetwork.constants, [&](const Value& section) { read_constants(scalars, section, network); });
  file.visit(kNetwork.nodes,
             [&](const Value& section) { network.nodes = read_nodes(scalars, section, options); });
  file.visit(kNetwork.groups,
             [&](const Value& section) { network.groups = read_groups(scalars, section, options); });
  file.visit(kNetwork.formulas, [&](const Value& section) {
    network.formulas =
        scalars.read_definitions(section, [&](const Value& value) { return scalars.read_with_unit(value); });
  });
  read_wanted_results(file, scalars, network);
  const Value* learning = file.find(kNetwork.learn);
  reading.attempt([&] { read_learn(reading, learning ? *learning : Value(), network.sampling); });
  file.visit(kNetwork.validate,
             [&](const Value& section) { read_validate(reading, section, network.sampling); });
  file.visit(kNetwork.uncertainty, [&](const Value& section) {
    network.uncertainty_draws = Fields(reading, section, kUncertainty).get(kUncertainty.samples);
  });
  network.added = std::move(scalars.added);
  reading.check();
  if (network.nodes.empty() &&
      std::ranges::all_of(network.groups, [](const spec::Group& group) { return group.nodes.empty(); })) {
    fail(file.find(kNetwork.nodes) ? file.at(kNetwork.nodes).position : file.position(),
         "there are no nodes; add one, such as Flood: {{probability: 0.01}}");
  }
  return std::make_shared<const spec::Network>(std::move(network));
}

}  // namespace natech::io
