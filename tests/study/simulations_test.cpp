#include "simulations.hpp"

#include <gtest/gtest.h>

#include "natech/io/network_file.hpp"

namespace natech::study {
namespace {

/// `Level` has three states, so it is no failure mode, and no sample depends on it.
constexpr const char* kTank = R"(
constants: {strength: 0.7}
nodes:
  Old: {probability: 0.3}
  Load: {distribution: {uniform: [0, 1]}, bins: [0.5]}
  Fails: {parents: [Load, Old], when: Load + 0.1 * Old > strength}
  Level: {states: [low, half, full], parents: [Fails], table: [{given: [yes], p: [1, 0, 0]}, {p: [0, 0.5, 0.5]}]}
learn: {samples: 1000}
)";

models::Variant tank_with(const std::string& change) {
  io::Reading reading;
  io::Value root = parse_yaml(reading, std::make_shared<Source>(Source{"tank.yaml", kTank}));
  apply_setting(reading, root, change);
  return read_network(reading, root, {}).base;
}

TEST(Simulations, AreRepeatedOnlyWhereTheirInputsChange) {
  Simulations simulations;
  const auto find = [&](const std::string& change) {
    const models::Variant variant = tank_with(change);
    return simulations.find(variant.network, *variant.physics);
  };
  const auto first = find("name=tank");
  for (const char* change : {"constants.strength=0.8", "nodes.Old.probability=0.4", "nodes.Load.bins=[0.6]",
                             "nodes.Load.distribution.uniform=[0, 2]", "nodes.Fails.when=Load > strength",
                             "learn.seed=2", "learn.samples=999", "learn.prior=uniform"})
    EXPECT_NE(find(change), first) << change;
  for (const char* change : {"name=other", "evidence={Old: yes}", "nodes.Level.table[1].p=[0, 0.1, 0.9]"})
    EXPECT_EQ(find(change), first) << change;
}

}  // namespace
}  // namespace natech::study
