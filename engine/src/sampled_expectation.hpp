#pragma once

#include "natech/engine/sampling.hpp"
#include "possible_states.hpp"
#include "terms.hpp"
#include "value_range.hpp"

namespace natech::engine {

/// What the samples of one slice have shown of a formula.
struct DrawnValues {
  ValueRange whole;
  std::vector<ValueRange> terms;
  std::vector<std::uint8_t> states;  ///< for each term, each node that it reads and each state: 1 if drawn

  void merge(const DrawnValues& other);
};

/// An expectation, for a sampler.
class SampledExpectation {
 public:
  /// Both must outlive it.
  SampledExpectation(const Network& network, const Expectation& expectation);

  /// False before its lags exist, and for a constant NaN, which stands for that in an unrolled network.
  [[nodiscard]] bool exists_in(std::size_t slice) const { return slice >= first_slice_; }
  [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }

  /// The formula in each case, or 0 where its weight is 0. Throws if it is not finite in any other.
  void evaluate(const CaseBatch& cases, std::size_t slice, std::span<const double> weights,
                std::span<double> values) const;

  [[nodiscard]] DrawnValues nothing_drawn() const;
  /// Adds the cases whose weight is above 0. The `values` are those of `evaluate`.
  void note_drawn(const CaseBatch& cases, std::size_t slice, std::span<const double> weights,
                  std::span<const double> values, DrawnValues& drawn) const;
  /// By how much the formula could differ from what was drawn, in cases that are possible but never were: for
  /// each term its largest difference, summed.
  [[nodiscard]] double undrawn_excess(const DrawnValues& drawn, std::size_t slice,
                                      const PossibleStates& possible) const;

 private:
  const Network& network_;
  const Expectation& expectation_;
  std::size_t first_slice_ = 0;
  std::vector<Term> terms_;
};

}  // namespace natech::engine
