#include "loaded_plant.hpp"

#include <gtest/gtest.h>

#include "natech/io/document.hpp"

namespace natech::study {
namespace {

constexpr const char* kFarm = R"(
hazard: {type: flood, frequency: 0.01}
units: {A: {at: [0, 0], substance: gasoline, volume: 100, damage: {distribution: {uniform: [0, 0.2]}}, event_tree: leak}}
event_trees: {leak: {outcomes: [{name: fire, effect: {pool_fire: {area: 300}}}]}}
risk: {population: {grid: people.csv}}
)";

/// Loads one file under various settings, and counts how often its table of people is opened.
class LoadedPlantTest : public testing::Test {
 protected:
  LoadedPlantTest() {
    io::Reading reading;
    const auto files = std::make_shared<SuppliedFiles>(SuppliedFiles{{"people.csv", "x,y,people\n20,0,5\n"}});
    document_ = parse_yaml(reading, std::make_shared<Source>(Source{"farm", kFarm, "", files}));
  }

  LoadedPlant load(const std::string& setting = "") {
    Job job;
    job.reading.on_open = [this](const std::filesystem::path&) { ++readings; };
    io::Value changed = document_;
    if (!setting.empty()) apply_setting(job.reading, changed, setting);
    return loader_.load(job, std::make_shared<const io::Value>(std::move(changed)), "farm", false);
  }

  static models::SharedFootprint footprint(const models::Plant& plant) {
    return plant.risk->sources[0].footprints[0][0];
  }

  int readings = 0;

 private:
  io::Value document_;
  PlantLoader loader_;
};

TEST_F(LoadedPlantTest, ANewNumberIsAParameterAndANewKeyIsRead) {
  (void)load();
  EXPECT_EQ(load("hazard.frequency=0.02").compiled.at_means().hazard.frequency, 0.02);
  EXPECT_EQ(readings, 1);
  const models::Plant plant = load("units.A.fill=0.5").compiled.at_means();
  EXPECT_EQ(plant.units[0].fill, 0.5);
  EXPECT_EQ(plant.hazard.frequency, 0.01);
  EXPECT_EQ(readings, 2);
}

TEST_F(LoadedPlantTest, DrawsReadNothingAndShareTheFootprintsThatTheyDoNotChange) {
  const LoadedPlant loaded = load();
  const models::PlantDraws draws = loaded.uncertain({})->draws;
  EXPECT_NE(draws.plant(0).units[0].damage, draws.plant(1).units[0].damage);
  EXPECT_EQ(footprint(draws.plant(0)), footprint(loaded.compiled.at_means()));
  EXPECT_EQ(readings, 1);
}

TEST_F(LoadedPlantTest, AFootprintIsBuiltAgainOnlyIfItsInputsChange) {
  const models::SharedFootprint first = footprint(load().compiled.at_means());
  EXPECT_EQ(footprint(load("hazard.frequency=0.02").compiled.at_means()), first);
  EXPECT_GT(
      footprint(load("event_trees.leak.outcomes[0].effect.pool_fire.area=900").compiled.at_means())->reach,
      first->reach);
}

}  // namespace
}  // namespace natech::study
