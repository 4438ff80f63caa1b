#include "plant/barrier_tree.hpp"

#include "natech/base/text.hpp"
#include "network/nodes.hpp"
#include "network/true_state.hpp"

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
  warn_if_truth_in_doubt(reading, network.nodes[node], name.position, "a barrier's failure");
  return node;
}

}  // namespace

BarrierTree::BarrierTree(PlantDraft& draft, const Value& entry)
    : reading_(&draft.reading), position_(entry.position), budget_(draft.options.budget) {
  const Fields fields(draft.reading, entry, kFaultTree);
  const Value& file = fields.at(kFaultTree.fault_tree);
  model_ = read_linked_network(draft, file);
  if (model_->physics || !model_->network.normalised || !model_->query.evidence.empty()) {
    fail(file.position,
         "a barrier's fault tree has probabilities and gates, and no limit states, factors or evidence; "
         "remove those");
  }
  top_ = read_event(*reading_, model_->network, fields.at(kFaultTree.top));
}

double BarrierTree::pfd(const Value& failed) const {
  const engine::Network& network = model_->network;
  std::vector<engine::Intervention> forced = model_->query.interventions;
  const std::vector<bool> below = with_ancestors(intervene(network, forced), {top_});
  for (const Value& name : kDegraded.failed.items(failed)) {
    const engine::NodeId event = read_event(*reading_, network, name);
    if (!below[event]) {
      fail(name.position, "'{}' does not lead to '{}', so its failure would change nothing; check both names",
           name.text, network.nodes[top_].name);
    }
    std::erase_if(forced, [&](const engine::Intervention& old) { return old.node == event; });
    forced.push_back({event, network.nodes[event].true_state});
  }
  return solve(std::move(forced));
}

double BarrierTree::solve(std::vector<engine::Intervention> forced) const {
  try {
    const engine::Query query{.interventions = std::move(forced), .targets = {top_}};
    return infer(model_->network, query, {.method = engine::Method::kExact, .budget = budget_})
        .marginals[0][model_->network.nodes[top_].true_state];
  } catch (const TooLarge& error) {
    fail(position_, "this fault tree is {}; simplify it, or give the pfd as a number", error.what());
  }
}

}  // namespace natech::io
