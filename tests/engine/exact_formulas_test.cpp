#include "engine/enumerated_query.hpp"
#include "engine/random_formulas.hpp"
#include "natech/engine/compiled_network.hpp"
#include "natech/engine/sensitivity.hpp"

namespace natech::engine {
namespace {

using formula::Slot;
using test::Dice;

Query random_formula_query(Dice& dice, const Network& network, std::size_t slices) {
  Query query{.evidence = test::random_evidence(dice, network, slices),
              .interventions = test::random_interventions(dice, network, slices),
              .targets = all_nodes(network),
              .slices = slices,
              .filter = dice.chance(0.4)};
  if (dice.chance(0.4)) query.targets.resize(dice.between(0, 1));
  for (std::size_t left = dice.between(0, 3); left > 0; --left)
    query.expectations.push_back(test::random_expectation(dice, network, slices > 1 ? 2 : 0));
  return query;
}

/// Small budgets turn the engine from one method to another, until none is left. Returns how many sufficed.
int check_all_methods(const Network& network, const Query& query) {
  const test::EnumeratedQuery expected(network, query);
  if (!expected.is_possible()) {
    EXPECT_THROW((void)infer(network, query, {}), ImpossibleEvidence);
    return 0;
  }
  expected.check(infer(network, query, {.method = Method::kExact}));
  CompiledNetwork compiled(network);
  for (int round = 0; round < 2; ++round) expected.check(compiled.infer(query, {}));
  int answered = 1;
  for (double bytes = 10'000; bytes > 100; bytes /= 1.5, ++answered) {
    SCOPED_TRACE(bytes);
    try {
      expected.check(infer(network, query, {.method = Method::kExact, .budget = {bytes}}));
    } catch (const TooLarge&) {
      break;
    }
  }
  return answered;
}

TEST(ExactFormulas, EqualEnumerationInStaticNetworks) {
  int answered = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const Network network = test::random_formula_network(dice, dice.between(1, 9), 0);
    Query query = random_formula_query(dice, network, 1);
    query.mpe = seed % 2 == 0;
    answered += check_all_methods(network, query);
  }
  EXPECT_GT(answered, 500);
}

TEST(ExactFormulas, EqualEnumerationInTime) {
  int answered = 0;
  for (unsigned seed = 0; seed < 500; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const std::size_t nodes = dice.between(1, 4);
    const Network network = test::random_formula_network(dice, nodes, dice.between(1, 2));
    Query query = random_formula_query(dice, network, dice.between(1, nodes == 1 ? 7 : 12 / nodes));
    query.mpe = seed % 3 == 0;
    answered += check_all_methods(network, query);
  }
  EXPECT_GT(answered, 1000);
}

TEST(ExactFormulas, EqualEnumerationWhereTheFutureReadsACertainNode) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    Network network = test::random_formula_network(dice, 2, 1);
    std::vector<double> certain;
    for (std::size_t row = 0; row < network.nodes[0].states.size() * network.nodes[1].states.size(); ++row) {
      const double holds = dice.chance(0.5) ? 1 : 0;
      certain.insert(certain.end(), {1 - holds, holds});
    }
    network.nodes.push_back({"Certain", {"a", "b"}, {{{{0}, {1}}, ProbabilityTable{share(certain)}}}});
    network.nodes.push_back({"Later", {"a", "b"}});
    const std::vector<Parent> past{
        {0, network.has_slices(0) ? 1U : 0U}, {1, network.has_slices(1) ? 1U : 0U}, {2, 1}};
    network.nodes[3].conditionals = {{past, test::random_formula_rule(dice, network, 3, past, true)},
                                     {{}, ProbabilityTable{share({0.5, 0.5})}}};
    Query query = random_formula_query(dice, network, 3);
    query.mpe = seed % 2 == 0;
    check_all_methods(network, query);
  }
}

/// Formulas over many nodes, from sums with few weights, extremes and conditions, which share their nodes.
class WideFormulas {
 public:
  using enum formula::Operation;

  WideFormulas(Dice& dice, formula::Program& program, std::size_t nodes, bool reads_slice)
      : dice_(dice), program_(program), nodes_(nodes), reads_slice_(reads_slice) {}

  /// At least 0.
  Slot amount(int depth = 2) {
    if (depth == 0 || dice_.chance(0.3)) return over_nodes();
    const Slot first = amount(depth - 1);
    const Slot second = dice_.chance(0.5) ? amount(depth - 1) : lone_number();
    if (dice_.chance(0.25)) {
      const Slot holds = dice_.chance(0.5) ? condition() : lone_number();
      return program_.apply(kIf, holds, first, second);
    }
    if (dice_.chance(0.15)) return program_.apply(kDivide, first, program_.apply(kExp, second));
    return program_.apply(std::array{kAdd, kMultiply, kMin, kMax}[dice_.between(0, 3)], first, second);
  }
  Slot condition() {
    const Slot limit = program_.constant(dice_.real(0, 3));
    return program_.apply(kLess, limit, over_nodes());
  }
  FormulaRule::Cases cases(std::size_t states) {
    FormulaRule::Cases made;
    for (std::size_t left = dice_.between(1, 3); left > 0; --left) {
      FormulaRule::Case& row = made.cases.emplace_back();
      row.when = left == 1 ? program_.constant(1) : condition();
      row.rest = dice_.between(0, states - 1);
      for (std::size_t s = 0; s < states; ++s) {
        const Slot below_zero = program_.apply(kExpm1, program_.apply(kNegate, amount(1)));
        row.probabilities.push_back(dice_.chance(0.3)
                                        ? program_.constant(dice_.real(0, 0.5))
                                        : program_.apply(kDivide, below_zero, program_.constant(-2)));
      }
    }
    return made;
  }

 private:
  Slot lone_number() { return program_.input(dice_.between(0, nodes_ - (reads_slice_ ? 0 : 1))); }

  Slot over_nodes() {
    const auto operation = std::array{kAdd, kAdd, kAdd, kMax, kOr}[dice_.between(0, 4)];
    const std::array weights{dice_.real(), dice_.chance(0.5) ? 0.1 : 1.0};
    Slot result = program_.constant(0);
    for (std::size_t i = 0; i < nodes_; ++i) {
      if (dice_.chance(0.1)) continue;
      const Slot weight = program_.constant(weights[dice_.chance(0.3) ? 0 : 1]);
      result = program_.apply(operation, result, program_.apply(kMultiply, weight, program_.input(i)));
    }
    return result;
  }

  Dice& dice_;
  formula::Program& program_;
  std::size_t nodes_;
  bool reads_slice_;
};

Computed random_wide_rule(Dice& dice, const Node& node, std::size_t parents, bool in_time) {
  const std::size_t states = node.states.size();
  FormulaRule rule;
  for (std::size_t s = 0; s < states; ++s) rule.numbers.push_back(node.number(s));
  WideFormulas formulas(dice, rule.program, parents, in_time && dice.chance(0.6));
  if (in_time && dice.chance(0.3)) {
    const auto rate = [&] {
      return rule.program.apply(formula::Operation::kMin, formulas.amount(1), rule.program.constant(4));
    };
    rule.form = FormulaRule::Rates{{{0, 1, rate()}, {1, 0, rate()}}, 0.3, 0};
  } else if (dice.chance(0.2)) {
    rule.form = FormulaRule::Certain{formulas.condition()};
  } else if (dice.chance(0.3)) {
    rule.form =
        FormulaRule::NoisyMax{{formulas.cases(states), formulas.cases(states), formulas.cases(states)}};
  } else {
    rule.form = formulas.cases(states);
  }
  return {std::make_shared<const FormulaRule>(folded(rule, parents))};
}

/// Nine random nodes under one that reads them all. In time, all but one are static, and it reads itself.
Network random_wide_network(Dice& dice, bool in_time) {
  constexpr NodeId kParents = 9;
  Network network = test::random_network(dice, kParents, 0);
  Node child{.name = "Wide", .states = {"a", "b"}};
  if (!in_time && dice.chance(0.4)) child.states.emplace_back("c");
  if (child.states.size() == 3 && dice.chance(0.5)) child.values = {1, 2, 0};
  std::vector<Parent> parents;
  if (in_time) parents.push_back({kParents, 1});
  for (NodeId n = 0; n < kParents; ++n) {
    parents.push_back({n});
    network.nodes[n].is_static = in_time && n + 1 < kParents;
  }
  child.conditionals = {{parents, random_wide_rule(dice, child, parents.size(), in_time)}};
  if (in_time) child.conditionals.push_back({{}, ProbabilityTable{share({0.7, 0.3})}});
  network.nodes.push_back(std::move(child));
  return network;
}

TEST(ExactFormulas, EqualEnumerationWhenTheyAreWide) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const bool in_time = seed % 5 == 0;
    const Network network = random_wide_network(dice, in_time);
    Query query = random_formula_query(dice, network, in_time ? 3 : 1);
    query.mpe = seed % 3 == 0;
    auto program = std::make_shared<formula::Program>();
    const Slot result = WideFormulas(dice, *program, network.nodes.size(), in_time).amount();
    Expectation& wide = query.expectations.emplace_back(Expectation{"wide", {}, program, result});
    for (const NodeId node : all_nodes(network)) wide.reads.push_back({node});
    check_all_methods(network, query);
  }
}

TEST(ExactFormulas, PredictAsSingleQueriesDo) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const bool in_time = seed % 3 != 0;
    const Network network = seed % 2 == 0 ? random_wide_network(dice, in_time)
                                          : test::random_formula_network(dice, 4, in_time ? 2 : 0);
    const std::size_t slices = in_time ? 3 : 1;
    const auto last = static_cast<NodeId>(network.nodes.size() - 1);
    const Query base{.interventions = test::random_interventions(dice, network, slices), .slices = slices};
    const std::vector<std::uint16_t> seen{0, 1, ObservedRows::kBlank};
    const std::vector<double> predicted = CompiledNetwork(network).predict(
        {0, 0}, {.columns = {{last, slices - 1}}, .rows = 3, .states = seen}, base, {});
    const std::size_t states = network.nodes[0].states.size();
    for (std::size_t row = 0; row < seen.size(); ++row) {
      Query query = base;
      query.targets = {0};
      std::vector<double> likelihood(network.nodes[last].states.size(), row == 2 ? 1 : 0);
      likelihood[row % 2] = 1;
      query.evidence = {{last, slices - 1, likelihood}};
      if (std::isnan(predicted[row * states])) {
        EXPECT_THROW((void)infer(network, query, {}), ImpossibleEvidence);
        continue;
      }
      const std::vector<double> marginal = infer(network, query, {}).marginals[0];
      for (std::size_t s = 0; s < states; ++s) EXPECT_NEAR(predicted[row * states + s], marginal[s], 1e-12);
    }
  }
}

/// With one entry of a table moved, and the rest of its row in proportion.
Network with_moved_entry(Network network, const Sensitivity::Entry& entry, double step) {
  Node& node = network.nodes[entry.node];
  auto& table = std::get<ProbabilityTable>(node.conditionals[entry.conditional].rule);
  std::vector<double> entries = *table.entries;
  const std::size_t row = entry.index - entry.index % node.states.size();
  for (std::size_t i = row; i < row + node.states.size(); ++i) entries[i] *= 1 - step / (1 - entry.value);
  entries[entry.index] = entry.value + step;
  table.entries = share(std::move(entries));
  return network;
}

TEST(ExactFormulas, SensitivityListsOnlyFreeTables) {
  constexpr double kStep = 1e-6;
  int checked = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    Network network =
        seed % 4 == 0 ? random_wide_network(dice, true) : test::random_formula_network(dice, 4, 1);
    if (auto* table = std::get_if<ProbabilityTable>(&network.nodes[1].conditionals[0].rule))
      table->is_fixed = true;
    const auto last = static_cast<NodeId>(network.nodes.size() - 1);
    const Query query{
        .interventions = test::random_interventions(dice, network, 4), .targets = {last}, .slices = 4};
    const auto probability = [&](const Network& moved) {
      return infer(moved, query, {}).marginals[0][3 * network.nodes[last].states.size()];
    };
    for (const Sensitivity::Entry& entry : sensitivity(network, query, last, 3, 0, {}).entries) {
      const auto& rule = network.nodes[entry.node].conditionals[entry.conditional].rule;
      if (std::holds_alternative<NoisyOr>(rule)) continue;
      ASSERT_TRUE(std::holds_alternative<ProbabilityTable>(rule));
      EXPECT_FALSE(std::get<ProbabilityTable>(rule).is_fixed);
      if (entry.value < 0.01 || entry.value > 0.99 || entry.index > 5) continue;
      const double rise = probability(with_moved_entry(network, entry, kStep)) -
                          probability(with_moved_entry(network, entry, -kStep));
      EXPECT_NEAR(entry.derivative, rise / (2 * kStep), 1e-8);
      ++checked;
    }
  }
  EXPECT_GT(checked, 100);
}

}  // namespace
}  // namespace natech::engine
