#pragma once

#include <algorithm>
#include <cmath>

#include "natech/formula/program.hpp"

namespace natech::formula {

struct Function {
  static constexpr std::size_t kAnyNumber = ~std::size_t{0};

  std::string_view name;
  Operation operation = Operation::kAdd;
  std::size_t arguments = 1;           ///< without `over`; 0 if it needs that
  std::optional<double> over_nothing;  ///< if it takes `over`
  bool is_reserved = false;            ///< it is the function even if the file has a node of this name
};

inline constexpr std::array kFunctions{
    Function{.name = "ln", .operation = Operation::kLn, .is_reserved = true},
    Function{.name = "log10", .operation = Operation::kLog10, .is_reserved = true},
    Function{.name = "exp", .operation = Operation::kExp, .is_reserved = true},
    Function{.name = "sqrt", .operation = Operation::kSqrt, .is_reserved = true},
    Function{.name = "abs", .operation = Operation::kAbs, .is_reserved = true},
    Function{.name = "min",
             .operation = Operation::kMin,
             .arguments = Function::kAnyNumber,
             .over_nothing = HUGE_VAL,
             .is_reserved = true},
    Function{.name = "max",
             .operation = Operation::kMax,
             .arguments = Function::kAnyNumber,
             .over_nothing = -HUGE_VAL,
             .is_reserved = true},
    Function{.name = "if", .operation = Operation::kIf, .arguments = 3},
    Function{.name = "probit", .operation = Operation::kProbit},
    Function{.name = "normal_cdf", .operation = Operation::kNormalCdf},
    Function{.name = "expm1", .operation = Operation::kExpm1},
    Function{.name = "floor", .operation = Operation::kFloor},
    Function{.name = "ceil", .operation = Operation::kCeil},
    Function{.name = "mod", .operation = Operation::kMod, .arguments = 2},
    Function{.name = "sin", .operation = Operation::kSin},
    Function{.name = "cos", .operation = Operation::kCos},
    Function{.name = "sum", .operation = Operation::kAdd, .arguments = 0, .over_nothing = 0},
    Function{.name = "product", .operation = Operation::kMultiply, .arguments = 0, .over_nothing = 1},
    Function{.name = "any", .operation = Operation::kOr, .arguments = 0, .over_nothing = 0},
    Function{.name = "all", .operation = Operation::kAnd, .arguments = 0, .over_nothing = 1},
};

[[nodiscard]] inline const Function* find_function(std::string_view name) {
  const auto* found = std::ranges::find(kFunctions, name, &Function::name);
  return found == kFunctions.end() ? nullptr : found;
}

/// The remedy for a call of a name that is no function.
[[nodiscard]] std::string other_function(std::string_view name);
/// The cause and the remedy for a call with too many or too few arguments.
[[nodiscard]] std::string wrong_arguments(const Function& function);

}  // namespace natech::formula
