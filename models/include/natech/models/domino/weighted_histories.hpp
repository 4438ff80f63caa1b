#pragma once

#include <span>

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
  struct Proposal;

  std::shared_ptr<const Proposal> proposal_;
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

}  // namespace natech::models
