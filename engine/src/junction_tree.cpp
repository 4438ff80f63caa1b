#include "natech/engine/junction_tree.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "memory.hpp"
#include "natech/base/error.hpp"
#include "natech/engine/triangulation.hpp"
#include "width_bound.hpp"

namespace natech::engine {
namespace {

/// Sizes stop here, so that sums of them stay finite.
constexpr double kLargestCount = 1e300;

/// A variable with one state joins nothing, so it stays out of the graph's edges.
std::vector<Scope> without_constants(std::vector<Scope> scopes, const Cardinalities& cardinalities) {
  for (Scope& scope : scopes) std::erase_if(scope, [&](VariableId v) { return cardinalities[v] == 1; });
  return scopes;
}

/// Triangulating a large graph that is dense takes minutes, while showing that it is hopeless takes a second.
void require_hope(std::size_t variables, const std::vector<Scope>& scopes, const Budget& budget) {
  constexpr std::size_t kFewVariables = 2000;
  constexpr std::size_t kHopelessWidth = 40;
  constexpr std::size_t kManyFactors = 8;  // of one variable; without many such, a graph is sparse
  if (variables <= kFewVariables) return;
  std::vector<std::size_t> factors(variables);
  std::size_t busy = 0;
  for (const Scope& scope : scopes) {
    for (const VariableId v : scope) busy += ++factors[v] == kManyFactors ? 1 : 0;
  }
  if (busy < kHopelessWidth || least_width(moralise(variables, scopes), kHopelessWidth) < kHopelessWidth)
    return;
  const double entries = std::exp2(kHopelessWidth);
  if (entries <= budget.entries()) return;
  throw TooLarge(fmt::format(
      "too wide for exact inference: it ties at least {} variables together, and needs at least {:.2g} table "
      "entries, where {} allows {:.2g}",
      kHopelessWidth, entries, budget.names->memory, budget.entries()));
}

}  // namespace

std::string format_bytes(double bytes) {
  constexpr std::array kUnits{"bytes", "KiB", "MiB", "GiB", "TiB"};
  std::size_t unit = 0;
  for (; bytes >= 1000 && unit + 1 < kUnits.size(); ++unit) bytes /= 1024;
  return fmt::format("{:.3g} {}", bytes, kUnits[unit]);
}

void Cost::require(const Budget& budget) const {
  constexpr double kSurelyThere = 32e6;  // bytes; asking the system takes longer than solving a small tree
  if (const double free = fits(budget) && bytes > kSurelyThere ? available_memory() : HUGE_VAL;
      bytes > free) {
    throw TooLarge(
        fmt::format("too wide for exact inference on this machine: it needs {} of memory, and {} is free",
                    format_bytes(bytes), format_bytes(free)));
  }
  if (fits(budget)) return;
  throw TooLarge(
      fmt::format("too wide for exact inference: it ties {} variables together, and needs at least {} of "
                  "memory and {:.2g} table "
                  "entries, where {} allows {} and {:.2g}",
                  width, format_bytes(bytes), entries, budget.names->memory, format_bytes(budget.bytes),
                  budget.entries()));
}

void require_tables(const FactorGraph& graph, const Budget& budget) {
  Cost cost;
  for (const Factor& factor : graph.factors) {
    cost.entries = std::min(cost.entries + table_size(factor.scope, graph.cardinalities), kLargestCount);
    cost.width = std::max(cost.width, factor.scope.size());
  }
  cost.bytes = cost.entries * sizeof(double);
  cost.require(budget);
}

JunctionTree::JunctionTree(Cardinalities cardinalities, std::vector<Scope> scopes, const Budget& budget,
                           double passes)
    : cardinalities_(std::move(cardinalities)), scopes_(std::move(scopes)) {
  // Factors over no variable need a clique to live in.
  if (cardinalities_.empty()) cardinalities_.push_back(1);
  const std::vector<Scope> joined = without_constants(scopes_, cardinalities_);
  require_hope(cardinalities_.size(), joined, budget);
  Elimination elimination = triangulate(cardinalities_, joined, budget.entries(), passes);
  const std::size_t steps = elimination.order.size();
  std::vector<std::size_t> step_of(steps);
  for (std::size_t step = 0; step < steps; ++step) step_of[elimination.order[step]] = step;
  const auto earlier = [&](VariableId a, VariableId b) { return step_of[a] < step_of[b]; };

  // From the last step back. A step whose neighbours are all of its parent's clique extends that clique.
  std::vector<std::size_t> clique_of(steps);
  for (std::size_t step = steps; step-- > 0;) {
    Scope& scope = elimination.neighbours[step];
    std::sort(scope.begin(), scope.end(), earlier);
    const std::size_t parent = scope.empty() ? Clique::kNone : clique_of[scope.front()];
    const bool extends = parent != Clique::kNone && cliques_[parent].scope.size() == scope.size();
    if (!extends) cliques_.push_back({.scope = std::move(scope), .parent = parent});
    const std::size_t home = extends ? parent : cliques_.size() - 1;
    cliques_[home].scope.insert(cliques_[home].scope.begin(), elimination.order[step]);
    ++cliques_[home].eliminated;
    clique_of[elimination.order[step]] = home;
  }
  for (std::size_t f = 0; f < joined.size(); ++f) {
    const Scope& scope = joined[f];
    cliques_[scope.empty() ? 0 : clique_of[*std::min_element(scope.begin(), scope.end(), earlier)]]
        .factors.push_back(f);
  }
  std::reverse(cliques_.begin(), cliques_.end());
  for (std::size_t c = 0; c < cliques_.size(); ++c) {
    std::size_t& parent = cliques_[c].parent;
    if (parent == Clique::kNone) continue;
    parent = cliques_.size() - 1 - parent;
    cliques_[parent].children.push_back(c);
  }
  measure();
}

void JunctionTree::root_at(VariableId variable) {
  const auto has = [](const Scope& scope, VariableId v) {
    return std::ranges::find(scope, v) != scope.end();
  };
  std::size_t c = cliques_.size() - 1;
  while (!has(cliques_[c].scope, variable)) --c;
  // The links from that clique to the old root turn round.
  std::vector<std::size_t> path{cliques_.size()};
  cliques_.push_back({.scope = {variable}, .eliminated = 1});
  for (; c != Clique::kNone; c = std::exchange(cliques_[c].parent, path[path.size() - 2])) path.push_back(c);

  std::vector<bool> on_path(cliques_.size());
  for (const std::size_t member : path) on_path[member] = true;
  std::vector<std::size_t> order;
  for (c = 0; c < cliques_.size(); ++c) {
    if (!on_path[c]) order.push_back(c);
  }
  order.insert(order.end(), path.rbegin(), path.rend());
  std::vector<std::size_t> place(order.size());
  for (c = 0; c < order.size(); ++c) place[order[c]] = c;

  std::vector<Clique> cliques(order.size());
  std::vector<std::size_t> step_of(cardinalities_.size());
  std::size_t step = 0;
  for (c = 0; c < order.size(); ++c) {
    const Clique& old = cliques_[order[c]];
    const bool root = old.parent == Clique::kNone;
    cliques[c].scope = old.scope;
    cliques[c].factors = old.factors;
    for (const VariableId v : old.scope) {
      if (!root && has(cliques_[old.parent].scope, v)) continue;
      step_of[v] = step++;
      ++cliques[c].eliminated;
    }
    if (root) continue;
    cliques[c].parent = place[old.parent];
    cliques[place[old.parent]].children.push_back(c);
  }
  for (Clique& clique : cliques)
    std::ranges::sort(clique.scope, {}, [&](VariableId v) { return step_of[v]; });
  cliques_ = std::move(cliques);
  measure();
}

void JunctionTree::measure() {
  cost_ = {};
  double stored = 0;
  double passing = 0;  // on the way down, one clique's new messages stand beside the old ones
  for (const Scope& scope : scopes_) stored += table_size(scope, cardinalities_);
  for (const Clique& clique : cliques_) {
    cost_.entries = std::min(cost_.entries + table_size(clique.scope, cardinalities_), kLargestCount);
    cost_.width = std::max(cost_.width, clique.scope.size());
    double incoming = 0;
    for (const std::size_t child : clique.children) {
      incoming += table_size(cliques_[child].separator(), cardinalities_);
    }
    stored += incoming;
    passing = std::max(passing, incoming);
  }
  cost_.bytes = std::min(stored + passing, kLargestCount) * sizeof(double);
}

}  // namespace natech::engine
