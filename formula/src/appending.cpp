#include <algorithm>
#include <cmath>
#include <utility>

#include "natech/formula/program.hpp"

namespace natech::formula {
namespace {

/// Copies steps from one program to another, depth first and without recursion, since a sum may be very long.
/// A constant gets a step only when something that stays reads it, so no dead step is left behind.
class Appender {
 public:
  Appender(Program& to, const Program& from, const Program::Substitution& replace)
      : to_(to), from_(from), replace_(replace), copies_(from.steps().size()) {}

  Slot copy(Slot output) {
    std::vector<Slot> open{output};
    while (!open.empty()) {
      const std::optional<Slot> missing =
          copies_[open.back()].is_done() ? std::nullopt : advance(open.back());
      if (missing) {
        open.push_back(*missing);
      } else {
        open.pop_back();
      }
    }
    return slot_of(output);
  }

 private:
  struct Copy {
    std::optional<double> constant;
    std::optional<Slot> slot;
    bool is_condition = false;
    bool was_offered = false;  ///< to the substitution

    [[nodiscard]] bool is_done() const { return constant || slot; }
  };

  [[nodiscard]] Copy made(Slot slot) const {
    return {to_.is_plain_constant(slot) ? to_.value(slot) : std::nullopt, slot,
            to_.steps()[slot].is_condition};
  }

  Slot slot_of(Slot original) {
    Copy& copy = copies_[original];
    if (!copy.slot) copy.slot = to_.constant(copy.constant.value_or(0), copy.is_condition);
    return *copy.slot;
  }

  /// Copies a step, or else gives the operand that has to be copied first.
  std::optional<Slot> advance(Slot slot) {
    const Program::Step step = from_.steps()[slot];
    Copy& copy = copies_[slot];
    const bool is_replaceable = step.operation == Operation::kInput || step.operation == Operation::kNamed;
    if (replace_ && is_replaceable && !std::exchange(copy.was_offered, true)) {
      if (const std::optional<Slot> replacement = replace_(step)) {
        copy = made(*replacement);
        return std::nullopt;
      }
    }
    for (const Slot operand : step.reads()) {
      if (!copies_[operand].is_done()) return operand;
      if (const std::optional<Slot> chosen = chosen_operand(step)) {
        if (!copies_[*chosen].is_done()) return chosen;
        copy = step.operation == Operation::kIf || step.operation == Operation::kNamed
                   ? copies_[*chosen]
                   : as_condition(*chosen);
        return std::nullopt;
      }
    }
    copy = rebuilt(step);
    return std::nullopt;
  }

  /// The one operand that gives the result, if the first operand settles that.
  [[nodiscard]] std::optional<Slot> chosen_operand(const Program::Step& step) const {
    const auto [a, b, c] = step.operands;
    if (step.operation == Operation::kNamed) return a;
    const std::optional<double> condition = copies_[a].constant;
    if (!condition || std::isnan(*condition)) return std::nullopt;
    if (step.operation == Operation::kIf) return *condition != 0 ? b : c;
    if (step.operation == Operation::kAnd) return *condition != 0 ? b : a;
    if (step.operation == Operation::kOr) return *condition != 0 ? a : b;
    return std::nullopt;
  }

  Copy as_condition(Slot original) {
    const Copy& copy = copies_[original];
    if (copy.is_condition) return copy;
    if (copy.constant) return {to_.compute({Operation::kOr}, 0, *copy.constant, 0), std::nullopt, true};
    return made(to_.apply(Operation::kNot, to_.apply(Operation::kNot, slot_of(original))));
  }

  Copy rebuilt(const Program::Step& step) {
    if (step.operation == Operation::kInput) return made(to_.input(step.index));
    const auto [a, b, c] = step.operands;
    const auto number = [&](Slot operand) { return copies_[operand].constant.value_or(0); };
    const bool is_power = step.operation == Operation::kPower;
    if (is_power && copies_[b].constant == 2)
      return rebuilt({.operation = Operation::kMultiply, .operands = {a, a}});
    if (std::ranges::all_of(step.reads(),
                            [&](Slot operand) { return copies_[operand].constant.has_value(); })) {
      // `compute` looks at the exponent's step, and a replaced exponent no longer has that value.
      if (is_power) return {std::isunordered(number(a), number(b)) ? NAN : std::pow(number(a), number(b))};
      return {from_.compute(step, number(a), number(b), number(c)), std::nullopt, step.is_condition};
    }
    if (step.operation == Operation::kLookup) return made(to_.lookup(slot_of(a), from_.numbers(step)));
    if (step.operation == Operation::kIsState) return made(to_.is_state(slot_of(a), step.index));
    std::array<Slot, 3> operands{};
    std::ranges::transform(step.reads(), operands.begin(), [&](Slot operand) { return slot_of(operand); });
    return made(to_.apply(step.operation, operands[0], operands[1], operands[2]));
  }

  Program& to_;
  const Program& from_;
  const Program::Substitution& replace_;
  std::vector<Copy> copies_;
};

}  // namespace

void Program::append(const Program& other, std::span<Slot> outputs, const Substitution& replace) {
  Appender appender(*this, other, replace);
  for (Slot& output : outputs) output = appender.copy(output);
}

}  // namespace natech::formula
