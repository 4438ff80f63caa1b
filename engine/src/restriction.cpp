#include "restriction.hpp"

#include <algorithm>
#include <deque>
#include <numeric>

namespace natech::engine {
namespace {

/// Calls `visit(row, places)` for each combination of the kept states of all variables but the last, until
/// it returns false. `places` are indices into the domains.
template <class Visit>
void for_each_row(const Factor& factor, const Cardinalities& cardinalities, const Domains& domains,
                  const Visit& visit) {
  const std::size_t leading = factor.scope.size() - 1;
  thread_local std::vector<std::size_t> places;
  thread_local std::vector<std::size_t> offsets;  // [i]: the row number that the first i variables give
  places.assign(leading, 0);
  offsets.assign(leading + 1, 0);
  for (std::size_t moved = 0;;) {
    for (std::size_t i = moved; i < leading; ++i) {
      offsets[i + 1] = offsets[i] * cardinalities[factor.scope[i]] + domains[factor.scope[i]][places[i]];
    }
    if (!visit(factor.values->data() + offsets[leading] * cardinalities[factor.scope.back()], places)) return;
    for (moved = leading; moved > 0 && ++places[moved - 1] == domains[factor.scope[moved - 1]].size();
         --moved)
      places[moved - 1] = 0;
    if (moved-- == 0) return;
  }
}

/// Which kept states have a non-zero entry, the variables' flags one after another. True if all have.
bool find_support(const Factor& factor, const Cardinalities& cardinalities, const Domains& domains,
                  std::vector<char>& supported) {
  std::size_t missing = 0;
  for (const VariableId v : factor.scope) missing += domains[v].size();
  supported.assign(missing, 0);
  const std::vector<std::size_t>& last = domains[factor.scope.back()];
  char* last_flags = supported.data() + missing - last.size();
  const auto support = [&](char& flag) {
    missing -= 1 - flag;
    flag = 1;
  };
  for_each_row(factor, cardinalities, domains,
               [&](const double* row, const std::vector<std::size_t>& places) {
                 bool any = false;
                 for (std::size_t i = 0; i < last.size(); ++i) {
                   if (row[last[i]] == 0) continue;
                   any = true;
                   support(last_flags[i]);
                 }
                 char* flags = supported.data();
                 for (std::size_t i = 0; any && i < places.size(); flags += domains[factor.scope[i++]].size())
                   support(flags[places[i]]);
                 return missing > 0;
               });
  return missing == 0;
}

}  // namespace

Domains full_domains(const Cardinalities& cardinalities) {
  Domains domains(cardinalities.size());
  for (std::size_t v = 0; v < domains.size(); ++v) {
    domains[v].resize(cardinalities[v]);
    std::iota(domains[v].begin(), domains[v].end(), 0);
  }
  return domains;
}

Domains possible_states(const FactorGraph& graph) {
  Domains domains = full_domains(graph.cardinalities);
  std::vector<std::vector<std::size_t>> watchers(domains.size());
  std::deque<std::size_t> queue;
  std::vector<bool> queued(graph.factors.size());
  for (std::size_t f = 0; f < graph.factors.size(); ++f) {
    const auto& [scope, values] = graph.factors[f];
    if (scope.empty() || std::find(values->begin(), values->end(), 0.0) == values->end()) continue;
    for (const VariableId v : scope) watchers[v].push_back(f);
    scope.size() == 1 ? queue.push_front(f) : queue.push_back(f);
    queued[f] = true;
  }
  for (std::vector<char> supported; !queue.empty(); queue.pop_front()) {
    const std::size_t f = queue.front();
    const bool complete = find_support(graph.factors[f], graph.cardinalities, domains, supported);
    const char* flag = supported.data();
    for (std::size_t i = 0; !complete && i < graph.factors[f].scope.size(); ++i) {
      const VariableId v = graph.factors[f].scope[i];
      std::size_t kept = 0;
      for (const std::size_t state : domains[v]) {
        if (*flag++ != 0) domains[v][kept++] = state;
      }
      if (kept == 0) return {};
      if (kept == domains[v].size()) continue;
      domains[v].resize(kept);
      for (const std::size_t watcher : watchers[v]) {
        if (!queued[watcher]) queue.push_back(watcher);
        queued[watcher] = true;
      }
    }
    queued[f] = false;
  }
  return domains;
}

Cardinalities domain_sizes(const Domains& domains) {
  Cardinalities sizes;
  sizes.reserve(domains.size());
  for (const auto& domain : domains) sizes.push_back(domain.size());
  return sizes;
}

std::vector<std::uint32_t> kept_entries(const Scope& scope, const Cardinalities& cardinalities,
                                        const Domains& domains) {
  std::vector<std::uint32_t> entries{0};
  for (const VariableId v : scope) {
    std::vector<std::uint32_t> longer;
    longer.reserve(entries.size() * domains[v].size());
    for (const std::size_t entry : entries) {
      for (const std::size_t state : domains[v])
        longer.push_back(static_cast<std::uint32_t>(entry * cardinalities[v] + state));
    }
    entries = std::move(longer);
  }
  return entries;
}

FactorGraph restricted(FactorGraph graph, const Domains& domains) {
  Cardinalities kept = domain_sizes(domains);
  for (Factor& factor : graph.factors) {
    const auto size = static_cast<std::size_t>(table_size(factor.scope, kept));
    if (size == factor.values->size() || factor.values->empty()) continue;
    std::vector<double> values(size);
    double* next = values.data();
    for_each_row(factor, graph.cardinalities, domains, [&](const double* row, const auto& /*places*/) {
      for (const std::size_t state : domains[factor.scope.back()]) *next++ = row[state];
      return true;
    });
    factor.values = share(std::move(values));
  }
  graph.cardinalities = std::move(kept);
  return graph;
}

}  // namespace natech::engine
