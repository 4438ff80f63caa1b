#include <gtest/gtest.h>

#include <cmath>
#include <fstream>
#include <future>
#include <natech/natech.hpp>
#include <nlohmann/json.hpp>

namespace {

using natech::Figure;
using natech::Method;
using natech::Model;
using natech::Network;
using natech::Query;

std::string example(const std::string& name) {
  return std::string(NATECH_EXAMPLES "/") + name + ".yaml";
}

nlohmann::json command_json(const std::vector<std::string>& words) {
  return nlohmann::json::parse(natech::call(words));
}

/// The child comes first, and its parents differ in their numbers of states, so a wrong order would show.
Network leaking_tank() {
  Network network("tank");
  network.add("Leak", {"no", "yes"}, {"Flood", "Fill"},
              {{1, 0}, {0.99, 0.01}, {0.98, 0.02}, {0.3, 0.7}, {0.6, 0.4}, {0.9, 0.1}});
  network.add("Flood", {"no", "yes"}, {}, {{0.9, 0.1}});
  network.add("Fill", {"low", "half", "full"}, {}, {{0.2, 0.3, 0.5}});
  return network;
}

constexpr double kLeakIfDry = 0.3 * 0.01 + 0.5 * 0.02;
constexpr double kLeakIfFlooded = 0.2 * 0.7 + 0.3 * 0.4 + 0.5 * 0.1;
constexpr double kLeak = 0.9 * kLeakIfDry + 0.1 * kLeakIfFlooded;

template <class Work>
void expect_refusal(const Work& work, const std::string& part) {
  try {
    (void)work();
    ADD_FAILURE() << "nothing was refused, where this was expected: " << part;
  } catch (const natech::BadInput& error) {
    EXPECT_NE(std::string(error.what()).find(part), std::string::npos) << error.what();
  }
}

void expect_figure(const Figure& figure, double value, double error, Method method) {
  EXPECT_EQ(figure.value, value);
  EXPECT_EQ(figure.standard_error, error);
  EXPECT_EQ(figure.method, method);
}

TEST(Library, ANetworkInCodeFollowsBayes) {
  const Model model(leaking_tank());
  const natech::Posterior leaking = model.infer(Query().observe("Leak", "yes").target("Flood"));
  EXPECT_NEAR(leaking.probability("Flood", "yes").value, 0.1 * kLeakIfFlooded / kLeak, 1e-14);
  EXPECT_EQ(leaking.probability("Flood", "yes").method, Method::kExact);
  EXPECT_NEAR(leaking.log_evidence().value, std::log(kLeak), 1e-14);
  EXPECT_EQ(leaking.nodes(), std::vector<std::string>{"Flood"});
  EXPECT_EQ(leaking.states("Flood"), (std::vector<std::string>{"no", "yes"}));
  EXPECT_TRUE(leaking.warnings().empty());

  EXPECT_NEAR(model.infer(Query().force("Leak", "yes")).probability("Flood", "yes").value, 0.1, 1e-14);
  EXPECT_NEAR(model.infer(Query().observe_likelihood("Flood", {0.1, 0.9})).probability("Flood", "yes").value,
              0.5, 1e-14);
  EXPECT_NEAR(model.infer().probability("Leak", "yes").value, kLeak, 1e-14);
  EXPECT_NEAR(leaking.probability("Flood", "yes").value, 0.1 * kLeakIfFlooded / kLeak, 1e-14);
}

TEST(Library, ASampledFigureHasItsError) {
  const Model model(leaking_tank());
  const Query query = Query().method(Method::kSampled).samples(20'000).seed(3);
  const Figure leak = model.infer(query).probability("Leak", "yes");
  EXPECT_EQ(leak.method, Method::kSampled);
  EXPECT_GT(leak.standard_error, 0);
  EXPECT_NEAR(leak.value, kLeak, 4 * leak.standard_error);
  EXPECT_EQ(model.infer(Query(query).threads(1)).probability("Leak", "yes").value, leak.value);
  EXPECT_NE(model.infer(Query(query).seed(4)).probability("Leak", "yes").value, leak.value);
}

TEST(Library, CodeGetsTheChecksOfAFile) {
  const auto with = [](const std::vector<std::string>& states, const std::vector<std::string>& parents,
                       const std::vector<std::vector<double>>& rows, const std::string& name = "X") {
    return [=] { return Model(leaking_tank().add(name, states, parents, rows)); };
  };
  expect_refusal(with({"a", "b"}, {}, {{0.5, 0.4}}), "tank, node 'X': ");
  expect_refusal(with({"a", "b"}, {}, {{0.5, 0.4}}), "0.9");
  expect_refusal(with({"a", "b"}, {}, {{NAN, 1}}), "finite");
  expect_refusal(with({"a", "b"}, {}, {{-0.5, 1.5}}), "-0.5");
  expect_refusal(with({"a", "b"}, {}, {{1}}), "2");
  expect_refusal(with({"a", "a"}, {}, {{0.5, 0.5}}), "listed twice");
  expect_refusal(with({}, {}, {{}}), "no states");
  expect_refusal(with({"a"}, {"Flod"}, {{1}, {1}}), "did you mean 'Flood'");
  expect_refusal(with({"a"}, {"Flood"}, {{1}}), "1 row, and needs 2");
  expect_refusal(with({"a"}, {"Flood", "Flood"}, {{1}, {1}, {1}, {1}}), "twice");
  expect_refusal(with({"a"}, {"X"}, {{1}}), "X");
  expect_refusal(with({"a"}, {}, {{1}}, "Flood"), "added twice");
  expect_refusal([] { return Model(Network()); }, "no nodes");
}

TEST(Library, BadQuestionsAreRefusedAndLeaveTheModelWhole) {
  const Model model(leaking_tank());
  expect_refusal([&] { return model.infer(Query().observe("Leek", "yes")); }, "did you mean 'Leak'");
  expect_refusal([&] { return model.infer(Query().force("Leak", "ye")); }, "did you mean 'yes'");
  expect_refusal(
      [&] {
        return model.infer(Query().observe("Leak", "yes").observe("Flood", "no").observe("Fill", "low"));
      },
      "impossible evidence");
  expect_refusal([&] { return model.infer(Query().target("Flood")).probability("Leak", "yes"); },
                 "no target 'Leak'");
  expect_refusal([&] { return model.infer().probability("Leak", "maybe"); }, "no state 'maybe'");
  expect_refusal([&] { return model.infer(Query().configuration("dry")); }, "unknown configuration");
  expect_refusal([&] { return model.run(); }, "use Model::infer");
  expect_refusal([] { return Query().samples(0); }, "from 1 to");
  expect_refusal([] { return Model::load("absent.yaml"); }, "cannot read absent.yaml");
  EXPECT_NEAR(model.infer().probability("Leak", "yes").value, kLeak, 1e-14);
}

TEST(Library, ADynamicNetworkGivesTheCommandsFigures) {
  const natech::Posterior posterior =
      Model::load(example("pump-wear"))
          .infer(Query().slices(7).observe("Vibration", "yes").set("nodes.PowerCut.probability", 0.1));
  const nlohmann::json expected = command_json({"infer", example("pump-wear"), "--slices=7", "-e",
                                                "Vibration=yes", "--set", "nodes.PowerCut.probability=0.1"});
  const std::vector<Figure> dry = posterior.probabilities("NoWater", "yes");
  ASSERT_EQ(dry.size(), 7);
  for (std::size_t t = 0; t < dry.size(); ++t)
    EXPECT_NEAR(dry[t].value, expected["marginals"]["NoWater"]["yes"][t].get<double>(), 1e-13);
  EXPECT_NEAR(posterior.probability("Batch", "poor").value,
              expected["marginals"]["Batch"]["poor"][0].get<double>(), 1e-13);
  ASSERT_EQ(posterior.warnings().size(), 1);
  EXPECT_NE(posterior.warnings()[0].find("holds in every slice"), std::string::npos);
  expect_refusal([&] { return posterior.probability("NoWater", "yes"); }, "changes with time");
}

TEST(Library, ExpectedValuesFollowAForcedDistribution) {
  const std::string path = testing::TempDir() + "library-expected.yaml";
  std::ofstream(path) << "time: {unit: h, step: 1, horizon: 2}\n"
                         "groups: {pump: {members: [A, B], nodes: {Failed: {probability: 0.1}}}}\n"
                         "expected: {twice: A.Failed(t-1) and A.Failed, down: sum(Failed over pump)}\n";
  const natech::Posterior posterior =
      Model::load(path).infer(Query().force_distribution("pump.Failed(2 h)", {0.4, 0.6}));
  std::remove(path.c_str());
  EXPECT_NEAR(posterior.expected("down").at(1).value, 0.2, 1e-15);
  EXPECT_NEAR(posterior.expected("down").at(2).value, 1.2, 1e-15);
  EXPECT_TRUE(std::isnan(posterior.expected("twice").at(0).value));
  EXPECT_NEAR(posterior.expected("twice").at(2).value, 0.06, 1e-15);
  expect_refusal([&] { return posterior.expected("dwon"); }, "did you mean 'down'");
}

TEST(Library, ANumberFallsIntoItsBin) {
  const natech::Posterior posterior =
      Model::load(example("flood-tank")).infer(Query().observe_value("h", 1.7).samples(1000));
  EXPECT_NEAR(posterior.probability("h", "1.5..2").value, 1, 1e-14);
}

TEST(Library, APlantGivesTheCommandsResilience) {
  const Model farm = Model::load(example("flooded-tank-farm"));
  const natech::PlantResult result =
      farm.run(Query().set("resilience.step", "5 min").method(Method::kSampled).samples(2000));
  const nlohmann::json expected =
      command_json({"run", example("flooded-tank-farm"), "--set", "resilience.step=5 min", "--method=sample",
                    "--samples=2000"})["resilience"];
  EXPECT_EQ(result.times(), expected["time"].get<std::vector<double>>());
  ASSERT_EQ(result.configurations().size(), 4);
  for (const std::string& name : result.configurations()) {
    const nlohmann::json& own = expected["configurations"][name];
    expect_figure(result.resilience_area(name), own["area"], own["area_standard_error"], Method::kSampled);
    expect_figure(result.mean_performance(name), own["mean_performance"],
                  own["mean_performance_standard_error"], Method::kSampled);
    expect_figure(result.performance(name).back(), own["performance"].back(), own["standard_error"].back(),
                  Method::kSampled);
  }
  const natech::PlantResult unchanged = farm.run();
  EXPECT_EQ(unchanged.times().size(), 11);
  EXPECT_EQ(unchanged.resilience_area("both").method, Method::kExact);
  expect_figure(unchanged.damage(unchanged.units().front()), 0.948, 0, Method::kExact);
  expect_refusal([&] { return unchanged.damage("T9"); }, "no unit 'T9'");
  expect_refusal([&] { return unchanged.potential_loss_of_life("both"); }, "add a 'risk' section");
  expect_refusal([&] { return farm.run(Query().set("units.T1.damage", 7)); }, "above 1");
  expect_refusal([&] { return farm.run(Query().configuration("both")); }, "all configurations");
  expect_refusal([&] { return farm.infer(); }, "use Model::run");
}

TEST(Library, APlantGivesTheCommandsRisk) {
  const natech::PlantResult result = Model::load(example("domino-risk")).run(Query().samples(2000));
  const std::string name = result.configurations().back();
  const nlohmann::json expected =
      command_json({"run", example("domino-risk"), "--samples=2000"})["risk"]["configurations"][name];
  ASSERT_EQ(expected["method"], "sampled");
  expect_figure(result.potential_loss_of_life(name), expected["pll"], expected["standard_error"]["pll"],
                Method::kSampled);
  expect_figure(result.individual_risk(name, "road"), expected["individual"]["road"],
                expected["standard_error"]["individual"]["road"], Method::kSampled);
  expect_refusal([&] { return result.individual_risk(name, "raod"); }, "did you mean 'road'");
}

TEST(Library, ThreadsShareAModel) {
  const Model model(leaking_tank());
  const auto worst_error = [&](const char* state, double expected) {
    double worst = 0;
    for (int call = 0; call < 200; ++call) {
      const Figure leak = model.infer(Query().observe("Flood", state)).probability("Leak", "yes");
      worst = std::max(worst, std::abs(leak.value - expected));
    }
    return worst;
  };
  auto dry = std::async(std::launch::async, worst_error, "no", kLeakIfDry);
  EXPECT_LT(worst_error("yes", kLeakIfFlooded), 1e-14);
  EXPECT_LT(dry.get(), 1e-14);
}

}  // namespace
