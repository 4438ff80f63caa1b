// The words that a formula can read where the file has no such name: the time, the step and the slice.

#include "network/scope.hpp"

namespace natech::models {

using formula::Operation;
using formula::Reference;
using formula::Slot;

bool Scope::is_added_word(std::string_view name) {
  return name == "t" || name == "dt" || name == "slice" || name == "true" || name == "false";
}

std::optional<Slot> Scope::read_word(const Reference& name, std::size_t lag) {
  if (!is_added_word(name.name) || name.is_lagged) return std::nullopt;
  formula::Program& steps = program();
  if (name.name == "true" || name.name == "false") return steps.constant(name.name == "true" ? 1 : 0);
  const std::optional<engine::TimeAxis>& time = expansion_.spec.time;
  if (!time && name.name != "slice")
    fail(name.position(), "'{}' needs a time axis; add one such as 'time: {{unit: h, step: 1, horizon: 24}}'",
         name.name);
  if (name.name == "dt") return steps.constant(time->step);
  if (time && time->is_unrolled && !options_.slice)
    fail(name.position(), "a node of an unrolled network has no '{}'; write the number", name.name);
  reads_slice_ = !options_.slice;
  Slot slice =
      options_.slice ? steps.constant(static_cast<double>(*options_.slice)) : steps.input(slice_input_);
  if (lag > 0) slice = steps.apply(Operation::kSubtract, slice, steps.constant(static_cast<double>(lag)));
  if (name.name == "slice") return slice;
  const auto [numerator, denominator] = expansion_.step_fraction;
  Slot now = steps.apply(Operation::kMultiply, slice, steps.constant(numerator));
  if (denominator != 1) now = steps.apply(Operation::kDivide, now, steps.constant(denominator));
  if (options_.is_midstep) now = steps.apply(Operation::kSubtract, now, steps.constant(time->step / 2));
  return lag > 0 ? now : steps.named(now, {"t", name.expression->position()});
}

std::optional<formula::Fraction> Scope::as_fraction(std::string_view name) const {
  if (name != "dt" || !expansion_.spec.time || defines(name)) return std::nullopt;
  const auto [numerator, denominator] = expansion_.step_fraction;
  return denominator == 1 ? std::nullopt : std::optional(formula::Fraction{numerator, denominator});
}

}  // namespace natech::models
