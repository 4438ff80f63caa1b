// Which nodes the samples need, and in which order. That is also how physics is checked, so readers link this
// file. It samples nothing.

#include "sampled_nodes.hpp"

#include <algorithm>
#include <set>

namespace natech::learn {
namespace {

using engine::Network;
using engine::NodeId;

/// Whether the node's own rule differs between slices.
bool knows_time(const engine::Node& node) {
  const auto* computed = std::get_if<engine::Computed>(&node.conditionals.front().rule);
  return node.conditionals.size() > 1 || node.conditionals.front().largest_lag() > 0 ||
         (computed && computed->changes_with_slice());
}

/// Depth first, and without recursion, since limit states may read each other in a long chain.
class CauseSearch {
 public:
  CauseSearch(const Network& network, const Physics& physics)
      : network_(network), physics_(physics), marks_(network.nodes.size()) {}

  void add(NodeId start) {
    enter(start);
    while (!path_.empty()) {
      if (const std::optional<NodeId> cause = next_cause(path_.back())) {
        enter(*cause);
        continue;
      }
      order.push_back(path_.back().node);
      marks_[order.back()] = Mark::kDone;
      path_.pop_back();
    }
  }

  std::vector<NodeId> order;

 private:
  enum class Mark : std::uint8_t { kUnseen, kOnPath, kDone };
  struct Visit {
    NodeId node = 0;
    std::size_t causes_seen = 0;
  };

  /// Its parents, and then what its limit state reads, which need not be among them.
  std::optional<NodeId> next_cause(Visit& visit) const {
    const std::vector<engine::Parent>& parents = network_.nodes[visit.node].conditionals.front().parents;
    const std::size_t place = visit.causes_seen++;
    if (place < parents.size()) return parents[place].node;
    const auto own = physics_.limit_states.find(visit.node);
    if (own == physics_.limit_states.end() || place - parents.size() >= own->second.inputs.size())
      return std::nullopt;
    return own->second.inputs[place - parents.size()].node;
  }

  void enter(NodeId node) {
    if (marks_[node] == Mark::kDone) return;
    const std::string& name = network_.nodes[node].name;
    if (marks_[node] == Mark::kOnPath) {
      std::string cycle;
      for (auto visit = std::ranges::find(path_, node, &Visit::node); visit != path_.end(); ++visit)
        cycle += network_.nodes[visit->node].name + " → ";
      fail(user(), "these depend on each other in a cycle: {}{}; define one without the others", cycle, name);
    }
    marks_[node] = Mark::kOnPath;
    path_.push_back({node});
    if (knows_time(network_.nodes[node])) {
      fail(user(), "'{}' {}, and sampled physics knows no time; use it in a table instead", name,
           network_.nodes[node].conditionals.front().largest_lag() > 0 ? "has a lagged parent"
                                                                       : "changes with the slice");
    }
  }

  /// The innermost limit state on the path.
  [[nodiscard]] Position user() const {
    for (auto visit = path_.rbegin(); visit != path_.rend(); ++visit) {
      if (physics_.limit_states.contains(visit->node)) return physics_.limit_states.at(visit->node).position;
    }
    return {};
  }

  const Network& network_;
  const Physics& physics_;
  std::vector<Mark> marks_;
  std::vector<Visit> path_;
};

/// A table that is learned from samples serves all slices, so it cannot follow an intervention in a few.
void refuse_if_learned_from(const Network& network, const Physics& physics,
                            const std::set<NodeId>& partly_forced) {
  CauseSearch search(network, physics);
  for (const auto& [learned, limit_state] : physics.limit_states) {
    if (limit_state.is_exact) continue;
    const auto known = std::ssize(search.order);
    for (const engine::Parent& parent : network.nodes[learned].conditionals.front().parents)
      search.add(parent.node);
    for (const LimitState::Input& input : limit_state.inputs) search.add(input.node);
    const auto cause = std::find_if(search.order.begin() + known, search.order.end(),
                                    [&](NodeId n) { return partly_forced.contains(n); });
    if (cause == search.order.end()) continue;
    fail(limit_state.position,
         "'{0}' is forced in some slices only, but the table of '{1}' is learned from samples that depend on "
         "it, and "
         "serves all slices; force '{0}' in all of them, or force '{1}' itself",
         network.nodes[*cause].name, network.nodes[learned].name);
  }
}

}  // namespace

std::vector<NodeId> sampling_order(const Network& network, const Physics& physics,
                                   const std::vector<NodeId>& nodes) {
  CauseSearch search(network, physics);
  const std::vector<bool> needed = with_ancestors(network, nodes);
  for (const NodeId n : topological_order(network)) {
    if (needed[n]) search.add(n);
  }
  return std::move(search.order);
}

std::vector<NodeId> failure_modes(const Network& network, const Physics& physics) {
  std::vector<bool> follows(network.nodes.size());
  std::vector<bool> timed(network.nodes.size());
  for (const NodeId n : topological_order(network)) {
    follows[n] = physics.limit_states.contains(n);
    timed[n] = knows_time(network.nodes[n]);
    for (const engine::Parent& parent : network.nodes[n].conditionals.front().parents) {
      follows[n] = follows[n] || follows[parent.node];
      timed[n] = timed[n] || timed[parent.node];
    }
  }
  std::vector<NodeId> modes = all_nodes(network);
  std::erase_if(modes, [&](NodeId n) {
    return !physics.limit_states.contains(n) &&
           (!follows[n] || timed[n] || network.nodes[n].states.size() != 2);
  });
  return modes;
}

ForcedNodes forced_in_samples(const Network& network, const Physics& physics) {
  ForcedNodes forced;
  std::set<NodeId> partly_forced;
  for (const engine::Intervention& intervention : physics.interventions) {
    if (!intervention.throughout()) {
      partly_forced.insert(intervention.node);
      continue;
    }
    partly_forced.erase(intervention.node);
    std::vector<double>& distribution = forced[intervention.node] = intervention.distribution;
    if (!distribution.empty()) continue;
    distribution.resize(network.nodes[intervention.node].states.size());
    distribution[intervention.state] = 1;
  }
  if (!partly_forced.empty()) refuse_if_learned_from(network, physics, partly_forced);
  return forced;
}

void check_physics(const Network& network, const Physics& physics) {
  // From the limit states first, so that an error has the place of one.
  CauseSearch search(network, physics);
  for (const auto& limit_state : physics.limit_states) search.add(limit_state.first);
  for (const NodeId target : physics.validation_targets) search.add(target);
}

}  // namespace natech::learn
