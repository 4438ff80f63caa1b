#include "natech/engine/moments.hpp"

#include <gtest/gtest.h>

#include <array>
#include <vector>

#include "natech/engine/random.hpp"

namespace natech::engine {
namespace {

struct WeightedValue {
  double weight = 0;
  double value = 0;
};

/// The weights span six decades, and the values lie within `spread` of `centre`.
std::vector<WeightedValue> weighted_values(std::uint64_t seed, double centre, double spread) {
  Random random(seed, Stream::kCases, 0);
  std::vector<WeightedValue> samples(1000);
  for (auto& [weight, value] : samples) {
    weight = std::pow(10, -6 * random.uniform());
    value = centre + spread * (2 * random.uniform() - 1);
  }
  return samples;
}

struct MeanAndError {
  double mean = 0;
  double error = 0;
};

MeanAndError in_two_passes(const std::vector<WeightedValue>& samples) {
  long double total = 0;
  long double sum = 0;
  for (const auto& [weight, value] : samples) {
    total += weight;
    sum += static_cast<long double>(weight) * value;
  }
  long double scatter = 0;
  for (const auto& [weight, value] : samples) scatter += std::pow(weight * (value - sum / total), 2);
  return {static_cast<double>(sum / total), static_cast<double>(std::sqrt(scatter) / total)};
}

/// Sums the samples in three parts, each with its weights multiplied by `scale`, and merges the parts.
MeanAndError in_one_pass(const std::vector<WeightedValue>& samples, double scale = 1) {
  std::array<Moments, 3> weights;
  std::array<WeightedMoments, 3> values;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    weights[i % 3].add(scale * samples[i].weight);
    values[i % 3].add(scale * samples[i].weight, samples[i].value);
  }
  for (std::size_t part = 1; part < 3; ++part) {
    weights[0].merge(weights[part]);
    values[0].merge(values[part]);
  }
  return {values[0].mean(weights[0]), values[0].standard_error(weights[0])};
}

TEST(Moments, GiveTheVarianceOfTheWholeNumbers) {
  Moments moments;
  for (int x = 1; x <= 99; ++x) moments.add(x);
  // The numbers 1 … n have the sample variance n (n + 1) / 12.
  EXPECT_DOUBLE_EQ(moments.variance_of_mean(99), 100.0 / 12);
  EXPECT_DOUBLE_EQ(moments.variance_of_mean(99, 3), 9 * 100.0 / 12);
}

TEST(Moments, CountSamplesThatWereNotAddedAsZero) {
  Moments hits;
  for (int i = 0; i < 30; ++i) hits.add(1);
  EXPECT_DOUBLE_EQ(hits.variance_of_mean(1000), 0.03 * 0.97 / 999);
}

TEST(Moments, TakeAGroupAsTheyTakeItsSamples) {
  Moments group;
  Moments singly;
  for (const double weight : {0.5, 2.0, 3.0}) {
    group.add(weight);
    singly.add(weight * -7);
  }
  Moments together;
  together.add(group, -7);
  EXPECT_EQ(together.sum, singly.sum);
  EXPECT_EQ(together.squares, singly.squares);
}

TEST(Moments, GiveTheEffectiveNumberOfSamples) {
  Moments weights;
  EXPECT_EQ(weights.effective(), 0);
  for (int i = 0; i < 8; ++i) weights.add(0x1p-400);
  EXPECT_DOUBLE_EQ(weights.effective(), 8);
  weights.add(1);
  EXPECT_DOUBLE_EQ(weights.effective(), 1);
}

TEST(Moments, NeverGiveANegativeVariance) {
  for (const double x : {0.1, 1 / 3.0, 1e9 + 0.1}) {
    Moments moments;
    for (int i = 0; i < 1000; ++i) moments.add(x);
    EXPECT_GE(moments.variance_of_mean(1000), 0);
    EXPECT_LT(std::sqrt(moments.variance_of_mean(1000)), 1e-7 * x);
  }
}

TEST(WeightedMoments, GiveTheBinomialErrorForEqualWeights) {
  std::vector<WeightedValue> samples(400, {0.25, 0});
  for (std::size_t i = 0; i < 100; ++i) samples[i].value = 1;
  const MeanAndError found = in_one_pass(samples);
  EXPECT_DOUBLE_EQ(found.mean, 0.25);
  EXPECT_DOUBLE_EQ(found.error, std::sqrt(0.25 * 0.75 / 400));
}

TEST(WeightedMoments, AgreeWithTwoPassesAtAnyScaleOfTheWeights) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const std::vector<WeightedValue> samples = weighted_values(seed, 2, 5);
    const MeanAndError expected = in_two_passes(samples);
    for (const double scale : {1.0, 1e-140, 1e140}) {
      const MeanAndError found = in_one_pass(samples, scale);
      EXPECT_NEAR(found.mean / expected.mean, 1, 1e-13);
      EXPECT_NEAR(found.error / expected.error, 1, 1e-13);
    }
  }
}

TEST(WeightedMoments, DoNotUnderstateTheErrorWhereTheTermsCancel) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    for (const double spread : {1e-3, 1e-5, 2e-6, 1e-6, 1e-8, 0.0}) {
      const std::vector<WeightedValue> samples = weighted_values(seed, 0.7, spread);
      const double expected = in_two_passes(samples).error;
      const double found = in_one_pass(samples).error;
      EXPECT_GT(found, 0.99 * expected);
      EXPECT_LT(found, std::max(1.01 * expected, 0.7e-6));
    }
  }
}

TEST(WeightedMoments, CanBeRescaledBetweenSamples) {
  std::vector<WeightedValue> samples = weighted_values(1, 2, 5);
  Moments weights;
  WeightedMoments values;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    if (i == 500) {
      weights.rescale(0.3);
      values.rescale(0.3);
    }
    weights.add(samples[i].weight);
    values.add(samples[i].weight, samples[i].value);
    if (i < 500) samples[i].weight *= 0.3;
  }
  const MeanAndError expected = in_two_passes(samples);
  EXPECT_NEAR(values.mean(weights) / expected.mean, 1, 1e-13);
  EXPECT_NEAR(values.standard_error(weights) / expected.error, 1, 1e-13);
}

}  // namespace
}  // namespace natech::engine
