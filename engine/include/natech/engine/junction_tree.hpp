#pragma once

#include <limits>
#include <string>

#include "natech/engine/factor.hpp"
#include "natech/engine/option_names.hpp"

namespace natech::engine {

/// What exact inference may use.
struct Budget {
  double bytes = 4.0 * 1024 * 1024 * 1024;
  /// For the advice in messages. They are kept here, since every solver is given the budget. Never null.
  const OptionNames* names = &kPlainOptionNames;

  /// Cliques are streamed and never stored, so memory alone would not bound the time.
  [[nodiscard]] double entries() const { return 4 * bytes; }
};

/// What exact inference would use.
struct Cost {
  double entries = 0;     ///< clique entries visited in one pass
  double bytes = 0;       ///< input tables and messages
  std::size_t width = 0;  ///< variables in the largest clique

  [[nodiscard]] bool fits(const Budget& budget) const {
    return bytes <= budget.bytes && entries <= budget.entries();
  }
  /// Throws TooLarge, with both sizes, unless it fits.
  void require(const Budget& budget) const;
};

[[nodiscard]] std::string format_bytes(double bytes);

/// Throws TooLarge if the graph's own tables, which need not be filled yet, pass the budget. This is far
/// quicker than triangulating a graph that is dense.
void require_tables(const FactorGraph& graph, const Budget& budget);

struct Clique {
  static constexpr std::size_t kNone = std::numeric_limits<std::size_t>::max();

  /// In elimination order: first the variables summed out here, then the separator. The message to the
  /// parent is then a contiguous tail of the clique, and all messages agree on the order of variables.
  Scope scope;
  std::size_t eliminated = 0;
  std::size_t parent = kNone;
  std::vector<std::size_t> children;
  std::vector<std::size_t> factors;

  [[nodiscard]] std::span<const VariableId> separator() const {
    return {scope.data() + eliminated, scope.size() - eliminated};
  }
};

/// The shape of an exact computation: no numbers, and so no large allocation.
/// A forest, with a root for each disconnected part.
class JunctionTree {
 public:
  /// A tree that will serve many `passes` deserves a longer search.
  JunctionTree(Cardinalities cardinalities, std::vector<Scope> scopes, const Budget& budget = {},
               double passes = 1);

  /// Makes a last clique of this variable alone the root of its part. The way up then gives its marginal.
  void root_at(VariableId variable);

  [[nodiscard]] const Cardinalities& cardinalities() const { return cardinalities_; }
  [[nodiscard]] const std::vector<Scope>& scopes() const { return scopes_; }
  /// Children come before their parents.
  [[nodiscard]] const std::vector<Clique>& cliques() const { return cliques_; }
  [[nodiscard]] const Cost& cost() const { return cost_; }

 private:
  void measure();

  Cardinalities cardinalities_;
  std::vector<Scope> scopes_;
  std::vector<Clique> cliques_;
  Cost cost_;
};

}  // namespace natech::engine
