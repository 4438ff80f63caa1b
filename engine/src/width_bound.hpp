#pragma once

#include "natech/engine/factor.hpp"

namespace natech::engine {

/// A lower bound on the variables in the largest clique of any triangulation, from the least degrees of the
/// graph's minors (Gogate and Dechter 2004). It stops at `enough`.
[[nodiscard]] std::size_t least_width(std::vector<Scope> adjacency, std::size_t enough);

/// The rising neighbours of each variable.
[[nodiscard]] std::vector<Scope> moralise(std::size_t variables, const std::vector<Scope>& scopes);

}  // namespace natech::engine
