// This program holds all of io and report, and of the layers below only the values. It fails to link as soon
// as a reader or a writer calls a solver. The results that it writes are made up, since it cannot compute
// any.

#include <gtest/gtest.h>

#include <algorithm>

#include "natech/io/case_file.hpp"
#include "natech/io/case_writer.hpp"
#include "natech/io/exchange.hpp"
#include "natech/io/network_file.hpp"
#include "natech/io/plant_file.hpp"
#include "natech/io/schema.hpp"
#include "natech/models/spec/plant.hpp"
#include "natech/report/report.hpp"

namespace natech {
namespace {

using engine::kPlainOptionNames;

const std::filesystem::path kRoot = NATECH_SOURCE_DIR;

bool contains(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

std::shared_ptr<const Source> source_of(const std::string& text) {
  return std::make_shared<Source>(Source{"text", text});
}

models::NetworkStudy example_network(const std::string& name) {
  io::Reading reading;
  return read_network(reading, read_yaml(reading, kRoot / "examples" / name), {});
}

std::string content_of(const std::vector<io::OutputFile>& files, const std::string& name) {
  const auto found = std::ranges::find(files, name, &io::OutputFile::name);
  return found == files.end() ? "" : found->content;
}

models::Plant one_tank() {
  models::Plant plant{.name = "One tank", .units = {{.name = "T1"}}};
  plant.configurations = {plant.without_barriers()};
  return plant;
}

TEST(WithoutSolvers, EveryExampleIsRead) {
  std::size_t plants = 0;
  std::size_t networks = 0;
  for (const auto& file : std::filesystem::directory_iterator(kRoot / "examples")) {
    if (file.path().extension() != ".yaml") continue;
    io::Reading reading;
    const io::Value root = read_yaml(reading, file.path());
    if (root.find("units")) {
      EXPECT_FALSE(read_plant(reading, root).spec->units.empty()) << file.path();
      ++plants;
    } else {
      const models::NetworkStudy study = read_network(reading, root, {});
      if (study.base.physics) continue;  // it has no tables to write until a solver samples them
      const io::Value written = parse_yaml(reading, source_of(io::write_network(study)));
      std::vector<std::string> names(study.base.network.nodes.size());
      std::ranges::transform(study.base.network.nodes, names.begin(), &engine::Node::name);
      EXPECT_EQ(written.find("nodes")->key_names(), names) << file.path();
      ++networks;
    }
  }
  EXPECT_GT(plants, 0U);
  EXPECT_GT(networks, 0U);
  EXPECT_PRED2(contains, io::json_schema("plant"), "\"units\"");
}

TEST(WithoutSolvers, OtherFormatsAreWrittenAndRead) {
  using enum io::ExchangeFormat;
  const engine::Network network = example_network("water-curtain.yaml").base.network;
  io::Reading reading;
  for (const io::ExchangeFormat format : {kBif, kXdsl, kNet, kXmlBif, kUai}) {
    const std::string text = write_exchange(reading, network, format);
    EXPECT_EQ(read_exchange(reading, source_of(text), format).nodes.size(), network.nodes.size());
  }
  EXPECT_PRED2(contains, write_exchange(reading, network, kDot), "digraph");
  EXPECT_FALSE(read_open_psa(reading, reading.open(kRoot / "fuzz/seeds/deluge.open-psa")).nodes.empty());
}

TEST(WithoutSolvers, CasesAreWrittenAndRead) {
  const models::Variant variant = example_network("water-curtain.yaml").base;
  const io::CaseWriter writer(variant.network, variant.query);
  std::string text = writer.header();
  const std::size_t nodes = variant.network.nodes.size();
  writer.append_rows({.size = 2, .nodes = nodes, .states = std::vector<std::uint32_t>(2 * nodes, 1)}, text);
  io::Reading reading;
  EXPECT_EQ(read_cases(reading, source_of(text), variant.network).size(), 2U);
}

TEST(WithoutSolvers, ANetworksResultIsWritten) {
  const models::NetworkStudy study = example_network("water-curtain.yaml");
  models::NetworkAssessment result;
  result.posterior.marginals.assign(study.base.query.targets.size(), {0.375, 0.625});
  EXPECT_PRED2(contains, io::network_json(study, result, {}).text(), "0.625");
  EXPECT_PRED2(contains, report::network_summary(study, result, kPlainOptionNames), "0.625");
  EXPECT_PRED2(contains,
               content_of(report::network_report(study, result, {}, kPlainOptionNames), "network.svg"),
               "0.625");
}

TEST(WithoutSolvers, APlantsResultIsWrittenAsItIs) {
  models::PlantResult result{.plant = one_tank()};
  result.plant.risk = {.grid = models::Grid{.cell = 10, .columns = 2, .rows = 1}};
  result.assessment.damage = {.units = {{.chance = {0.375, 0.625}}}, .count = {0.625, 0.375}};
  result.assessment.risks = {{}};
  // No map has such contours, so a writer that traced its own would not show them.
  const models::Contour contour{.level = 1e-4, .lines = {{{1.25, 2.5}, {3.75, 5}}}};
  result.assessment.maps = {.values = {{2e-4, 0}},
                            .contours = {std::vector(models::RiskMaps::kMainLevels, contour)}};
  result.uncertainty = {.at_means = result.assessment};
  for (const auto& [path, figures] : io::list_figures(result.plant, result.assessment).entries)
    result.uncertainty->percentiles[path].assign(figures, {.p5 = 0.125, .p50 = 0.25, .p95 = 0.875});

  const std::string lines = "[[[1.25,2.5],[3.75,5.0]]]";
  const std::string json = io::plant_json(result, {}).text();
  EXPECT_PRED2(contains, json, "0.875");
  EXPECT_PRED2(contains, json, "[0.0002,0.0]");
  EXPECT_PRED2(contains, json, lines);
  EXPECT_PRED2(contains, report::plant_summary(result, kPlainOptionNames), "0.875");
  EXPECT_PRED2(contains, content_of(report::plant_report(result, {}), "risk-map-1.geojson"), lines);
}

TEST(WithoutSolvers, AnOptimumIsWritten) {
  const models::Plant plant = one_tank();
  const models::PlacementGoal goal{.budget = 1000};
  const models::Optimum optimum{.front = {{.configuration = plant.without_barriers(), .area = {0.375}}}};
  const io::OptimumOutput output{plant, goal, optimum};
  EXPECT_PRED2(contains, output.json({}).text(), "0.375");
  EXPECT_PRED2(contains, report::optimum_summary(output, kPlainOptionNames), "0.375");
  EXPECT_PRED2(contains, content_of(report::optimum_report(output, {}), "front.csv"), "0.375");
}

}  // namespace
}  // namespace natech
