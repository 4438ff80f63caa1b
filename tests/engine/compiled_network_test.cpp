#include "natech/engine/compiled_network.hpp"

#include <bit>

#include "engine/enumeration.hpp"
#include "engine/random_network.hpp"
#include "natech/engine/control.hpp"
#include "natech/engine/parallel.hpp"

namespace natech::engine {
namespace compiled_test {

using test::Dice;
using test::near;

constexpr std::uint16_t kNoState = ObservedRows::kBlank;

NodeId any_node(Dice& dice, const Network& network) {
  return static_cast<NodeId>(dice.between(0, network.nodes.size() - 1));
}

std::size_t any_state(Dice& dice, const Network& network, NodeId node) {
  return dice.between(0, network.nodes[node].states.size() - 1);
}

Observation seen(const Network& network, NodeInSlice at, std::size_t state) {
  Observation observation{at.node, at.slice, std::vector<double>(network.nodes[at.node].states.size())};
  observation.likelihood[state] = 1;
  return observation;
}

Query random_query(Dice& dice, const Network& network, std::size_t slices) {
  Query query{.evidence = test::random_evidence(dice, network, slices), .slices = slices};
  query.targets = dice.chance(0.5) ? all_nodes(network) : std::vector{any_node(dice, network)};
  while (dice.chance(0.3)) {
    const NodeId node = any_node(dice, network);
    query.interventions.push_back({node, any_state(dice, network, node)});
  }
  return query;
}

/// Keeps the nodes, so that the same tree serves.
void change_some_states(Dice& dice, const Network& network, Query& query) {
  for (Observation& observation : query.evidence) {
    std::vector<double>& likelihood = observation.likelihood;
    if (dice.chance(0.5)) std::rotate(likelihood.begin(), likelihood.begin() + 1, likelihood.end());
  }
  for (auto& [node, state, distribution, range] : query.interventions) state = any_state(dice, network, node);
}

/// Mostly the numbers alone, which may move the zeros, and sometimes the parents too.
void change_a_node(Dice& dice, Network& network) {
  const NodeId node = any_node(dice, network);
  Conditional& conditional = network.nodes[node].conditionals.back();
  auto* table = std::get_if<ProbabilityTable>(&conditional.rule);
  if (!table || dice.chance(0.2)) {
    conditional = test::random_conditional(dice, network, node, 0);
    return;
  }
  std::vector<double> entries = *table->entries;
  std::ranges::reverse(entries);
  table->entries = share(entries);
}

void expect_same_posterior(const Posterior& actual, const Posterior& expected) {
  EXPECT_NEAR(actual.log_evidence, expected.log_evidence, 1e-11);
  ASSERT_EQ(actual.marginals.size(), expected.marginals.size());
  for (std::size_t i = 0; i < expected.marginals.size(); ++i)
    EXPECT_TRUE(near(actual.marginals[i], expected.marginals[i], 1e-12));
}

std::optional<Posterior> afresh(const Network& network, const Query& query) {
  try {
    return infer(network, query, {});
  } catch (const ImpossibleEvidence&) {
    return {};
  }
}

/// Runs a sequence of queries and updates on one compiled network, and counts the impossible queries.
template <class Oracle>
int follow_queries(Dice& dice, Network network, std::size_t slices, const Oracle& oracle) {
  int impossible = 0;
  CompiledNetwork compiled(network);
  std::array queries{random_query(dice, network, slices), random_query(dice, network, slices)};
  for (int step = 0; step < 16; ++step) {
    Query& query = queries[dice.between(0, 1)];
    if (dice.chance(0.1)) query = random_query(dice, network, dice.between(1, slices));
    change_some_states(dice, network, query);
    if (dice.chance(0.3)) {
      change_a_node(dice, network);
      compiled.update(network);
    }
    if (const std::optional<Posterior> expected = oracle(network, query)) {
      expect_same_posterior(compiled.infer(query, {}), *expected);
    } else {
      ++impossible;
      EXPECT_THROW((void)compiled.infer(query, {}), ImpossibleEvidence);
    }
  }
  return impossible;
}

TEST(CompiledNetwork, SequencesOfQueriesEqualEnumeration) {
  int impossible = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const bool dynamic = seed % 3 == 0;
    const Network network = test::random_network(dice, dice.between(1, dynamic ? 3 : 8), dynamic ? 2 : 0);
    impossible += follow_queries(dice, network, dynamic ? 3 : 1, test::enumerated);
  }
  EXPECT_GT(impossible, 100);
}

TEST(CompiledNetwork, SequencesOnLargerNetworksEqualFreshSolutions) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const bool dynamic = seed % 3 == 0;
    follow_queries(dice, test::random_network(dice, dynamic ? 6 : 50, dynamic ? 1 : 0), dynamic ? 8 : 1,
                   afresh);
  }
}

/// Random states and blanks in some columns, which may include the target's.
struct RandomCases {
  RandomCases(Dice& dice, const Network& network, std::size_t slices, std::size_t rows, double share_observed)
      : count(rows) {
    std::vector<double> blank;
    for (NodeId n = 0; n < network.nodes.size(); ++n) {
      for (std::size_t t = 0; t < (network.nodes[n].is_static ? 1 : slices); ++t) {
        if (!dice.chance(share_observed)) continue;
        columns.push_back({n, t});
        blank.push_back(dice.chance(0.6) ? 0 : dice.real());
      }
    }
    for (std::size_t cell = 0; cell < rows * columns.size(); ++cell) {
      const std::size_t c = cell % columns.size();
      states.push_back(dice.chance(blank[c])
                           ? kNoState
                           : static_cast<std::uint16_t>(any_state(dice, network, columns[c].node)));
    }
  }

  [[nodiscard]] ObservedRows rows() const { return {columns, count, states}; }

  [[nodiscard]] Query query(const Network& network, std::size_t row, NodeInSlice target, Query base) const {
    base.targets = {target.node};
    for (std::size_t c = 0; c < columns.size(); ++c) {
      const std::uint16_t state = states[row * columns.size() + c];
      if (state == kNoState || columns[c] == target) continue;
      std::erase_if(base.evidence, [&](const Observation& o) {
        return o.node == columns[c].node && (o.slice == columns[c].slice || network.nodes[o.node].is_static);
      });
      base.evidence.push_back(seen(network, columns[c], state));
    }
    if (base.filter)
      std::erase_if(base.evidence, [&](const Observation& o) { return o.slice > target.slice; });
    return base;
  }

  std::size_t count;
  std::vector<NodeInSlice> columns;
  std::vector<std::uint16_t> states;
};

/// Checks every `step`th row, and counts the impossible ones among them.
template <class Oracle>
int check_predictions(Dice& dice, const Network& network, std::size_t slices, const RandomCases& cases,
                      std::size_t step, const Oracle& oracle) {
  Query base = dice.chance(0.5) ? random_query(dice, network, slices) : Query{.slices = slices};
  base.filter = dice.chance(0.3);
  const NodeId node = any_node(dice, network);
  const NodeInSlice target{node, network.nodes[node].is_static ? 0 : dice.between(0, slices - 1)};
  const auto states = std::ssize(network.nodes[node].states);
  const std::vector<double> predicted = CompiledNetwork(network).predict(target, cases.rows(), base, {});
  EXPECT_EQ(predicted.size(), cases.count * states);
  int impossible = 0;
  for (std::size_t row = 0; row < cases.count; row += step) {
    const std::vector<double> actual(&predicted[row * states], &predicted[row * states] + states);
    if (const std::optional<Posterior> expected = oracle(network, cases.query(network, row, target, base))) {
      const double* start = &expected->marginals[0][target.slice * states];
      EXPECT_TRUE(near(actual, {start, start + states}, 1e-12)) << "row " << row;
    } else {
      ++impossible;
      EXPECT_TRUE(std::ranges::all_of(actual, [](double p) { return std::isnan(p); })) << "row " << row;
    }
  }
  return impossible;
}

TEST(Predict, EqualsEnumerationWithBlanksAndImpossibleRows) {
  int impossible = 0;
  constexpr int kSeeds = 200;
  constexpr int kRows = 20;
  for (unsigned seed = 0; seed < kSeeds; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const std::size_t slices = seed % 3 == 0 ? 3 : 1;
    const Network network = test::random_network(dice, dice.between(1, slices > 1 ? 3 : 8), slices - 1);
    const RandomCases cases(dice, network, slices, kRows, 0.5);
    impossible += check_predictions(dice, network, slices, cases, 1, test::enumerated);
  }
  EXPECT_GT(impossible, 200);
  EXPECT_LT(impossible, kSeeds * kRows / 2);
}

TEST(Predict, ManyRowsOnLargerNetworksEqualFreshSolutions) {
  int impossible = 0;
  for (unsigned seed = 0; seed < 16; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const Network network = test::random_network(dice, 40 + 4 * seed, 0);
    impossible += check_predictions(dice, network, 1, RandomCases(dice, network, 1, 9000, 0.15), 200, afresh);
  }
  EXPECT_LT(impossible, 16 * 45 * 3 / 4);
}

std::vector<std::uint64_t> bits(const std::vector<double>& values) {
  std::vector<std::uint64_t> result(values.size());
  std::ranges::transform(values, result.begin(), [](double x) { return std::bit_cast<std::uint64_t>(x); });
  return result;
}

TEST(Predict, GivesTheSameBitsOnAnyThreadsAndForEqualRows) {
  Dice dice(5);
  const Network network = test::random_network(dice, 60, 0);
  RandomCases cases(dice, network, 1, 10'001, 0.2);
  const std::vector<std::uint16_t> once = cases.states;
  cases.states.insert(cases.states.end(), once.begin(), once.end());
  cases.count *= 2;
  CompiledNetwork compiled(network);
  std::vector<double> predicted;
  with_threads(1, [&] { predicted = compiled.predict({3}, cases.rows(), {}, {}); });
  EXPECT_GT(std::ranges::count_if(predicted, [](double p) { return p > 0 && p < 1; }), 1000);
  const std::vector<std::uint64_t> serial = bits(predicted);
  EXPECT_EQ(bits(compiled.predict({3}, cases.rows(), {}, {})), serial);
  const auto middle = serial.begin() + std::ssize(serial) / 2;
  EXPECT_TRUE(std::equal(serial.begin(), middle, middle));
}

/// A cause with sensors that each err with the probability `error`, in either direction.
Network sensors(std::size_t count, double error) {
  Network network;
  network.nodes.push_back({"cause", {"no", "yes"}, {{{}, ProbabilityTable{share({0.75, 0.25})}}}});
  for (std::size_t i = 0; i < count; ++i) {
    network.nodes.push_back({"sensor" + std::to_string(i),
                             {"no", "yes"},
                             {{{{0}}, ProbabilityTable{share({1 - error, error, error, 1 - error})}}}});
  }
  return network;
}

TEST(CompiledNetwork, KeepsTheDigitsOfEvidenceBelowTheRangeOfDoubles) {
  const Network network = sensors(8, 1e-100);
  CompiledNetwork compiled(network);
  ObservedRows cases{.rows = 5};
  for (NodeId n = 1; n <= 8; ++n) cases.columns.push_back({n});
  std::vector<std::uint16_t> states;
  std::vector<double> expected;
  for (const std::size_t alarms : {4, 3, 4, 4, 8}) {
    Query query{.targets = {0}};
    for (NodeId n = 1; n <= 8; ++n)
      query.evidence.push_back(seen(network, {n}, states.emplace_back(n <= alarms)));
    // The odds are 1 : 3, times 1e100 for each alarm and 1e-100 for each quiet sensor.
    expected.push_back(alarms == 4 ? 0.25 : alarms == 3 ? 1e-200 / 3 : 1);
    const Posterior posterior = compiled.infer(query, {});
    EXPECT_NEAR(posterior.marginals[0][1] / expected.back(), 1, 1e-12);
    if (alarms == 4) {
      EXPECT_NEAR(posterior.log_evidence, -400 * std::log(10.0), 1e-9);
    }
  }
  cases.states = states;
  const std::vector<double> predicted = compiled.predict({0}, cases, {}, {});
  for (std::size_t row = 0; row < cases.rows; ++row)
    EXPECT_NEAR(predicted[2 * row + 1] / expected[row], 1, 1e-12);
}

TEST(Predict, DoesNotTakeARareRowApartFromTheTargetForAnImpossibleOne) {
  Network network = sensors(9, 1e-100);
  network.nodes[9].conditionals[0].rule = ProbabilityTable{share({1, 0, 1, 0})};
  network.nodes.push_back({"apart", {"no", "yes"}, {{{}, ProbabilityTable{share({0.9, 0.1})}}}});
  const std::vector<std::uint16_t> states{1, 1, 1, 1, 0, 0, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0, 1};
  ObservedRows cases{.rows = 2, .states = states};
  for (NodeId n = 1; n <= 9; ++n) cases.columns.push_back({n});
  const std::vector<double> predicted = CompiledNetwork(network).predict({10}, cases, {}, {});
  EXPECT_DOUBLE_EQ(predicted[1], 0.1);
  EXPECT_TRUE(std::isnan(predicted[3]));
}

TEST(Predict, SolvesACliqueThatIsTooLargeForLanes) {
  constexpr NodeId kInputs = 14;
  Network network;
  Conditional all_inputs;
  ObservedRows cases{.rows = 40};
  for (NodeId n = 0; n < 2 * kInputs; n += 2) {
    network.nodes.push_back({"input", {"no", "yes"}, {{{}, ProbabilityTable{share({0.5, 0.5})}}}});
    network.nodes.push_back(
        {"sensor", {"no", "yes"}, {{{{n}}, ProbabilityTable{share({0.9, 0.1, 0.1, 0.9})}}}});
    all_inputs.parents.push_back({n});
    cases.columns.push_back({n + 1});
  }
  all_inputs.rule = Gate{Gate::Kind::kAnd};
  all_inputs.rule = ProbabilityTable{as_table(network, {}, all_inputs)};
  network.nodes.push_back({"all", {"no", "yes"}, {all_inputs}});
  Dice dice(3);
  std::vector<std::uint16_t> states(cases.rows * kInputs);
  std::ranges::generate(states, [&] { return dice.chance(0.7); });
  cases.states = states;
  const std::vector<double> predicted = CompiledNetwork(network).predict({2 * kInputs}, cases, {}, {});
  for (std::size_t row = 0; row < cases.rows; ++row) {
    double expected = 1;
    for (const std::uint16_t state : cases.states.subspan(row * kInputs, kInputs))
      expected *= state == 1 ? 0.9 : 0.1;
    EXPECT_NEAR(predicted[2 * row + 1] / expected, 1, 1e-12);
  }
}

TEST(CompiledNetwork, SolvesANetworkThatIsTooLongToUnroll) {
  constexpr std::size_t kSlices = 100'001;
  constexpr double kFailure = 1e-5;
  Network network;
  network.nodes.push_back({"part",
                           {"working", "failed"},
                           {{{{0, 1}}, ProbabilityTable{share({1 - kFailure, kFailure, 0, 1})}},
                            {{}, ProbabilityTable{share({1, 0})}}}});
  CompiledNetwork compiled(network);
  const std::vector<std::uint16_t> states{0, 0, 1, 0, 0, 0};
  const std::vector<double> predicted =
      compiled.predict({0, kSlices - 1}, {{{0, 10}, {0, 50'000}}, 3, states}, {.slices = kSlices}, {});
  EXPECT_NEAR(predicted[0], std::pow(1 - kFailure, 50'000), 1e-9);
  EXPECT_TRUE(std::isnan(predicted[2]));
  EXPECT_EQ(predicted[4], predicted[0]);
  EXPECT_NEAR(compiled.infer({.targets = {0}, .slices = 6001}, {}).marginals[0][12'000],
              std::pow(1 - kFailure, 6000), 1e-10);
}

TEST(CompiledNetwork, SolvesFactorsThatAreNotProbabilities) {
  Network network = sensors(2, 0.25);
  network.normalised = false;
  network.potentials.push_back({{1, 2}, share({3e200, 1e200, 1e200, 3e200})});
  network.potentials.push_back({{2}, share({1e200, 2e200})});
  CompiledNetwork compiled(network);
  for (const std::uint16_t state : {0, 1}) {
    const Query query{.evidence = {seen(network, {1}, state)}, .targets = {0}};
    const Posterior expected = infer(network, query, {});
    expect_same_posterior(compiled.infer(query, {}), expected);
    EXPECT_TRUE(near(compiled.predict({0}, {{{1}}, 1, {&state, 1}}, {}, {}), expected.marginals[0], 1e-14));
  }
  EXPECT_THROW((void)compiled.infer({.interventions = {{0, 1}}, .targets = {1}}, {}), InputError);
}

TEST(CompiledNetwork, KeepsToTheBudgetOfEachQuery) {
  Dice dice(1);
  const Network network = test::random_network(dice, 40, 0);
  CompiledNetwork compiled(network);
  const Query query{.targets = all_nodes(network)};
  const Budget tiny{.bytes = 100};
  EXPECT_EQ(compiled.infer(query, {}).method, Method::kExact);
  EXPECT_EQ(compiled.infer(query, {.budget = tiny, .samples = 1000}).method, Method::kSample);
  EXPECT_THROW((void)compiled.infer(query, {.method = Method::kExact, .budget = tiny}), TooLarge);
  EXPECT_THROW((void)compiled.predict({39}, {.rows = 1}, {}, {.budget = {.bytes = 1}}), TooLarge);
  expect_same_posterior(compiled.infer(query, {}), infer(network, query, {}));
}

TEST(CompiledNetwork, AnswersAfterAnInterruptionAndAfterForgettingTrees) {
  const Network network = sensors(300, 0.1);
  CompiledNetwork compiled(network);
  Control control;
  control.stop = true;
  for (NodeId round = 0; round < 600; ++round) {
    const NodeId sensor = 1 + round % 300;
    Query query{.evidence = {seen(network, {sensor}, 0)}, .targets = {0}};
    EXPECT_NEAR(compiled.infer(query, {}).marginals[0][1], 0.025 / (0.025 + 0.675), 1e-15);
    query.evidence = {seen(network, {sensor}, 1)};
    {
      const Controlled controlled(&control);
      EXPECT_THROW((void)compiled.infer(query, {}), Interrupted);
      EXPECT_THROW((void)compiled.predict({0}, {.rows = 1}, {}, {}), Interrupted);
    }
    EXPECT_NEAR(compiled.infer(query, {}).marginals[0][1], 0.225 / (0.225 + 0.075), 1e-15);
  }
}

TEST(Predict, RefusesCasesThatDoNotFitTheNetwork) {
  CompiledNetwork compiled(sensors(2, 0.1));
  const std::vector<std::uint16_t> states{0, 2};
  EXPECT_THROW((void)compiled.predict({0}, {{{1}, {2}}, 1, states}, {}, {}), InputError);
  EXPECT_THROW((void)compiled.predict({0}, {{{1}, {2}}, 2, states}, {}, {}), InputError);
  EXPECT_THROW((void)compiled.predict({0}, {{{1}, {1}}}, {}, {}), InputError);
  EXPECT_THROW((void)compiled.predict({0, 1}, {}, {}, {}), InputError);
  EXPECT_TRUE(compiled.predict({0}, {}, {}, {}).empty());
}

}  // namespace compiled_test
}  // namespace natech::engine
