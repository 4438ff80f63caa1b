#include "coverage.hpp"
#include "engine/enumeration.hpp"
#include "engine/random_formulas.hpp"

namespace natech::engine {
namespace {

using formula::Operation;
using formula::Program;
using formula::Slot;

Posterior sample_network(const Network& network, const Query& query, std::size_t samples, unsigned seed = 1) {
  return infer(network, query, {.method = Method::kSample, .samples = samples, .seed = seed});
}

/// Adds independent nodes that are true with probability `p`.
std::vector<Parent> add_coins(Network& network, std::size_t count, double p) {
  std::vector<Parent> added(count);
  for (Parent& coin : added) {
    coin.node = static_cast<NodeId>(network.nodes.size());
    network.nodes.push_back(
        {"C" + std::to_string(coin.node), {"no", "yes"}, {{{}, ProbabilityTable{share({1 - p, p})}}}});
  }
  return added;
}

Slot sum_of_inputs(Program& program, std::size_t count) {
  Slot sum = program.input(0);
  for (std::size_t i = 1; i < count; ++i) sum = program.apply(Operation::kAdd, sum, program.input(i));
  return sum;
}

/// `make(program, sum)` gives the formula from the number of true nodes.
template <class Make>
Expectation of_count(const std::vector<Parent>& reads, const Make& make) {
  auto program = std::make_shared<Program>();
  const Slot result = make(*program, sum_of_inputs(*program, reads.size()));
  return {"count", reads, std::move(program), result};
}

Expectation more_than(const std::vector<Parent>& reads, double count, double worth = 1) {
  return of_count(reads, [&](Program& program, Slot sum) {
    const Slot holds = program.apply(Operation::kLess, program.constant(count), sum);
    return program.apply(Operation::kMultiply, holds, program.constant(worth));
  });
}

/// True with the probability `link` times the number of its true parents.
NodeId add_wide_node(Network& network, const std::vector<Parent>& parents, double link) {
  FormulaRule rule{.numbers = {0, 1}};
  const Slot sum = sum_of_inputs(rule.program, parents.size());
  const Slot p = rule.program.apply(Operation::kMultiply, sum, rule.program.constant(link));
  rule.form = FormulaRule::Cases{{{rule.program.constant(1), {0, p}, 0}}};
  network.nodes.push_back(
      {"Wide", {"no", "yes"}, {{parents, Computed{std::make_shared<const FormulaRule>(rule)}}}});
  return static_cast<NodeId>(network.nodes.size() - 1);
}

/// With `filter`, each slice comes from the evidence up to it.
std::optional<Posterior> enumerated_by_slice(const Network& network, const Query& query) {
  std::optional<Posterior> result = test::enumerated(network, query);
  for (std::size_t t = 0; result && query.filter && t + 1 < query.slices; ++t) {
    Query early = query;
    std::erase_if(early.evidence, [&](const Observation& seen) { return seen.slice > t; });
    const Posterior own = *test::enumerated(network, early);
    for (std::size_t at = t; at < own.expected.size(); at += query.slices)
      result->expected[at] = own.expected[at];
    for (std::size_t i = 0; i < own.marginals.size(); ++i) {
      const std::size_t count = own.marginals[i].size() / query.slices;
      std::copy_n(&own.marginals[i][t * count], count, &result->marginals[i][t * count]);
    }
  }
  return result;
}

TEST(SampledFormulas, IntervalsCoverEnumerationWithTimeAndForcedSlices) {
  test::Coverage of_states;
  test::Coverage of_means;
  for (unsigned seed = test::first_seed(); seed < test::first_seed() + 200; ++seed) {
    test::Dice dice(seed);
    const Network network = test::random_formula_network(dice, 3, 2);
    constexpr std::size_t kSlices = 3;
    const Query query{.evidence = test::random_evidence(dice, network, kSlices),
                      .interventions = test::random_interventions(dice, network, kSlices),
                      .targets = all_nodes(network),
                      .slices = kSlices,
                      .filter = seed % 2 == 0,
                      .expectations = {test::random_expectation(dice, network, 2),
                                       test::random_expectation(dice, network, 1)}};
    const std::optional<Posterior> exact = enumerated_by_slice(network, query);
    if (!exact) continue;
    const Posterior sampled = sample_network(network, query, 3000, seed);
    const bool warned = sampled.sampling->effective_samples < 100;
    for (std::size_t i = 0; i < exact->marginals.size(); ++i) {
      for (std::size_t at = 0; at < exact->marginals[i].size(); ++at) {
        const double p = exact->marginals[i][at];
        if (p == 0) {
          EXPECT_EQ(sampled.marginals[i][at], 0) << seed;
        } else if (p < 0.5) {
          of_states.add(p, sampled.marginals[i][at], sampled.sampling->errors[i][at], warned);
        }
      }
    }
    for (std::size_t at = 0; at < exact->expected.size(); ++at) {
      ASSERT_EQ(std::isnan(sampled.expected[at]), std::isnan(exact->expected[at])) << seed;
      if (std::isnan(exact->expected[at]) || std::abs(sampled.expected[at] - exact->expected[at]) < 1e-10)
        continue;
      of_means.add(exact->expected[at], sampled.expected[at], sampled.sampling->expected_errors[at], warned);
    }
  }
  of_states.expect_honest("states under formulas", 0.05, 0.98);
  of_means.expect_honest("expectations", 0.05, 0.99);
}

TEST(SampledFormulas, RareCausesAreFoundThroughWideRulesAndJointEvents) {
  test::Coverage through_rule;
  test::Coverage together;
  for (unsigned seed = test::first_seed(); seed < test::first_seed() + 100; ++seed) {
    test::Dice dice(seed);
    const double p = test::rare_probability(dice);
    Network network;
    const std::vector<Parent> causes = add_coins(network, 60, p);
    const NodeId wide = add_wide_node(network, causes, 1e-3);
    const Posterior first =
        sample_network(network, {.expectations = {test::weighted_sum({{wide}}, {1})}}, 4000, seed);
    through_rule.add(60 * p * 1e-3, first.expected[0], first.sampling->expected_errors[0], false);
    const Posterior second = sample_network(
        network, {.expectations = {more_than({{0}, {1}, {2}}, 2), more_than({{3}}, 0, 1e9)}}, 4000, seed);
    together.add(p * p * p, second.expected[0], second.sampling->expected_errors[0], false);
  }
  through_rule.expect_honest("one of sixty causes", 0.05, 1);
  together.expect_honest("three causes together", 0.05, 1);
}

TEST(SampledFormulas, WhatWasNeverDrawnIsBoundedUnlessItIsImpossible) {
  Network network;
  const std::vector<Parent> coins = add_coins(network, 60, 0.21);
  const std::vector<Parent> never = add_coins(network, 60, 0);
  const Posterior sampled =
      sample_network(network,
                     {.expectations = {more_than(coins, 55, 100), more_than(coins, 60), more_than(never, 0),
                                       test::weighted_sum(never, std::vector(60, 1.0)),
                                       more_than({coins.begin(), coins.begin() + 8}, 7, 5)}},
                     1000);
  EXPECT_EQ(sampled.expected, std::vector(5, 0.0));
  const double half_bound = 2 / sampled.sampling->effective_samples;
  EXPECT_TRUE(
      test::near(sampled.sampling->expected_errors, {100 * half_bound, 0, 0, 0, 5 * half_bound}, 1e-12));
}

TEST(SampledFormulas, ANanIsAnErrorUnlessTheEvidenceRulesItOut) {
  Network network{.declared_dynamic = true};
  const std::vector<Parent> coins = add_coins(network, 1, 0.5);
  Query query{.slices = 2, .expectations = {of_count(coins, [](Program& program, Slot sum) {
                             return program.apply(Operation::kDivide, sum, sum);
                           })}};
  query.expectations[0].position = {std::make_shared<const Source>(Source{"net.yaml", "a\nb\n"}), 2, 1};
  query.evidence = {{0, 0, {0, 1}}};
  try {
    (void)sample_network(network, query, 100);
    FAIL();
  } catch (const LocatedError& error) {
    EXPECT_PRED_FORMAT2(testing::IsSubstring,
                        "net.yaml:2:1: 'count' in slice 1 given C0 = no: the formula is not a number",
                        error.what());
  }
  query.evidence.push_back({0, 1, {0, 1}});
  EXPECT_EQ(sample_network(network, query, 100).expected, (std::vector{1.0, 1.0}));
}

TEST(SampledFormulas, ForcingSomeSlicesLeavesThePastAndTheRule) {
  Network network;
  add_coins(network, 1, 0.1);
  std::vector<Conditional>& rules = network.nodes[0].conditionals;
  rules.insert(rules.begin(), {{{0, 1}}, ProbabilityTable{share({1, 0, 0, 1})}});
  const Query query{.interventions = {{0, 1, {}, {2, 3}}, {0, 0, {0.4, 0.6}, {3, 3}}},
                    .slices = 5,
                    .expectations = {test::weighted_sum({{0}}, {1})}};
  EXPECT_TRUE(test::near(test::enumerated(network, query)->expected, {0.1, 0.1, 1, 0.6, 0.6}, 1e-12));
  EXPECT_TRUE(test::near(sample_network(network, query, 20'000).expected, {0.1, 0.1, 1, 0.6, 0.6}, 0.015));
  EXPECT_TRUE(intervene(network, {{0, 1}}).dynamic());
  network.nodes[0].conditionals.erase(rules.begin());
  EXPECT_THROW((void)intervene(network, query.interventions), InputError);
}

}  // namespace
}  // namespace natech::engine
