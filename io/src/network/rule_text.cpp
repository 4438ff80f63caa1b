#include "natech/io/rule_text.hpp"

#include <algorithm>

#include "keys/nodes.hpp"
#include "natech/base/match.hpp"
#include "natech/base/text.hpp"
#include "natech/engine/formula_rule.hpp"

namespace natech::io {
namespace {

using engine::FormulaRule;
using Form = RuleText::Form;

class FormulaDescriber {
 public:
  FormulaDescriber(const engine::Network& network, const engine::Node& node,
                   const std::vector<engine::Parent>& parents, const FormulaRule& rule,
                   const Wording& wording)
      : network_(network),
        node_(node),
        parents_(parents),
        rule_(rule),
        inputs_(input_names(network, parents, wording)) {}

  RuleText operator()(const FormulaRule::Cases& table) const {
    RuleText described;
    for (const FormulaRule::Case& row : table.cases) {
      const std::string when = text(row.when);
      if (when == "0") continue;
      described.lines.push_back(line_of(row));
      if (when == "1") break;
      described.lines.back().when = when;
    }
    return described;
  }

  RuleText operator()(const FormulaRule::Certain& certain) const {
    bool has_own_numbers = false;
    for (std::size_t s = 0; s < node_.states.size(); ++s)
      has_own_numbers = has_own_numbers || rule_.numbers[s] != node_.number(s);
    const bool is_condition = rule_.program.steps()[certain.number].is_condition && counts_truth();
    return {has_own_numbers || is_condition ? Form::kWhen : Form::kValue, text(certain.number)};
  }

  RuleText operator()(const FormulaRule::Rates& rates) const {
    RuleText described{Form::kRates};
    for (const FormulaRule::Rates::Transition& transition : rates.transitions) {
      const std::string& from = node_.states[transition.from];
      auto line = std::ranges::find(described.lines, from, &RuleText::Line::state);
      if (line == described.lines.end()) line = described.lines.insert(line, {.state = from});
      line->amounts.emplace_back(transition.to, text(transition.rate));
    }
    return described;
  }

  RuleText operator()(const FormulaRule::NoisyMax& noisy) const {
    RuleText described{counts_truth() ? Form::kNoisyOr : Form::kNoisyMax};
    for (const FormulaRule::Cases& cause : noisy.causes) add_cause(cause, described);
    return described;
  }

 private:
  [[nodiscard]] std::string text(formula::Slot slot) const { return used_text(rule_.program, slot, inputs_); }

  /// Whether the rule takes the node as false or true.
  [[nodiscard]] bool counts_truth() const {
    return node_.states.size() == 2 && rule_.numbers[node_.true_state] == 1 &&
           rule_.numbers[1 - node_.true_state] == 0;
  }

  [[nodiscard]] RuleText::Line line_of(const FormulaRule::Case& row) const {
    RuleText::Line line{.rest = row.rest};
    for (std::size_t s = 0; s < node_.states.size(); ++s) {
      if (s == row.rest) continue;
      if (std::string amount = text(row.probabilities[s]); amount != "0")
        line.amounts.emplace_back(s, std::move(amount));
    }
    return line;
  }

  /// The conditions of a cause read only the state of its parent, and those of a leak read nothing.
  void add_cause(const FormulaRule::Cases& cause, RuleText& described) const {
    std::vector<formula::Slot> conditions;
    conditions.reserve(cause.cases.size());
    for (const FormulaRule::Case& row : cause.cases) conditions.push_back(row.when);
    const std::vector<std::size_t> read = rule_.program.inputs_of(conditions);
    const engine::Node* parent = read.empty() ? nullptr : &network_.nodes[parents_[read.front()].node];
    const auto mildest =
        static_cast<std::size_t>(std::ranges::min_element(rule_.numbers) - rule_.numbers.begin());
    std::vector<double> inputs(parents_.size() + 1);
    std::vector<double> results;
    for (std::size_t state = 0; state < (parent ? parent->states.size() : 1); ++state) {
      if (parent) inputs[read.front()] = static_cast<double>(state);
      rule_.program.evaluate(inputs, results);
      const auto holds =
          std::ranges::find_if(cause.cases, [&](const auto& row) { return results[row.when] != 0; });
      if (holds == cause.cases.end()) continue;
      RuleText::Line line = line_of(*holds);
      const bool is_idle = line.rest ? line.rest == mildest && line.amounts.empty()
                                     : line.amounts.size() == 1 && line.amount(mildest) == "1";
      if (is_idle) continue;
      if (parent) {
        line.cause = network_.parent_name(parents_[read.front()]);
        line.state = parent->states[state];
      }
      const bool is_link = !parent || (parent->states.size() == 2 && state == parent->true_state);
      if (!is_link || line.rest == node_.true_state) described.form = Form::kNoisyMax;
      described.lines.push_back(std::move(line));
    }
  }

  const engine::Network& network_;
  const engine::Node& node_;
  const std::vector<engine::Parent>& parents_;
  const FormulaRule& rule_;
  formula::InputNames inputs_;
};

RuleText noisy_or_text(const engine::Network& network, const engine::Node& node,
                       const std::vector<engine::Parent>& parents, const engine::NoisyOr& noisy) {
  RuleText described{Form::kNoisyOr};
  const auto add = [&](std::string cause, std::string state, double probability) {
    described.lines.push_back({.cause = std::move(cause),
                               .state = std::move(state),
                               .amounts = {{node.true_state, exact_text(probability)}},
                               .rest = 1 - node.true_state});
  };
  for (std::size_t i = 0; i < parents.size(); ++i) {
    const engine::Node& cause = network.nodes[parents[i].node];
    add(network.parent_name(parents[i]), cause.states[cause.true_state], noisy.links[i]);
  }
  if (noisy.leak > 0) add("", "", noisy.leak);
  return described;
}

std::string gate_text(const engine::Gate& gate) {
  if (gate.kind == engine::Gate::Kind::kAtLeast)
    return fmt::format("{{{}: {}}}", kVote.atleast.name, gate.at_least);
  return std::string(kGateWord.word(gate.kind));
}

}  // namespace

std::string RuleText::Line::amount(std::size_t of_state) const {
  const auto found = std::ranges::find(amounts, of_state, &decltype(amounts)::value_type::first);
  return found == amounts.end() ? "0" : found->second;
}

std::string_view RuleText::key() const {
  switch (form) {
    case Form::kTable:
      return kRule.table.name;
    case Form::kWhen:
      return kRule.when.name;
    case Form::kValue:
      return kRule.value.name;
    case Form::kRates:
      return kRule.rates.name;
    case Form::kNoisyOr:
      return kRule.noisy_or.name;
    case Form::kNoisyMax:
      return kRule.noisy_max.name;
    case Form::kGate:
      return kRule.gate.name;
    case Form::kDistribution:
      return kRule.distribution.name;
  }
  return "";
}

formula::InputNames input_names(const engine::Network& network, const std::vector<engine::Parent>& reads,
                                const Wording& wording) {
  const auto name = [&](std::size_t input) {
    if (input >= reads.size()) return wording.slice;
    const std::string node = formula::quoted_name(network.nodes[reads[input].node].name);
    return reads[input].lag == 0 ? node : fmt::format("{}(t-{})", node, reads[input].lag);
  };
  const auto state = [&](std::size_t input, std::size_t s) {
    return network.nodes[reads[input].node].states[s];
  };
  return {name, state, wording.is_taken};
}

std::string used_text(const formula::Program& program, formula::Slot slot,
                      const formula::InputNames& inputs) {
  const formula::Program::Step& step = program.steps()[slot];
  const bool is_named = step.operation == formula::Operation::kNamed && !program.label(step).is_constant;
  return is_named ? program.label(step).name : to_text(program, slot, inputs);
}

RuleText rule_text(const engine::Network& network, const engine::Node& node,
                   const engine::Conditional& conditional, const Wording& wording) {
  return match(
      conditional.rule, [](const engine::ProbabilityTable&) { return RuleText{}; },
      [](const engine::Gate& gate) {
        return RuleText{Form::kGate, gate_text(gate)};
      },
      [&](const engine::NoisyOr& noisy) { return noisy_or_text(network, node, conditional.parents, noisy); },
      [&](const engine::Computed& computed) {
        Wording own = wording;
        if (computed.slice) own.slice = std::to_string(*computed.slice);
        try {
          return std::visit(FormulaDescriber(network, node, conditional.parents, *computed.formulas, own),
                            computed.formulas->form);
        } catch (const TooLarge& error) {
          throw TooLarge(fmt::format("node '{}': {}", node.name, error.what()));
        }
      });
}

RuleText rule_text(const learn::Distribution& distribution) {
  const auto [a, b, c] = distribution.parameters;
  const auto text = [](std::string words) { return RuleText{Form::kDistribution, std::move(words)}; };
  using enum learn::Distribution::Kind;
  switch (distribution.kind) {
    case kUniform:
      return text(fmt::format("{{uniform: [{}, {}]}}", a, b));
    case kTriangular:
      return text(fmt::format("{{triangular: [{}, {}, {}]}}", a, b, c));
    case kNormal:
      return text(fmt::format("{{normal: {{mean: {}, sd: {}}}}}", a, b));
    case kLognormal:
      return text(fmt::format("{{lognormal: {{median: {}, beta: {}}}}}", a, b));
    case kWeibull:
      return text(fmt::format("{{weibull: {{scale: {}, shape: {}}}}}", a, b));
    case kGumbel:
      return text(fmt::format("{{gumbel: {{location: {}, scale: {}}}}}", a, b));
    case kDiscrete:
      break;
  }
  std::vector<std::string> masses;
  masses.reserve(distribution.support.size());
  for (std::size_t i = 0; i < distribution.support.size(); ++i)
    masses.push_back(fmt::format("{}: {}", distribution.support[i], distribution.masses[i]));
  return text(fmt::format("{{discrete: {{{}}}}}", join(masses)));
}

}  // namespace natech::io
