#pragma once

#include "formulas/formula_factors.hpp"
#include "natech/engine/inference.hpp"

namespace natech::engine {

/// Adds the factors of P(child | parents), of which the last has the child as its last variable. A gate or
/// noisy-OR becomes a chain of small factors with helper variables: for a noisy-OR first the leak's, then one
/// for each parent over (before, parent, after). Maximising over a noisy-OR's helpers would explain something
/// else, so for `kMax` it is one table. Without a `slice`, the graph serves many of them.
void add_conditional(GraphDraft& draft, FormulaFactors& formulas, const Family& family,
                     std::optional<std::size_t> slice, Scope parents, VariableId child);

/// Part of a network without lags, with its evidence, as factors.
struct NetworkFactors : GraphDraft {
  /// `included` holds the observed nodes, and each of its nodes' parents.
  NetworkFactors(const Network& network, const std::vector<bool>& included,
                 const std::vector<Observation>& evidence, FormulaFactors& formulas);
  /// For sums, with no factor postponed. Throws TooLarge before it makes large tables in vain.
  [[nodiscard]] static NetworkFactors filled(const Network& network, const std::vector<bool>& included,
                                             const std::vector<Observation>& evidence, const Budget& budget);

  std::vector<VariableId> variable_of;    ///< by node
  std::vector<std::size_t> first_factor;  ///< by node
};

/// The nodes that `targets` depend on, given the evidence. All others sum to 1 and can be left out.
[[nodiscard]] std::vector<bool> relevant_nodes(const Network& network, std::vector<NodeId> targets,
                                               const std::vector<Observation>& evidence);

/// The query on an unrolled network. Its targets are by node and then by slice, a static one only once.
[[nodiscard]] Query unrolled_query(const Network& network, const Unrolled& unrolled, const Query& query);

/// Joins the marginals of such a query into one for each target of the query that it came from.
[[nodiscard]] std::vector<std::vector<double>> joined_slices(const Network& network, const Query& query,
                                                             std::size_t slices,
                                                             const std::vector<std::vector<double>>& flat);

}  // namespace natech::engine
