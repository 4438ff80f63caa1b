#pragma once

#include <cmath>

#include "natech/engine/moments.hpp"
#include "proposal.hpp"

namespace natech::engine {

/// Weighted sums for one slice. Weights are held relative to the largest so far, so they cannot underflow.
struct SliceSums {
  double log_scale = -HUGE_VAL;
  Moments all;                  ///< the weights of all samples
  std::vector<Moments> states;  ///< the weights of the samples in each state of each target
  std::vector<WeightedMoments> expected;
  std::vector<DrawnValues> drawn;  ///< by expectation; only of the samples that count

  void raise_scale(double to);
  void merge(SliceSums& other);
};

/// The weighted samples of one query, with the same bits on any number of threads.
class WeightedCases {
 public:
  /// The network and the query must outlive it.
  WeightedCases(const Network& network, const Query& query, std::uint64_t seed);

  /// Fits the proposal to the evidence, the expectations and the rare states of the targets, on trial samples
  /// that are then thrown away. Their number follows from that of the `samples` to come.
  void adapt(std::size_t samples);
  /// Draws the samples, and returns the sums of each slice.
  [[nodiscard]] std::vector<SliceSums> sum(std::size_t samples);
  /// After `sum`: the unlikely states that could explain the evidence, but that were never drawn.
  [[nodiscard]] std::optional<UndrawnCause> undrawn_cause(std::size_t samples, double log_evidence) const;
  [[nodiscard]] const std::vector<SampledExpectation>& expectations() const { return expectations_; }

 private:
  struct Worker;
  /// By sample: its weight times the factor by which the best proposal for an aim would favour it.
  using Importances = std::vector<double>;

  /// Few samples get few parts, since a batch that is nearly empty takes as long as a full one.
  [[nodiscard]] std::size_t parts_for(std::size_t count) const;
  /// Draws one part of the `count` samples from `first` on, and calls `visit()` for each batch.
  template <class Visit>
  void draw_part(std::size_t part, std::uint64_t first, std::size_t count, Worker& worker,
                 const Visit& visit) const;
  /// Of the evidence that the slice is given.
  [[nodiscard]] std::span<const double> log_weights(const Worker& worker, std::size_t slice) const;
  /// Calls `visit(case, index)` for each target, with the index of its state in `SliceSums::states`.
  template <class Visit>
  void visit_targets(const Worker& worker, std::size_t slice, const Visit& visit) const;
  void add_batch(Worker& worker, std::size_t slice, SliceSums& sums) const;
  /// The `final` samples also count the causes and the values drawn, and report their progress.
  std::vector<SliceSums> sum_cases(std::uint64_t first, std::size_t count, bool final);
  [[nodiscard]] std::array<Importances, kAims> importances(std::uint64_t first, std::size_t count,
                                                           const std::vector<SliceSums>& totals) const;
  void fit(Aim aim, std::uint64_t first, const Importances& importances, Proposal& next) const;

  const Network& network_;
  const Query& query_;
  std::uint64_t seed_;
  std::vector<SampledExpectation> expectations_;
  CaseSampler sampler_;
  Proposal proposal_;
  std::size_t states_ = 0;                  ///< of all targets together
  std::size_t most_parts_ = 0;              ///< among which the samples are divided
  std::vector<std::uint32_t> first_cause_;  ///< by place
  std::vector<CauseCounts> causes_;
};

}  // namespace natech::engine
