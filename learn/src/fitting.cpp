#include "natech/learn/fitting.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "natech/engine/exact.hpp"
#include "natech/engine/random.hpp"
#include "natech/engine/reduce.hpp"
#include "tally.hpp"

namespace natech::learn {
namespace {

/// EM has converged when an iteration changes the log-likelihood by less than this share of it.
constexpr double kTolerance = 1e-9;

const engine::Values& table_of(const engine::Network& network, const Counts& counts) {
  const engine::Conditional& conditional = network.nodes[counts.node].conditionals[counts.conditional];
  return std::get<engine::ProbabilityTable>(conditional.rule).entries;
}

/// Whether two states of a parent give the same rows, so that EM might never tell them apart.
bool symmetric(const std::vector<double>& table, std::size_t stride, std::size_t extent) {
  for (std::size_t a = 0; a < extent; ++a) {
    for (std::size_t b = a + 1; b < extent; ++b) {
      bool equal = true;
      for (std::size_t start = 0; equal && start < table.size(); start += stride * extent) {
        const double* first = &table[start + a * stride];
        equal = std::equal(first, first + stride, &table[start + b * stride]);
      }
      if (equal) return true;
    }
  }
  return false;
}

engine::Network starting_network(engine::Network network, const Tally& tally, std::uint64_t seed) {
  std::vector<Counts> weights = tally.complete;
  for (std::size_t k = 0; k < weights.size(); ++k) {
    Counts& counts = weights[k];
    const engine::Node& node = network.nodes[counts.node];
    const engine::Values& given = table_of(network, counts);
    bool hidden = tally.hidden[counts.node];
    bool perturb = false;
    std::size_t stride = counts.entries.size();
    for (const engine::Parent& parent : node.conditionals[counts.conditional].parents) {
      const std::size_t extent = network.nodes[parent.node].states.size();
      stride /= extent;
      if (!tally.hidden[parent.node]) continue;
      hidden = true;
      perturb = perturb || !given || symmetric(*given, stride, extent);
    }
    engine::Random random(seed, engine::Stream::kStartingTables, k);
    for (std::size_t i = 0; i < counts.entries.size(); ++i) {
      // EM never moves a zero, so only the file may put one here.
      counts.entries[i] = hidden && given ? (*given)[i] : counts.entries[i] + 1;
      constexpr double kLeastFactor = 0.25;  // This keeps a perturbed entry well away from zero.
      if (perturb) counts.entries[i] *= kLeastFactor + random.uniform();
    }
  }
  static_cast<void>(estimate_tables(network, weights, {}));
  return network;
}

engine::Beliefs solve(const Tally& tally, const Tally::Component& component,
                      const std::vector<engine::Values>& values, const engine::Budget& budget) {
  const engine::JunctionTree& tree = tally.trees[component.tree];
  engine::FactorGraph graph{.cardinalities = tree.cardinalities(), .probabilities = true};
  engine::Wanted wanted{.factors = std::vector<std::size_t>(component.pieces.size())};
  std::iota(wanted.factors.begin(), wanted.factors.end(), 0);
  graph.factors.reserve(component.pieces.size());
  for (const std::size_t f : wanted.factors)
    graph.factors.push_back({tree.scopes()[f], values[component.pieces[f]]});
  return propagate(tree, graph, wanted, budget);
}

struct Expectation {
  std::vector<Counts> counts;
  double log_likelihood = 0;
};

void add_component(const engine::Network& network, const Tally& tally, const Tally::Component& component,
                   const engine::Beliefs& beliefs, Expectation& result) {
  if (!beliefs.possible()) {
    throw ImpossibleCase(
        fmt::format(
            "however its blanks are filled, this case contradicts a gate, a noisy-OR, a formula or a zero in "
            "the file's tables, at or above node '{}'; correct the case or the network",
            network.nodes[component.node].name),
        component.line);
  }
  result.log_likelihood += component.cases * beliefs.log_total;
  for (std::size_t f = 0; f < component.pieces.size(); ++f) {
    const Tally::Piece& piece = tally.pieces[component.pieces[f]];
    for (std::size_t i = 0; piece.table && i < piece.entries.size(); ++i)
      result.counts[*piece.table].entries[piece.entries[i]] += component.cases * beliefs.factors[f][i];
  }
}

/// The E step of EM: the expected counts and the log-likelihood of the cases, under the network's tables.
Expectation expect(const engine::Network& network, const Tally& tally, const engine::Budget& budget) {
  Expectation result{tally.complete, tally.log_fixed};
  for (const Counts& counts : tally.complete) {
    const std::vector<double>& table = *table_of(network, counts);
    for (std::size_t i = 0; i < table.size(); ++i) {
      if (counts.entries[i] > 0) result.log_likelihood += counts.entries[i] * std::log(table[i]);
    }
  }
  std::vector<engine::Values> values;
  values.reserve(tally.pieces.size());
  for (const Tally::Piece& piece : tally.pieces) {
    std::vector<double> entries(piece.entries.size());
    for (std::size_t i = 0; piece.table && i < entries.size(); ++i)
      entries[i] = (*table_of(network, tally.complete[*piece.table]))[piece.entries[i]];
    values.push_back(piece.table ? engine::share(std::move(entries)) : piece.fixed);
  }
  // Many components are solved in one part where there are enough, since most take only microseconds.
  constexpr std::size_t kFewestParts = 256;
  constexpr std::size_t kLargestPart = 64;  // components
  const std::size_t count = tally.components.size();
  const std::size_t length = std::clamp<std::size_t>(count / kFewestParts, 1, kLargestPart);
  const auto solve_part = [&](std::size_t part) {
    std::vector<engine::Beliefs> beliefs(std::min(length, count - part * length));
    for (std::size_t i = 0; i < beliefs.size(); ++i)
      beliefs[i] = solve(tally, tally.components[part * length + i], values, budget);
    return beliefs;
  };
  auto next = tally.components.begin();
  engine::reduce_in_order({.parts = (count + length - 1) / length}, solve_part,
                          [&](const std::vector<engine::Beliefs>& part) {
                            for (const engine::Beliefs& beliefs : part)
                              add_component(network, tally, *next++, beliefs, result);
                          });
  return result;
}

std::size_t count_blanks(const engine::Network& network, const Cases& cases,
                         const std::vector<bool>& hidden) {
  std::size_t blanks = 0;
  for (std::size_t c = 0; c < cases.size(); ++c) {
    for (engine::NodeId n = 0; n < network.nodes.size(); ++n) {
      const std::size_t slices = network.nodes[n].is_static ? 1 : cases.slices(c);
      for (std::size_t t = 0; !hidden[n] && t < slices; ++t)
        blanks += cases[c][cell_of(network, n, t)] == kBlank ? 1 : 0;
    }
  }
  return blanks;
}

}  // namespace

Learning fit(engine::Network& network, const Cases& cases, const Fitting& fitting,
             const engine::Settings& settings) {
  const Tally tally = tally_cases(network, cases, settings.budget);
  const engine::Network declared = network;
  Expectation expected{tally.complete};
  if (!tally.components.empty())
    expected = expect(starting_network(declared, tally, settings.seed_or()), tally, settings.budget);
  Learning learning{.cases = cases.size(), .prior = fitting.prior, .converged = false};
  learning.blank_cells = count_blanks(network, cases, tally.hidden);
  while (!learning.converged && learning.log_likelihood.size() < fitting.iterations) {
    network = declared;  // the prior, and the rows without cases, are the file's in every iteration
    learning.sparse = estimate_tables(network, expected.counts, fitting.prior);
    const double before = expected.log_likelihood;
    expected = expect(network, tally, settings.budget);
    learning.log_likelihood.push_back(expected.log_likelihood);
    learning.converged = tally.components.empty() ||
                         std::abs(expected.log_likelihood - before) <= kTolerance * std::max(1.0, -before);
  }
  return learning;
}

}  // namespace natech::learn
