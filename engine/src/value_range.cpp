#include "value_range.hpp"

namespace natech::engine {
namespace {

constexpr ValueRange kAnyValue{-HUGE_VAL, HUGE_VAL};

/// The ends of a range, and 0 if it lies between them.
std::array<double, 3> turning_points(const ValueRange& range) {
  return {range.low, range.high, range.contains(0) ? 0 : range.low};
}

/// For a step that is monotonic in each operand on either side of 0, wherever it gives a number.
ValueRange at_turning_points(const formula::Program& program, const formula::Program::Step& step,
                             const ValueRange& a, const ValueRange& b) {
  ValueRange range;
  for (const double x : turning_points(a)) {
    for (const double y : turning_points(b)) range.add(program.compute(step, x, y, 0));
  }
  return range.low <= range.high ? range : kAnyValue;
}

ValueRange step_range(const formula::Program& program, const formula::Program::Step& step,
                      const ValueRange& a, const ValueRange& b, const ValueRange& c) {
  using enum formula::Operation;
  const formula::Operation operation = step.operation;
  if (operation == kIf) {
    ValueRange range;
    if (a.contains(0)) range.merge(c);
    if (a.low != 0 || a.high != 0) range.merge(b);
    return range;
  }
  if (a.varies() || (step.reads().size() > 1 && b.varies())) {
    if (operation == kSin || operation == kCos) return {-1, 1};
    if (operation == kMod) return {std::min(0.0, b.low), std::max(0.0, b.high)};
    if (operation == kIsState) return {0, 1};
    if (operation == kEqual) return {0, a.low <= b.high && b.low <= a.high ? 1.0 : 0.0};
    if (operation == kLookup || (operation == kDivide && b.contains(0))) return kAnyValue;
    if (operation == kPower && a.low < 0 && (b.varies() || b.low < 0)) return kAnyValue;
  }
  return at_turning_points(program, step, a, b);
}

}  // namespace

ValueRange value_range(const formula::Program& program, formula::Slot slot,
                       const std::vector<std::vector<std::size_t>>& states, std::size_t slice) {
  const std::vector<formula::Program::Step>& steps = program.steps();
  const auto is_input = [](const formula::Program::Step& step) {
    return step.operation == formula::Operation::kInput;
  };
  const std::vector<std::size_t> of_slice{slice};
  const auto values_of = [&](const formula::Program::Step& input) -> const std::vector<std::size_t>& {
    return input.index < states.size() ? states[input.index] : of_slice;
  };
  std::vector<ValueRange> ranges(slot + 1);
  for (std::size_t i = 0; i <= slot; ++i) {
    const formula::Program::Step& step = steps[i];
    const auto [a, b, c] = step.operands;
    if (step.is_known) {
      ranges[i].add(step.value);
    } else if (is_input(step)) {
      for (const std::size_t state : values_of(step)) ranges[i].add(static_cast<double>(state));
    } else if (step.reads().size() == 1 && is_input(steps[a])) {
      for (const std::size_t state : values_of(steps[a]))
        ranges[i].add(program.compute(step, static_cast<double>(state), 0, 0));
    } else {
      ranges[i] = step_range(program, step, ranges[a], ranges[b], ranges[c]);
    }
  }
  return ranges[slot];
}

}  // namespace natech::engine
