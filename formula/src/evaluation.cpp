// What each operation means, for one case and for a block of cases.

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "natech/base/vectorised.hpp"
#include "natech/formula/program.hpp"

namespace natech::formula {
namespace {

constexpr double kNan = std::numeric_limits<double>::quiet_NaN();
constexpr double kProbitOfHalf = 5;

/// Through erfc, which keeps its digits in the lower tail.
double normal_cdf(double z) {
  return std::erfc(-z / std::numbers::sqrt2) / 2;
}

/// Whether only rounding sets `x` apart from a whole number, as in 2.1 / 0.3.
bool is_nearly_whole(double x) {
  constexpr double kRounding = 1e-15;  // relative; a few operations' worth
  constexpr double kLargest = 1e9;     // Far above this, a true fraction would pass for rounding.
  return std::abs(x) < kLargest && std::abs(x - std::round(x)) < kRounding * std::abs(x);
}

/// With the sign of the divisor.
double modulo(double x, double y) {
  const double rest = std::fmod(x, y);
  if (rest == 0 || is_nearly_whole(x / y)) return 0;
  return (rest < 0) == (y < 0) ? rest : rest + y;
}

double truth(double x) {
  const double result = x == 0 ? 0.0 : 1.0;
  return std::isnan(x) ? kNan : result;
}

/// Hands `use` the step's operation as a function of three operands, so that both ways to evaluate share it.
template <class Use>
auto with_function(const Program& program, const Program::Step& step, const Use& use) {
  const auto unary = [&](const auto& f) { return use([&](double x, double, double) { return f(x); }); };
  const auto binary = [&](const auto& f) { return use([&](double x, double y, double) { return f(x, y); }); };
  const auto passing_nan = [&](const auto& f) {
    return binary([&](double x, double y) {
      const double result = f(x, y);
      return std::isunordered(x, y) ? kNan : result;
    });
  };
  using enum Operation;
  switch (step.operation) {
    case kConstant:
    case kInput:
      break;
    case kNamed:
      return unary([](double x) { return x; });
    case kLookup:
      return unary([numbers = std::span(program.numbers(step))](double x) {
        return x >= 0 && x < static_cast<double>(numbers.size()) ? numbers[static_cast<std::size_t>(x)]
                                                                 : kNan;
      });
    case kIsState:
      return unary([state = static_cast<double>(step.index)](double x) { return 1 - truth(x - state); });
    case kAdd:
      return binary([](double x, double y) { return x + y; });
    case kSubtract:
      return binary([](double x, double y) { return x - y; });
    case kMultiply:
      return binary([](double x, double y) { return x * y; });
    case kDivide:
      return binary([](double x, double y) { return x / y; });
    case kPower:
      // A square has the same bits whether its exponent has a label or not.
      if (program.value(step.operands[1]) == 2) return unary([](double x) { return x * x; });
      return passing_nan([](double x, double y) { return std::pow(x, y); });
    case kMod:
      return binary([](double x, double y) { return modulo(x, y); });
    case kMin:
      return passing_nan([](double x, double y) { return x < y ? x : y; });
    case kMax:
      return passing_nan([](double x, double y) { return x < y ? y : x; });
    case kNegate:
      return unary([](double x) { return -x; });
    case kLn:
      return unary([](double x) { return std::log(x); });
    case kLog10:
      return unary([](double x) { return std::log10(x); });
    case kExp:
      return unary([](double x) { return std::exp(x); });
    case kExpm1:
      return unary([](double x) { return std::expm1(x); });
    case kSqrt:
      return unary([](double x) { return std::sqrt(x); });
    case kAbs:
      return unary([](double x) { return std::abs(x); });
    case kFloor:
      return unary([](double x) { return is_nearly_whole(x) ? std::round(x) : std::floor(x); });
    case kCeil:
      return unary([](double x) { return is_nearly_whole(x) ? std::round(x) : std::ceil(x); });
    case kSin:
      return unary([](double x) { return std::sin(x); });
    case kCos:
      return unary([](double x) { return std::cos(x); });
    case kNormalCdf:
      return unary([](double x) { return normal_cdf(x); });
    case kProbit:
      return unary([](double x) { return normal_cdf(x - kProbitOfHalf); });
    case kLess:
      return passing_nan([](double x, double y) { return x < y ? 1.0 : 0.0; });
    case kLessOrEqual:
      return passing_nan([](double x, double y) { return x <= y ? 1.0 : 0.0; });
    case kEqual:
      return passing_nan([](double x, double y) { return x == y ? 1.0 : 0.0; });
    case kNot:
      return unary([](double x) { return 1 - truth(x); });
    // The left side guards the right, as in `x > 0 and ln(x) < 1`.
    case kAnd:
      return binary([](double x, double y) { return truth(std::abs(x) > 0 ? y : x); });
    case kOr:
      return binary([](double x, double y) { return truth(x == 0 ? y : x); });
    case kIf:
      return use([](double x, double y, double z) {
        const double chosen = x == 0 ? z : y;
        return std::isnan(x) ? kNan : chosen;
      });
  }
  return unary([value = step.value](double) { return value; });
}

NATECH_VECTORISED void compute_block(const Program& program, const Program::Step& step, const double* a,
                                     const double* b, const double* c, double* __restrict out) {
  with_function(program, step, [&](const auto& function) {
    for (std::size_t i = 0; i < Program::kBlock; ++i) out[i] = function(a[i], b[i], c[i]);
  });
}

[[gnu::always_inline]] inline double compute_one(const Program& program, const Program::Step& step, double a,
                                                 double b, double c) {
  return with_function(program, step, [&](const auto& function) { return function(a, b, c); });
}

}  // namespace

double Program::compute(const Step& step, double a, double b, double c) const {
  return compute_one(*this, step, a, b, c);
}

[[gnu::flatten]] void Program::evaluate(std::span<const double> inputs, std::vector<double>& results) const {
  results.resize(steps_.size());
  for (std::size_t slot = 0; slot < steps_.size(); ++slot) {
    const Step& step = steps_[slot];
    const auto [a, b, c] = step.operands;
    results[slot] = step.is_known ? step.value
                    : step.operation == Operation::kInput
                        ? inputs[step.index]
                        : compute_one(*this, step, results[a], results[b], results[c]);
  }
}

std::vector<double> Program::memory() const {
  std::vector<double> values(steps_.size() * kBlock);
  for (std::size_t slot = 0; slot < steps_.size(); ++slot) {
    if (steps_[slot].is_known) std::fill_n(&values[slot * kBlock], kBlock, steps_[slot].value);
  }
  return values;
}

void Program::run(double* memory, const std::function<void(std::size_t, double*)>& fill) const {
  const auto place = [&](std::size_t slot) { return memory + slot * kBlock; };
  for (std::size_t slot = 0; slot < steps_.size(); ++slot) {
    const Step& step = steps_[slot];
    const auto [a, b, c] = step.operands;
    if (step.operation == Operation::kInput) {
      fill(step.index, place(slot));
    } else if (!step.is_known) {
      compute_block(*this, step, place(a), place(b), place(c), place(slot));
    }
  }
}

const Label* Program::blame(std::span<const double> results, Slot slot) const {
  const Label* innermost = nullptr;
  while (std::isnan(results[slot])) {
    const Step& step = steps_[slot];
    if (step.operation == Operation::kNamed) innermost = &label(step);
    std::span<const Slot> operands = step.reads();
    if (step.operation == Operation::kIf && results[operands[0]] == 0) operands = operands.last(1);
    const auto cause =
        std::ranges::find_if(operands, [&](Slot operand) { return std::isnan(results[operand]); });
    if (cause == operands.end()) break;
    slot = *cause;
  }
  return innermost;
}

}  // namespace natech::formula
