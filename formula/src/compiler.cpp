#include "natech/formula/compiler.hpp"

#include <cmath>

#include "functions.hpp"
#include "natech/base/text.hpp"
#include "natech/formula/printing.hpp"
#include "syntax.hpp"

namespace natech::formula {
namespace {

// The first two bound the stack. The others bound memory and time, and allow a sum of twenty steps for each
// of 100,000 members.
constexpr std::size_t kDeepestFormulas = 500;
constexpr std::size_t kDeepestValues = 3000;
constexpr std::size_t kMostSteps = 2'000'000;
constexpr std::size_t kMostValues = 10'000'000;
constexpr double kLongestRange = 1e6;
constexpr double kLargestEnd = 1e15;  // Whole numbers are exact up to here.
constexpr double kLargestLag = 1e9;

/// Counts one level for as long as it lives.
class Level {
 public:
  explicit Level(std::size_t& depth) : depth_(++depth) {}
  Level(const Level&) = delete;
  Level& operator=(const Level&) = delete;
  ~Level() { --depth_; }

 private:
  std::size_t& depth_;
};

bool is_order(Operation operation) {
  return operation == Operation::kLess || operation == Operation::kLessOrEqual;
}

/// Whether the brackets hold `t`, with or without terms that are added or subtracted.
bool counts_from_t(const Syntax& call) {
  if (call.parts.size() != 1 || call.over) return false;
  const Syntax& slice = call.parts.front();
  if (slice.kind != Syntax::Kind::kChain) return slice.is_word("t");
  return slice.parts.front().is_word("t") &&
         std::all_of(slice.parts.begin() + 1, slice.parts.end(), [](const Syntax& term) {
           return term.infix.operation == Operation::kAdd || term.infix.operation == Operation::kSubtract;
         });
}

}  // namespace

/// Compiles one text.
class Compiler::Walk {
 public:
  Walk(Compiler& compiler, const Expression& expression)
      : compiler_(compiler),
        program_(compiler.program_),
        expression_(expression),
        outer_variables_(compiler.variables_.size()) {}
  Walk(const Walk&) = delete;
  Walk& operator=(const Walk&) = delete;
  ~Walk() { compiler_.variables_.resize(outer_variables_); }

  Slot value(const Syntax& node) {
    const Level level(compiler_.depth_);
    if (compiler_.depth_ > kDeepestValues || ++compiler_.work_ > kMostValues ||
        program_.steps().size() > kMostSteps)
      refuse_size();
    switch (node.kind) {
      case Syntax::Kind::kNumber:
        return program_.constant(node.number);
      case Syntax::Kind::kName:
        if (const std::optional<double> number = own_variable(node)) return program_.constant(*number);
        return compiler_.resolve(reference(node));
      case Syntax::Kind::kNegate:
        return program_.apply(Operation::kNegate, value(node.parts.front()));
      case Syntax::Kind::kNot:
        return program_.apply(Operation::kNot, value(node.parts.front()));
      case Syntax::Kind::kChain:
        return chain(node.parts);
      case Syntax::Kind::kCall:
        break;
    }
    const Function* function = called(node);
    if (!function) return compiler_.resolve(reference(node));
    return node.over ? reduction(*function, node) : call(*function, node);
  }

 private:
  /// Out of line, so that the frames of the recursion stay small.
  template <class... Arguments>
  [[noreturn, gnu::noinline]] void refuse(std::size_t offset, fmt::format_string<Arguments...> format,
                                          Arguments&&... arguments) const {
    fail(expression_.at(offset), format, std::forward<Arguments>(arguments)...);
  }

  [[noreturn]] void refuse_size() const {
    if (compiler_.depth_ > kDeepestValues)
      refuse(0, "this formula and those that use it are nested more than {} deep; flatten some",
             kDeepestValues);
    refuse(0,
           "written out, with its ranges and the formulas that it uses, this formula is too long (over {} "
           "steps or {} "
           "values); shorten a range, or make a part of it a node",
           kMostSteps, kMostValues);
  }

  [[nodiscard]] std::optional<double> own_variable(const Syntax& node) const {
    if (node.kind != Syntax::Kind::kName) return std::nullopt;
    return compiler_.variable_from(outer_variables_, node.name);
  }

  /// A term of a lag, if it is a number or the variable of a range.
  [[nodiscard]] std::optional<double> slice_count(const Syntax& term) const {
    if (term.kind == Syntax::Kind::kNumber) return term.number;
    if (term.kind != Syntax::Kind::kName) return std::nullopt;
    return compiler_.defines(term.name) ? own_variable(term) : compiler_.range_variable(term.name);
  }

  [[nodiscard]] bool is_earlier_slice(const Syntax& call) const {
    if (!counts_from_t(call)) return false;
    const std::vector<Syntax>& terms = call.parts.front().parts;
    return terms.size() > 1 && terms[1].infix.operation == Operation::kSubtract &&
           std::all_of(terms.begin() + 1, terms.end(),
                       [&](const Syntax& term) { return slice_count(term).has_value(); });
  }

  /// None if the brackets are meant to hold a slice.
  [[nodiscard, gnu::noinline]] const Function* called(const Syntax& call) const {
    if (call.is_quoted || call.name.find('.') != std::string::npos) return nullptr;
    if (const Function* function = find_function(call.name))
      return !function->is_reserved && is_earlier_slice(call) && compiler_.defines(call.name) ? nullptr
                                                                                              : function;
    if (compiler_.defines(call.name) || (is_earlier_slice(call) && call.name != "log")) return nullptr;
    if (compiler_.range_variable(call.name))
      refuse(call.offset, "'{}' is no function; put a * before the bracket", call.name);
    refuse(call.offset, "unknown function '{}'; {}", call.name, other_function(call.name));
  }

  [[nodiscard, gnu::noinline]] std::size_t lag(const Syntax& call) const {
    const Syntax& slice = call.parts.front();
    const auto name = [&] { return quoted_name(call.name); };
    if (slice.kind == Syntax::Kind::kNumber)
      refuse(slice.offset,
             "a formula cannot read one fixed slice; write {}(t-1) for the slice before, or put a * before "
             "the bracket",
             name());
    if (!counts_from_t(call))
      refuse(call.offset,
             "'{}' is no function; put a * before the bracket, or write {}(t-1) for the slice before",
             call.name, name());
    double lag = 0;
    for (std::size_t i = 1; i < slice.parts.size(); ++i) {
      const Syntax& term = slice.parts[i];
      const std::optional<double> count = slice_count(term);
      if (!count || *count != std::floor(*count))
        refuse(term.offset,
               "a lag counts slices, so it is a whole number or the variable of a range; write {}(t-1) for "
               "the slice before",
               name());
      lag += term.infix.operation == Operation::kSubtract ? *count : -*count;
    }
    if (lag < 0)
      refuse(slice.offset, "a formula cannot read a later slice; write {}(t-1) for the slice before", name());
    if (!(lag <= kLargestLag)) refuse(slice.offset, "this lag is longer than any network; shorten it");
    return static_cast<std::size_t>(lag);
  }

  [[nodiscard]] Reference reference(const Syntax& node) const {
    const bool is_lagged = node.kind == Syntax::Kind::kCall;
    return {node.name, is_lagged ? lag(node) : 0, is_lagged, node.is_quoted, &expression_, node.offset};
  }

  [[gnu::noinline]] std::optional<Slot> state_equality(const Syntax& a, const Syntax& b) {
    const auto is_name = [&](const Syntax& node) {
      return node.kind == Syntax::Kind::kName && !own_variable(node);
    };
    const auto compare = [&](const Syntax& node, const Syntax& state) -> std::optional<Slot> {
      if (!is_name(state) || !(is_name(node) || (node.kind == Syntax::Kind::kCall && !called(node))))
        return std::nullopt;
      return compiler_.compare_with_state(reference(node), reference(state));
    };
    const std::optional<Slot> found = compare(a, b);
    return found ? found : compare(b, a);
  }

  [[nodiscard]] std::optional<Fraction> fraction(const Syntax& factor, Operation operation) const {
    const bool scales = operation == Operation::kMultiply || operation == Operation::kDivide;
    if (!scales || factor.kind != Syntax::Kind::kName || own_variable(factor)) return std::nullopt;
    std::optional<Fraction> found = compiler_.as_fraction(factor.name);
    if (found && operation == Operation::kDivide) std::swap(found->numerator, found->denominator);
    return found;
  }

  Slot scaled(Slot slot, Fraction by) {
    if (by.numerator != 1) slot = program_.apply(Operation::kMultiply, slot, program_.constant(by.numerator));
    return by.denominator == 1 ? slot
                               : program_.apply(Operation::kDivide, slot, program_.constant(by.denominator));
  }

  /// The first two parts of a chain, where they mean something only together.
  [[gnu::noinline]] std::optional<Slot> pair(const Syntax& a, const Syntax& b) {
    if (b.infix.operation == Operation::kEqual) return state_equality(a, b);
    const std::optional<Fraction> by =
        b.infix.operation == Operation::kMultiply ? fraction(a, Operation::kMultiply) : std::nullopt;
    return by ? std::optional(scaled(value(b), *by)) : std::nullopt;
  }

  Slot chain(const std::vector<Syntax>& parts) {
    const std::optional<Slot> first_two = pair(parts[0], parts[1]);
    Slot result = first_two ? *first_two : value(parts[0]);
    for (std::size_t i = 1; i < parts.size(); ++i) {
      const Syntax::Infix& infix = parts[i].infix;
      if (i > 1 || !first_two) {
        const std::optional<Fraction> by = fraction(parts[i], infix.operation);
        result = by ? scaled(result, *by) : joined(result, infix, value(parts[i]));
      }
      if (infix.is_negated) result = program_.apply(Operation::kNot, result);
    }
    return result;
  }

  Slot joined(Slot left, const Syntax::Infix& infix, Slot right) {
    if (is_order(infix.operation) && (is_condition(left) || is_condition(right)))
      refuse(infix.offset, "a comparison is compared again; write a < b < c as a < b and b < c");
    if (infix.is_swapped) std::swap(left, right);
    return program_.apply(infix.operation, left, right);
  }

  [[nodiscard]] bool is_condition(Slot slot) const { return program_.steps()[slot].is_condition; }

  [[gnu::noinline]] Slot call(const Function& function, const Syntax& node) {
    if (function.arguments == Function::kAnyNumber) {
      Slot result = value(node.parts.front());
      for (std::size_t i = 1; i < node.parts.size(); ++i)
        result = program_.apply(function.operation, result, value(node.parts[i]));
      return result;
    }
    if (node.parts.size() != function.arguments) refuse(node.offset, "{}", wrong_arguments(function));
    std::array<Slot, 3> operands{};
    for (std::size_t i = 0; i < node.parts.size(); ++i) operands[i] = value(node.parts[i]);
    return program_.apply(function.operation, operands[0], operands[1], operands[2]);
  }

  [[gnu::noinline]] Slot reduction(const Function& function, const Syntax& node) {
    if (!function.over_nothing)
      refuse(node.offset, "'{}' does not run over anything; use sum, product, min, max, any or all",
             function.name);
    if (node.parts.size() > 1)
      refuse(node.parts[1].offset, "'over' follows a single formula; remove the other arguments");
    std::optional<Slot> result;
    const auto add_term = [&] {
      const Slot term = value(node.parts.front());
      result = result ? program_.apply(function.operation, *result, term) : term;
    };
    if (node.over->range) {
      for_each_number(node.over->name, *node.over->range, add_term);
    } else {
      compiler_.for_each_member(reference(node.over->name), add_term);
    }
    // Whether the result is a condition must not depend on the number of terms.
    const bool is_logical = function.operation == Operation::kAnd || function.operation == Operation::kOr;
    if (!result) return program_.constant(*function.over_nothing, is_logical);
    if (is_condition(*result) == is_logical) return *result;
    return is_logical ? program_.apply(Operation::kNot, program_.apply(Operation::kNot, *result))
                      : program_.apply(Operation::kAdd, *result, program_.constant(0));
  }

  double range_end(const Syntax& end) {
    const Slot slot = value(end);
    const std::optional<double> number = program_.value(slot);
    if (!number)
      refuse(end.offset,
             "the end of a range cannot depend on a node or on the time; use constants, and 'if' inside the "
             "range");
    if (*number != std::floor(*number) || std::abs(*number) > kLargestEnd)
      refuse(end.offset,
             "the end of a range is a whole number of at most 15 digits, and this is {}; round it with floor "
             "or ceil",
             *number);
    program_.settle(slot);
    return *number;
  }

  void for_each_number(const Syntax& variable, const Syntax::Over::Range& range,
                       const std::function<void()>& visit) {
    if (variable.is_word("pi"))
      refuse(variable.offset, "'pi' is taken by the formula language; choose another name");
    const double first = range_end(range.first);
    const double count = range_end(range.last) - first + 1;
    if (count > kLongestRange)
      refuse(range.first.offset, "this range has {} numbers; keep it to {}", count, kLongestRange);
    const std::size_t place = compiler_.variables_.size();
    compiler_.variables_.emplace_back(variable.name, first);
    for (int i = 0; i < count; ++i) {
      compiler_.variables_[place].second = first + i;
      visit();
    }
    compiler_.variables_.pop_back();
  }

  Compiler& compiler_;
  Program& program_;
  const Expression& expression_;
  std::size_t outer_variables_;  ///< how many belong to the formulas that use this one
};

Slot Compiler::compile(const Expression& expression) {
  if (formulas_ == 0) work_ = 0;
  const Level level(formulas_);
  if (formulas_ > kDeepestFormulas + 1)
    fail(expression.position(), "formulas build on each other more than {} deep; merge some",
         kDeepestFormulas);
  return Walk(*this, expression).value(expression.syntax());
}

std::optional<Slot> Compiler::compare_with_state(const Reference& /*node*/, const Reference& /*state*/) {
  return std::nullopt;
}

std::optional<Fraction> Compiler::as_fraction(std::string_view /*name*/) const {
  return std::nullopt;
}

void Compiler::for_each_member(const Reference& set, const std::function<void()>& /*visit*/) {
  fail(set.position(), "there are no groups or links here; run over a range, as in 'over {} in 1..5'",
       set.name);
}

std::optional<double> Compiler::range_variable(std::string_view name) const {
  return variable_from(0, name);
}

std::optional<double> Compiler::variable_from(std::size_t outermost, std::string_view name) const {
  for (std::size_t i = variables_.size(); i-- > outermost;) {
    if (variables_[i].first == name) return variables_[i].second;
  }
  return std::nullopt;
}

}  // namespace natech::formula
