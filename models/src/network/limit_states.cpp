#include "network/limit_states.hpp"

#include <algorithm>

#include "natech/base/name_index.hpp"
#include "natech/base/text.hpp"
#include "network/scope.hpp"

namespace natech::models {
namespace {

/// A condition, or a node by itself.
bool is_truth(const formula::Program& program, formula::Slot slot) {
  using enum formula::Operation;
  const formula::Program::Step& step = program.steps()[slot];
  if (step.operation == kNamed) return is_truth(program, step.operands.front());
  return step.is_condition || step.operation == kInput || step.operation == kLookup;
}

void warn_of_unlisted(Expansion& expansion, const spec::Rule& rule, const engine::Node& node,
                      const std::vector<engine::Parent>& inputs, const std::vector<engine::Parent>& listed) {
  std::vector<std::string> names;
  for (const engine::Parent& input : inputs) {
    const std::string name = fmt::format("'{}'", expansion.network.nodes[input.node].name);
    if (std::ranges::count(listed, input.node, &engine::Parent::node) == 0 &&
        std::ranges::count(names, name) == 0)
      names.push_back(name);
  }
  if (names.empty()) return;
  expansion.messages.warn(
      rule.form_position,
      fmt::format("'{}' reads {}, but its table is learned over its listed parents alone, so the network "
                  "does not know of that cause; add it to 'parents'",
                  node.name, enumerate(names)));
}

/// By node, whether it or an ancestor changes with the slice in any way but by chance.
std::vector<bool> timed_nodes(const engine::Network& network) {
  std::vector<bool> timed(network.nodes.size());
  for (const engine::NodeId n : topological_order(network)) {
    const std::vector<engine::Conditional>& conditionals = network.nodes[n].conditionals;
    const auto* computed = std::get_if<engine::Computed>(&conditionals.front().rule);
    timed[n] = conditionals.size() > 1 || (computed && computed->changes_with_slice()) ||
               std::ranges::any_of(conditionals.front().parents,
                                   [&](engine::Parent parent) { return timed[parent.node]; });
  }
  return timed;
}

void add_validation(Expansion& expansion) {
  const spec::LimitStateSampling& sampling = expansion.spec.sampling;
  learn::Physics& physics = expansion.physics;
  if (physics.inputs.empty()) {
    fail(*sampling.validate,
         "this validates on samples of nodes with a distribution, and there is none; for data, use natech "
         "validate");
  }
  physics.validation_samples = sampling.validation_samples;
  if (!sampling.targets) {
    for (const auto& limit_state : physics.limit_states)
      physics.validation_targets.push_back(limit_state.first);
    return;
  }
  formula::Program unused;
  Scope scope(expansion, unused, {});
  for (const spec::Name& name : *sampling.targets) {
    for (const auto& [owner, target] : scope.find_nodes(name)) {
      if (expansion.network.nodes[target.node].states.size() != 2 || target.lag > 0)
        fail(name.position, "a target has two states, and no lag; put such a node after '{}'", name.text);
      if (std::ranges::count(physics.validation_targets, target.node) > 0)
        fail(name.position, "'{}' is listed twice; remove one", name.text);
      physics.validation_targets.push_back(target.node);
    }
  }
}

}  // namespace

bool reads_samples(const std::vector<engine::Parent>& inputs) {
  return std::ranges::count(inputs, Scope::kSampledValue, &engine::Parent::lag) > 0;
}

bool add_limit_state(Expansion& expansion, const spec::Rule& rule, const Symbol& symbol,
                     const engine::FormulaRule& formulas, const std::vector<engine::Parent>& inputs,
                     const std::vector<engine::Parent>& listed) {
  const engine::Node& node = expansion.network.nodes[symbol.node];
  const bool is_learned = reads_samples(inputs);
  const bool is_timed = formulas.reads_slice || std::ranges::any_of(inputs, [](engine::Parent input) {
                          return input.lag > 0 && input.lag != Scope::kSampledValue;
                        });
  // Files of format 1 had every `when` counted, and their results keep those figures.
  const bool as_in_format_1 =
      expansion.spec.groups.empty() && !expansion.spec.time && (rule.parents || inputs.empty());
  if (!is_learned && (is_timed || (expansion.physics.inputs.empty() && !as_in_format_1))) return false;
  if (is_timed) {
    fail(rule.form_position,
         "node '{}' reads a distribution and also the time or a lagged parent, but sampled physics knows no "
         "time; keep the distribution in a node of its own, and use that in a table",
         node.name);
  }
  learn::LimitState limit_state{formulas.program,
                                std::get<engine::FormulaRule::Certain>(formulas.form).number,
                                {},
                                rule.form_position,
                                !is_learned};
  for (const engine::Parent& input : inputs)
    limit_state.inputs.push_back({input.node, input.lag == Scope::kSampledValue});
  if (is_learned) {
    if (!is_truth(limit_state.program, limit_state.condition))
      fail(rule.form_position,
           "'when' needs a condition, not a number; compare it, as in load - strength > 0");
    (void)checked_table_size(expansion.network, node, listed, rule.position);
    warn_of_unlisted(expansion, rule, node, inputs, listed);
    for (const formula::Label* label : formulas.program.labels_of(formulas.program.settled())) {
      if (label->is_constant) expansion.variant.constants_in_tables.insert(label->name);
    }
  }
  // An `initial` comes later, and then only a learned one matters: it is refused.
  if (is_learned || !is_learned_limit_state(expansion, symbol.node))
    expansion.physics.limit_states[symbol.node] = std::move(limit_state);
  return is_learned;
}

bool is_learned_limit_state(const Expansion& expansion, engine::NodeId node) {
  const auto found = expansion.physics.limit_states.find(node);
  return found != expansion.physics.limit_states.end() && !found->second.is_exact;
}

void settle_physics(Expansion& expansion) {
  learn::Physics& physics = expansion.physics;
  if (!physics.limit_states.empty()) {
    const std::vector<bool> timed = timed_nodes(expansion.network);
    std::erase_if(physics.limit_states,
                  [&](const auto& entry) { return entry.second.is_exact && timed[entry.first]; });
  }
  const spec::LimitStateSampling& sampling = expansion.spec.sampling;
  physics.samples = sampling.samples;
  physics.seed = sampling.seed;
  physics.prior = sampling.prior;
  if (sampling.validate) add_validation(expansion);
  if (physics.inputs.empty() && physics.limit_states.empty()) return;
  check_physics(expansion.network, physics);
  expansion.variant.physics = std::move(physics);
}

}  // namespace natech::models
