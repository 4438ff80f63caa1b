#pragma once

#include <functional>
#include <span>
#include <string_view>

#include "natech/models/domino/rare_causes.hpp"

namespace natech::models {

/// Histories that stand for the accidents which agree with the evidence. Where all damage is rare, or the
/// evidence calls for it, it is drawn more often than it happens, and so are `RareCauses`. The weights undo
/// that, and are the same in all configurations. Each thread works on its own copy.
class WeightedHistories {
 public:
  explicit WeightedHistories(const Scenario& scenario);
  WeightedHistories(const WeightedHistories& other);
  WeightedHistories& operator=(const WeightedHistories&) = delete;

  /// Where few histories agree with the evidence, learns its rare causes from trial ones. The weights then
  /// depend on the configuration.
  void adapt(const engine::Settings& settings, engine::Stream stream);
  /// Draws and spreads one block, of which only the `used` lanes count.
  void run(std::uint64_t seed, engine::Stream stream, std::uint64_t block, Lanes used = kAllLanes);

  /// The two histories of `Histories::draw_extremes`, which show what is possible and what is certain.
  [[nodiscard]] std::unique_ptr<const Histories> extremes() const;

  [[nodiscard]] Histories& histories() { return *histories_; }
  [[nodiscard]] Lanes kept() const { return kept_; }
  /// 0 for a lane that is not kept.
  [[nodiscard]] double weight(std::size_t lane) const { return weights_[lane]; }
  /// Adds the weight of the lanes in `masks[i]`, which must be kept ones, to `sums[i]`.
  void add_weights(std::span<const Lanes> masks, double* sums) const;
  /// ln of the factor that all weights leave out.
  [[nodiscard]] double log_scale() const;
  /// The share of the plant's value that is lost, by step and then by lane.
  [[nodiscard]] const std::vector<std::array<float, kLanes>>& losses();

 private:
  struct Tilt;

  std::shared_ptr<const Tilt> tilt_;
  std::unique_ptr<Histories> histories_;
  RareCauses rare_;
  Lanes kept_ = 0;
  std::array<double, kLanes> weights_{};
  std::vector<std::array<float, kLanes>> losses_;
  /// For each eight lanes, the weight of every set of them; empty if all weights are 1.
  std::vector<std::array<double, 256>> set_weights_;
  std::vector<Lanes> masks_;
  std::vector<float> amounts_;
};

/// Weighted means over many histories, with the same bits on any number of threads.
class HistoryMeans {
 public:
  /// Adds one block to the sums. Each thread calls its own copy.
  using Tally = std::function<void(WeightedHistories&, double* sums)>;
  /// How many sums a mean with a standard error takes.
  static constexpr std::size_t kMoments = 3;

  HistoryMeans(const Scenario& scenario, std::size_t sums, Tally tally);

  /// Draws on, up to `histories` in all. The count so far must be a multiple of 64.
  void extend(std::size_t histories, std::string_view task, const engine::Settings& settings,
              engine::Stream stream = engine::Stream::kFire);

  [[nodiscard]] std::size_t histories() const { return histories_; }
  /// How many unweighted histories they are worth; 0 if none agrees with the evidence.
  [[nodiscard]] double effective() const;
  [[nodiscard]] double log_evidence() const;
  /// Of a sum of weights times values.
  [[nodiscard]] double mean(std::size_t sum) const { return sums_[sum] / sums_[sums_.size() - 2]; }
  /// Of the sums that `add` made, from `first` on.
  [[nodiscard]] Figure estimate(std::size_t first) const;
  /// Likewise, for a figure that may be the same in all histories that were drawn. In another it could differ
  /// by `range`, which is 0 if the figure is certain.
  [[nodiscard]] Figure estimate(std::size_t first, double range) const;
  /// With 95% confidence, the most that the probability can be of all fires that no history had.
  [[nodiscard]] double undrawn_bound() const;
  [[nodiscard]] std::unique_ptr<const Histories> extremes() const { return prototype_.extremes(); }

  static void add(double* moments, double weight, double value) {
    moments[0] += weight * value;
    moments[1] += weight * weight * value;
    moments[2] += weight * weight * value * value;
  }

 private:
  WeightedHistories prototype_;
  Tally tally_;
  std::vector<double> sums_;  ///< the tally's, then Σw and Σw² of the histories with a fire, and of all
  std::size_t histories_ = 0;
};

/// How many histories a study beside the main one draws, when a block of them takes `work` ns: as many as
/// take half the main run's time, or a moment if that is more.
[[nodiscard]] std::size_t side_histories(const Scenario& scenario, const FireSpread& main,
                                         const engine::Settings& settings, double work);

}  // namespace natech::models
