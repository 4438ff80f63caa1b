#include <algorithm>

#include "natech/base/text.hpp"
#include "natech/io/exchange.hpp"
#include "natech/io/network_file.hpp"
#include "natech/models/fragility/shared_causes.hpp"
#include "natech/models/network/true_state.hpp"
#include "natech/models/spec/network.hpp"
#include "network/nodes.hpp"
#include "network/scalars.hpp"
#include "plant/sections.hpp"

namespace natech::io {
namespace {

std::vector<std::string> settable_names(const models::Variant& model) {
  std::vector<std::string> names;
  if (!model.spec) return names;
  for (const models::spec::Definition& constant : model.spec->constants) names.push_back(constant.name.text);
  if (!model.physics) return names;
  for (const auto& input : model.physics->inputs) names.push_back(model.network.nodes[input.first].name);
  return names;
}

/// A network names no further file, so files cannot include each other.
models::NetworkStudy read_named_network(Reading& reading, const Value& path) {
  const QueryOptions options{.slices_needed = false};
  if (const auto format = exchange_format(path.text)) {
    const auto source = reading.open(path.text, path.position);
    return study_of(reading, read_exchange(reading, source, *format), {source}, options);
  }
  const Value root = read_yaml(reading, path.text, path.position);
  if (root.find(kPlant.units))
    fail(path.position, "this is a plant, and one plant cannot include another; name a network");
  return read_network(reading, root, options);
}

void warn_of_uncertain_constants(Reading& reading, const models::NetworkFragility& fragility) {
  if (!fragility.model->spec) return;
  for (const auto& [name, amount] : fragility.model->spec->constants) {
    if (!std::holds_alternative<spec::Number>(amount.value) || fragility.set.contains(name.text)) continue;
    reading.warn(
        name.position,
        fmt::format(
            "a plant does not draw the constants of a network, so '{}' is taken at its mean; give the "
            "distribution to one of the unit's 'properties', and 'set' the constant to that",
            name.text));
  }
}

}  // namespace

std::shared_ptr<const models::Variant> read_linked_network(PlantDraft& draft, const Value& path) {
  const auto [entry, added] = draft.networks.try_emplace(path.position.source->folder / read_name(path));
  if (!added && !entry->second) fail(path.position, "this network has errors; correct those first");
  if (!added) return entry->second;
  models::NetworkStudy study = read_named_network(draft.reading, path);
  if (study.base.network.dynamic())
    fail(path.position,
         "this network is dynamic, and the hazard strikes once; use one without lagged parents");
  if (study.base.physics && !study.base.query.evidence.empty())
    fail(path.position,
         "this network is sampled for each unit, which cannot honour its 'evidence'; remove that, and use "
         "'set'");
  return entry->second = std::make_shared<models::Variant>(std::move(study.base));
}

models::NetworkFragility read_network_fragility(PlantDraft& draft, const Value& entry) {
  const Fields fields(draft.reading, entry, kNetworkFragility);
  models::NetworkFragility fragility{read_linked_network(draft, fields.at(kNetworkFragility.network))};
  const engine::Network& network = fragility.model->network;
  const Value& target = fields.at(kNetworkFragility.target);
  fragility.target = static_cast<engine::NodeId>(node_names(network)(target));
  if (network.nodes[fragility.target].states.size() != 2)
    fail(target.position,
         "the target has two states, of which the true one is damage; put such a node after '{}'",
         target.text);
  models::warn_if_truth_in_doubt(draft.reading, network.nodes[fragility.target], target.position, "damage");
  const Names settable("constant or continuous node", settable_names(*fragility.model));
  fields.visit(kNetworkFragility.set, [&](const Value& section) {
    read_entries(draft.reading, section, [&](const Value& name, const Value& value) {
      fragility.set[settable.all()[settable(name)]] = read_expression(value);
    });
  });
  fields.visit(kNetworkFragility.shared,
               [&](const Value& list) { read_shared_causes(draft, list, fragility); });
  fragility.own_chance = has_own_chance(fragility);
  warn_of_uncertain_constants(draft.reading, fragility);
  return fragility;
}

}  // namespace natech::io
