#include "formula_faults.hpp"

#include <cmath>

#include "natech/base/text.hpp"
#include "natech/engine/formula_rule.hpp"

namespace natech::engine {
namespace {

/// With enough digits to show why it is refused.
std::string faulty_number(double value) {
  return std::isnan(value) ? "not a number" : fmt::format("{:.13g}", value);
}

/// What is wrong, and the remedy.
std::pair<std::string, std::string> fault_words(const FormulaFault& fault, const Node& node,
                                                const FormulaRule& rule) {
  const std::string value = faulty_number(fault.value);
  const std::string& state = node.states[fault.state];
  using enum FormulaFault::Kind;
  switch (fault.kind) {
    case kCondition:
      return {"the condition is " + value, ""};
    case kProbability:
      return {fmt::format("the probability of '{}' is {}", state, value),
              "keep the formula between 0 and 1, as min(1, max(0, ...)) does"};
    case kRest:
      return {fmt::format("the other probabilities sum to {}, which leaves less than 0 for '{}'",
                          faulty_number(1 - fault.value), state),
              "make them sum to at most 1"};
    case kSum:
      return {"the probabilities sum to " + value, "make them sum to 1, or give one state the `rest`"};
    case kNoCase:
      return {"no row of the table holds", "add one, or end the table with a row without `when` and `given`"};
    case kNoState: {
      if (std::isnan(fault.value)) return {"the formula is " + value, ""};
      std::vector<std::string> numbers(rule.numbers.size());
      std::ranges::transform(rule.numbers, numbers.begin(), faulty_number);
      return {fmt::format("the value is {}, which no state has", value),
              fmt::format("make the formula give {}, or add a state", enumerate(numbers, "or"))};
    }
    case kRate:
      break;
  }
  return {fmt::format("the rate from '{}' to '{}' is {}", node.states[fault.from], state, value),
          "keep it finite and at least 0"};
}

}  // namespace

std::string describe_inputs(const Network& network, const std::vector<Parent>& parents,
                            std::span<const double> inputs, bool with_slice) {
  constexpr std::size_t kMostNamed = 8;
  const auto state_of = [&](std::size_t i) { return static_cast<std::size_t>(inputs[i]); };
  // Of many, those that count as 0 say least.
  const bool are_many = parents.size() > kMostNamed;
  std::vector<std::string> named;
  std::size_t passed_over = 0;
  for (std::size_t i = 0; i < parents.size(); ++i) {
    const Node& parent = network.nodes[parents[i].node];
    if (are_many && parent.number(state_of(i)) == 0) {
      ++passed_over;
    } else if (named.size() < kMostNamed) {
      named.push_back(network.parent_name(parents[i]) + " = " + parent.states[state_of(i)]);
    }
  }
  const std::size_t left = parents.size() - named.size();
  std::string text = with_slice ? fmt::format(" in slice {}", state_of(parents.size())) : "";
  if (!parents.empty()) text += " given " + join(named);
  if (left == 0) return text;
  return text + (named.empty() ? counted(left, "node") : " and " + counted(left, "more node")) +
         (left == passed_over ? " at 0" : "");
}

std::string nan_remedy(const formula::Program& program, std::span<const double> inputs, formula::Slot slot) {
  std::vector<double> results;
  program.evaluate(inputs, results);
  const formula::Label* label = program.blame(results, slot);
  return fmt::format(
      "look{} for 0/0, 0 * inf, or the logarithm or root of a negative number, and guard it with if()",
      label ? fmt::format(" in '{}'", label->name) : "");
}

void report_no_mean(const Expectation& expectation, std::span<const double> inputs, double value,
                    std::string_view where) {
  fail(expectation.position, "'{}'{}: the formula is {}", expectation.name, where,
       std::isnan(value) ? "not a number; " + nan_remedy(*expectation.program, inputs, expectation.result)
                         : "infinite, so it has no mean; guard it with if()");
}

void report_fault(const FormulaFault& fault, const Network& network, const Node& node,
                  const Conditional& conditional, std::span<const double> inputs) {
  const auto& computed = std::get<Computed>(conditional.rule);
  const FormulaRule& rule = *computed.formulas;
  const auto [cause, remedy] = fault_words(fault, node, rule);
  const std::string message =
      fmt::format("node '{}'{}: {}; {}", node.name,
                  describe_inputs(network, conditional.parents, inputs, rule.reads_slice), cause,
                  std::isnan(fault.value) ? nan_remedy(rule.program, inputs, fault.slot) : remedy);
  fail(fault.position->source ? *fault.position : rule.position, "{}", message);
}

}  // namespace natech::engine
