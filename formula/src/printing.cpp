#include "natech/formula/printing.hpp"

#include <cmath>

#include "functions.hpp"
#include "natech/base/text.hpp"
#include "syntax.hpp"

namespace natech::formula {
namespace {

constexpr std::size_t kLongestText = std::size_t{16} << 20U;
/// A level may open a bracket and a sign, and the parser counts both.
constexpr std::size_t kDeepestPrinted = kDeepestNesting / 2 - 1;

/// How tightly a text holds together, loosest first.
enum class Binding { kOr, kAnd, kNot, kComparison, kSum, kProduct, kSign, kPower, kAtom };

struct Operator {
  Operation operation = Operation::kAdd;
  std::string_view sign;
  Binding own = Binding::kSum;
  Binding right = Binding::kProduct;  ///< the loosest right operand that needs no brackets
};

constexpr std::array kOperators{
    Operator{Operation::kOr, " or ", Binding::kOr, Binding::kAnd},
    Operator{Operation::kAnd, " and ", Binding::kAnd, Binding::kNot},
    Operator{Operation::kAdd, " + ", Binding::kSum, Binding::kProduct},
    Operator{Operation::kSubtract, " - ", Binding::kSum, Binding::kProduct},
    Operator{Operation::kMultiply, " * ", Binding::kProduct, Binding::kSign},
    Operator{Operation::kDivide, " / ", Binding::kProduct, Binding::kSign},
};

bool is_square(const Program::Step& step) {
  return step.operation == Operation::kMultiply && step.operands[0] == step.operands[1];
}

/// Of those that join any number of operands from left to right.
const Operator* chaining_operator(const Program::Step& step) {
  const auto* found = std::ranges::find(kOperators, step.operation, &Operator::operation);
  return found == kOperators.end() || is_square(step) ? nullptr : found;
}

class Printer {
 public:
  Printer(const Program& program, const InputNames& inputs)
      : program_(program), steps_(program.steps()), inputs_(inputs) {}

  /// In brackets, if it binds less tightly than its place needs.
  void write(Slot slot, Binding needed) {
    if (++depth_ > kDeepestPrinted || text.size() > kLongestText)
      throw TooLarge("this formula is too long to write out; make a part of it a node");
    const bool has_brackets = binding(steps_[slot]) < needed;
    if (has_brackets) text += '(';
    write_bare(steps_[slot]);
    if (has_brackets) text += ')';
    --depth_;
  }

  std::string text;

 private:
  [[nodiscard]] bool is_number(const Program::Step& step) const {
    using enum Operation;
    return step.is_known &&
           (step.operation == kNamed
                ? program_.label(step).is_constant
                : step.operation == kConstant || step.operation == kLookup || step.operation == kIsState);
  }

  [[nodiscard]] bool is_equality(Slot slot) const {
    const Program::Step& step = steps_[slot];
    return (step.operation == Operation::kEqual || step.operation == Operation::kIsState) && !is_number(step);
  }

  [[nodiscard]] Binding binding(const Program::Step& step) const {
    using enum Operation;
    if (is_number(step))
      return !std::isfinite(step.value) ? Binding::kProduct
             : std::signbit(step.value) ? Binding::kSign
                                        : Binding::kAtom;
    if (const Operator* chaining = chaining_operator(step)) return chaining->own;
    if (step.operation == kNegate) return Binding::kSign;
    if (step.operation == kPower || is_square(step)) return Binding::kPower;
    if (step.operation == kNot) return is_equality(step.operands[0]) ? Binding::kComparison : Binding::kNot;
    const bool compares = step.operation == kLess || step.operation == kLessOrEqual ||
                          step.operation == kEqual || step.operation == kIsState;
    return compares ? Binding::kComparison : Binding::kAtom;
  }

  void write_bare(const Program::Step& step) {
    using enum Operation;
    const auto [a, b, c] = step.operands;
    if (is_number(step)) return write_number(step.value);
    if (chaining_operator(step)) return write_chain(step);
    if (step.operation == kLess || step.operation == kLessOrEqual) return write_order(step);
    if (step.operation == kEqual || step.operation == kIsState) return write_equality(step, " == ");
    if (step.operation == kNot && is_equality(a)) return write_equality(steps_[a], " != ");
    if (step.operation == kLookup) return write(a, Binding::kAtom);
    if (step.operation == kInput) {
      text += inputs_.name(step.index);
    } else if (step.operation == kNamed) {
      text += label_text(program_.label(step).name);
    } else if (step.operation == kNot || step.operation == kNegate) {
      text += step.operation == kNot ? "not " : "-";
      write(a, binding(step));
    } else if (step.operation == kPower || is_square(step)) {
      write(a, Binding::kAtom);
      text += is_square(step) ? "^2" : "^";
      if (!is_square(step)) write(b, Binding::kSign);
    } else {
      write_call(step);
    }
  }

  /// The label of a formula in an earlier slice, such as `Q(t-1)`, is written as it is.
  static std::string label_text(const std::string& name) {
    return name.ends_with(')') && name.find("(t-") != std::string::npos ? name : quoted_name(name);
  }

  void write_number(double value) {
    if (std::isfinite(value)) {
      text += replace_all(replace_all(exact_text(value), "e-0", "e-"), "e+", "e");
    } else {
      text += std::isnan(value) ? "0 / 0" : value > 0 ? "1 / 0" : "-1 / 0";
    }
  }

  /// `step`, its left operand, that one's, and so on while they belong to the chain; the first to be applied
  /// first.
  std::vector<const Program::Step*> links(const Program::Step& step,
                                          const std::function<bool(const Program::Step&)>& belongs) const {
    std::vector<const Program::Step*> found{&step};
    while (belongs(steps_[found.back()->operands[0]])) found.push_back(&steps_[found.back()->operands[0]]);
    std::ranges::reverse(found);
    return found;
  }

  void write_chain(const Program::Step& step) {
    const Binding own = binding(step);
    const auto chain = links(
        step, [&](const Program::Step& left) { return chaining_operator(left) && binding(left) == own; });
    write(chain.front()->operands[0], own);
    for (const Program::Step* link : chain) {
      const Operator& chaining = *chaining_operator(*link);
      text += chaining.sign;
      write(link->operands[1], chaining.right);
    }
  }

  void write_call(const Program::Step& step) {
    const Function& function = *std::ranges::find(kFunctions, step.operation, &Function::operation);
    const auto chain = links(step, [&](const Program::Step& left) {
      return function.arguments == Function::kAnyNumber && left.operation == step.operation;
    });
    text += function.name;
    text += '(';
    write(chain.front()->operands[0], Binding::kOr);
    for (const Program::Step* link : chain) {
      for (const Slot operand : link->reads().subspan(1)) {
        text += ", ";
        write(operand, Binding::kOr);
      }
    }
    text += ')';
  }

  /// With a threshold on the right, as people write it.
  void write_order(const Program::Step& step) {
    const auto write_side = [&](Slot side) {
      write(side, Binding::kSum);
      // A condition may only be compared once it is a number.
      if (steps_[side].is_condition && !is_number(steps_[side])) text += " + 0";
    };
    const auto [a, b, c] = step.operands;
    const bool is_swapped = steps_[a].is_known && !steps_[b].is_known;
    write_side(is_swapped ? b : a);
    text += is_swapped ? " >" : " <";
    text += step.operation == Operation::kLess ? " " : "= ";
    write_side(is_swapped ? a : b);
  }

  void write_equality(const Program::Step& step, std::string_view sign) {
    write(step.operands[0], Binding::kComparison);
    text += sign;
    if (step.operation == Operation::kEqual) return write(step.operands[1], Binding::kSum);
    Slot node = step.operands[0];
    while (steps_[node].operation == Operation::kNamed) node = steps_[node].operands[0];
    const std::string state = inputs_.state(steps_[node].index, step.index);
    text += is_plain_name(state) && inputs_.is_taken && inputs_.is_taken(state) ? "'" + state + "'"
                                                                                : quoted_name(state);
  }

  const Program& program_;
  const std::vector<Program::Step>& steps_;
  const InputNames& inputs_;
  std::size_t depth_ = 0;
};

}  // namespace

std::string to_text(const Program& program, Slot slot, const InputNames& inputs) {
  const Program::Step& step = program.steps()[slot];
  const bool is_formula = step.operation == Operation::kNamed && !program.label(step).is_constant;
  Printer printer(program, inputs);
  printer.write(is_formula ? step.operands[0] : slot, Binding::kOr);
  return std::move(printer.text);
}

std::string quoted_name(std::string_view name) {
  return is_plain_name(name) ? std::string(name) : "'" + replace_all(name, "'", "''") + "'";
}

}  // namespace natech::formula
