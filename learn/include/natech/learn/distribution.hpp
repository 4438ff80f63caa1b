#pragma once

#include <array>
#include <cstddef>
#include <vector>

namespace natech::learn {

/// A distribution of numbers, whose parameters have been checked.
struct Distribution {
  /// Parameters: uniform (low, high), triangular (low, mode, high), normal (mean, sd), lognormal (median,
  /// beta), Weibull (scale, shape), Gumbel of maxima (location, scale).
  enum class Kind { kUniform, kTriangular, kNormal, kLognormal, kWeibull, kGumbel, kDiscrete };
  Kind kind = Kind::kUniform;
  std::array<double, 3> parameters{};
  std::vector<double> support;  ///< the values of a discrete one, rising
  std::vector<double> masses;   ///< their probabilities

  bool operator==(const Distribution&) const = default;

  [[nodiscard]] double mean() const;
  [[nodiscard]] double quantile(double probability) const;
  /// The value that is exceeded with this probability, which may be far smaller than 1 − p could tell.
  [[nodiscard]] double upper_quantile(double probability) const;
  /// Replaces each probability, strictly between 0 and 1, by its quantile.
  void to_quantiles(double* values, std::size_t count) const;
  /// The probability of each bin, the open ones at both ends included.
  [[nodiscard]] std::vector<double> bin_probabilities(const std::vector<double>& edges) const;
};

[[nodiscard]] double normal_quantile(double probability);

/// Rising bin edges, rounded to four digits, or to more where four would move one by over 1% of a bin.
[[nodiscard]] std::vector<double> rounded_edges(const std::vector<double>& edges);

}  // namespace natech::learn
