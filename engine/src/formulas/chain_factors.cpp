#include "formulas/chain_factors.hpp"

#include "natech/engine/exact.hpp"

namespace natech::engine {

const Values& ChainFactors::helper(std::size_t helper) {
  if (!dense_[helper]) dense_[helper] = dense(chain_.helpers[helper]);
  return dense_[helper];
}

std::optional<std::vector<std::size_t>> ChainFactors::witness(const std::vector<bool>& rows,
                                                              const Budget& budget) {
  const JunctionTree tree(chain_.cardinalities(), chain_.scopes(), budget);
  tree.cost().require(budget);
  FactorGraph graph{tree.cardinalities()};
  graph.factors.reserve(tree.scopes().size());
  for (std::size_t h = 0; h < chain_.helpers.size(); ++h)
    graph.factors.push_back({tree.scopes()[h], helper(h)});
  std::vector<double> marked;
  marked.reserve(chain_.result.indices.size());
  for (const std::uint32_t row : chain_.result.indices) marked.push_back(rows[row] ? 1 : 0);
  graph.add_factor(chain_.result.scope, std::move(marked));
  Explanation found = maximise(tree, graph, budget);
  if (!std::isfinite(found.log_value)) return {};
  found.states.resize(chain_.inputs.size());
  return std::move(found.states);
}

}  // namespace natech::engine
