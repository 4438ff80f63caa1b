// How the simulator joins the limit states into one program, and finds its way back from a NaN in that.

#include <algorithm>
#include <cmath>

#include "simulator.hpp"

namespace natech::learn {
namespace {

using formula::Operation;

const std::string* constant_name(const Program& program, const Program::Step& step) {
  return step.operation == Operation::kNamed && program.label(step).is_constant ? &program.label(step).name
                                                                                : nullptr;
}

}  // namespace

Simulator::Simulator(const engine::Network& network, const Physics& physics,
                     const std::vector<engine::NodeId>& nodes, NamedValues held,
                     const std::set<std::string>& varying)
    : network_(&network), physics_(physics), seed_(physics.seed), held_(std::move(held)) {
  const auto plan = std::make_shared<Plan>(
      Plan{.forced = forced_in_samples(network, physics), .drawn = std::vector<Slot>(network.nodes.size())});
  Program& program = plan->program;
  const auto add_input = [&](Input input) {
    plan->inputs.push_back(std::move(input));
    return program.input(plan->inputs.size() - 1);
  };
  std::map<std::string, Slot> constants;
  for (const auto& [name, value] : held_)
    constants[name] = varying.contains(name) ? add_input(VaryingConstant{name}) : program.constant(value);

  const auto add_condition = [&](const LimitState& limit_state) {
    Slot condition = limit_state.condition;
    program.append(
        limit_state.program, {&condition, 1}, [&](const Program::Step& step) -> std::optional<Slot> {
          if (step.operation == Operation::kInput) {
            const auto [node, is_value] = limit_state.inputs[step.index];
            return physics.inputs.contains(node) && !is_value ? add_input(Bin{node}) : plan->drawn[node];
          }
          const std::string* name = constant_name(limit_state.program, step);
          return name && constants.contains(*name) ? std::optional(constants.at(*name)) : std::nullopt;
        });
    return condition;
  };
  for (const engine::NodeId node : sampling_order(network, physics, nodes)) {
    Draw draw{node};
    if (const auto own = physics.limit_states.find(node); own != physics.limit_states.end())
      draw.condition = add_condition(own->second);
    plan->drawn[node] = add_input(draw);
  }
  plan_ = plan;
}

Simulator Simulator::for_case(const engine::Network& network, NamedValues held, std::uint64_t seed) const {
  Simulator copy = *this;
  copy.network_ = &network;
  copy.held_ = std::move(held);
  copy.seed_ = seed;
  return copy;
}

void Simulator::refuse_nan(engine::NodeId node, const Workspace& work, std::size_t sample) const {
  const auto drawn = [&](engine::NodeId n) {
    return work.memory[plan_->drawn[n] * Program::kBlock + sample];
  };
  // The limit state's own program still has its labels.
  const LimitState& limit_state = physics_.limit_states.at(node);
  const Program& program = limit_state.program;
  std::vector<double> results(program.steps().size());
  for (std::size_t slot = 0; slot < results.size(); ++slot) {
    const Program::Step& step = program.steps()[slot];
    const auto [a, b, c] = step.operands;
    if (step.operation == Operation::kInput) {
      const auto [cause, is_value] = limit_state.inputs[step.index];
      results[slot] = is_value ? drawn(cause) : work.block.of(cause)[sample];
    } else if (const std::string* name = constant_name(program, step); name && held_.contains(*name)) {
      results[slot] = held_.at(*name);
    } else {
      results[slot] = program.compute(step, results[a], results[b], results[c]);
    }
  }

  NamedValues constants = held_;
  std::string values;
  for (const auto& input : physics_.inputs) constants.erase(network_->nodes[input.first].name);
  for (const engine::NodeId cause : sampling_order(*network_, physics_, {node})) {
    if (physics_.inputs.contains(cause))
      values += fmt::format(", {} = {:.6g}", network_->nodes[cause].name, drawn(cause));
  }
  for (const auto& [name, value] : constants) values += fmt::format(", {} = {:.6g}", name, value);
  const formula::Label whole{network_->nodes[node].name, limit_state.position};
  const formula::Label* label = program.blame(results, limit_state.condition);
  const formula::Label& blamed = label ? *label : whole;
  fail(blamed.position,
       "'{}' is not a number in sample {}{}; look for a root or logarithm of a negative number, or 0/0, and "
       "bound it with max",
       blamed.name, work.first + sample + 1, values);
}

}  // namespace natech::learn
