#include "natech/engine/sensitivity.hpp"

#include <algorithm>
#include <map>

#include "compile.hpp"
#include "natech/base/match.hpp"
#include "natech/engine/exact.hpp"

namespace natech::engine {
namespace {

using Gradient = std::vector<std::vector<double>>;

/// A smaller relative difference of two derivatives comes from rounding alone.
constexpr double kRounding = 1e-13;

/// ∂P/∂entry, each entry moved alone. Weighting the other states by c makes the total Z' = Z (P + c (1 − P)),
/// so ∂P = (Z'/Z)(∂ ln Z' − ∂ ln Z) / (1 − c). A c near P keeps the digits of a small P.
Gradient free_gradient(FactorGraph graph, VariableId target, std::size_t state, double probability,
                       const Settings& settings) {
  std::vector<double> weights(graph.cardinalities[target], 1);
  graph.add_factor({target}, weights);
  const JunctionTree tree = timed(settings.timings, &Timings::compile, [&] {
    return JunctionTree(graph.cardinalities, graph.scopes(), settings.budget);
  });
  const Stopwatch stopwatch(settings.timings, &Timings::solve);
  const Gradient plain = differentiate(tree, graph, settings.budget);
  const double c = probability > 0 ? probability / 2 : 0.5;
  std::fill(weights.begin(), weights.end(), c);
  weights[state] = 1;
  graph.factors.back().values = share(weights);
  Gradient gradient = differentiate(tree, graph, settings.budget);
  const double scale = (probability + c * (1 - probability)) / (1 - c);
  for (std::size_t f = 0; f < gradient.size(); ++f) {
    for (std::size_t i = 0; i < gradient[f].size(); ++i) {
      const double difference = gradient[f][i] - plain[f][i];
      gradient[f][i] = std::abs(difference) > kRounding * plain[f][i] ? scale * difference : 0;
    }
  }
  return gradient;
}

/// The other entries of the row give way in proportion to their size, or evenly if all are zero.
double covaried(const double* row, const double* gradient, std::size_t count, std::size_t entry) {
  double others = 0;
  double weighted = 0;
  double even = 0;
  for (std::size_t s = 0; s < count; ++s) {
    if (s == entry) continue;
    others += row[s];
    weighted += row[s] * gradient[s];
    even += gradient[s] / static_cast<double>(count - 1);
  }
  return count == 1 ? 0 : gradient[entry] - (others > 0 ? weighted / others : even);
}

/// Adds one slice's share to the entries of a conditional, whose factors start at `first`.
void accumulate(const Node& node, const Conditional& conditional, const Gradient& gradient, std::size_t first,
                std::vector<Sensitivity::Entry>& entries) {
  const auto add = [&](std::size_t index, double value, double derivative) {
    if (index == entries.size()) entries.push_back({.index = index, .value = value});
    entries[index].derivative += derivative;
  };
  const auto add_table = [&](const ProbabilityTable& table) {
    if (table.is_fixed) return;  // as is what an intervention forces
    const std::size_t count = node.states.size();
    for (std::size_t i = 0; i < table.entries->size(); ++i) {
      const std::size_t row = i - i % count;
      add(i, (*table.entries)[i], covaried(&(*table.entries)[row], &gradient[first][row], count, i % count));
    }
  };
  const auto add_links = [&](const NoisyOr& noisy) {
    const std::size_t yes = conditional.true_output();
    const std::size_t no = 1 - yes;
    for (std::size_t i = 0; i < noisy.links.size(); ++i) {
      // The link's row: nothing has caused the effect so far, and this cause is true.
      const double* row = &gradient[first + 1 + i][4 * no + 2 * conditional.true_input(i)];
      add(i, noisy.links[i], row[yes] - row[no]);
    }
    add(noisy.links.size(), noisy.leak, gradient[first][yes] - gradient[first][no]);
  };
  match(
      conditional.rule, add_table, [](const Gate&) {}, add_links, [](const Computed&) {});
}

}  // namespace

Sensitivity sensitivity(const Network& network, Query query, NodeId node, std::size_t slice,
                        std::size_t state, const Settings& settings) {
  if (!network.normalised)
    throw InputError("sensitivity needs conditional probabilities, and this file's tables are only factors");
  if (query.filter) std::erase_if(query.evidence, [&](const Observation& o) { return o.slice > slice; });
  query.targets = {node};
  query.mpe = false;
  query.expectations.clear();
  Settings exact = settings;
  exact.method = Method::kExact;
  Sensitivity result{
      node, slice, state,
      infer(network, query, exact).marginals[0][slice * network.nodes[node].states.size() + state]};

  const Network changed = intervene(network, query.interventions);
  const Unrolled unrolled = unroll(changed, query.slices);
  const Query flat = unrolled_query(changed, unrolled, query);
  const NodeId target = unrolled.ids[slice][node];
  const std::vector<bool> relevant = relevant_nodes(unrolled.network, {target}, flat.evidence);
  const auto compiled = NetworkFactors::filled(unrolled.network, relevant, flat.evidence, settings.budget);
  const Gradient gradient =
      free_gradient(compiled.graph, compiled.variable_of[target], state, result.probability, settings);

  std::map<std::pair<NodeId, std::size_t>, std::vector<Sensitivity::Entry>> by_conditional;
  for (std::size_t t = 0; t < query.slices; ++t) {
    for (NodeId n = 0; n < network.nodes.size(); ++n) {
      const Node& owner = changed.nodes[n];
      if (!relevant[unrolled.ids[t][n]] || (owner.is_static && t > 0)) continue;
      accumulate(owner, owner.at(t), gradient, compiled.first_factor[unrolled.ids[t][n]],
                 by_conditional[{n, owner.conditional_index(t)}]);
    }
  }
  for (auto& [key, entries] : by_conditional) {
    for (Sensitivity::Entry& entry : entries) {
      std::tie(entry.node, entry.conditional) = key;
      result.entries.push_back(entry);
    }
  }
  std::stable_sort(result.entries.begin(), result.entries.end(), [](const auto& a, const auto& b) {
    return std::abs(a.derivative) > std::abs(b.derivative);
  });
  return result;
}

}  // namespace natech::engine
