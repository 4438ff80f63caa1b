#pragma once

#include "engine/enumeration.hpp"
#include "engine/plain_formula_rows.hpp"
#include "support.hpp"

namespace natech::test {

/// Everything that a query asks, from sums over all states of the unrolled network with plain tables.
class EnumeratedQuery {
 public:
  EnumeratedQuery(const engine::Network& network, const engine::Query& query)
      : network_(network),
        query_(query),
        flat_(unroll(intervene(network, query.interventions), query.slices)) {
    flat_.network = with_plain_tables(std::move(flat_.network));
    for (const engine::Node& node : flat_.network.nodes) extents_.push_back(node.states.size());
    for (const engine::Observation& o : query.evidence)
      evidence_.push_back({flat_.ids[o.slice][o.node], 0, o.likelihood});
    for (const engine::NodeId target : query.targets)
      sums_.marginals.emplace_back(query.slices * network.nodes[target].states.size());
    sums_.expected.resize(query.slices * query.expectations.size());
    totals_.resize(query.slices);
    std::vector<std::size_t> states(extents_.size());
    do {
      add(states);
    } while (engine::next_combination(states, extents_));
  }

  [[nodiscard]] bool is_possible() const { return totals_.back() > 0; }

  void check(const engine::Posterior& result) const {
    constexpr double kTolerance = 1e-12;
    EXPECT_NEAR(result.log_evidence, std::log(totals_.back()), kTolerance);
    ASSERT_EQ(result.marginals.size(), sums_.marginals.size());
    for (std::size_t i = 0; i < sums_.marginals.size(); ++i) {
      std::vector<double> marginal = sums_.marginals[i];
      for (std::size_t at = 0; at < marginal.size(); ++at)
        marginal[at] /= totals_[at * query_.slices / marginal.size()];
      EXPECT_TRUE(near(result.marginals[i], marginal, kTolerance)) << "target " << i;
    }
    ASSERT_EQ(result.expected.size(), sums_.expected.size());
    for (std::size_t at = 0; at < sums_.expected.size(); ++at) {
      const double mean = sums_.expected[at] / totals_[at % query_.slices];
      if (std::isnan(mean)) {
        EXPECT_TRUE(std::isnan(result.expected[at])) << "mean " << at;
      } else {
        EXPECT_NEAR(result.expected[at], mean, kTolerance * std::max(1.0, std::abs(mean))) << "mean " << at;
      }
    }
    if (!query_.mpe) return;
    std::vector<std::size_t> states(extents_.size());
    for (std::size_t t = 0; t < query_.slices; ++t) {
      for (engine::NodeId n = 0; n < network_.nodes.size(); ++n)
        states[flat_.ids[t][n]] = result.mpe.value().states[n][t];
    }
    EXPECT_NEAR(result.mpe.value().log_probability, std::log(best_), kTolerance);
    EXPECT_NEAR(joint(flat_.network, evidence_, states) / best_, 1, kTolerance);
  }

 private:
  void add(const std::vector<std::size_t>& states) {
    const double prior = joint(flat_.network, {}, states);
    for (std::size_t t = 0; t < query_.slices && prior > 0; ++t) {
      double weight = prior;
      for (std::size_t i = 0; i < evidence_.size(); ++i) {
        if (!query_.filter || query_.evidence[i].slice <= t)
          weight *= evidence_[i].likelihood[states[evidence_[i].node]];
      }
      if (weight == 0) continue;
      totals_[t] += weight;
      if (t + 1 == query_.slices) best_ = std::max(best_, weight);
      for (std::size_t i = 0; i < query_.targets.size(); ++i) {
        const engine::NodeId node = flat_.ids[t][query_.targets[i]];
        sums_.marginals[i][t * extents_[node] + states[node]] += weight;
      }
      for (std::size_t e = 0; e < query_.expectations.size(); ++e)
        sums_.expected[e * query_.slices + t] += weight * value(query_.expectations[e], states, t);
    }
  }

  [[nodiscard]] double value(const engine::Expectation& expectation, const std::vector<std::size_t>& states,
                             std::size_t slice) const {
    std::vector<double> inputs;
    inputs.reserve(expectation.reads.size() + 1);
    for (const engine::Parent& read : expectation.reads) {
      if (read.lag > slice) return NAN;
      inputs.push_back(static_cast<double>(states[flat_.ids[slice - read.lag][read.node]]));
    }
    inputs.push_back(static_cast<double>(slice));
    std::vector<double> results;
    expectation.program->evaluate(inputs, results);
    return results[expectation.result];
  }

  const engine::Network& network_;
  const engine::Query& query_;
  engine::Unrolled flat_;
  std::vector<std::size_t> extents_;
  std::vector<engine::Observation> evidence_;
  engine::Posterior sums_;
  std::vector<double> totals_;  ///< by slice
  double best_ = 0;
};

}  // namespace natech::test
