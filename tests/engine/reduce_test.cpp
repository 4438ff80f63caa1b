#include "natech/engine/reduce.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <numeric>
#include <thread>

#include "natech/engine/control.hpp"
#include "natech/engine/parallel.hpp"
#include "natech/engine/random.hpp"

namespace natech::engine {
namespace {

/// Lets the other threads overtake this part.
void lag() {
  std::this_thread::sleep_for(std::chrono::milliseconds(10));
}

std::size_t part_number(std::size_t part) {
  return part;
}

TEST(Reduce, HasTheBitsOfASerialSumOnAnyNumberOfThreads) {
  constexpr std::size_t kParts = 500;
  // These terms have both signs and span 30 decades, so another order gives other bits.
  const auto term = [](std::size_t part) {
    Random random(1, Stream::kCases, part);
    const double size = std::pow(10, 30 * random.uniform());
    return size * (random.uniform() - 0.5);
  };
  double forward = 0;
  double backward = 0;
  for (std::size_t part = 0; part < kParts; ++part) {
    forward += term(part);
    backward += term(kParts - 1 - part);
  }
  ASSERT_NE(forward, backward);
  for (const std::size_t threads : {1, 2, 8}) {
    double sum = 0;
    const auto compute = [&](std::size_t part) {
      if (part % 200 == 0) lag();
      return term(part);
    };
    with_threads(threads, [&] { reduce_in_order({.parts = kParts}, compute, [&](double x) { sum += x; }); });
    EXPECT_EQ(sum, forward);
  }
}

TEST(Reduce, MergesEachPartOnceAndInOrder) {
  for (const std::size_t parts : {0, 1, 2, 3, 100}) {
    std::vector<std::size_t> merged;
    reduce_in_order({.parts = parts}, part_number, [&](std::size_t part) { merged.push_back(part); });
    std::vector<std::size_t> expected(parts);
    std::iota(expected.begin(), expected.end(), 0);
    EXPECT_EQ(merged, expected);
  }
}

TEST(Reduce, HoldsFewPartsBehindASlowOne) {
  constexpr std::size_t kMostAtOnce = 3;
  std::atomic<std::size_t> merged = 0;
  const auto compute = [&](std::size_t part) {
    EXPECT_LT(part, merged + kMostAtOnce);
    if (part == 0) lag();
    return part;
  };
  reduce_in_order({.parts = 100, .most_at_once = kMostAtOnce}, compute, [&](std::size_t) { ++merged; });
  EXPECT_EQ(merged, 100);
}

TEST(Reduce, GivesEachThreadItsOwnWorkingMemory) {
  const auto compute = [owner = std::thread::id()](std::size_t part) mutable {
    if (owner == std::thread::id()) owner = std::this_thread::get_id();
    if (part == 0) lag();
    return owner == std::this_thread::get_id();
  };
  reduce_in_order({.parts = 50}, compute, [](bool own) { EXPECT_TRUE(own); });
}

TEST(Reduce, ThrowsTheErrorOfTheFirstPartThatFails) {
  std::size_t merged = 0;
  const auto compute = [](std::size_t part) {
    if (part == 5) lag();
    if (part >= 5) throw std::runtime_error(std::to_string(part));
    return part;
  };
  try {
    reduce_in_order({.parts = 100}, compute, [&](std::size_t) { ++merged; });
    FAIL() << "nothing was thrown";
  } catch (const std::runtime_error& error) {
    EXPECT_STREQ(error.what(), "5");
  }
  EXPECT_EQ(merged, 5);
}

TEST(Reduce, StopsWhenAMergeFails) {
  std::size_t merged = 0;
  const auto merge = [&](std::size_t part) {
    ++merged;
    if (part == 3) throw std::range_error("full");
  };
  EXPECT_THROW(reduce_in_order({.parts = 100}, part_number, merge), std::range_error);
  EXPECT_EQ(merged, 4);
}

TEST(Reduce, ReportsProgressAndCanBeStopped) {
  Control control;
  std::vector<double> shares;
  control.progress = [&](std::string_view, double done) {
    shares.push_back(done);
    if (done >= 0.5) control.stop = true;
  };
  const Controlled controlled(&control);
  EXPECT_THROW(reduce_in_order({"summing", 100, 4}, part_number, [](std::size_t) {}), Interrupted);
  EXPECT_TRUE(std::ranges::is_sorted(shares));
  EXPECT_GE(shares.back(), 0.5);
  EXPECT_LT(shares.back(), 0.6);
}

TEST(Reduce, CanBeNested) {
  const auto inner_sum = [](std::size_t outer) {
    std::size_t sum = 0;
    reduce_in_order({.parts = outer}, part_number, [&](std::size_t part) { sum += part; });
    return sum;
  };
  std::size_t total = 0;
  reduce_in_order({.parts = 60, .most_at_once = 2}, inner_sum, [&](std::size_t sum) { total += sum; });
  EXPECT_EQ(total, 60 * 59 * 58 / 6);  // Σ n (n − 1) / 2 for n below 60
}

}  // namespace
}  // namespace natech::engine
