#pragma once

#include <functional>

#include "natech/engine/network.hpp"

namespace natech::engine {

class RuleTable;

/// A conditional in its place, which errors name.
struct Family {
  const Network* network = nullptr;
  const Node* node = nullptr;
  const Conditional* conditional = nullptr;
};

/// A factor graph in which some factors have no numbers yet, so that its cost can be known first.
struct GraphDraft {
  /// A factor whose numbers differ from slice to slice. Whoever walks the slices supplies them.
  struct Changing {
    std::size_t factor = 0;
    Family family;
    std::shared_ptr<RuleTable> table;
  };

  FactorGraph graph;
  std::vector<std::pair<std::size_t, std::function<Values()>>> postponed;  ///< factors, and what makes each
  std::vector<Changing> changing;
  double formula_entries = 0;  ///< of the factors that come from formulas

  /// Adds a factor without numbers, and returns its index.
  std::size_t add_slot(Scope scope) {
    graph.add_factor(std::move(scope), {});
    return graph.factors.size() - 1;
  }
  /// Makes the postponed factors.
  void fill() {
    for (const auto& [factor, make] : postponed) graph.factors[factor].values = make();
    postponed.clear();
  }
};

}  // namespace natech::engine
