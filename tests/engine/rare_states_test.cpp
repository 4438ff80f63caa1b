#include <functional>

#include "coverage.hpp"
#include "engine/random_formulas.hpp"
#include "natech/engine/control.hpp"

namespace natech::engine {
namespace {

NodeId add_binary(Network& network, Conditional conditional) {
  network.nodes.push_back(
      {"N" + std::to_string(network.nodes.size()), {"no", "yes"}, {std::move(conditional)}});
  return static_cast<NodeId>(network.nodes.size() - 1);
}

NodeId add_root(Network& network, double p) {
  return add_binary(network, {{}, ProbabilityTable{share({1 - p, p})}});
}

Observation seen_true(NodeId node, std::size_t slice = 0) {
  return {node, slice, {0, 1}};
}

/// Adds every probability that is not the likeliest of its node, or else the last slice's expectation.
void add_intervals(const Network& network, const Query& query, const Posterior& exact,
                   const Settings& settings, test::Coverage& coverage) {
  Posterior sampled;
  try {
    sampled = infer(network, query, settings);
  } catch (const InputError&) {  // it refuses, and asks for more samples
    return coverage.add(1, 0, 1, true);
  }
  const Posterior::Sampling& sampling = *sampled.sampling;
  const bool warned = sampling.effective_samples < 100 || sampling.undrawn_cause;
  for (std::size_t i = 0; i < query.targets.size(); ++i) {
    for (std::size_t at = 0; at < exact.marginals[i].size(); ++at) {
      const double p = exact.marginals[i][at];
      if (p > 0) {
        EXPECT_TRUE(sampled.marginals[i][at] > 0 || sampling.errors[i][at] > 0);
      }
      if (query.expectations.empty() && p > 0 && p < 0.5)
        coverage.add(p, sampled.marginals[i][at], sampling.errors[i][at], warned);
    }
  }
  if (!query.expectations.empty())
    coverage.add(exact.expected.back(), sampled.expected.back(), sampling.expected_errors.back(), warned);
}

TEST(RareStates, IntervalsCoverWhatARareCauseCarries) {
  const std::vector<std::pair<std::string, std::function<Query(Network&, double)>>> causes{
      {"rare root",
       [](Network& network, double p) {
         const NodeId cause = add_root(network, p);
         const NodeId effect =
             add_binary(network, {{{cause}}, ProbabilityTable{share({1 - p / 10, p / 10, 0, 1})}});
         return Query{.evidence = {seen_true(effect)}, .targets = {cause}};
       }},
      {"leak",
       [](Network& network, double p) {
         const NodeId cause = add_root(network, p);
         const NodeId middle = add_binary(network, {{{cause}}, NoisyOr{{0.6}, p}});
         return Query{.evidence = {seen_true(add_binary(network, {{{middle}}, Gate{}}))}, .targets = {cause}};
       }},
      {"three failures or one",
       [](Network& network, double p) {
         std::vector<Parent> three(3);
         std::vector<Parent> any(10);
         for (Parent& parent : three) parent = {add_root(network, std::cbrt(p))};
         for (Parent& parent : any) parent = {add_root(network, p / 10)};
         any.push_back({add_binary(network, {three, Gate{Gate::Kind::kAnd}})});
         return Query{.targets = {add_binary(network, {any, Gate{}})}};
       }},
      {"priced failure in time",
       [](Network& network, double p) {
         const NodeId cheap = add_root(network, 0.5);
         const NodeId dear = add_binary(network, {{{cheap}, {1, 1}}, NoisyOr{{p, 1}, 0}});
         network.nodes[dear].conditionals.push_back({{}, ProbabilityTable{share({1, 0})}});
         return Query{.targets = {cheap, dear},
                      .slices = 8,
                      .expectations = {test::weighted_sum({{cheap}, {dear}}, {p, 1})}};
       }},
  };
  for (const auto& [name, build] : causes) {
    test::Coverage coverage;
    for (unsigned seed = test::first_seed(); seed < test::first_seed() + 200; ++seed) {
      test::Dice dice(seed);
      Network network;
      const Query query = build(network, test::rare_probability(dice));
      add_intervals(network, query, infer(network, query, {.method = Method::kExact}),
                    {.method = Method::kSample, .samples = 4000, .seed = seed}, coverage);
    }
    coverage.expect_honest(name, 0.05);
  }
}

/// Makes one entry rare in about a third of the rows, and half of the leaks.
void make_rare(test::Dice& dice, Network& network) {
  for (Node& node : network.nodes) {
    for (Conditional& conditional : node.conditionals) {
      if (auto* noisy = std::get_if<NoisyOr>(&conditional.rule); noisy && dice.chance(0.5))
        noisy->leak = test::rare_probability(dice);
      auto* table = std::get_if<ProbabilityTable>(&conditional.rule);
      if (!table) continue;
      std::vector<double> entries(table->entries->begin(), table->entries->end());
      for (auto row = entries.begin(); row != entries.end(); row += node.states.size()) {
        const auto largest = std::max_element(row, row + node.states.size());
        const auto rare = row + dice.between(0, node.states.size() - 1);
        if (rare == largest || dice.chance(0.3)) continue;
        const double p = test::rare_probability(dice);
        *largest += *rare - p;
        *rare = p;
      }
      table->entries = share(std::move(entries));
    }
  }
}

TEST(RareStates, IntervalsCoverTheStatesOfRandomNetworks) {
  for (const std::size_t lag : {0, 1}) {
    test::Coverage coverage;
    for (unsigned seed = test::first_seed(); seed < test::first_seed() + 200; ++seed) {
      test::Dice dice(seed);
      Network network = test::random_network(dice, lag == 0 ? 15 : 5, lag);
      make_rare(dice, network);
      const std::size_t slices = lag == 0 ? 1 : 4;
      const Query query{.evidence = test::random_evidence(dice, network, slices),
                        .targets = all_nodes(network),
                        .slices = slices,
                        .filter = seed % 2 == 0};
      try {
        add_intervals(network, query, infer(network, query, {.method = Method::kExact}),
                      {.method = Method::kSample, .samples = 8000, .seed = seed}, coverage);
      } catch (const ImpossibleEvidence&) {
        continue;
      }
    }
    coverage.expect_honest(lag == 0 ? "random networks" : "random dynamic networks", 0.1, 0.98);
  }
}

TEST(RareStates, ACauseThatWasNeverDrawnIsNamed) {
  Network network;
  std::vector<Parent> causes(2000);
  for (Parent& cause : causes) cause.node = add_root(network, 1e-9);
  const NodeId effect = add_binary(network, {causes, NoisyOr{std::vector(causes.size(), 1.0), 1e-7}});
  const Query query{.evidence = {seen_true(effect)}, .targets = {0}};
  const Posterior sampled = infer(network, query, {.method = Method::kSample, .samples = 500});
  ASSERT_TRUE(sampled.sampling->undrawn_cause);
  EXPECT_EQ(sampled.sampling->undrawn_cause->state, 1);
  EXPECT_GT(sampled.sampling->undrawn_cause->bound, 0.1);
}

TEST(RareStates, OnlyAnImpossibleStateHasNoError) {
  Network network;
  std::vector<Parent> all(60);
  for (Parent& parent : all) parent.node = add_root(network, 0.3);
  const NodeId rare = add_binary(network, {all, Gate{Gate::Kind::kAnd}});
  const NodeId never = add_binary(network, {{{0}, {add_root(network, 0)}}, Gate{Gate::Kind::kAnd}});
  const Posterior sampled =
      infer(network, {.targets = {rare, never}}, {.method = Method::kSample, .samples = 1000});
  EXPECT_TRUE(test::near(sampled.marginals[0], {1, 0}, 0));
  EXPECT_TRUE(test::near(sampled.sampling->errors[0], {2e-3, 2e-3}, 1e-12));
  EXPECT_TRUE(test::near(sampled.sampling->errors[1], {0, 0}, 0));
}

TEST(RareStates, SamplingReportsItsProgress) {
  Network network;
  const Query query{.targets = {add_root(network, 0.1)}};
  std::atomic<bool> past_half = false;
  Control control;
  control.progress = [&](std::string_view, double done) {
    if (done > 0.5 && done <= 1) past_half = true;
  };
  const Controlled controlled(&control);
  (void)infer(network, query, {.method = Method::kSample});
  EXPECT_TRUE(past_half);
}

}  // namespace
}  // namespace natech::engine
