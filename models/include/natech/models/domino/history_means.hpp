#pragma once

#include <functional>
#include <string_view>

#include "natech/engine/moments.hpp"
#include "natech/models/domino/weighted_histories.hpp"

namespace natech::models {

/// Sums over histories, in which a history has the weight w and a figure has the value x.
struct HistorySums {
  std::vector<double> plain;                     ///< Σ w x, for figures that need no standard error
  std::vector<engine::WeightedMoments> moments;  ///< for figures that need one
  engine::Moments weights;
  engine::Moments weights_with_fire;

  void merge(const HistorySums& other);
};

/// Weighted means over many histories, with the same bits on any number of threads or processes.
class HistoryMeans {
 public:
  /// Adds one block to the `plain` sums and the `moments`. Each thread calls its own copy.
  using Tally = std::function<void(WeightedHistories&, HistorySums&)>;
  /// How many sums of each kind the tally needs.
  struct Sizes {
    std::size_t plain = 0;
    std::size_t moments = 0;
  };

  HistoryMeans(const Scenario& scenario, Sizes sizes, Tally tally);

  /// Draws more histories, until there are `histories` in all. The count so far must be a multiple of 64.
  void extend(std::size_t histories, std::string_view task, const engine::Settings& settings,
              engine::Stream stream = engine::Stream::kFire);

  [[nodiscard]] std::size_t histories() const { return histories_; }
  /// How many unweighted histories they are worth; 0 if none agrees with the evidence.
  [[nodiscard]] double effective() const { return sums_.weights.effective(); }
  [[nodiscard]] double log_evidence() const;
  /// The mean of one of the `plain` figures.
  [[nodiscard]] double mean(std::size_t figure) const { return sums_.plain[figure] / sums_.weights.sum; }
  /// The mean and the standard error of one of the figures with `moments`.
  [[nodiscard]] Figure estimate(std::size_t figure) const;
  /// The same, for a figure that may have one value in all histories that were drawn. In another history it
  /// could differ by `range`, which is 0 if the figure is certain.
  [[nodiscard]] Figure estimate(std::size_t figure, double range) const;
  /// A 95% bound on the probability of all fires together that no history had.
  [[nodiscard]] double undrawn_bound() const;
  [[nodiscard]] std::unique_ptr<const Histories> extremes() const { return prototype_.extremes(); }

 private:
  WeightedHistories prototype_;
  Sizes sizes_;
  Tally tally_;
  HistorySums sums_;
  std::size_t histories_ = 0;
};

}  // namespace natech::models
