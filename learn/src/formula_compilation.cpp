// Compiling the formulas of a network is also how they are checked, so readers link this file. It samples
// nothing.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "natech/base/text.hpp"
#include "natech/formula/compiler.hpp"
#include "simulator.hpp"

namespace natech::learn {

using engine::Network;
using engine::NodeId;

class Simulator::NameCompiler : public formula::Compiler {
 public:
  explicit NameCompiler(Simulator& simulator) : Compiler(simulator.program_), simulator_(simulator) {}

 private:
  Slot resolve(const formula::Reference& name) override {
    if (name.is_lagged) fail(name.position(), "sampled physics knows no time; write '{}' alone", name.name);
    return simulator_.resolve(std::string(name.name), name.position());
  }
  [[nodiscard]] bool defines(std::string_view name) const override {
    return simulator_.node_ids_.contains(std::string(name));
  }

  Simulator& simulator_;
};

Simulator::Simulator(const engine::Network& network, const Physics& physics, const std::vector<NodeId>& nodes,
                     NamedValues held, std::set<std::string> varying)
    : network_(&network),
      physics_(physics),
      seed_(physics.seed),
      held_(std::move(held)),
      varying_(std::move(varying)) {
  for (NodeId n = 0; n < network.nodes.size(); ++n) node_ids_[network.nodes[n].name] = n;
  for (const auto& [node, state, distribution, range] : physics.interventions) forced_[node] = state;
  const std::vector<bool> needed = with_ancestors(network, nodes);
  for (const NodeId n : topological_order(network)) {
    if (needed[n]) resolve(network.nodes[n].name, {});
  }
}

void Simulator::check_all_formulas() {
  for (const auto* definitions : {&physics_.constants, &physics_.formulas}) {
    for (const auto& definition : *definitions) resolve(definition.first, {});
  }
}

Slot Simulator::compile(const std::string& name, const Expression& expression) {
  const Slot slot = NameCompiler(*this).compile(expression);
  if (!program_.value(slot) || std::isnan(*program_.value(slot)))
    checked_.push_back({slot, name, &expression});
  return slot;
}

Slot Simulator::resolve(const std::string& name, const Position& user) {
  if (const auto found = slots_.find(name); found != slots_.end()) return found->second;
  if (const auto start = std::find(path_.begin(), path_.end(), name); start != path_.end()) {
    std::string cycle;
    for (auto step = start; step != path_.end(); ++step) cycle += *step + " → ";
    fail(user, "these depend on each other in a cycle: {}{}; define one without the others", cycle, name);
  }
  constexpr std::size_t kDeepest = 500;  // Each level takes room on the stack.
  if (path_.size() > kDeepest)
    fail(user, "formulas build on each other more than {} deep; merge some", kDeepest);
  path_.push_back(name);
  Slot slot = 0;
  if (node_ids_.contains(name)) {
    slot = add_node(node_ids_.at(name), user);
  } else if (varying_.contains(name)) {
    varying_at_[slot = program_.input(program_.steps().size())] = name;
  } else if (held_.contains(name)) {
    slot = program_.constant(held_.at(name));
  } else if (physics_.constants.contains(name)) {
    slot = compile(name, physics_.constants.at(name));
    if (!program_.value(slot) && varying_.empty())
      fail(physics_.constants.at(name).position(), "'{}' depends on a node; move it to 'formulas'", name);
  } else if (physics_.formulas.contains(name)) {
    slot = compile(name, physics_.formulas.at(name));
  } else {
    std::vector<std::string> known;
    for (const auto* definitions : {&physics_.constants, &physics_.formulas}) {
      for (const auto& definition : *definitions) known.push_back(definition.first);
    }
    for (const auto& node : node_ids_) known.push_back(node.first);
    fail(user, "unknown name '{}'; {}", name, suggestion(name, known));
  }
  path_.pop_back();
  return slots_[name] = slot;
}

Slot Simulator::add_node(NodeId n, Position user) {
  const engine::Node& node = network_->nodes[n];
  const auto limit_state = physics_.limit_states.find(n);
  if (limit_state != physics_.limit_states.end()) user = limit_state->second.position();
  if (node.conditionals.front().largest_lag() > 0) {
    fail(user, "'{}' has a lagged parent, and sampled physics knows no time; use it in a table instead",
         node.name);
  }
  for (const engine::Parent& parent : node.conditionals.front().parents)
    resolve(network_->nodes[parent.node].name, user);
  if (limit_state != physics_.limit_states.end()) {
    conditions_[n] = compile(node.name, limit_state->second);
    if (!program_.steps()[conditions_[n]].is_condition && !node_at_.contains(conditions_[n])) {
      fail(user, "'when' needs a condition, not a number; compare it, as in load - strength > 0");
    }
  }
  const Slot slot = program_.input(program_.steps().size());
  node_at_[slot] = n;
  return slot;
}

std::vector<NodeId> failure_modes(const Network& network, const Physics& physics) {
  std::vector<bool> follows(network.nodes.size());
  std::vector<bool> timed(network.nodes.size());
  for (const NodeId n : topological_order(network)) {
    follows[n] = physics.limit_states.contains(n);
    for (const engine::Parent& parent : network.nodes[n].conditionals.front().parents) {
      follows[n] = follows[n] || follows[parent.node];
      timed[n] = timed[n] || timed[parent.node] || parent.lag > 0;
    }
  }
  std::vector<NodeId> modes = all_nodes(network);
  std::erase_if(modes, [&](NodeId n) {
    return !physics.limit_states.contains(n) &&
           (!follows[n] || timed[n] || network.nodes[n].states.size() != 2);
  });
  return modes;
}

void check_physics(const Network& network, const Physics& physics) {
  std::vector<NodeId> nodes = failure_modes(network, physics);
  nodes.insert(nodes.end(), physics.validation_targets.begin(), physics.validation_targets.end());
  Simulator(network, physics, nodes).check_all_formulas();
}

}  // namespace natech::learn
