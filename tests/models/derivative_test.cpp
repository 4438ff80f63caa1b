#include "natech/models/sensitivity/derivative.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

namespace natech::models {
namespace {

/// Of a function whose domain is where it gives a probability.
Derivative derivative_of(const std::function<double(double)>& function, double x) {
  const auto probability = [&](double at) {
    const double value = function(at);
    return value >= 0 && value <= 1 ? std::optional(value) : std::nullopt;
  };
  return differentiate(probability, x, function(x));
}

void expect_slope(const std::function<double(double)>& function, double x, double slope) {
  const Derivative found = derivative_of(function, x);
  ASSERT_TRUE(found.value) << found.why_none << " at " << x;
  EXPECT_NEAR(*found.value, slope, 1e-8 * std::abs(slope)) << "at " << x;
  EXPECT_LE(std::abs(*found.value - slope), found.error + 1e-15 * std::abs(slope)) << "at " << x;
}

void expect_none(const std::function<double(double)>& function, double x, const std::string& reason) {
  const Derivative found = derivative_of(function, x);
  EXPECT_FALSE(found.value) << "at " << x;
  EXPECT_NE(found.why_none.find(reason), std::string::npos) << found.why_none;
}

TEST(Derivative, FollowsRatesOnEveryScale) {
  std::mt19937_64 random(1);
  std::uniform_real_distribution<double> exponent(-12, 6);
  for (int trial = 0; trial < 300; ++trial) {
    const double time = std::pow(10, -exponent(random));
    const double rate = std::pow(10, std::uniform_real_distribution<double>(-9, 0.5)(random)) / time;
    const auto failed = [&](double r) { return -std::expm1(-r * time); };
    expect_slope(failed, rate, time * std::exp(-rate * time));
    expect_slope(failed, 0, time);
  }
}

TEST(Derivative, TakesLongerStepsWhereATinyValueDrownsInRounding) {
  const auto either = [](double p) { return p < 0 ? NAN : 1 - 0.7 * (1 - p) * (1 - p); };
  for (const double p : {1e-6, 1e-12, 1e-20, 0.0}) expect_slope(either, p, 1.4 * (1 - p));
  expect_slope([](double p) { return 0.3 - 0.01 * std::log(p); }, 1e-12, -1e10);
}

TEST(Derivative, NeedsOnlyOneSideAtABound) {
  const auto both = [](double p) { return p > 1 ? NAN : 0.3 * p * p; };
  expect_slope(both, 1, 0.6);
  expect_slope(both, 1 - 1e-7, 0.6 * (1 - 1e-7));
  const auto forgiving = [](double p) {
    return std::abs(p - 0.5) > 0.5 + 1e-12 ? NAN : 0.2 + 0.3 * std::clamp(p, 0.0, 1.0);
  };
  for (const double p : {0.0, 1e-13, 1.0}) expect_slope(forgiving, p, 0.3);
  EXPECT_EQ(derivative_of([](double p) { return p * p; }, 0).value, 0);
  EXPECT_NEAR(derivative_of([](double p) { return std::pow(p, 1.5); }, 0).value.value_or(1), 0, 1e-9);
}

TEST(Derivative, IsNotMisledByAJumpOrAKinkNearby) {
  for (const double gap : {0.03, 1e-3, 1e-5}) {
    const Derivative jump = derivative_of([&](double x) { return 0.1 * x + (x > 2 + gap ? 0.3 : 0); }, 2);
    EXPECT_NEAR(jump.value.value_or(0), 0.1, 1e-8);
    const Derivative kink = derivative_of([&](double x) { return 0.1 * std::min(x, 2 + gap); }, 2);
    EXPECT_NEAR(kink.value.value_or(0), 0.1, 1e-8);
  }
  for (int whole = 10; whole < 900; ++whole)
    EXPECT_EQ(derivative_of([](double x) { return std::floor(x) / 1000; }, whole + 0.4).value, 0) << whole;
}

TEST(Derivative, SaysWhyThereIsNone) {
  expect_none([](double x) { return x >= 15 ? 0.4 : 0.1; }, 15, "jumps");
  expect_none([](double x) { return 0.01 * x + (x > 15 ? 1e-6 : 0); }, 15, "jumps");
  expect_none([](double x) { return x > 0 ? 0.4 : 0.1; }, 0, "jumps");
  expect_none([](double x) { return std::sqrt(x); }, 0, "infinite slope");
  expect_none([](double x) { return std::min(x, 0.25); }, 0.25, "differ");
  expect_none([](double x) { return x == 3 ? 0.5 : NAN; }, 3, "no value near");
  for (int whole = 10; whole < 900; ++whole)
    expect_none([](double x) { return std::floor(x) / 1000; }, whole, "jumps");
}

}  // namespace
}  // namespace natech::models
