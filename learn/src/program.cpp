#include "program.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace natech::learn {
namespace {

constexpr double kNan = std::numeric_limits<double>::quiet_NaN();

bool gives_condition(Program::Operation operation) {
  using enum Program::Operation;
  return std::ranges::count(std::array{kLess, kLessOrEqual, kEqual, kAnd, kOr, kNot}, operation) > 0;
}

NATECH_VECTORISED void compute(Program::Operation operation, const double* a, const double* b,
                               double* __restrict out, std::size_t count) {
  const auto each = [&](const auto& function) {
    for (std::size_t i = 0; i < count; ++i) out[i] = function(a[i], b[i]);
  };
  const auto checked = [&](const auto& function) {
    each([&](double x, double y) {
      const double result = function(x, y);
      return std::isunordered(x, y) ? kNan : result;
    });
  };
  using enum Program::Operation;
  switch (operation) {
    case kAdd:
      return each([](double x, double y) { return x + y; });
    case kSubtract:
      return each([](double x, double y) { return x - y; });
    case kMultiply:
      return each([](double x, double y) { return x * y; });
    case kDivide:
      return each([](double x, double y) { return x / y; });
    case kPower:
      return checked([](double x, double y) { return std::pow(x, y); });
    case kMin:
      return checked([](double x, double y) { return x < y ? x : y; });
    case kMax:
      return checked([](double x, double y) { return x < y ? y : x; });
    case kNegate:
      return each([](double x, double) { return -x; });
    case kLn:
      return each([](double x, double) { return std::log(x); });
    case kLog10:
      return each([](double x, double) { return std::log10(x); });
    case kExp:
      return each([](double x, double) { return std::exp(x); });
    case kSqrt:
      return each([](double x, double) { return std::sqrt(x); });
    case kAbs:
      return each([](double x, double) { return std::abs(x); });
    case kLess:
      return checked([](double x, double y) { return x < y ? 1.0 : 0.0; });
    case kLessOrEqual:
      return checked([](double x, double y) { return x <= y ? 1.0 : 0.0; });
    case kEqual:
      return checked([](double x, double y) { return x == y ? 1.0 : 0.0; });
    case kNot:
      return checked([](double x, double) { return x == 0 ? 1.0 : 0.0; });
    // The left side guards the right, as in `x > 0 and ln(x) < 1`. Both sides are 0, 1 or NaN.
    case kAnd:
      return each([](double x, double y) { return x == 1 ? y : x; });
    case kOr:
      return each([](double x, double y) { return x == 0 ? y : x; });
    case kConstant:
    case kInput:
      return;
  }
}

}  // namespace

Program::Slot Program::constant(double value) {
  steps_.push_back({.value = value});
  return steps_.size() - 1;
}

Program::Slot Program::input() {
  steps_.push_back({Operation::kInput});
  return steps_.size() - 1;
}

std::optional<double> Program::value(Slot slot) const {
  return steps_[slot].operation == Operation::kConstant ? std::optional(steps_[slot].value) : std::nullopt;
}

Program::Slot Program::apply(Operation operation, Slot a, Slot b) {
  if (operation == Operation::kPower && value(b) == 2) return apply(Operation::kMultiply, a, a);
  for (Slot* operand : {&a, &b}) {
    if ((operation != Operation::kAnd && operation != Operation::kOr) || is_condition(*operand)) continue;
    const Slot denied = apply(Operation::kNot, *operand, *operand);
    *operand = apply(Operation::kNot, denied, denied);
  }
  Step step{operation, a, b, 0, gives_condition(operation)};
  if (value(a) && value(b)) {
    compute(operation, &steps_[a].value, &steps_[b].value, &step.value, 1);
    step.operation = Operation::kConstant;
  }
  steps_.push_back(step);
  return steps_.size() - 1;
}

std::vector<double> Program::memory() const {
  std::vector<double> values(steps_.size() * kBlock);
  for (Slot slot = 0; slot < steps_.size(); ++slot)
    std::fill_n(&values[slot * kBlock], kBlock, steps_[slot].value);
  return values;
}

void Program::run(double* memory, const std::function<void(Slot)>& fill) const {
  for (Slot slot = 0; slot < steps_.size(); ++slot) {
    const Step& step = steps_[slot];
    if (step.operation == Operation::kConstant) continue;
    if (step.operation == Operation::kInput) fill(slot);
    compute(step.operation, memory + step.a * kBlock, memory + step.b * kBlock, memory + slot * kBlock,
            kBlock);
  }
}

}  // namespace natech::learn
