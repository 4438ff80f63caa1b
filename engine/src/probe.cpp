#include "probe.hpp"

#include <numeric>

namespace natech::engine {

std::size_t largest_lag(const std::vector<Parent>& reads) {
  std::size_t lag = 0;
  for (const Parent& read : reads) lag = std::max(lag, read.lag);
  return lag;
}

Probe joint_probe(const Network& network, std::vector<Parent> reads) {
  Chain chain{.inputs = network.extents(reads), .result = {Scope(reads.size())}};
  IndexMap& rows = chain.result;
  std::iota(rows.scope.begin(), rows.scope.end(), 0);
  rows.indices = places_in(rows.scope, rows.scope, chain.inputs);
  rows.count = rows.indices.size();
  return {network.nodes[reads.front().node].name, std::move(reads),
          std::make_shared<ChainFactors>(std::move(chain))};
}

void ProbeFactor::locate(const Probes& probes, const FactorGraph& graph, const Domains& domains) {
  rows = kept_entries(graph.factors[factor].scope, graph.cardinalities, domains);
  for (std::uint32_t& row : rows) row = probes[probe].chain->chain().result.indices[row];
}

std::vector<NodeId> asked_nodes(const Query& query, const Probes& probes) {
  std::vector<NodeId> nodes = query.targets;
  for (const Probe& probe : probes) {
    for (const Parent& read : probe.reads) nodes.push_back(read.node);
  }
  return nodes;
}

std::vector<std::vector<double>> blank_marginals(const Network& network, const Query& query,
                                                 const Probes& probes) {
  std::vector<std::vector<double>> marginals;
  marginals.reserve(query.targets.size() + probes.size());
  for (const NodeId target : query.targets)
    marginals.emplace_back(query.slices * network.nodes[target].states.size());
  for (const Probe& probe : probes) marginals.emplace_back(query.slices * probe.rows());
  return marginals;
}

}  // namespace natech::engine
