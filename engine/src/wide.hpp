#pragma once

#include <algorithm>
#include <cfenv>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <vector>

namespace natech::engine {

/// A non-negative number with a double's digits and an exponent that does not run out.
class Wide {
 public:
  Wide() = default;
  Wide(double value, std::int64_t power_of_two = 0) {
    int exponent = 0;
    mantissa_ = std::frexp(value, &exponent);
    if (value != 0) exponent_ = exponent + power_of_two;
  }

  explicit operator double() const {
    return std::ldexp(mantissa_, static_cast<int>(std::clamp<std::int64_t>(exponent_, -4000, 4000)));
  }
  friend double log(Wide x) {
    const auto plain = static_cast<double>(x);
    if (std::isnormal(plain)) return std::log(plain);  // keeps the digits of a logarithm near 0
    return std::log(x.mantissa_) + static_cast<double>(x.exponent_) * std::numbers::ln2;
  }
  friend Wide operator*(Wide a, Wide b) { return {a.mantissa_ * b.mantissa_, a.exponent_ + b.exponent_}; }
  friend Wide operator/(Wide a, Wide b) { return {a.mantissa_ / b.mantissa_, a.exponent_ - b.exponent_}; }
  friend Wide operator+(Wide a, Wide b) {
    if (a < b) std::swap(a, b);
    const std::int64_t gap = a.exponent_ - b.exponent_;
    if (b.mantissa_ == 0 || gap > 60) return a;
    return {a.mantissa_ + std::ldexp(b.mantissa_, -static_cast<int>(gap)), a.exponent_};
  }
  friend bool operator<(Wide a, Wide b) {
    if (a.mantissa_ == 0 || b.mantissa_ == 0 || a.exponent_ == b.exponent_) return a.mantissa_ < b.mantissa_;
    return a.exponent_ < b.exponent_;
  }
  friend bool operator==(Wide a, Wide b) = default;

 private:
  double mantissa_ = 0;
  std::int64_t exponent_ = 0;
};

template <class To, class From>
std::vector<To> converted(const std::vector<From>& values) {
  std::vector<To> result(values.size());
  std::transform(values.begin(), values.end(), result.begin(), [](From x) { return static_cast<To>(x); });
  return result;
}

/// Sees whether doubles leave their range while it lives, on this thread or in its parallel tasks.
class RangeWatch {
 public:
  RangeWatch() {
    if (!untouched()) std::feclearexcept(FE_UNDERFLOW | FE_OVERFLOW);
  }

  [[nodiscard]] bool untouched() const { return std::fetestexcept(FE_UNDERFLOW | FE_OVERFLOW) == 0; }

  /// Rescaling keeps a message's largest entry in range, but later evidence can revive one that underflowed.
  /// In a product of probabilities each underflow loses under 1e-307 of the total, which is harmless while
  /// the total stays above e^-300.
  [[nodiscard]] bool sufficed(bool probabilities, double log_total) const {
    constexpr double kLeastSafeLogTotal = -300;
    return untouched() ||
           (std::fetestexcept(FE_OVERFLOW) == 0 && probabilities && log_total > kLeastSafeLogTotal);
  }
};

/// Returns `solve(double{})`, or `solve(Wide{})` if doubles ran out of range in a way that could matter.
/// `log_total` reads the total off a result.
template <class Solve, class LogTotal>
auto in_sufficient_range(bool probabilities, const Solve& solve, const LogTotal& log_total) {
  const RangeWatch range;
  auto result = solve(double{});
  if (range.sufficed(probabilities, log_total(result))) return result;
  return solve(Wide{});
}

}  // namespace natech::engine
