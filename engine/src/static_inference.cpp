#include "static_inference.hpp"

#include "compile.hpp"
#include "natech/engine/exact.hpp"
#include "restriction.hpp"

namespace natech::engine {
namespace {

/// The factors that some targets need, the states that are possible, and the tree on those.
struct Plan {
  Plan(const Network& network, const std::vector<bool>& nodes, const Query& query, const Probes& probes,
       Reduction reduction, const Budget& budget)
      : formulas(reduction, budget), compiled(network, nodes, query.evidence, formulas) {
    probed.reserve(probes.size());
    for (const Probe& probe : probes) {
      Scope reads;
      reads.reserve(probe.reads.size());
      for (const Parent& read : probe.reads) reads.push_back(compiled.variable_of[read.node]);
      Scope scope = formulas.add_chain(compiled, probe.chain, std::move(reads), probe.name);
      probed.push_back({probed.size(), compiled.add_slot(std::move(scope))});
    }
    domains = possible_states(compiled.graph);
    if (domains.size() == compiled.graph.cardinalities.size())
      tree.emplace(domain_sizes(domains), compiled.graph.scopes(), budget);
  }

  /// Gives the graph all its numbers, on the possible states, unless the tree is too large.
  void complete(const Probes& probes, const Budget& budget) {
    tree.value().cost().require(budget);
    compiled.fill();
    for (ProbeFactor& probe : probed) probe.locate(probes, compiled.graph, domains);
    compiled.graph = restricted(std::move(compiled.graph), domains);
    for (const ProbeFactor& probe : probed)
      compiled.graph.factors[probe.factor].values = share(std::vector(probe.rows.size(), 1.0));
  }

  FormulaFactors formulas;
  NetworkFactors compiled;
  std::vector<ProbeFactor> probed;
  Domains domains;
  std::optional<JunctionTree> tree;  ///< none if the evidence is plainly impossible
};

Plan completed_plan(const Network& network, const std::vector<NodeId>& asked, const Query& query,
                    const Probes& probes, Reduction reduction, const Settings& settings) {
  const Stopwatch stopwatch(settings.timings, &Timings::compile);
  Plan plan(network, relevant_nodes(network, asked, query.evidence), query, probes, reduction,
            settings.budget);
  if (plan.tree) plan.complete(probes, settings.budget);
  return plan;
}

MostProbable explain(const Network& network, const Query& query, const Settings& settings) {
  const Plan plan = completed_plan(network, all_nodes(network), query, {}, Reduction::kMax, settings);
  const Stopwatch stopwatch(settings.timings, &Timings::solve);
  const Explanation best = maximise(plan.tree.value(), plan.compiled.graph, settings.budget);
  MostProbable result{.log_probability = best.log_value};
  for (NodeId n = 0; n < network.nodes.size(); ++n)
    result.states.push_back({plan.domains[n][best.states[n]]});
  return result;
}

}  // namespace

double static_entries(const Network& network, const Query& query, const Budget& budget) {
  const Plan plan(network, relevant_nodes(network, query.targets, query.evidence), query, {}, Reduction::kSum,
                  budget);
  return plan.tree ? plan.tree->cost().entries : 0;
}

Posterior infer_static(const Network& network, const Query& query, const Probes& probes,
                       const Settings& settings) {
  Posterior result;
  {
    const Plan plan =
        completed_plan(network, asked_nodes(query, probes), query, probes, Reduction::kSum, settings);
    if (!plan.tree) return {.log_evidence = -HUGE_VAL};
    const Stopwatch stopwatch(settings.timings, &Timings::solve);
    Wanted wanted;
    for (const NodeId target : query.targets) wanted.variables.push_back(plan.compiled.variable_of[target]);
    for (const ProbeFactor& probe : plan.probed) wanted.factors.push_back(probe.factor);
    const Beliefs beliefs = propagate(*plan.tree, plan.compiled.graph, wanted, settings.budget);
    result.log_evidence = beliefs.log_total;
    if (!beliefs.possible()) return result;
    for (std::size_t i = 0; i < query.targets.size(); ++i) {
      auto& marginal = result.marginals.emplace_back(network.nodes[query.targets[i]].states.size());
      scatter(beliefs.variables[i], plan.domains[wanted.variables[i]], marginal.data());
    }
    for (std::size_t p = 0; p < probes.size(); ++p)
      plan.probed[p].write(beliefs.factors[p], result.marginals.emplace_back(probes[p].rows()));
  }
  if (query.mpe) result.mpe = explain(network, query, settings);
  return result;
}

}  // namespace natech::engine
