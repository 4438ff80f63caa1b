#pragma once

#include "natech/engine/factor.hpp"

namespace natech::engine {

/// For each variable, the states that are kept, rising.
using Domains = std::vector<std::vector<std::size_t>>;

[[nodiscard]] Domains full_domains(const Cardinalities& cardinalities);

/// Removes each state that some factor gives only zeros, given the states still kept, until none is left to
/// remove. Hard evidence so spreads through deterministic tables. Empty if a variable loses all its states.
[[nodiscard]] Domains possible_states(const FactorGraph& graph);

/// The graph on the kept states. Variables and factors keep their numbers and scopes, and a factor without
/// numbers stays so.
[[nodiscard]] FactorGraph restricted(FactorGraph graph, const Domains& domains);

[[nodiscard]] Cardinalities domain_sizes(const Domains& domains);

/// For each entry of a restricted factor over `scope`, its place in the whole factor.
[[nodiscard]] std::vector<std::uint32_t> kept_entries(const Scope& scope, const Cardinalities& cardinalities,
                                                      const Domains& domains);

/// Writes a distribution over kept states into one over all states, which holds zeros.
template <class Number>
void scatter(const std::vector<Number>& kept, const std::vector<std::size_t>& domain, double* all) {
  for (std::size_t i = 0; i < domain.size(); ++i) all[domain[i]] = static_cast<double>(kept[i]);
}

}  // namespace natech::engine
