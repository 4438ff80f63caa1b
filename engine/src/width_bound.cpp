#include "width_bound.hpp"

#include <algorithm>
#include <utility>

namespace natech::engine {

std::vector<Scope> moralise(std::size_t variables, const std::vector<Scope>& scopes) {
  std::vector<Scope> adjacency(variables);
  for (const Scope& scope : scopes) {
    for (const VariableId v : scope) adjacency[v].insert(adjacency[v].end(), scope.begin(), scope.end());
  }
  for (VariableId v = 0; v < variables; ++v) {
    Scope& around = adjacency[v];
    std::sort(around.begin(), around.end());
    around.erase(std::unique(around.begin(), around.end()), around.end());
    std::erase(around, v);
  }
  return adjacency;
}

std::size_t least_width(std::vector<Scope> adjacency, std::size_t enough) {
  std::vector<Scope> by_degree(enough);  // a variable is listed again when its degree changes
  std::size_t least = 0;
  const auto list = [&](VariableId v) {
    if (adjacency[v].size() < enough) by_degree[adjacency[v].size()].push_back(v);
    least = std::min(least, adjacency[v].size());
  };
  const auto link = [&](VariableId from, VariableId to) {
    const auto at = std::ranges::lower_bound(adjacency[from], to);
    if (at == adjacency[from].end() || *at != to) adjacency[from].insert(at, to);
  };
  for (VariableId v = 0; v < adjacency.size(); ++v) list(v);
  std::size_t width = 1;
  while (least < enough) {
    if (by_degree[least].empty()) {
      ++least;
      continue;
    }
    const VariableId v = by_degree[least].back();
    by_degree[least].pop_back();
    if (least == 0 || adjacency[v].size() != least) continue;
    width = std::max(width, least + 1);
    const Scope around = std::exchange(adjacency[v], {});
    const VariableId heir = std::ranges::min(around, {}, [&](VariableId u) { return adjacency[u].size(); });
    for (const VariableId u : around) {
      adjacency[u].erase(std::ranges::lower_bound(adjacency[u], v));
      if (u == heir) continue;
      link(u, heir);
      link(heir, u);
    }
    for (const VariableId u : around) list(u);
  }
  return std::ranges::all_of(adjacency, &Scope::empty) ? width : enough;
}

}  // namespace natech::engine
