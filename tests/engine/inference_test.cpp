#include "engine/enumeration.hpp"
#include "engine/random_network.hpp"
#include "natech/engine/parallel.hpp"
#include "natech/engine/sensitivity.hpp"

namespace natech::engine {
namespace {

using test::Dice;
using test::joint;
using test::near;

TEST(Inference, EqualsEnumerationOnRandomNetworks) {
  int impossible = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const Network network = test::random_network(dice, dice.between(1, 10), 0);
    Query query{
        .evidence = test::random_evidence(dice, network, 1), .targets = all_nodes(network), .mpe = true};
    if (seed % 3 == 0) query.targets = {query.targets[dice.between(0, query.targets.size() - 1)]};
    std::vector<std::vector<double>> expected;
    std::vector<std::size_t> extents;
    for (const Node& node : network.nodes) expected.emplace_back(extents.emplace_back(node.states.size()));
    double total = 0;
    double best = 0;
    std::vector<std::size_t> states(extents.size());
    do {
      const double probability = joint(network, query.evidence, states);
      total += probability;
      best = std::max(best, probability);
      for (std::size_t n = 0; n < states.size(); ++n) expected[n][states[n]] += probability;
    } while (next_combination(states, extents));
    if (total == 0) {
      ++impossible;
      EXPECT_THROW((void)infer(network, query, {}), ImpossibleEvidence);
      continue;
    }
    const Posterior result = infer(network, query, {});
    EXPECT_NEAR(result.log_evidence, std::log(total), 1e-12);
    for (std::size_t i = 0; i < query.targets.size(); ++i) {
      for (double& probability : expected[query.targets[i]]) probability /= total;
      EXPECT_TRUE(near(result.marginals[i], expected[query.targets[i]], 1e-13));
    }
    for (std::size_t n = 0; n < states.size(); ++n) states[n] = result.mpe->states[n][0];
    EXPECT_NEAR(result.mpe->log_probability, std::log(best), 1e-12);
    EXPECT_NEAR(joint(network, query.evidence, states) / best, 1, 1e-12);
  }
  EXPECT_GT(impossible, 10);
}

std::optional<Posterior> if_possible(const Network& network, const Query& query,
                                     const Settings& settings = {}) {
  try {
    return infer(network, query, settings);
  } catch (const ImpossibleEvidence&) {
    return {};
  }
}

Query flattened(const Unrolled& unrolled, const Query& query, std::size_t last_slice) {
  Query flat{.targets = all_nodes(unrolled.network), .mpe = query.mpe};
  for (const Observation& o : query.evidence) {
    if (o.slice <= last_slice) flat.evidence.push_back({unrolled.ids[o.slice][o.node], 0, o.likelihood});
  }
  return flat;
}

TEST(TimeSlices, EqualTheUnrolledNetwork) {
  for (unsigned seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const Network network = test::random_network(dice, dice.between(1, 5), dice.between(1, 3));
    Query query{
        .targets = all_nodes(network), .slices = dice.between(1, 7), .filter = seed % 2 == 0, .mpe = true};
    query.evidence = test::random_evidence(dice, network, query.slices);
    const Unrolled unrolled = unroll(network, query.slices);
    const Query flat = flattened(unrolled, query, query.slices);
    const auto expected = if_possible(unrolled.network, flat);
    const auto result = if_possible(network, query);
    ASSERT_EQ(result.has_value(), expected.has_value());
    if (!result) continue;
    EXPECT_NEAR(result->log_evidence, expected->log_evidence, 1e-12);
    std::vector<std::size_t> sequence(unrolled.network.nodes.size());
    for (std::size_t t = 0; t < query.slices; ++t) {
      const Posterior known =
          query.filter ? infer(unrolled.network, flattened(unrolled, query, t), {}) : *expected;
      for (NodeId n = 0; n < network.nodes.size(); ++n) {
        const auto start = result->marginals[n].begin() + t * network.nodes[n].states.size();
        EXPECT_TRUE(near({start, start + network.nodes[n].states.size()}, known.marginals[unrolled.ids[t][n]],
                         1e-12));
        sequence[unrolled.ids[t][n]] = result->mpe->states[n][t];
      }
    }
    EXPECT_NEAR(result->mpe->log_probability, expected->mpe->log_probability, 1e-11);
    EXPECT_NEAR(std::log(joint(unrolled.network, flat.evidence, sequence)), expected->mpe->log_probability,
                1e-11);
  }
}

TEST(Sampling, IntervalsCoverTheExactValues) {
  double covered = 0;
  double intervals = 0;
  for (unsigned seed = 0; seed < 150; ++seed) {
    Dice dice(seed);
    const Network network = test::random_network(dice, 5, 2);
    const Query query{.evidence = test::random_evidence(dice, network, 4),
                      .targets = all_nodes(network),
                      .slices = 4,
                      .filter = seed % 2 == 0};
    const auto exact = if_possible(network, query);
    if (!exact || exact->log_evidence < -3) continue;
    const Settings settings{.method = Method::kSample, .samples = 4000, .seed = seed};
    const Posterior sampled = infer(network, query, settings);
    with_threads(1, [&] { EXPECT_EQ(infer(network, query, settings).marginals, sampled.marginals); });
    EXPECT_NEAR(sampled.log_evidence, exact->log_evidence, 5 * sampled.sampling->log_evidence_error + 1e-9);
    for (NodeId n = 0; n < 5; ++n) {
      for (std::size_t i = 0; i < exact->marginals[n].size(); ++i) {
        if (exact->marginals[n][i] < 0.05 || exact->marginals[n][i] > 0.95) continue;
        intervals += 1;
        covered +=
            std::abs(sampled.marginals[n][i] - exact->marginals[n][i]) < 1.96 * sampled.sampling->errors[n][i]
                ? 1
                : 0;
      }
    }
  }
  EXPECT_GT(intervals, 1000);
  EXPECT_NEAR(covered / intervals, 0.95, 0.025);
}

/// The network with one entry raised by `step`, and the rest of its row giving way in proportion.
Network nudged(Network network, const Sensitivity::Entry& entry, double step) {
  Node& node = network.nodes[entry.node];
  auto& rule = node.conditionals[entry.conditional].rule;
  if (auto* noisy = std::get_if<NoisyOr>(&rule)) {
    (entry.index < noisy->links.size() ? noisy->links[entry.index] : noisy->leak) += step;
    return network;
  }
  std::vector<double> entries = *std::get<ProbabilityTable>(rule).entries;
  const std::size_t row = entry.index - entry.index % node.states.size();
  for (std::size_t i = row; i < row + node.states.size(); ++i) {
    entries[i] += i == entry.index ? step
                                   : -step * (entry.value < 1 ? entries[i] / (1 - entry.value)
                                                              : 1.0 / (node.states.size() - 1));
  }
  rule = ProbabilityTable{share(entries)};
  return network;
}

TEST(Sensitivity, EqualsFiniteDifferences) {
  int checked = 0;
  for (unsigned seed = 0; seed < 40; ++seed) {
    Dice dice(seed);
    const Network network = test::random_network(dice, 4, 1);
    const Query query{.evidence = test::random_evidence(dice, network, 3), .targets = {3}, .slices = 3};
    if (!if_possible(network, query)) continue;
    const Sensitivity result = sensitivity(network, query, 3, 2, 1, {});
    for (const Sensitivity::Entry& entry : result.entries) {
      const double step = entry.value > 0.5 ? -1e-8 : 1e-8;
      const double moved =
          infer(nudged(network, entry, step), query, {}).marginals[0][2 * network.nodes[3].states.size() + 1];
      EXPECT_NEAR(entry.derivative, (moved - result.probability) / step,
                  1e-5 * (1 + std::abs(entry.derivative)))
          << seed;
      checked += entry.derivative != 0 ? 1 : 0;
    }
  }
  EXPECT_GT(checked, 200);
}

}  // namespace
}  // namespace natech::engine
