// A libFuzzer target for each parser, chosen by the variable FUZZ_TARGET. Any bytes must give a model or an
// InputError, and a network that was read must survive being written and read again.

#include <cstdint>
#include <cstdlib>

#include "formulas.hpp"
#include "natech/base/text.hpp"
#include "natech/io/case_file.hpp"
#include "natech/io/exchange.hpp"
#include "natech/io/network_file.hpp"
#include "natech/io/plant_file.hpp"
#include "natech/models/compile/compiled_plant.hpp"

namespace natech::io {
namespace {

constexpr const char* kNetwork = R"(
nodes:
  depth: {bins: [0.5, 1], probabilities: [0.2, 0.3, 0.5], static: true}
  Leak: {parents: [Leak(t-1), depth], initial: {probability: 0.1}, table: [{p: 0.2}]}
)";
constexpr const char* kPlant = R"(
hazard: {type: earthquake, pga: 0.4, frequency: 1e-3}
defaults: {type: atmospheric, volume: 5000, value: 1, at: [0, 0]}
units: {T1: {damage: 0.5, event_tree: t}, T2: {}, T3: {}}
event_trees: {t: {outcomes: [{name: fire, effect: {lethality: [[0, 1], [50, 0]]}}]}}
resilience: {horizon: 30, step: 10}
)";

/// Sees the bytes as the file `input`, and no file of the disk.
struct Sandbox {
  explicit Sandbox(const std::string& bytes) {
    reading.supplied = std::make_shared<SuppliedFiles>(SuppliedFiles{{"input", bytes}});
    reading.on_open = [](const std::filesystem::path& path) {
      if (path.string() != "input") fail({}, "no such file");
    };
  }
  Value yaml(const std::string& text) {
    return parse_yaml(reading, std::make_shared<Source>(Source{"model", text, "", reading.supplied}));
  }
  void plant_with(std::initializer_list<std::string> settings) {
    Value root = yaml(kPlant);
    for (const std::string& setting : settings) apply_setting(reading, root, setting);
    (void)plant(root);
  }
  models::Plant plant(const Value& root) {
    return models::CompiledPlant(read_plant(reading, root).spec, reading, {}).at_means();
  }

  Reading reading;
};

constexpr double kSmallTables = 1e4;

/// A run is too short for the tables that a few lines can declare.
bool is_small(const engine::Network& network) {
  for (const engine::Node& node : network.nodes) {
    for (const engine::Conditional& conditional : node.conditionals) {
      double entries = static_cast<double>(node.states.size());
      for (const engine::Parent& parent : conditional.parents)
        entries *= static_cast<double>(network.nodes[parent.node].states.size());
      if (entries > kSmallTables) return false;
    }
  }
  return true;
}

template <class Read>
void require_same_nodes(const engine::Network& network, const std::string& written, const Read& read) {
  try {
    if (read(Sandbox(written).reading).nodes.size() >= network.nodes.size()) return;
    fmt::print(stderr, "nodes were lost in:\n{}", written);
  } catch (const InputError& error) {
    fmt::print(stderr, "{}\nin what was written:\n{}", error.what(), written);
  }
  std::abort();
}

void network(Sandbox& box) {
  const QueryOptions options{.slices_needed = false};
  const models::NetworkStudy study = read_network(box.reading, read_yaml(box.reading, "input"), options);
  if (study.base.physics || !is_small(study.base.network)) return;
  require_same_nodes(study.base.network, write_network(study), [&](Reading again) {
    return read_network(again, read_yaml(again, "input"), options).base.network;
  });
}

template <ExchangeFormat kFormat>
void exchange(Sandbox& box) {
  const engine::Network network = read_exchange(box.reading, box.reading.open("input"), kFormat);
  if (!is_small(network)) return;
  require_same_nodes(network, write_exchange(box.reading, network, kFormat),
                     [](Reading again) { return read_exchange(again, again.open("input"), kFormat); });
}

/// The same bytes, as each kind of table.
void tables(Sandbox& box) {
  Reading& reading = box.reading;
  const auto source = reading.open("input");
  static const engine::Network network =
      read_network(reading, box.yaml(kNetwork), {.slices = 2}).base.network;
  reading.attempt([&] { (void)read_cases(reading, source, network); });
  reading.attempt([&] { (void)read_quantiles(source, {Value::Kind::kText, "depth"}, 3); });
  for (const char* setting :
       {"units=input", "radiation=input", "risk={population: {grid: input}}",
        "hazard={type: earthquake, of: pga, curve: input}",
        "hazard={type: earthquake, of: pga, sources: {table: input, ln: M - R, scatter: 0.5}}"})
    reading.attempt([&] { Sandbox(source->text).plant_with({setting}); });
}

/// The same bytes, as each kind of text that an option or a formula holds.
void options(Sandbox& box) {
  Reading& reading = box.reading;
  const std::string& text = reading.supplied->at("input");
  static const Value root = box.yaml(kNetwork);
  static const models::Variant variant = read_network(reading, root, {.slices = 2}).base;
  static const models::Plant plant = box.plant(box.yaml(kPlant));
  const auto attempt = [&](const auto& read) {
    try {
      Reading own;
      read(own);
    } catch (const InputError&) {  // a clear refusal is a right answer
    }
  };
  attempt([&](Reading&) { Sandbox("").plant_with({text}); });
  attempt([&](Reading& own) { (void)read_network(own, root, {.evidence = {text}, .slices = 3}); });
  attempt([&](Reading& own) {
    (void)read_network(own, root, {.interventions = {text}, .targets = {text}, .slices = 3});
  });
  attempt([&](Reading&) { (void)read_state_reference(variant, "--sensitivity", text); });
  attempt([&](Reading&) { (void)read_uai_evidence(reading.open("input"), variant.network); });
  attempt([&](Reading&) { (void)formula::evaluate({text, {}}, {{"x", 2}, {"depth", 0.5}}); });
  attempt([&](Reading&) {
    models::Plant copy = plant;
    add_evidence(copy, "-e", text);
  });
}

const std::map<std::string, void (*)(Sandbox&)>& targets() {
  static const std::map<std::string, void (*)(Sandbox&)> all{
      {"plant", [](Sandbox& box) { (void)box.plant(read_yaml(box.reading, "input")); }},
      {"network", network},
      {"csv", tables},
      {"options", options},
      {"formula", [](Sandbox& box) { formula::require_round_trip(box.reading.supplied->at("input")); }},
      {"bif", exchange<ExchangeFormat::kBif>},
      {"net", exchange<ExchangeFormat::kNet>},
      {"uai", exchange<ExchangeFormat::kUai>},
      {"xdsl", exchange<ExchangeFormat::kXdsl>},
      {"xmlbif", exchange<ExchangeFormat::kXmlBif>},
      {"open-psa", [](Sandbox& box) { (void)read_open_psa(box.reading, box.reading.open("input")); }},
      {"nrml", [](Sandbox& box) { box.plant_with({"units.T2.fragility={nrml: input}"}); }}};
  return all;
}

}  // namespace
}  // namespace natech::io

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const name = std::getenv("FUZZ_TARGET");
  static const auto target = natech::io::targets().at(name ? name : "plant");
  natech::io::Sandbox box(std::string(data, data + size));
  try {
    target(box);
  } catch (const natech::InputError&) {  // a clear refusal is a right answer
  }
  return 0;
}
