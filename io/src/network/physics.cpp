#include "network/physics.hpp"

#include <algorithm>
#include <cmath>

#include "natech/base/text.hpp"
#include "network/nodes.hpp"

namespace natech::io {
namespace {

using Kind = learn::Distribution::Kind;

constexpr std::size_t kMostSamples = 1'000'000'000'000;

learn::Distribution read_bounded(const Value& list, Kind kind, Dimension dimension) {
  const std::vector<double> numbers = read_numbers(list, any(dimension), kind == Kind::kUniform ? 2 : 3);
  if (!std::is_sorted(numbers.begin(), numbers.end()) || numbers.front() == numbers.back()) {
    fail(list.position, "these numbers must rise; write {}",
         kind == Kind::kUniform ? "[low, high]" : "[min, mode, max]");
  }
  return {kind, {numbers[0], numbers[1], numbers.back()}};
}

learn::Distribution read_discrete(const Value& map, Dimension dimension) {
  if (!map.is_map() || map.keys.empty())
    fail(map.position, "expected each value with its probability, as in {{10%: 0.3, 90%: 0.7}}");
  std::map<double, double> masses;
  double total = 0;
  for (std::size_t i = 0; i < map.keys.size(); ++i) {
    const double mass = kProbability(map.items[i]);
    if (!masses.emplace(any(dimension)(map.keys[i]), mass).second)
      fail(map.keys[i].position, "this value is given twice; add up its probabilities");
    total += mass;
  }
  if (std::abs(total - 1) > 0.005)
    fail(map.position, "these probabilities sum to {}; make them sum to 1", rounded_text(total, 8));
  learn::Distribution distribution{Kind::kDiscrete};
  for (const auto& [value, mass] : masses) {
    if (mass == 0) continue;
    distribution.support.push_back(value);
    distribution.masses.push_back(mass / total);
  }
  return distribution;
}

void read_definitions(Reading& reading, const Value& section, const Names& nodes,
                      const learn::Physics& physics, std::map<std::string, learn::Expression>& definitions) {
  read_entries(reading, section, [&](const Value& key, const Value& value) {
    const std::string& name = key.text;
    if (nodes.contains(name) || physics.constants.contains(name) || name == "pi" || name == "and" ||
        name == "or" || name == "not") {
      fail(key.position,
           "the name '{}' is taken, by a node, a constant or the formula language; choose another", name);
    }
    if (name.find_first_of(" +-*/^().,<>=") != std::string::npos || (name[0] >= '0' && name[0] <= '9')) {
      fail(key.position,
           "a formula could not use the name '{}'; use letters, digits and _, with a letter first", name);
    }
    definitions[name] = read_expression(value);
  });
}

void read_learn(Reading& reading, const Value& section, learn::Physics& physics) {
  const Fields fields(reading, section, "learn", {"samples", "seed", "prior", "equivalent_sample_size"});
  fields.optional("samples", physics.samples,
                  [](const Value& value) { return read_count(value, 1, kMostSamples); });
  fields.optional("seed", physics.seed,
                  [](const Value& value) { return read_count(value, 0, (std::size_t{1} << 53U) - 1); });
  fields.optional("prior", physics.prior.kind, [](const Value& value) {
    return static_cast<learn::Prior::Kind>(read_choice(value, {"none", "uniform"}));
  });
  fields.visit("equivalent_sample_size", [&](const Value& value) {
    if (physics.prior.kind == learn::Prior::Kind::kNone)
      fail(value.position, "this is the strength of a prior; add 'prior: uniform'");
    physics.prior.equivalent_sample_size = positive()(value);
  });
}

void read_validate(Reading& reading, const Value& section, const engine::Network& network,
                   learn::Physics& physics) {
  const Fields fields(reading, section, "validate", {"samples", "targets"});
  if (physics.inputs.empty())
    fail(section.position,
         "this validates on samples of nodes with a distribution, and there is none; for data, use natech "
         "validate");
  fields.optional("samples", physics.validation_samples,
                  [](const Value& value) { return read_count(value, 1, kMostSamples); });
  const Names nodes = node_names(network);
  if (const Value* targets = fields.find("targets")) {
    for (const Value& name : read_list(*targets, "[Flotation, Buckling]")) {
      const auto target = static_cast<engine::NodeId>(nodes(name));
      if (network.nodes[target].states.size() != 2)
        fail(name.position, "a target has two states; put such a node after '{}'", name.text);
      if (std::ranges::count(physics.validation_targets, target) > 0)
        fail(name.position, "'{}' is listed twice; remove one", name.text);
      physics.validation_targets.push_back(target);
    }
    return;
  }
  for (const auto& limit_state : physics.limit_states)
    physics.validation_targets.push_back(limit_state.first);
}

}  // namespace

learn::Expression read_expression(const Value& value) {
  if (!value.is_text())
    fail(value.position, "expected a number or a formula here; inside braces, quote one that has a comma");
  return {value.text,
          [position = value.position](std::string_view message) { return position.describe(message); },
          suggestion};
}

learn::Distribution read_distribution(Reading& reading, const Value& value, Dimension dimension) {
  const std::vector<std::string> kinds{"uniform", "triangular", "normal",  "lognormal",
                                       "weibull", "gumbel",     "discrete"};
  const Fields outer(reading, value, "a distribution", kinds);
  const std::string name = outer.one_of(kinds, true);
  const auto kind = static_cast<Kind>(std::find(kinds.begin(), kinds.end(), name) - kinds.begin());
  const Value& parameters = outer.at(name);
  const auto pair = [&](const char* first, const Quantity& first_range, const char* second,
                        const Quantity& second_range) {
    const Fields fields(reading, parameters, "the distribution", {first, second});
    return learn::Distribution{kind, {first_range(fields.at(first)), second_range(fields.at(second))}};
  };
  if (kind == Kind::kDiscrete) return read_discrete(parameters, dimension);
  if (kind == Kind::kUniform || kind == Kind::kTriangular) return read_bounded(parameters, kind, dimension);
  if (kind == Kind::kNormal) return pair("mean", any(dimension), "sd", spread(dimension));
  if (kind == Kind::kWeibull) return pair("scale", positive(dimension), "shape", {Dimension::kNumber, 0.01});
  if (kind == Kind::kGumbel) return pair("location", any(dimension), "scale", spread(dimension));
  const Fields fields(reading, parameters, "the distribution", {"median", "mean", "beta", "p5", "p95"});
  const std::string centre = fields.one_of({"median", "mean"}, true);
  (void)fields.one_of({"beta", "p95"}, false);
  const double beta =
      fields.one_of({"beta", "p5"}, true) == "beta"
          ? Quantity{Dimension::kNumber, 0, 20, true}(fields.at("beta"))
          : std::log(positive(dimension)(fields.at("p95")) / positive(dimension)(fields.at("p5"))) /
                (2 * learn::normal_quantile(0.95));
  if (beta <= 0) fail(parameters.position, "p95 must be above p5; swap them");
  return {
      kind,
      {positive(dimension)(fields.at(centre)) * (centre == "mean" ? std::exp(-beta * beta / 2) : 1), beta}};
}

void read_physics(const Fields& file, const engine::Network& network, learn::Physics& physics) {
  Reading& reading = file.reading();
  const Names nodes = node_names(network);
  file.visit("constants", [&](const Value& section) {
    read_definitions(reading, section, nodes, physics, physics.constants);
  });
  file.visit("formulas", [&](const Value& section) {
    read_definitions(reading, section, nodes, physics, physics.formulas);
  });
  file.visit("learn", [&](const Value& section) { read_learn(reading, section, physics); });
  file.visit("validate", [&](const Value& section) { read_validate(reading, section, network, physics); });
  reading.check();
  if (!physics.constants.empty() || !physics.formulas.empty() || !physics.limit_states.empty() ||
      !physics.inputs.empty())
    check_physics(network, physics);
}

}  // namespace natech::io
