#include "network/physics.hpp"

#include <algorithm>

#include "keys/network.hpp"
#include "natech/base/text.hpp"
#include "network/nodes.hpp"

namespace natech::io {
namespace {

void read_definitions(Reading& reading, const Value& section, const Names& nodes,
                      const learn::Physics& physics,
                      std::map<std::string, formula::Expression>& definitions) {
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
  const Fields fields(reading, section, kLearn);
  physics.samples = fields[kLearn.samples];
  physics.seed = fields[kLearn.seed];
  physics.prior.kind = fields[kLearn.prior];
  fields.visit(kLearn.equivalent_sample_size, [&](const Value& value) {
    if (physics.prior.kind == learn::Prior::Kind::kNone)
      fail(value.position, "this is the strength of a prior; add 'prior: uniform'");
    physics.prior.equivalent_sample_size = kLearn.equivalent_sample_size(value);
  });
}

void read_validate(Reading& reading, const Value& section, const engine::Network& network,
                   learn::Physics& physics) {
  const Fields fields(reading, section, kValidate);
  if (physics.inputs.empty())
    fail(section.position,
         "this validates on samples of nodes with a distribution, and there is none; for data, use natech "
         "validate");
  physics.validation_samples = fields[kValidate.samples];
  const Names nodes = node_names(network);
  if (const Value* targets = fields.find(kValidate.targets)) {
    for (const Value& name : kValidate.targets.items(*targets)) {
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

formula::Expression read_expression(const Value& value) {
  if (!value.is_text())
    fail(value.position, "expected a number or a formula here; inside braces, quote one that has a comma");
  return {value.text, value.position};
}

void read_physics(const Fields& file, const engine::Network& network, learn::Physics& physics) {
  Reading& reading = file.reading();
  const Names nodes = node_names(network);
  file.visit(kNetwork.constants, [&](const Value& section) {
    read_definitions(reading, section, nodes, physics, physics.constants);
  });
  file.visit(kNetwork.formulas, [&](const Value& section) {
    read_definitions(reading, section, nodes, physics, physics.formulas);
  });
  const Value* learning = file.find(kNetwork.learn);
  reading.attempt([&] { read_learn(reading, learning ? *learning : Value(), physics); });
  file.visit(kNetwork.validate,
             [&](const Value& section) { read_validate(reading, section, network, physics); });
  reading.check();
  if (!physics.constants.empty() || !physics.formulas.empty() || !physics.limit_states.empty() ||
      !physics.inputs.empty())
    check_physics(network, physics);
}

}  // namespace natech::io
