#pragma once

#include <algorithm>
#include <cmath>

namespace natech::engine {

/// Σ x and Σ x² over samples, from which a mean and its variance follow. These are plain sums, so a sample
/// with x = 0 need not be added, and the sums of several threads merge by addition.
///
/// x² must not underflow. A sampler whose weights can be below 1e-150 holds them relative to the largest.
struct Moments {
  double sum = 0;
  double squares = 0;

  void add(double x) {
    sum += x;
    squares += x * x;
  }
  /// Adds a group of samples, each multiplied by `factor`.
  void add(const Moments& group, double factor) {
    sum += group.sum * factor;
    squares += group.squares * factor * factor;
  }
  void merge(const Moments& other) {
    sum += other.sum;
    squares += other.squares;
  }
  /// Multiplies all samples so far by `factor`.
  void rescale(double factor) {
    sum *= factor;
    squares *= factor * factor;
  }

  /// If the samples are weights: how many samples of equal weight they are worth (Kish's effective size).
  [[nodiscard]] double effective() const { return squares > 0 ? sum * sum / squares : 0; }
  /// The variance of `factor` times the mean of `count` samples. The count is at least 2.
  [[nodiscard]] double variance_of_mean(double count, double factor = 1) const {
    return factor * factor * std::max(0.0, squares - sum * sum / count) / (count * (count - 1));
  }
};

/// The sums for a weighted mean, Σ w x / Σ w. The `Moments` of the weights are kept apart, since many figures
/// share them.
struct WeightedMoments {
  /// Where x hardly varies, the terms of Σ w² (x − mean)² cancel, and rounding decides what is left. The sum
  /// is therefore held at this share of Σ w² x² or more, so that the error is never too small.
  static constexpr double kLeastScatter = 1e-12;

  Moments products;  ///< of w x
  double cross = 0;  ///< Σ w² x

  void add(double weight, double x) {
    products.add({weight, weight * weight}, x);
    cross += weight * weight * x;
  }
  void merge(const WeightedMoments& other) {
    products.merge(other.products);
    cross += other.cross;
  }
  /// Multiplies all weights so far by `factor`.
  void rescale(double factor) {
    products.rescale(factor);
    cross *= factor * factor;
  }

  [[nodiscard]] double mean(const Moments& weights) const { return products.sum / weights.sum; }
  /// √Σ w² (x − mean)² / Σ w, the error of a ratio of sums to first order.
  [[nodiscard]] double standard_error(const Moments& weights) const {
    const double centre = mean(weights);
    const double scatter = products.squares - 2 * centre * cross + centre * centre * weights.squares;
    return std::sqrt(std::max(scatter, kLeastScatter * products.squares)) / weights.sum;
  }
};

}  // namespace natech::engine
