#include "natech/engine/exact.hpp"

#include <algorithm>
#include <numeric>

#include "natech/base/error.hpp"
#include "natech/engine/parallel.hpp"
#include "support.hpp"

namespace natech::engine {
namespace {

using test::Dice;
using test::near;

Cardinalities random_states(Dice& dice, std::size_t variables, std::size_t least) {
  Cardinalities states(variables);
  for (std::size_t& count : states) count = dice.between(least, 4);
  return states;
}

FactorGraph random_graph(Dice& dice, const Cardinalities& states, std::size_t factors, double zeros) {
  FactorGraph graph{states};
  for (std::size_t f = 0; f < factors; ++f) {
    Scope scope;
    for (std::size_t tries = dice.between(0, 5); tries > 0; --tries) {
      const auto v = static_cast<VariableId>(dice.between(0, states.size() - 1));
      if (std::find(scope.begin(), scope.end(), v) == scope.end()) scope.push_back(v);
    }
    std::vector<double> values(static_cast<std::size_t>(table_size(scope, graph.cardinalities)));
    for (double& value : values) value = values.size() > 4 && dice.chance(zeros) ? 0 : dice.real(0.01, 3);
    graph.add_factor(scope, values);
  }
  return graph;
}

std::size_t index_in(const FactorGraph& graph, const Factor& factor, const std::vector<std::size_t>& states) {
  std::size_t index = 0;
  for (const VariableId v : factor.scope) index = index * graph.cardinalities[v] + states[v];
  return index;
}

double product(const FactorGraph& graph, const std::vector<std::size_t>& states) {
  double value = 1;
  for (const Factor& factor : graph.factors) value *= (*factor.values)[index_in(graph, factor, states)];
  return value;
}

struct Enumeration {
  double total = 0;
  double largest = 0;
  std::vector<std::vector<double>> variables;
  std::vector<std::vector<double>> factors;

  explicit Enumeration(const FactorGraph& graph) {
    for (const std::size_t count : graph.cardinalities) variables.emplace_back(count);
    for (const Factor& factor : graph.factors) factors.emplace_back(factor.values->size());
    std::vector<std::size_t> states(graph.cardinalities.size());
    do {
      const double value = product(graph, states);
      total += value;
      largest = std::max(largest, value);
      for (std::size_t v = 0; v < states.size(); ++v) variables[v][states[v]] += value;
      for (std::size_t f = 0; f < factors.size(); ++f)
        factors[f][index_in(graph, graph.factors[f], states)] += value;
    } while (next_combination(states, graph.cardinalities));
    for (auto* tables : {&variables, &factors}) {
      for (auto& table : *tables) std::for_each(table.begin(), table.end(), [&](double& x) { x /= total; });
    }
  }
};

JunctionTree tree_of(const FactorGraph& graph) {
  return {graph.cardinalities, graph.scopes()};
}

Beliefs everything(const FactorGraph& graph) {
  Wanted wanted{Scope(graph.cardinalities.size()), std::vector<std::size_t>(graph.factors.size())};
  std::iota(wanted.variables.begin(), wanted.variables.end(), 0);
  std::iota(wanted.factors.begin(), wanted.factors.end(), 0);
  return propagate(tree_of(graph), graph, wanted);
}

void expect_enumeration(const FactorGraph& graph) {
  const Enumeration expected(graph);
  const Beliefs beliefs = everything(graph);
  ASSERT_EQ(beliefs.possible(), expected.total > 0);
  if (!beliefs.possible()) return;
  EXPECT_NEAR(beliefs.log_total, std::log(expected.total), 1e-11);
  for (std::size_t v = 0; v < expected.variables.size(); ++v)
    EXPECT_TRUE(near(beliefs.variables[v], expected.variables[v], 1e-12));
  for (std::size_t f = 0; f < expected.factors.size(); ++f)
    EXPECT_TRUE(near(beliefs.factors[f], expected.factors[f], 1e-12));
  const Explanation best = maximise(tree_of(graph), graph);
  EXPECT_NEAR(best.log_value, std::log(expected.largest), 1e-11);
  EXPECT_NEAR(product(graph, best.states) / expected.largest, 1, 1e-12);
}

TEST(Exact, EqualsEnumerationOnRandomGraphs) {
  for (unsigned seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const Cardinalities states = random_states(dice, dice.between(1, 9), 1);
    expect_enumeration(random_graph(dice, states, dice.between(0, 10), seed % 2 == 0 ? 0.3 : 0));
  }
}

TEST(Exact, EqualsEnumerationWhereCliquesAreBlockedAndSplit) {
  double widest = 0;
  for (unsigned seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    FactorGraph graph = random_graph(dice, {3, 2, 4, 5, 3, 7, 5, 3, 2, 4, 2}, 15 + 5 * seed, 0.02);
    if (seed % 2 == 1)
      graph.add_factor({10, 2, 4, 6, 8, 0, 1, 3, 5, 7, 9}, std::vector<double>(604'800, 0.5));
    widest = std::max(widest, tree_of(graph).cost().entries);
    expect_enumeration(graph);
    Beliefs alone;
    with_threads(1, [&] { alone = everything(graph); });
    EXPECT_EQ(alone.variables, everything(graph).variables);
  }
  EXPECT_GT(widest, 5e5);
}

TEST(Exact, DerivativesEqualDifferences) {
  for (unsigned seed = 0; seed < 30; ++seed) {
    Dice dice(seed);
    const FactorGraph graph = random_graph(dice, random_states(dice, 4, 2), 4, 0.3);
    const double total = Enumeration(graph).total;
    if (total == 0) continue;
    const auto derivatives = differentiate(tree_of(graph), graph);
    for (std::size_t i = 0; i < graph.factors[0].values->size(); ++i) {
      FactorGraph moved = graph;  // the total is linear in each entry, so a step of 1 is exact
      std::vector<double> values = *graph.factors[0].values;
      values[i] += 1;
      moved.factors[0].values = share(values);
      EXPECT_NEAR(derivatives[0][i], Enumeration(moved).total / total - 1, 1e-11) << seed;
    }
  }
}

TEST(Exact, RevivesAStateWhoseMessageUnderflowed) {
  FactorGraph chain{.probabilities = true};  // 20 copies of one bit; half the readings deny each state
  for (VariableId v = 0; v < 20; ++v) {
    chain.add_variable(2);
    if (v > 0) chain.add_factor({v - 1, v}, {1, 0, 0, 1});
    chain.add_factor({v}, v < 10 ? std::vector{1e-200, 1.0} : std::vector{1.0, 1e-200});
  }
  chain.add_factor({0}, {0.25, 0.75});
  const Beliefs beliefs = everything(chain);
  EXPECT_NEAR(beliefs.log_total, -2000 * std::log(10), 1e-9);
  for (const auto& marginal : beliefs.variables) EXPECT_TRUE(near(marginal, {0.25, 0.75}, 1e-14));
}

TEST(Exact, TakesFactorsWhoseProductOverflows) {
  FactorGraph graph{{2}};
  for (int i = 0; i < 3; ++i) graph.add_factor({0}, {1e300, 2e300});
  EXPECT_TRUE(near(everything(graph).variables[0], {1.0 / 9, 8.0 / 9}, 1e-15));
}

TEST(JunctionTree, SizesAWideGridWithoutBuildingIt) {
  constexpr VariableId kSide = 30;
  std::vector<Scope> scopes;
  for (VariableId v = 0; v < kSide * kSide; ++v) {
    if (v % kSide > 0) scopes.push_back({v - 1, v});
    if (v >= kSide) scopes.push_back({v - kSide, v});
  }
  const JunctionTree tree(Cardinalities(kSide * kSide, 4), scopes);
  EXPECT_GE(tree.cost().width, kSide + 1);  // the treewidth of a grid is its side
  EXPECT_THROW(tree.cost().require({}), TooLarge);
}

}  // namespace
}  // namespace natech::engine
