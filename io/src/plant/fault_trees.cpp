#include "natech/base/text.hpp"
#include "natech/models/network/true_state.hpp"
#include "network/nodes.hpp"
#include "plant/sections.hpp"

namespace natech::io {
namespace {

/// A node whose true state means failure.
engine::NodeId read_event(Reading& reading, const engine::Network& network, const Value& name) {
  const auto node = static_cast<engine::NodeId>(node_names(network)(name));
  const std::vector<std::string>& states = network.nodes[node].states;
  const bool reversed =
      !network.nodes[node].true_state_declared && (lower(states[0]) == "yes" || lower(states[0]) == "true");
  if (states.size() != 2 || reversed) {
    fail(name.position,
         "'{}' has the states {}, and an event has two, of which the second is failure; reorder them, or "
         "name the failure as the node's 'true_state'",
         name.text, enumerate(states));
  }
  models::warn_if_truth_in_doubt(reading, network.nodes[node], name.position, "a barrier's failure");
  return node;
}

}  // namespace

spec::FaultTree read_fault_tree(PlantDraft& draft, const Value& entry) {
  const Fields fields(draft.reading, entry, kFaultTree);
  const Value& file = fields.at(kFaultTree.fault_tree);
  const std::shared_ptr<const models::Variant> model = read_linked_network(draft, file);
  if (model->physics || !model->network.normalised || !model->query.evidence.empty()) {
    fail(file.position,
         "a barrier's fault tree has probabilities and gates, and no limit states, factors or evidence; "
         "remove those");
  }
  if (!model->uncertain_constants().empty()) {
    draft.reading.warn(
        file.position,
        "this fault tree's uncertain constants are at their means, and not drawn; make the barrier's "
        "'pfd' a distribution instead");
  }
  return {model, read_event(draft.reading, model->network, fields.at(kFaultTree.top)),
          model->query.interventions, entry.position};
}

spec::FaultTree with_failed_events(Reading& reading, spec::FaultTree tree, const Value& failed) {
  const engine::Network& network = tree.model->network;
  const std::vector<bool> below = with_ancestors(intervene(network, tree.forced), {tree.top});
  for (const Value& name : kDegraded.failed.items(failed)) {
    const engine::NodeId event = read_event(reading, network, name);
    if (!below[event]) {
      fail(name.position, "'{}' does not lead to '{}', so its failure would change nothing; check both names",
           name.text, network.nodes[tree.top].name);
    }
    std::erase_if(tree.forced, [&](const engine::Intervention& old) { return old.node == event; });
    tree.forced.push_back({event, network.nodes[event].true_state});
  }
  return tree;
}

}  // namespace natech::io
