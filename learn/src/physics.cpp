#include "natech/learn/physics.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "natech/engine/sampling_error.hpp"
#include "simulator.hpp"

namespace natech::learn {
namespace {

using engine::Network;
using engine::NodeId;
using engine::Stream;

/// Counts each combination of states in each of `scopes`.
Simulator::Tables count(const Network& network, const Simulator& simulator,
                        const std::vector<std::vector<engine::Parent>>& scopes, std::size_t samples,
                        Stream stream) {
  std::vector<std::size_t> sizes;
  sizes.reserve(scopes.size());
  for (const auto& scope : scopes) {
    const auto extents = network.extents(scope);
    sizes.push_back(std::accumulate(extents.begin(), extents.end(), std::size_t{1}, std::multiplies<>()));
  }
  return simulator.count(samples, stream, sizes,
                         [&](const Simulator::Block& block, Simulator::Tables& tables) {
                           std::array<std::uint32_t, Program::kBlock> rows{};
                           for (std::size_t s = 0; s < scopes.size(); ++s) {
                             double* counts = tables[s].data();
                             if (scopes[s].size() == 1 && sizes[s] == 2) {
                               const std::uint32_t* states = block.of(scopes[s][0].node);
                               const std::uint32_t hits = std::accumulate(states, states + block.count, 0U);
                               counts[0] += static_cast<double>(block.count - hits);
                               counts[1] += hits;
                               continue;
                             }
                             simulator.rows(block, scopes[s], rows);
                             for (std::size_t i = 0; i < block.count; ++i) counts[rows[i]] += 1;
                           }
                         });
}

void add_independent_totals(const Network& network, const ForcedNodes& forced,
                            std::vector<FailureMode>& modes) {
  for (FailureMode& mode : modes) {
    const engine::Conditional& conditional = network.nodes[mode.node].conditionals.front();
    const auto* gate = std::get_if<engine::Gate>(&conditional.rule);
    std::size_t found = 0;
    double any = 0;
    for (const FailureMode& other : modes) {
      if (std::ranges::count(conditional.parents, other.node, &engine::Parent::node) == 0) continue;
      ++found;
      any += (1 - any) * other.frequency.value;
    }
    if (gate && !forced.contains(mode.node) && gate->kind == engine::Gate::Kind::kOr &&
        found == conditional.parents.size())
      mode.if_independent = any;
  }
}

/// Whether the interventions leave any use for this row.
bool in_use(const Network& network, const ForcedNodes& forced, const SparseRow& sparse) {
  const auto& parents = network.nodes[sparse.node].conditionals.front().parents;
  std::size_t row = sparse.row;
  for (std::size_t p = parents.size(); p-- > 0;) {
    const std::size_t extent = network.nodes[parents[p].node].states.size();
    const auto parent = forced.find(parents[p].node);
    if (parent != forced.end() && parent->second[row % extent] == 0) return false;
    row /= extent;
  }
  return !forced.contains(sparse.node);
}

}  // namespace

Frequency Frequency::of(double hits, double samples) {
  const double share = hits / samples;
  // The second term keeps a share of 0 or 1 from looking certain: its error is half its bound.
  return {share, std::hypot(std::sqrt(share * (1 - share) / samples), engine::undrawn_bound(samples) / 2)};
}

Simulation learn_tables(Network& network, const Physics& physics) {
  for (const auto& [n, distribution] : physics.inputs) {
    network.nodes[n].conditionals.front().rule =
        engine::ProbabilityTable{engine::share(distribution.bin_probabilities(network.nodes[n].bins))};
  }
  const std::vector<NodeId> modes = failure_modes(network, physics);
  std::vector<std::vector<engine::Parent>> scopes;
  scopes.reserve(modes.size() + physics.limit_states.size());
  for (const NodeId mode : modes) scopes.push_back({{mode}});
  for (const auto& [node, limit_state] : physics.limit_states) {
    if (!limit_state.is_exact)
      scopes.emplace_back(network.nodes[node].conditionals.front().parents).push_back({node});
  }
  auto counted =
      count(network, Simulator(network, physics, modes), scopes, physics.samples, Stream::kPhysics);

  Simulation result{{.cases = physics.samples, .prior = physics.prior}};
  std::vector<Counts> tables;
  for (std::size_t s = 0; s < scopes.size(); ++s) {
    if (s < modes.size()) {
      result.modes.push_back({modes[s], Frequency::of(counted[s][network.nodes[modes[s]].true_state],
                                                      static_cast<double>(physics.samples))});
    } else {
      tables.push_back({scopes[s].back().node, 0, std::move(counted[s])});
    }
  }
  const ForcedNodes forced = forced_in_samples(network, physics);
  add_independent_totals(network, forced, result.modes);
  result.learning.sparse = estimate_tables(network, tables, physics.prior);
  std::erase_if(result.learning.sparse, [&](const SparseRow& row) { return !in_use(network, forced, row); });
  return result;
}

std::vector<Validation> validate_physics(const Network& network, const Physics& physics,
                                         const engine::Settings& settings) {
  if (physics.validation_targets.empty()) return {};
  std::vector<std::vector<engine::Parent>> scopes;
  for (const NodeId target : physics.validation_targets) {
    const std::vector<bool> causes = with_ancestors(network, {target});
    double combinations = 1;
    auto& scope = scopes.emplace_back();
    for (const auto& input : physics.inputs) {
      if (!causes[input.first] || input.first == target) continue;
      scope.push_back({input.first});
      combinations *= static_cast<double>(network.nodes[input.first].states.size());
    }
    constexpr double kMostCombinations = 1e7;  // Each has a row of counts.
    if (combinations > kMostCombinations)
      throw InputError(
          "the inputs of a validation target have over 1e7 combinations of bins; use fewer bins");
    scope.push_back({target});
  }
  const auto counted = count(network, Simulator(network, physics, physics.validation_targets), scopes,
                             physics.validation_samples, Stream::kValidation);
  const ForcedNodes forced = forced_in_samples(network, physics);
  std::vector<engine::Intervention> in_all_slices = physics.interventions;
  std::erase_if(in_all_slices, [](const engine::Intervention& own) { return !own.throughout(); });
  const engine::Unrolled first_slice = unroll(intervene(network, in_all_slices), 1);
  std::vector<Validation> results;
  for (std::size_t s = 0; s < scopes.size(); ++s) {
    const NodeId target = scopes[s].back().node;
    if (forced.contains(target)) continue;
    const std::size_t yes = network.nodes[target].true_state;
    scopes[s].pop_back();
    const std::vector<std::size_t> extents = network.extents(scopes[s]);
    std::vector<std::size_t> bins(extents.size());
    std::vector<Scored> scores;
    for (std::size_t at = 0; at < counted[s].size(); at += 2, engine::next_combination(bins, extents)) {
      if (counted[s][at] + counted[s][at + 1] == 0) continue;
      std::vector<engine::Intervention> causes;
      for (std::size_t i = 0; i < bins.size(); ++i) causes.push_back({scopes[s][i].node, bins[i]});
      Scored& scored = scores.emplace_back(score(first_slice.network, target, yes, causes, settings));
      scored.positives = counted[s][at + yes];
      scored.negatives = counted[s][at + 1 - yes];
    }
    results.push_back(
        summarise(network.nodes[target].name, network.nodes[target].states[yes], std::move(scores)));
    for (const engine::Parent& input : scopes[s])
      results.back().given.push_back(network.nodes[input.node].name);
  }
  return results;
}

std::vector<Frequency> frequencies(const Network& network, const Physics& physics,
                                   const std::vector<NodeId>& nodes, const NamedValues& held,
                                   std::size_t samples) {
  std::vector<std::vector<engine::Parent>> scopes;
  scopes.reserve(nodes.size());
  for (const NodeId node : nodes) scopes.push_back({{node}});
  std::vector<Frequency> result;
  for (const auto& counts :
       count(network, Simulator(network, physics, nodes, held), scopes, samples, Stream::kPhysics)) {
    result.push_back(
        Frequency::of(counts[network.nodes[nodes[result.size()]].true_state], static_cast<double>(samples)));
  }
  return result;
}

std::vector<FragilityCurves> fragility_curves(const Network& network, const Physics& physics,
                                              const std::vector<FailureMode>& modes) {
  constexpr int kPoints = 41;
  constexpr std::size_t kSamples = 20'000;  // for each point, whose standard error is then below 0.004
  constexpr double kLowest = 0.005;         // quantiles of the input
  constexpr double kHighest = 0.995;
  std::vector<NodeId> nodes(modes.size());
  std::transform(modes.begin(), modes.end(), nodes.begin(),
                 [](const FailureMode& mode) { return mode.node; });
  std::vector<FragilityCurves> result;
  for (const auto& [input, distribution] : physics.inputs) {
    if (modes.empty()) break;
    FragilityCurves& curves =
        result.emplace_back(FragilityCurves{input, {}, std::vector<std::vector<double>>(modes.size())});
    for (int point = 0; point < kPoints; ++point) {
      curves.values.push_back(std::lerp(distribution.quantile(kLowest), distribution.quantile(kHighest),
                                        point / (kPoints - 1.0)));
      const auto shares =
          frequencies(network, physics, nodes, {{network.nodes[input].name, curves.values.back()}},
                      std::min(kSamples, physics.samples));
      for (std::size_t m = 0; m < modes.size(); ++m) curves.probabilities[m].push_back(shares[m].value);
    }
  }
  return result;
}

}  // namespace natech::learn
