#include "natech/engine/triangulation.hpp"

#include <algorithm>
#include <array>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/connected_components.hpp>
#include <boost/graph/cuthill_mckee_ordering.hpp>

#include "elimination_graph.hpp"
#include "width_bound.hpp"

namespace natech::engine {
namespace {

using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS>;

/// Clique entries that propagation visits in the time of one unit of search work, times the share of the
/// total time that the search deserves.
constexpr double kEntriesPerWork = 6;
/// About a second of search, and a tenth of that where the result is very unlikely to be affordable.
constexpr double kMostWork = 3e8;
constexpr double kHopelessWork = 1e7;
/// A longer search does not make a tree this many times smaller.
constexpr double kHopelessExcess = 1e3;

Graph to_graph(const std::vector<Scope>& adjacency) {
  Graph graph(adjacency.size());
  for (VariableId v = 0; v < adjacency.size(); ++v) {
    for (const VariableId u : adjacency[v]) {
      if (v < u) boost::add_edge(v, u, graph);
    }
  }
  return graph;
}

/// Sweeps the graph from one end to the other, which beats the greedy rules on long, narrow grids.
Elimination sweep(EliminationGraph graph, double bound) {
  std::vector<std::size_t> order(graph.adjacency().size());
  boost::cuthill_mckee_ordering(to_graph(graph.adjacency()), order.rbegin());
  Elimination result;
  for (const std::size_t variable : order) {
    if (result.entries > bound) break;
    graph.eliminate(static_cast<VariableId>(variable), result);
  }
  return result;
}

Elimination search(const EliminationGraph& start, double affordable_entries, double passes) {
  constexpr std::array kHeuristics{Heuristic::kWeightedFill, Heuristic::kFillPerNeighbour, Heuristic::kFill,
                                   Heuristic::kCliqueSize};
  constexpr std::array kNoise{0.0, 0.1, 0.3, 1.0, 0.03};
  std::minstd_rand random;
  Elimination best{.entries = HUGE_VAL};
  double work = 0;
  for (std::size_t round = 0;; ++round) {
    EliminationGraph graph = start;
    Elimination trial;
    const double noise = kNoise[round / kHeuristics.size() % kNoise.size()];
    graph.eliminate_greedily(kHeuristics[round % kHeuristics.size()], noise, random, best.entries, trial);
    if (trial.entries < best.entries) best = std::move(trial);
    if (round == 2) {
      trial = sweep(start, best.entries);
      if (trial.entries < best.entries) best = std::move(trial);
    }
    work += graph.work();
    const double most = best.entries > kHopelessExcess * affordable_entries ? kHopelessWork : kMostWork;
    if (work * kEntriesPerWork > passes * best.entries || (work > most && round >= 2)) return best;
  }
}

/// Orders one connected part, renumbered from 0 so that each restart copies only the part.
void order_part(const Scope& members, const std::vector<Scope>& adjacency, const Cardinalities& cardinalities,
                double affordable_entries, double passes, Elimination& result) {
  std::vector<Scope> local;
  for (const VariableId v : members) {
    local.push_back(adjacency[v]);
    for (VariableId& u : local.back())
      u = std::lower_bound(members.begin(), members.end(), u) - members.begin();
  }
  Elimination part =
      search({std::move(local), extents_of(members, cardinalities)}, affordable_entries, passes);
  for (std::size_t step = 0; step < part.order.size(); ++step) {
    result.order.push_back(members[part.order[step]]);
    for (VariableId& u : part.neighbours[step]) u = members[u];
    result.neighbours.push_back(std::move(part.neighbours[step]));
  }
  result.entries += part.entries;
}

}  // namespace

Elimination triangulate(const Cardinalities& cardinalities, const std::vector<Scope>& scopes,
                        double affordable_entries, double passes) {
  Elimination result;
  EliminationGraph graph(moralise(cardinalities.size(), scopes), cardinalities);
  graph.eliminate_simplicial(result);
  if (result.order.size() == cardinalities.size()) return result;

  std::vector<int> part_of(cardinalities.size());
  std::vector<Scope> parts(boost::connected_components(to_graph(graph.adjacency()), part_of.data()));
  for (VariableId v = 0; v < cardinalities.size(); ++v) {
    if (!graph.eliminated(v)) parts[part_of[v]].push_back(v);
  }
  for (const Scope& members : parts) {
    if (!members.empty())
      order_part(members, graph.adjacency(), cardinalities, affordable_entries, passes, result);
  }
  return result;
}

}  // namespace natech::engine
