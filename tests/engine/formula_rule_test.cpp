#include "coverage.hpp"
#include "engine/plain_formula_rows.hpp"
#include "engine/random_formulas.hpp"

namespace natech::engine {
namespace {

using formula::Operation;

/// A node X with the states a, b, c …, which follows the rule that a test makes.
class FormulaRuleTest : public testing::Test {
 protected:
  void set_states(const std::vector<double>& numbers) {
    for (std::size_t s = 0; s < numbers.size(); ++s)
      node().states.emplace_back(1, static_cast<char>('a' + s));
    node().values = rule_.numbers = numbers;
  }
  void add_parents(std::size_t count) {
    for (NodeId n = 1; n <= count; ++n) {
      network_.nodes.push_back({"P" + std::to_string(n), {"no", "yes"}});
      parents_.push_back({n});
    }
  }
  void set_row(const std::vector<double>& row, std::optional<std::size_t> rest = {}, double when = 1) {
    FormulaRule::Case made{.when = constant(when), .rest = rest, .position = line(2)};
    for (const double p : row) made.probabilities.push_back(constant(p));
    rule_.form = FormulaRule::Cases{{made}};
  }
  void set_rates(const std::vector<std::tuple<std::size_t, std::size_t, double>>& rates, double step = 1) {
    FormulaRule::Rates form{.step = step};
    for (const auto& [from, to, rate] : rates)
      form.transitions.push_back({from, to, constant(rate), line(2)});
    rule_.form = form;
    parents_ = {{0, 1}};
  }
  [[nodiscard]] Conditional conditional() const {
    return {parents_, Computed{std::make_shared<const FormulaRule>(rule_)}};
  }
  std::vector<double> row(const std::vector<std::size_t>& states = {}, std::size_t slice = 0) {
    std::vector<double> buffer;
    const std::span found = conditional_row(network_, node(), conditional(), states, slice, buffer);
    return {found.begin(), found.end()};
  }
  std::string error(const std::vector<std::size_t>& states = {}, std::size_t slice = 0) {
    try {
      row(states, slice);
    } catch (const LocatedError& refused) {
      return refused.what();
    }
    return "no error";
  }
  formula::Slot constant(double value) { return rule_.program.constant(value); }
  Node& node() { return network_.nodes[0]; }
  static Position line(std::size_t number) {
    return {std::make_shared<const Source>(Source{"net.yaml", "node\nrow\n"}), number, 1};
  }

  Network network_{.nodes = {{"T1.X"}}};
  std::vector<Parent> parents_;
  FormulaRule rule_{.position = line(1)};
};

TEST(FormulaRules, TablesAndRowsFollowTheDefinitions) {
  for (unsigned seed = test::first_seed(); seed < test::first_seed() + 150; ++seed) {
    test::Dice dice(seed);
    const Network network = test::random_formula_network(dice, 6, 2);
    for (const Node& node : network.nodes) {
      const Conditional& conditional = node.at(3);
      if (!std::holds_alternative<Computed>(conditional.rule)) continue;
      const Values table = as_table(network, node, conditional, 3);
      ASSERT_TRUE(test::near(*table, test::plain_table(network, conditional, 3), 1e-12)) << seed;
      std::vector<double> rows;
      std::vector<double> buffer;
      std::vector<std::size_t> states(conditional.parents.size());
      do {
        std::ranges::copy(conditional_row(network, node, conditional, states, 3, buffer),
                          std::back_inserter(rows));
      } while (next_combination(states, network.extents(conditional.parents)));
      ASSERT_EQ(rows, *table) << seed;
    }
  }
}

TEST_F(FormulaRuleTest, RareTransitionsInSeriesKeepTheirDigitsBesideAFastRepair) {
  constexpr double kFailure = 1e-12;
  constexpr double kRepair = 1e3;
  constexpr double kStep = 8760;
  set_states({0, 1, 2, 3});
  set_rates({{0, 1, kFailure}, {1, 2, kFailure}, {1, 0, kRepair}, {3, 0, 1}}, kStep);
  const std::vector<double> found = row({0});
  // To first order in failure / repair, which is 1e-15.
  EXPECT_NEAR(found[1] / (kFailure / kRepair), 1, 1e-13);
  EXPECT_NEAR(found[2] / (kFailure * kFailure / kRepair * (kStep - 1 / kRepair)), 1, 1e-13);
  EXPECT_EQ(found[3], 0);
}

TEST_F(FormulaRuleTest, AChainOfEqualRatesGivesPoissonProbabilities) {
  set_states({0, 1, 2, 3, 4, 5, 6, 7, 8, 9});
  for (const double mean : {1e-9, 1e-3, 0.9, 300.0}) {
    std::vector<std::tuple<std::size_t, std::size_t, double>> chain(9);
    for (std::size_t s = 0; s < chain.size(); ++s) chain[s] = {s, s + 1, mean};
    set_rates(chain);
    const std::vector<double> found = row({0});
    for (int k = 0; k < 9; ++k)
      EXPECT_NEAR(found[k] / (std::exp(-mean) * std::pow(mean, k) / std::tgamma(k + 1)), 1, 1e-12) << mean;
  }
}

TEST_F(FormulaRuleTest, TwoStatesKeepTheDigitsOfBoth) {
  set_states({0, 1});
  set_rates({{0, 1, 1e-20}});
  EXPECT_DOUBLE_EQ(row({0})[1], 1e-20);
  EXPECT_EQ(row({1}), (std::vector{0.0, 1.0}));
  set_rates({{0, 1, 100}});
  EXPECT_DOUBLE_EQ(row({0})[0], std::exp(-100));
}

TEST_F(FormulaRuleTest, RoundingIsForgiven) {
  set_states({0, 0.3, 1, 2});
  rule_.form = FormulaRule::Certain{constant(0.1 + 0.2)};
  EXPECT_EQ(row()[1], 1);
  rule_.form = FormulaRule::Certain{constant(0.1 + 0.2 - 0.3)};
  EXPECT_EQ(row()[0], 1);
  set_row({0.7, 0.2, 0.1, 0}, 3);
  EXPECT_EQ(row()[3], 0);
  set_row({1 + 1e-13, -1e-13, 0, 0}, 3);
  EXPECT_EQ(row(), (std::vector{1.0, 0.0, 0.0, 0.0}));
  set_row({0.333, 0.333, 0.333, 0});
  EXPECT_DOUBLE_EQ(row()[0], 1.0 / 3);
}

TEST_F(FormulaRuleTest, ErrorsGiveTheLineTheNodeAndTheCause) {
  set_states({0, 1, 2});
  set_row({0, 1.25, 0}, 0);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "net.yaml:2:1: node 'T1.X': the probability of 'b' is 1.25; keep",
                      error());
  set_row({0, 0.75, 0.251}, 0);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "sum to 1.001, which leaves less than 0 for 'a'", error());
  set_row({0.5, 0.4, 0});
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "the probabilities sum to 0.9;", error());
  set_row({1, 0, 0}, {}, 0);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "net.yaml:1:1: node 'T1.X': no row of the table holds", error());
  set_row({1, 0, 0}, {}, NAN);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "the condition is not a number", error());
  for (const double value : {1.000001, 1e-6, HUGE_VAL}) {
    rule_.form = FormulaRule::Certain{constant(value)};
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "which no state has; make the formula give 0, 1 or 2", error());
  }
  for (const double rate : {-1e-30, HUGE_VAL, double{NAN}}) {
    set_rates({{0, 2, rate}});
    EXPECT_PRED_FORMAT2(testing::IsSubstring,
                        "net.yaml:2:1: node 'T1.X' given T1.X(t-1) = b: the rate from 'a' to 'c' is",
                        error({1}));
  }
}

TEST_F(FormulaRuleTest, ANanNamesItsFormulaTheSliceAndTheParentsThatAct) {
  set_states({0, 1});
  add_parents(60);
  formula::Program& program = rule_.program;
  const formula::Slot root = program.apply(
      Operation::kSqrt, program.apply(Operation::kSubtract, program.input(6), program.input(60)));
  rule_.form = FormulaRule::Certain{program.named(root, {"margin"})};
  rule_.reads_slice = true;
  std::vector<std::size_t> states(60);
  states[6] = 1;
  EXPECT_EQ(row(states, 0)[1], 1);
  EXPECT_PRED_FORMAT2(
      testing::IsSubstring,
      "in slice 2 given P7 = yes and 59 more nodes at 0: the formula is not a number; look in 'margin'",
      error(states, 2));
  EXPECT_THROW((void)as_table(network_, node(), conditional()), TooLarge);
}

TEST_F(FormulaRuleTest, RulesAreEqualWhateverTheirPositionsAndLabels) {
  set_states({0, 1});
  const auto with_slice_times = [&](const std::string& name, double factor) {
    FormulaRule made = rule_;
    const formula::Slot named = made.program.named(made.program.constant(factor), {name});
    made.form = FormulaRule::Certain{made.program.apply(Operation::kMultiply, named, made.program.input(0))};
    made.position.line = name.size();
    return folded(made, 0);
  };
  const FormulaRule rule = with_slice_times("x", 2);
  EXPECT_TRUE(rule.reads_slice);
  EXPECT_FALSE(folded(rule, 1).reads_slice);
  EXPECT_TRUE(rule == with_slice_times("other", 2));
  EXPECT_EQ(hash(rule), hash(with_slice_times("other", 2)));
  EXPECT_FALSE(rule == with_slice_times("x", 3));
  FormulaRule swapped = rule;
  swapped.numbers = {1, 0};
  EXPECT_FALSE(rule == swapped);
}

}  // namespace
}  // namespace natech::engine
