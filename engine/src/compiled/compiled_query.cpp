#include "compiled/compiled_query.hpp"

#include <algorithm>
#include <utility>

#include "compile.hpp"

namespace natech::engine {
namespace {

bool is_hard(const std::vector<double>& likelihood) {
  return std::ranges::count(likelihood, 1.0) == 1 &&
         std::ranges::count(likelihood, 0.0) + 1 == std::ssize(likelihood);
}

}  // namespace

SplitQuery::SplitQuery(const Query& query) : shape{.targets = query.targets} {
  for (const Intervention& intervention : query.interventions) {
    shape.forced.push_back(intervention.node);
    forced_states.push_back(intervention.state);
  }
  std::vector<const Observation*> sorted;
  sorted.reserve(query.evidence.size());
  for (const Observation& observation : query.evidence) sorted.push_back(&observation);
  std::ranges::sort(sorted, {}, [](const Observation* o) { return std::pair(o->node, o); });
  shape.evidence.reserve(sorted.size());
  likelihoods.reserve(sorted.size());
  for (const Observation* observation : sorted) {
    shape.evidence.push_back({observation->node, is_hard(observation->likelihood)});
    likelihoods.push_back(&observation->likelihood);
  }
}

ConditionedGraph CompiledQuery::compile(const Network& whole, const QueryShape& shape, const Budget& budget,
                                        Layout& layout) {
  std::vector<Intervention> cuts;
  cuts.reserve(shape.forced.size());
  for (const NodeId node : shape.forced) cuts.push_back({node});
  std::optional<Network> cut;
  if (!cuts.empty()) cut = intervene(whole, cuts);
  const Network& network = cut ? *cut : whole;

  std::vector<NodeId> asked = shape.targets;
  for (const auto& finding : shape.evidence) asked.push_back(finding.node);
  const std::vector<bool> relevant = relevant_nodes(network, std::move(asked), {});
  auto factors = NetworkFactors::filled(network, relevant, {}, budget);

  Scope observed;
  std::vector<std::optional<std::size_t>> place(network.nodes.size());
  const auto observe = [&](NodeId node) {
    if (place[node]) return false;
    place[node] = observed.size();
    observed.push_back(factors.variable_of[node]);
    return true;
  };
  const auto variable = [&](NodeId node) {
    return Layout::Variable{factors.variable_of[node], network.nodes[node].states.size(), place[node]};
  };
  // A forced node is observed, and has the probability 1 in whichever state that is.
  for (const NodeId node : shape.forced) {
    if (relevant[node] && observe(node))
      factors.graph.factors[factors.first_factor[node]].values =
          share(std::vector(variable(node).states, 1.0));
    layout.forced.push_back(place[node]);
  }
  for (const auto& [node, hard] : shape.evidence)
    layout.evidence.push_back({.selects = hard && observe(node)});
  for (const NodeId node : shape.targets) layout.targets.push_back(variable(node));
  layout.observed = observed.size();

  ConditionedGraph graph(std::move(factors.graph), observed);
  for (std::size_t i = 0; i < shape.evidence.size(); ++i) {
    Layout::Finding& finding = layout.evidence[i];
    finding.variable = variable(shape.evidence[i].node);
    if (graph.cardinalities[finding.variable.id] == 1) continue;
    finding.factor = graph.scopes.size();
    graph.scopes.push_back({finding.variable.id});
  }
  return graph;
}

CompiledQuery::CompiledQuery(const Network& network, const QueryShape& shape, const Budget& budget)
    : graph_(compile(network, shape, budget, layout_)),
      tree_(brief_junction_tree(
          graph_, layout_.targets.size() == 1 ? std::optional(layout_.targets.front().id) : std::nullopt)),
      propagation_(tree_, Messages::kKept),
      states_(layout_.observed),
      tables_(graph_.factors.size()),
      likelihoods_(layout_.evidence.size()) {
  for (const Layout::Variable& target : layout_.targets) {
    if (graph_.cardinalities[target.id] > 1) wanted_.variables.push_back(target.id);
  }
  propagation_.want(wanted_);
}

bool CompiledQuery::update(const Network& network, const QueryShape& shape, const Budget& budget) {
  Layout layout;
  ConditionedGraph graph = compile(network, shape, budget, layout);
  if (layout != layout_ || graph.domains != graph_.domains || graph.scopes != graph_.scopes) return false;
  for (std::size_t f = 0; f < graph.factors.size(); ++f) {
    Values& old = graph_.factors[f].values;
    Values& values = graph.factors[f].values;
    if (values == old || *values == *old) {
      values = old;  // the propagation points into these
    } else {
      tables_[f].reset();
    }
  }
  graph_ = std::move(graph);
  return true;
}

Cost CompiledQuery::cost() const {
  Cost cost = tree_.cost();
  cost.bytes = 2 * cost.bytes + graph_.bytes();
  return cost;
}

std::size_t CompiledQuery::only_state(const Layout::Variable& variable) const {
  return variable.observed ? states_[*variable.observed] : graph_.domains[variable.id].front();
}

Wide CompiledQuery::enter(const SplitQuery& query, double& log_scale) {
  for (std::size_t i = 0; i < layout_.forced.size(); ++i) {
    if (const auto& place = layout_.forced[i]) states_[*place] = query.forced_states[i];
  }
  for (std::size_t i = 0; i < layout_.evidence.size(); ++i) {
    const std::vector<double>& likelihood = *query.likelihoods[i];
    if (const auto& place = layout_.evidence[i].variable.observed; place && layout_.evidence[i].selects)
      states_[*place] = std::ranges::find(likelihood, 1.0) - likelihood.begin();
  }
  for (std::size_t f = 0; f < graph_.factors.size(); ++f) {
    const FactorStack& stack = graph_.factors[f];
    const std::size_t table = stack.select(states_);
    if (std::exchange(tables_[f], table) != table)
      propagation_.replace(f, stack.values->data() + table * stack.size);
  }
  Wide outside = 1;
  for (const FactorStack& scalar : graph_.scalars)
    outside = outside * (*scalar.values)[scalar.select(states_)];
  for (std::size_t i = 0; i < layout_.evidence.size(); ++i) {
    const auto& [variable, selects, factor] = layout_.evidence[i];
    if (selects) continue;
    const std::vector<double>& likelihood = *query.likelihoods[i];
    const double top = std::max(1.0, std::ranges::max(likelihood));
    log_scale += std::log(top);
    if (!factor) {
      outside = outside * likelihood[only_state(variable)] / top;
      continue;
    }
    std::vector<double> kept;
    kept.reserve(likelihood.size());
    for (const std::size_t state : graph_.domains[variable.id]) kept.push_back(likelihood[state] / top);
    if (kept == likelihoods_[i]) continue;
    likelihoods_[i] = std::move(kept);
    propagation_.replace(*factor, likelihoods_[i].data());
  }
  return outside;
}

std::optional<Posterior> CompiledQuery::answer(const SplitQuery& query) {
  // Only the query that computes a message sees it leave the range, so no later one may use that message.
  if (!std::exchange(trusted_, false)) {
    std::ranges::fill(tables_, std::nullopt);
    for (std::vector<double>& likelihood : likelihoods_) likelihood.clear();
  }
  const RangeWatch range;
  double log_scale = 0;
  const Wide outside = enter(query, log_scale);
  const Wide inside = propagation_.recollect();
  const bool possible = outside != 0 && inside != 0;
  const auto* marginals = possible ? &propagation_.redistribute().variables : nullptr;
  trusted_ = range.untouched();
  if (!possible || !(trusted_ || range.sufficed(graph_.probabilities, log(inside)))) return {};

  const bool certain = layout_.evidence.empty() && graph_.probabilities;
  Posterior result{.log_evidence = certain ? 0 : log(outside * inside) + log_scale};
  result.marginals.reserve(layout_.targets.size());
  auto next = marginals->begin();
  for (const Layout::Variable& target : layout_.targets) {
    std::vector<double>& marginal = result.marginals.emplace_back(target.states);
    if (graph_.cardinalities[target.id] > 1) {
      scatter(*next++, graph_.domains[target.id], marginal.data());
    } else {
      marginal[only_state(target)] = 1;
    }
  }
  return result;
}

}  // namespace natech::engine
