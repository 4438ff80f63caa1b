// Formulas over more nodes or slices than can be enumerated, against closed forms.

#include <numbers>

#include "natech/engine/formula_rule.hpp"
#include "natech/engine/inference.hpp"
#include "support.hpp"

namespace natech::engine {
namespace {

using formula::Operation;
using formula::Program;
using formula::Slot;
using WriteFormula = std::function<Slot(Program&)>;

constexpr Settings kOnlyExact{.method = Method::kExact};

Conditional chance_of(double probability) {
  return {{}, ProbabilityTable{share({1 - probability, probability})}};
}

Network members(std::size_t count, double probability) {
  Network network;
  for (std::size_t i = 0; i < count; ++i)
    network.nodes.push_back({"P" + std::to_string(i), {"no", "yes"}, {chance_of(probability)}});
  return network;
}

/// Each member fails for good with this probability in each slice.
Network wearing_members(std::size_t count, double probability) {
  Network network = members(count, probability);
  for (NodeId n = 0; n < count; ++n) {
    auto& conditionals = network.nodes[n].conditionals;
    conditionals.insert(conditionals.begin(),
                        {{{n, 1}}, ProbabilityTable{share({1 - probability, probability, 0, 1})}});
  }
  return network;
}

std::vector<Parent> first_nodes(std::size_t count) {
  std::vector<Parent> parents(count);
  for (NodeId n = 0; n < count; ++n) parents[n].node = n;
  return parents;
}

Slot over_inputs(
    Program& program, Operation operation, std::size_t count,
    const std::function<double(std::size_t)>& weight = [](std::size_t) { return 1.0; }) {
  Slot result = program.constant(0);
  for (std::size_t i = 0; i < count; ++i) {
    const Slot term = program.apply(Operation::kMultiply, program.input(i), program.constant(weight(i)));
    result = program.apply(operation, result, term);
  }
  return result;
}

Slot at_least(Program& program, double least, std::size_t count) {
  return program.apply(Operation::kLessOrEqual, program.constant(least),
                       over_inputs(program, Operation::kAdd, count));
}

Conditional probability_formula(std::vector<Parent> parents, const WriteFormula& write) {
  FormulaRule rule{.numbers = {0, 1}, .position = option_position("file")};
  rule.form = FormulaRule::Cases{{{rule.program.constant(1), {0, write(rule.program)}, 0}}};
  Computed computed{std::make_shared<const FormulaRule>(folded(rule, parents.size()))};
  return {std::move(parents), std::move(computed)};
}

/// Adds the node `System`, which reads the first `count` nodes.
NodeId add_system(Network& network, std::size_t count, const WriteFormula& probability) {
  network.nodes.push_back({"System", {"no", "yes"}, {probability_formula(first_nodes(count), probability)}});
  return static_cast<NodeId>(network.nodes.size() - 1);
}

Expectation mean_of(std::vector<Parent> reads, const WriteFormula& write) {
  auto program = std::make_shared<Program>();
  const Slot result = write(*program);
  return {"figure", std::move(reads), std::move(program), result, option_position("file")};
}

double three_or_more(double count, double p) {
  const double odds = p / (1 - p);
  return 1 - std::pow(1 - p, count) * (1 + count * odds + count * (count - 1) / 2 * odds * odds);
}

template <class Error>
std::string message_of(const Network& network, const Query& query) {
  try {
    (void)infer(network, query, kOnlyExact);
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

testing::AssertionResult says(const std::string& message, std::string_view part) {
  return message.find(part) != std::string::npos ? testing::AssertionSuccess()
                                                 : testing::AssertionFailure() << message;
}

TEST(ManyMembers, AreCountedExactly) {
  Network network = members(1000, 0.002);
  const NodeId system = add_system(network, 1000, [](Program& p) { return at_least(p, 3, 1000); });
  const Expectation any =
      mean_of(first_nodes(1000), [](Program& p) { return over_inputs(p, Operation::kOr, 1000); });
  const Posterior result = infer(network, {.targets = {system}, .expectations = {any}}, kOnlyExact);
  EXPECT_NEAR(result.marginals[0][1], three_or_more(1000, 0.002), 1e-12);
  EXPECT_NEAR(result.expected[0], 1 - std::pow(0.998, 1000), 1e-12);
  const Posterior given = infer(network, {.evidence = {{system, 0, {0, 1}}}, .targets = {7}}, kOnlyExact);
  const double two_others = 1 - std::pow(0.998, 999) - 999 * 0.002 * std::pow(0.998, 998);
  EXPECT_NEAR(given.marginals[0][1], 0.002 * two_others / three_or_more(1000, 0.002), 1e-12);
}

TEST(ManyMembers, WithFewWeightsGiveAnyFunctionOfTheirSum) {
  Network network = members(60, 0.3);
  const NodeId system = add_system(network, 60, [](Program& p) {
    return p.apply(Operation::kExp, over_inputs(p, Operation::kAdd, 60,
                                                [](std::size_t i) { return i % 2 == 0 ? -0.1 : -0.2; }));
  });
  const auto factor = [](double weight) { return std::pow(0.7 + 0.3 * std::exp(weight), 30); };
  EXPECT_NEAR(infer(network, {.targets = {system}}, kOnlyExact).marginals[0][1], factor(-0.1) * factor(-0.2),
              1e-12);
}

TEST(ManyMembers, WithArbitraryWeightsAreATableOrSampled) {
  const auto weight = [](std::size_t i) {
    return -0.1 / std::sqrt(static_cast<double>(i) + std::numbers::pi);
  };
  for (const std::size_t count : {19, 60}) {
    Network network = members(count, 0.3);
    const Query query{.targets = {add_system(network, count, [&](Program& p) {
                        return p.apply(Operation::kExp, over_inputs(p, Operation::kAdd, count, weight));
                      })}};
    double expected = 1;
    for (std::size_t i = 0; i < count; ++i) expected *= 0.7 + 0.3 * std::exp(weight(i));
    const Posterior result = infer(network, query, {.samples = 10'000});
    EXPECT_EQ(result.sampling.has_value(), count == 60);
    EXPECT_NEAR(result.marginals[0][1], expected, count == 60 ? 0.02 : 1e-12);
    if (count == 60) {
      EXPECT_TRUE(says(message_of<TooLarge>(network, query), "node 'System' ties 60 parents"));
    }
  }
}

TEST(ManyMembers, CauseANoisyMax) {
  constexpr std::size_t kCount = 200;
  Network network = members(kCount, 0.1);
  FormulaRule rule{.numbers = {0, 1, 2}};
  FormulaRule::NoisyMax noisy;
  const auto number = [&](double value) { return rule.program.constant(value); };
  double not_severe = 1;
  double unharmed = 1;
  for (std::size_t i = 0; i < kCount; ++i) {
    const double p = 0.1 / static_cast<double>(i + 1);
    noisy.causes.push_back({{{rule.program.input(i), {0, number(2 * p), number(p)}, 0},
                             {number(1), {0, number(0), number(0)}, 0}}});
    not_severe *= 1 - 0.1 * p;
    unharmed *= 1 - 0.1 * 3 * p;
  }
  rule.form = noisy;
  network.nodes.push_back({"Harm",
                           {"none", "slight", "severe"},
                           {{first_nodes(kCount), Computed{std::make_shared<const FormulaRule>(rule)}}}});
  EXPECT_TRUE(test::near(infer(network, {.targets = {kCount}}, kOnlyExact).marginals[0],
                         {unharmed, not_severe - unharmed, 1 - not_severe}, 1e-12));
}

TEST(ManyMembers, AreBlamedOnlyForStatesThatTheyCanTake) {
  // The share of the failed that are every third member. Were the two counts free, it could pass 1.
  const auto share_of = [](double least) {
    return [least](Program& p) {
      const Slot third =
          over_inputs(p, Operation::kAdd, 30, [](std::size_t i) { return i % 3 == 0 ? 1 : 0; });
      return p.apply(Operation::kDivide, third,
                     p.apply(Operation::kMax, over_inputs(p, Operation::kAdd, 30), p.constant(least)));
    };
  };
  Network network = members(30, 0.1);
  const Query query{.targets = {add_system(network, 30, share_of(1))}};
  EXPECT_NEAR(infer(network, query, kOnlyExact).marginals[0][1], (1 - std::pow(0.9, 30)) / 3, 1e-12);
  network.nodes.pop_back();
  add_system(network, 30, share_of(0));
  EXPECT_TRUE(says(message_of<LocatedError>(network, query), "node 'System' given 30 nodes at 0"));
}

TEST(ManyMembers, StayApartInTimeUnderACount) {
  Network network = wearing_members(300, 1e-4);
  const NodeId system = add_system(network, 300, [](Program& p) { return at_least(p, 3, 300); });
  const Expectation any =
      mean_of(first_nodes(300), [](Program& p) { return over_inputs(p, Operation::kOr, 300); });
  const Query query{.evidence = {{0, 399, {1, 0}}},
                    .interventions = {{.node = system, .distribution = {0.25, 0.75}, .slices = {5, 6}}},
                    .targets = {system, 1},
                    .slices = 400,
                    .expectations = {any}};
  const Posterior result = infer(network, query, kOnlyExact);
  EXPECT_NEAR(result.log_evidence, 400 * std::log1p(-1e-4), 1e-12);
  for (std::size_t t = 0; t < query.slices; ++t) {
    const double failed = 1 - std::pow(1 - 1e-4, t + 1);
    EXPECT_NEAR(result.marginals[0][2 * t + 1], t == 5 || t == 6 ? 0.75 : three_or_more(299, failed), 1e-12);
    EXPECT_NEAR(result.marginals[1][2 * t + 1], failed, 1e-12);
    EXPECT_NEAR(result.expected[t], 1 - std::pow(1 - failed, 299), 1e-12);
  }
}

TEST(ManyMembers, WithACommonCauseAreCountedOneSliceAtATime) {
  constexpr NodeId kCount = 40;
  Network network = wearing_members(kCount, 0.01);
  for (NodeId n = 0; n < kCount; ++n) {
    network.nodes[n].conditionals[0] = {{{kCount}, {n, 1}},
                                        ProbabilityTable{share({0.99, 0.01, 0, 1, 0.95, 0.05, 0, 1})}};
  }
  network.nodes.push_back({"Flood", {"no", "yes"}, {chance_of(0.2)}, true});
  const NodeId system = add_system(network, kCount, [](Program& p) { return at_least(p, 3, kCount); });
  const Posterior result = infer(network, {.targets = {system}, .slices = 30}, kOnlyExact);
  for (std::size_t t = 0; t < 30; ++t) {
    const auto given = [&](double survival) {
      return three_or_more(kCount, 1 - 0.99 * std::pow(survival, t));
    };
    EXPECT_NEAR(result.marginals[0][2 * t + 1], 0.8 * given(0.99) + 0.2 * given(0.95), 1e-12);
  }
}

TEST(ManyMembers, ThatAllReadEachOtherAreRefusedWithoutASearch) {
  constexpr NodeId kCount = 50;
  Network network = wearing_members(kCount, 0.1);
  std::vector<Parent> past = first_nodes(kCount);
  for (Parent& parent : past) parent.lag = 1;
  const Conditional spreading = probability_formula(past, [](Program& p) { return at_least(p, 5, kCount); });
  for (Node& node : network.nodes) node.conditionals[0] = spreading;
  EXPECT_TRUE(says(message_of<TooLarge>(network, {.targets = all_nodes(network), .slices = 4}),
                   "at least 40 variables"));
}

TEST(Means, OfSumsNeedNoJointBelief) {
  const auto weight = [](std::size_t i) { return std::sqrt(static_cast<double>(i)); };
  double total = 0;
  for (std::size_t i = 0; i < 1000; ++i) total += weight(i);
  const auto sum = [&](Program& p) { return over_inputs(p, Operation::kAdd, 1000, weight); };
  const auto product = [&](Program& p) { return p.apply(Operation::kMultiply, p.input(1000), sum(p)); };
  const auto guarded = [&](Program& p) {
    return p.apply(Operation::kIf, p.input(1000), p.apply(Operation::kDivide, sum(p), p.input(1000)),
                   p.constant(5));
  };
  const Posterior result =
      infer(members(1001, 0.1),
            {.expectations = {mean_of(first_nodes(1000), sum), mean_of(first_nodes(1001), product),
                              mean_of(first_nodes(1001), guarded)}},
            kOnlyExact);
  EXPECT_TRUE(
      test::near(result.expected, {0.1 * total, 0.01 * total, 0.01 * total + 0.9 * 5}, 1e-12 * total));
}

TEST(Means, KeepTheDigitsOfASmallLoss) {
  for (const std::size_t count : {2, 10, 1000}) {
    const Expectation loss = mean_of(first_nodes(count), [&](Program& p) {
      Slot up = p.constant(0);
      for (std::size_t i = 0; i < count; ++i)
        up = p.apply(Operation::kAdd, up, p.apply(Operation::kNot, p.input(i)));
      return p.apply(Operation::kSubtract, p.constant(1),
                     p.apply(Operation::kDivide, up, p.constant(static_cast<double>(count))));
    });
    EXPECT_NEAR(infer(members(count, 1e-12), {.expectations = {loss}}, kOnlyExact).expected[0], 1e-12, 1e-24);
    EXPECT_EQ(infer(members(count, 0), {.expectations = {loss}}, kOnlyExact).expected[0], 0);
  }
}

TEST(Means, MustBeFiniteOnlyWhereTheyArePossible) {
  const Network network = wearing_members(2, 0.1);
  const Expectation ratio = mean_of({{0, 1}, {1}}, [](Program& p) {
    return p.apply(Operation::kDivide, p.input(1), p.apply(Operation::kNot, p.input(0)));
  });
  Query query{.evidence = {{0, 1, {1, 0}}}, .slices = 3, .expectations = {ratio}};
  EXPECT_NEAR(infer(network, query, kOnlyExact).expected[2], 1 - 0.9 * 0.9 * 0.9, 1e-12);
  query.slices = 4;
  EXPECT_TRUE(
      says(message_of<LocatedError>(network, query), "'figure' in slice 3 given P0(t-1) = yes, P1 = no"));
}

TEST(Means, MayLookFarBack) {
  const Expectation both = mean_of({{0, 40}, {0}}, [](Program& p) {
    return p.apply(Operation::kAnd, p.apply(Operation::kNot, p.input(0)), p.input(1));
  });
  const Posterior result =
      infer(wearing_members(1, 0.01), {.slices = 50, .expectations = {both}}, kOnlyExact);
  EXPECT_TRUE(std::isnan(result.expected[39]));
  for (std::size_t t = 40; t < 50; ++t)
    EXPECT_NEAR(result.expected[t], std::pow(0.99, t - 39) - std::pow(0.99, t + 1), 1e-12);
}

TEST(ChangingTables, AreWorkedOutOnlyWhereTheyHold) {
  // A hazard of slice / 10, which is no probability after slice 10.
  Network network = wearing_members(2, 0);
  const Conditional ageing = probability_formula({{0, 1}}, [](Program& p) {
    return p.apply(Operation::kIf, p.input(0), p.constant(1),
                   p.apply(Operation::kDivide, p.input(1), p.constant(10)));
  });
  for (NodeId n = 0; n < 2; ++n) network.nodes[n].conditionals[0] = {{{n, 1}}, ageing.rule};
  Query query{.interventions = {{.node = 0, .slices = {11}}}, .targets = {0}, .slices = 14};
  const std::vector<double> marginal = infer(network, query, kOnlyExact).marginals[0];
  EXPECT_NEAR(marginal[6], 0.9 * 0.8 * 0.7, 1e-15);
  EXPECT_EQ(marginal[26], 1);
  query.targets = {0, 1};
  EXPECT_TRUE(says(message_of<LocatedError>(network, query), "node 'P1' in slice 11 given P1(t-1) = no"));
}

}  // namespace
}  // namespace natech::engine
