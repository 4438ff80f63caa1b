#pragma once

#include <optional>

#include "natech/base/vectorised.hpp"
#include "natech/learn/expression.hpp"

namespace natech::learn {

/// Arithmetic on whole blocks of samples: one pass of a tight loop for each operation. Each step has a slot
/// of `kBlock` values. Comparisons pass a NaN on, where in C++ they would hide it as false.
class Program {
 public:
  static constexpr std::size_t kBlock = 128;
  using Slot = std::size_t;
  enum class Operation {
    kConstant,
    kInput,
    kAdd,
    kSubtract,
    kMultiply,
    kDivide,
    kPower,
    kMin,
    kMax,
    kNegate,
    kLn,
    kLog10,
    kExp,
    kSqrt,
    kAbs,
    kLess,
    kLessOrEqual,
    kEqual,
    kAnd,
    kOr,
    kNot,
  };

  Slot constant(double value);
  /// Filled by the caller of `run`.
  Slot input();
  /// Worked out at once if the operands are constants. An operation on one value ignores `b`.
  Slot apply(Operation operation, Slot a, Slot b);
  /// Appends an expression, whose names `resolve` turns into slots.
  Slot compile(const Expression& expression, const std::function<Slot(const std::string&)>& resolve);

  [[nodiscard]] std::optional<double> value(Slot slot) const;
  [[nodiscard]] bool is_condition(Slot slot) const { return steps_[slot].condition; }
  /// Room for all slots, with the constants in place.
  [[nodiscard]] std::vector<double> memory() const;
  /// `fill(slot)` is called for each input, once all earlier slots hold their values.
  void run(double* memory, const std::function<void(Slot)>& fill) const;

 private:
  struct Step {
    Operation operation = Operation::kConstant;
    Slot a = 0;
    Slot b = 0;
    double value = 0;
    bool condition = false;
  };

  std::vector<Step> steps_;
};

}  // namespace natech::learn
