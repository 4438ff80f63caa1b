#pragma once

#include "formulas/decomposition.hpp"
#include "probe.hpp"
#include "terms.hpp"

namespace natech::engine {

/// A query's expectations in terms of what solvers give: a term of one node needs its marginal, and any other
/// a probe. It points into the network and the query.
class ExactMeans {
 public:
  /// Throws TooLarge, naming the expectation.
  ExactMeans(const Network& network, const Query& query);

  /// With more targets, and without expectations.
  [[nodiscard]] const Query& query() const { return extended_; }
  [[nodiscard]] const Probes& probes() const { return probes_; }

  /// Turns the answer to those into the answer to the query. Throws if a formula is not finite in a
  /// combination of states that has a positive probability.
  void finish(Posterior& result, const Budget& budget) const;

 private:
  struct Summand {
    std::vector<Parent> reads;
    std::shared_ptr<ChainFactors> chain;
    formula::Program value;  ///< of the chain's row and the slice
    formula::Slot result = 0;
    bool reads_slice = false;
    std::optional<std::size_t> target;
    std::optional<std::size_t> probe;  ///< a term with neither reads no node
  };

  [[nodiscard]] Summand summand_of(const Expectation& expectation, Term term) const;
  [[nodiscard]] std::span<const double> distribution(const Summand& summand, const Posterior& result,
                                                     std::size_t slice) const;
  [[noreturn]] void fail_at(const Expectation& expectation, const Summand& summand, std::size_t row,
                            std::size_t slice, double value, const Budget& budget) const;

  const Network& network_;
  const Query& query_;
  Query extended_;
  Probes probes_;
  std::vector<std::vector<Summand>> summands_;  ///< by expectation
};

}  // namespace natech::engine
