#include "static_inference.hpp"

#include "compile.hpp"
#include "natech/engine/exact.hpp"
#include "restriction.hpp"

namespace natech::engine {
namespace {

/// The factors that some targets need, on the states that are possible, and their tree.
struct Plan {
  Plan(const Network& network, const std::vector<bool>& nodes, const Query& query, Reduction reduction,
       const Budget& budget)
      : compiled(network, nodes, query.evidence, reduction), domains(possible_states(compiled.graph)) {
    if (domains.size() != compiled.graph.cardinalities.size()) return;
    compiled.graph = restricted(std::move(compiled.graph), domains);
    tree.emplace(compiled.graph.cardinalities, compiled.graph.scopes(), budget);
  }

  NetworkFactors compiled;
  Domains domains;
  std::optional<JunctionTree> tree;  ///< none if the evidence is plainly impossible
};

MostProbable explain(const Network& network, const Query& query, const Settings& settings) {
  const Plan plan = timed(settings.timings, &Timings::compile, [&] {
    return Plan(network, std::vector<bool>(network.nodes.size(), true), query, Reduction::kMax,
                settings.budget);
  });
  const Stopwatch stopwatch(settings.timings, &Timings::solve);
  const Explanation best = maximise(plan.tree.value(), plan.compiled.graph, settings.budget);
  MostProbable result{.log_probability = best.log_value};
  for (NodeId n = 0; n < network.nodes.size(); ++n)
    result.states.push_back({plan.domains[n][best.states[n]]});
  return result;
}

}  // namespace

double static_entries(const Network& network, const Query& query, const Budget& budget) {
  const Plan plan(network, relevant_nodes(network, query.targets, query.evidence), query, Reduction::kSum,
                  budget);
  return plan.tree ? plan.tree->cost().entries : 0;
}

Posterior infer_static(const Network& network, const Query& query, const Settings& settings) {
  Posterior result;
  {
    const Plan plan = timed(settings.timings, &Timings::compile, [&] {
      return Plan(network, relevant_nodes(network, query.targets, query.evidence), query, Reduction::kSum,
                  settings.budget);
    });
    if (!plan.tree) return {.log_evidence = -HUGE_VAL};
    const Stopwatch stopwatch(settings.timings, &Timings::solve);
    Wanted wanted;
    for (const NodeId target : query.targets) wanted.variables.push_back(plan.compiled.variable_of[target]);
    const Beliefs beliefs = propagate(*plan.tree, plan.compiled.graph, wanted, settings.budget);
    result.log_evidence = beliefs.log_total;
    if (!beliefs.possible()) return result;
    for (std::size_t i = 0; i < query.targets.size(); ++i) {
      auto& marginal = result.marginals.emplace_back(network.nodes[query.targets[i]].states.size());
      scatter(beliefs.variables[i], plan.domains[wanted.variables[i]], marginal.data());
    }
  }
  if (query.mpe) result.mpe = explain(network, query, settings);
  return result;
}

}  // namespace natech::engine
