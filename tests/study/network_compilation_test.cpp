#include <gtest/gtest.h>

#include "natech/engine/formula_rule.hpp"
#include "natech/io/network_file.hpp"
#include "natech/models/network/compile.hpp"

namespace natech::models {
namespace {

constexpr const char* kLikeMembers = R"(
time: {unit: h, step: 1, horizon: 1000}
constants: {life: 900, steps: 3}
groups:
  pump:
    members: {A: {p: 0.1}, B: {p: 0.1}, C: {p: 0.2}}
    nodes:
      Start: {probability: p}
      Stop: {probability: p * Start}
      Worn: {probability: 1 - exp(-p * t / life)}
      Count: {states: 0..steps, value: Stop}
configurations: {forced: {do: {A.Start: yes}}}
)";

NetworkStudy read_like_members() {
  io::Reading reading;
  return read_network(reading, parse_yaml(reading, std::make_shared<Source>(Source{"pumps", kLikeMembers})),
                      {});
}

/// The table or the formulas of a node.
const void* storage_of(const Variant& variant, const std::string& name) {
  const auto& rule =
      std::ranges::find(variant.network.nodes, name, &engine::Node::name)->conditionals.front().rule;
  if (const auto* table = std::get_if<engine::ProbabilityTable>(&rule)) return table->entries.get();
  return std::get<engine::Computed>(rule).formulas.get();
}

TEST(NetworkCompilation, MembersWithTheSameNumbersShareTheirRules) {
  const NetworkStudy study = read_like_members();
  for (const std::string node : {".Start", ".Stop", ".Worn"}) {
    EXPECT_EQ(storage_of(study.base, "A" + node), storage_of(study.base, "B" + node)) << node;
    EXPECT_NE(storage_of(study.base, "A" + node), storage_of(study.base, "C" + node)) << node;
    EXPECT_EQ(storage_of(study.base, "C" + node), storage_of(study.configurations[0], "C" + node)) << node;
  }
}

TEST(NetworkCompilation, OnlyWhatChangesWithTimeStaysAFormula) {
  const NetworkStudy study = read_like_members();
  for (const engine::Node& node : study.base.network.nodes) {
    EXPECT_EQ(std::holds_alternative<engine::Computed>(node.conditionals.front().rule),
              node.name.ends_with("Worn"))
        << node.name;
  }
}

TEST(NetworkCompilation, AConstantThatSetsTheStatesCannotVary) {
  const Variant base = read_like_members().base;
  EXPECT_EQ(with_constants(base, {{"life", 5}}).constants.front().second, 5);
  EXPECT_THROW((void)with_constants(base, {{"steps", 4}}), ChangedStructure);
}

}  // namespace
}  // namespace natech::models
