#include "fault_trees.hpp"

namespace natech::study {

engine::TreeAnalysis examine_tree(Job& job, const models::NetworkStudy& study) {
  const Options& options = job.options;
  const bool asked = options.importance || options.cut_set_order > 0;
  if (!asked && !study.fault_tree) return {};
  const engine::Network& network = study.base.network;
  std::vector<engine::NodeId> gates = study.base.query.targets;
  std::erase_if(gates, [&](engine::NodeId node) { return !is_gate(network.nodes[node]); });
  if (options.query.targets.empty()) gates = top_gates(network, gates);
  if (gates.empty()) {
    if (!asked) return {};
    throw InputError(
        "importance measures and cut sets are those of a gate, and no target is one; name a gate");
  }
  try {
    return analyse_tree(network, study.base.query,
                        {gates, true, options.cut_set_order, options.listed_cut_sets}, job.settings);
  } catch (const InputError& error) {
    if (asked) throw;
    job.note(fmt::format("the events are not ranked: {}", error.what()));
    return {};
  }
}

}  // namespace natech::study
