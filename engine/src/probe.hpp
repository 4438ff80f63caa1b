#pragma once

#include "formulas/chain_factors.hpp"
#include "natech/engine/inference.hpp"
#include "restriction.hpp"

namespace natech::engine {

/// A function of several nodes whose distribution is wanted, as if it were one more target. Its states are
/// the rows of its chain. A solver puts its marginal after those of the targets, with zeros in the slices
/// before its lags exist.
struct Probe {
  std::string_view name;  ///< for messages
  std::vector<Parent> reads;
  std::shared_ptr<ChainFactors> chain;

  [[nodiscard]] std::size_t rows() const { return chain->chain().result.count; }
};
using Probes = std::vector<Probe>;

[[nodiscard]] std::size_t largest_lag(const std::vector<Parent>& reads);

/// The joint state of the nodes, the last one fastest.
[[nodiscard]] Probe joint_probe(const Network& network, std::vector<Parent> reads);

/// Where a graph gives a probe's distribution.
struct ProbeFactor {
  std::size_t probe = 0;
  std::size_t factor = 0;           ///< of ones, over the variables of the chain's result
  std::vector<std::uint32_t> rows;  ///< of each of its entries on the kept states

  /// Finds `rows`, in a graph that is not restricted yet.
  void locate(const Probes& probes, const FactorGraph& graph, const Domains& domains);

  template <class Number>
  void write(const std::vector<Number>& belief, std::span<double> distribution) const {
    std::ranges::fill(distribution, 0.0);
    for (std::size_t i = 0; i < rows.size(); ++i) distribution[rows[i]] += static_cast<double>(belief[i]);
  }
};

/// The targets, and the nodes that the probes read.
[[nodiscard]] std::vector<NodeId> asked_nodes(const Query& query, const Probes& probes);

/// Zeros for each target and probe in each slice.
[[nodiscard]] std::vector<std::vector<double>> blank_marginals(const Network& network, const Query& query,
                                                               const Probes& probes);

}  // namespace natech::engine
