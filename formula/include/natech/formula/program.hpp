#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "natech/base/position.hpp"

namespace natech::formula {

/// The number of a step, and of the place that holds its result.
using Slot = std::uint32_t;

/// True is 1, and all but 0 is true. Comparisons pass a NaN on, where in C++ they would hide it as false.
/// `kIf`, `kAnd` and `kOr` ignore the operand that does not apply, so a NaN there does no harm.
enum class Operation : std::uint8_t {
  kConstant,
  kInput,
  kNamed,    ///< its operand, under a label
  kLookup,   ///< the number of the state that its operand holds
  kIsState,  ///< whether its operand holds a certain state
  kAdd,
  kSubtract,
  kMultiply,
  kDivide,
  kPower,
  kMod,
  kMin,
  kMax,
  kNegate,
  kLn,
  kLog10,
  kExp,
  kExpm1,
  kSqrt,
  kAbs,
  kFloor,
  kCeil,
  kSin,
  kCos,
  kNormalCdf,
  kProbit,
  kLess,
  kLessOrEqual,
  kEqual,
  kAnd,
  kOr,
  kNot,
  kIf,
};

/// The name of a constant or a formula of the file.
struct Label {
  std::string name;
  Position position;
  bool is_constant = false;
};

/// Formulas whose names have been resolved, as a list of steps. Each step reads only earlier ones, and equal
/// steps are made only once. Several threads may evaluate one program at once.
class Program {
 public:
  static constexpr std::size_t kBlock = 128;

  struct Step {
    Operation operation = Operation::kConstant;
    bool is_condition = false;  ///< it gives 0, 1 or NaN
    bool is_known = false;      ///< it reads no input, and `value` is its result
    std::array<Slot, 3> operands{};
    /// The number of an input, a label, a lookup table or a state.
    std::uint32_t index = 0;
    double value = 0;

    [[nodiscard]] std::span<const Slot> reads() const;
  };

  Slot constant(double value, bool is_condition = false);
  Slot input(std::size_t index);
  /// A labelled step is never folded away, so that it can be printed, blamed or replaced.
  Slot named(Slot slot, Label label);
  Slot lookup(Slot state, const std::vector<double>& numbers);
  Slot is_state(Slot state, std::size_t wanted);
  /// Worked out at once if the operands are plain constants.
  Slot apply(Operation operation, Slot a, Slot b = 0, Slot c = 0);

  /// Notes that the value of a known step has shaped the program, as the end of a range does. Replacing a
  /// label in it would not change that.
  void settle(Slot slot);

  /// Gives a slot of this program for an input or a labelled step of another. For a label it may decline.
  using Substitution = std::function<std::optional<Slot>(const Step&)>;
  /// Appends the steps of `other` that `outputs` need, and makes `outputs` their new slots. Labels go, so
  /// constants fold, and so does an `if`, `and` or `or` whose condition is known. An input that `replace`
  /// declines keeps its number.
  void append(const Program& other, std::span<Slot> outputs, const Substitution& replace = {});
  /// Frees what only serves to add steps.
  void finish();

  [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }
  [[nodiscard]] const Label& label(const Step& step) const { return labels_[step.index]; }
  [[nodiscard]] const std::vector<double>& numbers(const Step& lookup) const { return tables_[lookup.index]; }
  [[nodiscard]] std::optional<double> value(Slot slot) const;
  [[nodiscard]] bool is_plain_constant(Slot slot) const {
    return steps_[slot].operation == Operation::kConstant;
  }
  /// The rising numbers of the inputs that `outputs` depend on.
  [[nodiscard]] std::vector<std::size_t> inputs_of(std::span<const Slot> outputs) const;
  /// The labels that `outputs` depend on, some perhaps several times.
  [[nodiscard]] std::vector<const Label*> labels_of(std::span<const Slot> outputs) const;
  [[nodiscard]] const std::vector<Slot>& settled() const { return settled_; }
  /// Of the steps and their numbers, whatever their labels say.
  [[nodiscard]] bool operator==(const Program& other) const;
  [[nodiscard]] std::size_t hash() const;

  /// The result of one step that is no input, from those of its operands.
  [[nodiscard]] double compute(const Step& step, double a, double b, double c) const;
  /// One case. `results` gets a value for each step.
  void evaluate(std::span<const double> inputs, std::vector<double>& results) const;
  /// The innermost label around the step at which the NaN in `slot` arose, given the `results` of one case.
  [[nodiscard]] const Label* blame(std::span<const double> results, Slot slot) const;

  /// Room for `kBlock` cases of each step, from `slot * kBlock` on, with the constants in place.
  [[nodiscard]] std::vector<double> memory() const;
  /// `kBlock` cases at once, with the same bits as one at a time. `fill(input, values)` is called for each
  /// input, once all earlier slots hold their results.
  void run(double* memory, const std::function<void(std::size_t, double*)>& fill) const;

 private:
  Slot add(const Step& step);
  Slot add_folded(Step step);
  Slot& bucket_of(const Step& step);
  void visit_needed(std::span<const Slot> outputs, const std::function<void(const Step&)>& visit) const;

  std::vector<Step> steps_;
  std::vector<Label> labels_;
  std::vector<std::vector<double>> tables_;
  std::vector<Slot> settled_;
  std::vector<Slot> buckets_;  ///< finds equal steps
};

}  // namespace natech::formula
