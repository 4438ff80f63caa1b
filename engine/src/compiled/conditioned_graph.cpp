#include "compiled/conditioned_graph.hpp"

#include <algorithm>

#include "contraction.hpp"
#include "dynamic/dynamic_inference.hpp"
#include "fault_tree/gate_inference.hpp"
#include "static_inference.hpp"

namespace natech::engine {
namespace {

/// No tree is affordable within this budget, so the search for one stops early.
constexpr Budget kBriefSearch{.bytes = 0};

/// The factor's values with its variables in another order.
Values transposed(const Factor& factor, const Scope& order, const Cardinalities& cardinalities) {
  Scope present = factor.scope;
  std::erase_if(present, [&](VariableId v) { return cardinalities[v] == 1; });
  if (present == order) return factor.values;
  std::vector<double> values(factor.values->size());
  contract<double>(cardinalities, order, {{present, factor.values->data()}}, {{order, values.data()}},
                   Reduction::kSum);
  return share(std::move(values));
}

}  // namespace

ConditionedGraph::ConditionedGraph(FactorGraph graph, const Scope& observed)
    : domains(possible_states(graph)), probabilities(graph.probabilities) {
  Domains all = full_domains(graph.cardinalities);
  if (domains.empty()) domains = all;
  std::vector<std::optional<std::size_t>> place(domains.size());
  for (std::size_t i = 0; i < observed.size(); ++i) {
    place[observed[i]] = i;
    domains[observed[i]] = std::move(all[observed[i]]);  // an impossible state must select its zeros
  }
  graph = restricted(std::move(graph), domains);
  cardinalities = graph.cardinalities;
  for (const VariableId v : observed) cardinalities[v] = 1;

  for (const Factor& factor : graph.factors) {
    Scope order;
    Scope free;
    FactorStack stack;
    for (const VariableId v : factor.scope) {
      if (cardinalities[v] > 1) free.push_back(v);
      if (const auto& at = place[v]; at && graph.cardinalities[v] > 1) {
        for (auto& selector : stack.selectors) selector.stride *= graph.cardinalities[v];
        stack.selectors.push_back({*at, 1});
        order.push_back(v);
      }
    }
    order.insert(order.end(), free.begin(), free.end());
    stack.values = transposed(factor, order, graph.cardinalities);
    stack.size = static_cast<std::size_t>(table_size(free, cardinalities));
    (free.empty() ? scalars : factors).push_back(std::move(stack));
    if (!free.empty()) scopes.push_back(std::move(free));
  }
}

double ConditionedGraph::bytes() const {
  constexpr double kBookkeepingPerFactor = 1000;  // bytes: its scope, its clique and that clique's state
  double sum = 0;
  for (const auto* stacks : {&factors, &scalars}) {
    for (const FactorStack& stack : *stacks)
      sum += kBookkeepingPerFactor + static_cast<double>(stack.values->size() * sizeof(double));
  }
  return sum;
}

JunctionTree brief_junction_tree(const ConditionedGraph& graph, std::optional<VariableId> target,
                                 double passes) {
  JunctionTree tree(graph.cardinalities, graph.scopes, kBriefSearch, passes);
  if (target) tree.root_at(*target);
  return tree;
}

double compiling_entries(std::size_t variables) {
  // Measured on the bnlearn networks: compiling takes about 1.5 µs a variable, and a pass 1 ns an entry.
  constexpr double kEntriesPerVariable = 1500;
  return kEntriesPerVariable * static_cast<double>(variables);
}

bool beats_solving_afresh(double entries, double compiling, const FreshQuery& fresh) {
  if (entries <= compiling) return true;
  const Query& query = fresh.query;
  std::optional<Network> changed;
  if (!query.interventions.empty()) changed = intervene(fresh.network, query.interventions);
  const Network& network = changed ? *changed : fresh.network;
  if (query.slices > 1 || network.dynamic()) return entries <= dynamic_entries(network, query, fresh.budget);
  // The search for a fresh tree takes about as long as the pass over it.
  return !suits_diagram(network, query) &&
         entries <= compiling + 2 * static_entries(network, query, kBriefSearch);
}

}  // namespace natech::engine
