#include "compile.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "natech/base/match.hpp"

namespace natech::engine {
namespace {

/// A gate with more inputs is smaller as a chain.
constexpr std::size_t kMostInputsInATable = 3;

/// A deterministic table over (before, input, after). `next` is given the input as 1 if true, and else 0.
template <class Next>
Values transition(std::size_t before, std::size_t true_input, std::size_t after, const Next& next) {
  std::vector<double> values(before * 2 * after);
  for (std::size_t row = 0; row < before * 2; ++row)
    values[row * after + next(row / 2, row % 2 == true_input ? 1 : 0)] = 1;
  return share(std::move(values));
}

/// Counts the inputs one at a time, but only as far as the outcome can depend on the count.
void add_gate_chain(FactorGraph& graph, const Conditional& conditional, const Gate& gate, const Scope& inputs,
                    VariableId output) {
  const std::size_t count = inputs.size();
  const bool parity = gate.kind == Gate::Kind::kXor;
  const std::size_t needed = gate.kind == Gate::Kind::kAnd       ? count
                             : gate.kind == Gate::Kind::kAtLeast ? gate.at_least
                                                                 : 1;
  const bool count_false = !parity && count - needed + 1 < needed;
  const std::size_t top = count_false ? count - needed + 1 : needed;
  if (2.0 * (top + 1) * (top + 1) > kLargestTable) {
    throw TooLarge(fmt::format("a gate for {} of {} inputs is too large for exact inference", needed, count));
  }
  const auto step = [&](std::size_t before, std::size_t input) {
    return parity ? before ^ input : std::min(top, before + (count_false ? 1 - input : input));
  };
  std::array<Values, 2> middles;  // by the input's true state
  VariableId counter = graph.add_variable(top + 1);
  graph.factors.push_back(
      {{inputs.front(), counter}, transition(1, conditional.true_input(0), top + 1, step)});
  for (std::size_t i = 1; i + 1 < count; ++i) {
    const VariableId next = graph.add_variable(top + 1);
    Values& middle = middles[conditional.true_input(i)];
    if (!middle) middle = transition(top + 1, conditional.true_input(i), top + 1, step);
    graph.factors.push_back({{counter, inputs[i], next}, middle});
    counter = next;
  }
  const auto last_step = [&](std::size_t before, std::size_t input) {
    const std::size_t counted = step(before, input);
    const bool holds = gate.output(count_false ? count - counted : counted, count);
    return holds ? conditional.true_output() : 1 - conditional.true_output();
  };
  graph.factors.push_back({{counter, inputs.back(), output},
                           transition(top + 1, conditional.true_input(count - 1), 2, last_step)});
}

/// The helper variables have their states in the order of the effect's.
void add_noisy_or_chain(FactorGraph& graph, const Conditional& conditional, const NoisyOr& noisy,
                        const Scope& causes, VariableId effect) {
  const std::size_t yes = conditional.true_output();
  const auto add_row = [&](std::vector<double>& table, double probability) {
    const auto row = reordered({1 - probability, probability}, yes);
    table.insert(table.end(), row.begin(), row.end());
  };
  VariableId caused = causes.empty() ? effect : graph.add_variable(2);
  std::vector<double> leak;
  add_row(leak, noisy.leak);
  graph.add_factor({caused}, std::move(leak));
  for (std::size_t i = 0; i < causes.size(); ++i) {
    std::vector<double> table;
    table.reserve(8);
    for (const std::size_t before : {0, 1}) {
      for (const std::size_t cause : {0, 1}) {
        const double link = cause == conditional.true_input(i) ? noisy.links[i] : 0;
        add_row(table, before == yes ? 1 : link);
      }
    }
    const VariableId next = i + 1 == causes.size() ? effect : graph.add_variable(2);
    graph.add_factor({caused, causes[i], next}, std::move(table));
    caused = next;
  }
}

}  // namespace

void add_conditional(GraphDraft& draft, FormulaFactors& formulas, const Family& family,
                     std::optional<std::size_t> slice, Scope parents, VariableId child) {
  FactorGraph& graph = draft.graph;
  const Conditional& conditional = *family.conditional;
  const auto add_table = [&] {
    parents.push_back(child);
    graph.factors.push_back({std::move(parents), as_table(*family.network, *family.node, conditional)});
  };
  match(
      conditional.rule, [&](const ProbabilityTable&) { add_table(); },
      [&](const Computed&) { formulas.add_rule(draft, family, slice, parents, child); },
      [&](const Gate& gate) {
        if (parents.size() <= kMostInputsInATable) return add_table();
        add_gate_chain(graph, conditional, gate, parents, child);
      },
      [&](const NoisyOr& noisy) {
        if (formulas.reduction() == Reduction::kMax) return add_table();
        add_noisy_or_chain(graph, conditional, noisy, parents, child);
      });
}

NetworkFactors::NetworkFactors(const Network& network, const std::vector<bool>& included,
                               const std::vector<Observation>& evidence, FormulaFactors& formulas)
    : GraphDraft{{.probabilities = network.normalised}},
      variable_of(included.size()),
      first_factor(included.size()) {
  for (NodeId n = 0; n < included.size(); ++n) {
    if (included[n]) variable_of[n] = graph.add_variable(network.nodes[n].states.size());
  }
  graph.factors.reserve(graph.cardinalities.size() + evidence.size());
  for (NodeId n = 0; n < included.size(); ++n) {
    if (!included[n]) continue;
    const Conditional& conditional = network.nodes[n].conditionals.front();
    Scope parents;
    parents.reserve(conditional.parents.size() + 1);
    for (const Parent& parent : conditional.parents) parents.push_back(variable_of[parent.node]);
    first_factor[n] = graph.factors.size();
    add_conditional(*this, formulas, {&network, &network.nodes[n], &conditional}, 0, std::move(parents),
                    variable_of[n]);
  }
  // With potentials every node is included, so nodes and variables have the same numbers.
  graph.factors.insert(graph.factors.end(), network.potentials.begin(), network.potentials.end());
  for (const Observation& observation : evidence)
    graph.add_factor({variable_of[observation.node]}, observation.likelihood);
}

NetworkFactors NetworkFactors::filled(const Network& network, const std::vector<bool>& included,
                                      const std::vector<Observation>& evidence, const Budget& budget) {
  FormulaFactors formulas(Reduction::kSum, budget);
  NetworkFactors factors(network, included, evidence, formulas);
  if (!factors.postponed.empty())
    JunctionTree(factors.graph.cardinalities, factors.graph.scopes(), budget).cost().require(budget);
  factors.fill();
  return factors;
}

std::vector<bool> relevant_nodes(const Network& network, std::vector<NodeId> targets,
                                 const std::vector<Observation>& evidence) {
  if (!network.normalised) targets = all_nodes(network);
  for (const Observation& observation : evidence) targets.push_back(observation.node);
  return with_ancestors(network, std::move(targets));
}

Query unrolled_query(const Network& network, const Unrolled& unrolled, const Query& query) {
  Query flat{.mpe = query.mpe};
  for (const Observation& observation : query.evidence) {
    if (observation.slice >= unrolled.ids.size()) continue;
    flat.evidence.push_back(
        {unrolled.ids[observation.slice][observation.node], 0, observation.likelihood, observation.label});
  }
  for (const NodeId target : query.targets) {
    const std::size_t copies = network.nodes[target].is_static ? 1 : unrolled.ids.size();
    for (std::size_t t = 0; t < copies; ++t) flat.targets.push_back(unrolled.ids[t][target]);
  }
  for (const Intervention& forced : query.interventions) {
    for (std::size_t t = 0; t < unrolled.ids.size(); ++t) {
      if (forced.slices.contains(t))
        flat.interventions.push_back({unrolled.ids[t][forced.node], forced.state, forced.distribution});
    }
  }
  return flat;
}

std::vector<std::vector<double>> joined_slices(const Network& network, const Query& query, std::size_t slices,
                                               const std::vector<std::vector<double>>& flat) {
  std::vector<std::vector<double>> marginals;
  auto next = flat.begin();
  for (const NodeId target : query.targets) {
    std::vector<double>& marginal = marginals.emplace_back();
    for (std::size_t t = 0; t < slices; ++t) {
      marginal.insert(marginal.end(), next->begin(), next->end());
      if (!network.nodes[target].is_static || t + 1 == slices) ++next;
    }
  }
  return marginals;
}

}  // namespace natech::engine
