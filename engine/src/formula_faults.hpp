#pragma once

#include "natech/engine/inference.hpp"
#include "natech/formula/program.hpp"

namespace natech::engine {

/// Why formulas give no distribution in some case.
struct FormulaFault {
  enum class Kind { kCondition, kProbability, kRest, kSum, kNoCase, kNoState, kRate };

  Kind kind = Kind::kCondition;
  const Position* position = nullptr;
  double value = 0;
  formula::Slot slot = 0;  ///< that holds the value, if one does
  std::size_t state = 0;   ///< that the probability is of, or that the rate leads to
  std::size_t from = 0;    ///< of a rate
};

/// Throws the error for a fault of a `Computed` conditional. `inputs` are those of its program.
[[noreturn]] void report_fault(const FormulaFault& fault, const Network& network, const Node& node,
                               const Conditional& conditional, std::span<const double> inputs);

/// Throws the error for an expectation whose `value` is not finite for these `inputs`, which `where`
/// describes.
[[noreturn]] void report_no_mean(const Expectation& expectation, std::span<const double> inputs, double value,
                                 std::string_view where);

/// ` in slice 3 given A = yes, B(t-1) = no`, for the inputs of a program. Of many parents it names a few.
[[nodiscard]] std::string describe_inputs(const Network& network, const std::vector<Parent>& parents,
                                          std::span<const double> inputs, bool with_slice);

/// What to do about the NaN in `slot`, with the name of the formula in which it arose.
[[nodiscard]] std::string nan_remedy(const formula::Program& program, std::span<const double> inputs,
                                     formula::Slot slot);

}  // namespace natech::engine
