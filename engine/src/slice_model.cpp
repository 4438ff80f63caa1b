#include "slice_model.hpp"

#include <fmt/core.h>

#include <boost/pending/disjoint_sets.hpp>
#include <map>

namespace natech::engine {
namespace {

/// A node without parents never takes a state of probability zero, as after an intervention.
std::vector<std::size_t> possible_states_of(const Node& node) {
  const Conditional& conditional = node.conditionals.front();
  const auto* table = std::get_if<ProbabilityTable>(&conditional.rule);
  std::vector<std::size_t> states;
  for (std::size_t s = 0; s < node.states.size(); ++s) {
    if (!table || !conditional.parents.empty() || (*table->entries)[s] > 0) states.push_back(s);
  }
  return states;
}

}  // namespace

SlicedPiece::SlicedPiece(const Network& network, std::vector<NodeId> nodes, const std::vector<bool>& observed,
                         const std::vector<bool>& pinned, std::size_t slices, Reduction reduction,
                         const Budget& budget)
    : nodes_(std::move(nodes)), reach_(network.nodes.size()), carried_(pinned) {
  std::size_t largest_lag = 1;
  for (const NodeId n : nodes_) {
    const Node& node = network.nodes[n];
    if (node.is_static) continue;
    for (std::size_t c = node.conditional_index(slices - 1); c <= node.conditional_index(1); ++c) {
      for (const Parent& parent : node.conditionals[c].parents) {
        reach_[parent.node] = std::max(reach_[parent.node], parent.lag);
        largest_lag = std::max(largest_lag, parent.lag);
        if (network.nodes[parent.node].is_static) carried_[parent.node] = true;
      }
    }
  }
  for (std::size_t slice = 0; slice <= largest_lag && slice < slices; ++slice) {
    const FactorGraph& graph = models_.emplace_back(build(network, slice, observed, reduction)).graph;
    require_tables(graph, budget);
    trees_.emplace_back(graph.cardinalities, graph.scopes(), budget);
  }
}

SliceModel SlicedPiece::build(const Network& network, std::size_t slice, const std::vector<bool>& observed,
                              Reduction reduction) const {
  const std::size_t count = network.nodes.size();
  SliceModel model{.current = std::vector(count, SliceModel::kAbsent),
                   .family = std::vector<std::size_t>(count),
                   .slot = std::vector<std::size_t>(count)};
  FactorGraph& graph = model.graph;
  Scope incoming;
  Scope outgoing;
  for (const NodeId n : nodes_) {
    const Node& node = network.nodes[n];
    if (node.is_static && slice > 0 && !carried_[n]) continue;
    model.current[n] = static_cast<VariableId>(graph.cardinalities.size());  // its past follows, by lag
    for (std::size_t lag = 0; lag <= std::min(reach_[n], slice); ++lag) {
      const VariableId variable = graph.add_variable(node.states.size());
      model.domains.push_back(possible_states_of(node));
      if (lag > 0 || (carried_[n] && slice > 0)) incoming.push_back(variable);
      if (lag < reach_[n] || carried_[n]) outgoing.push_back(variable);
    }
  }
  for (const NodeId n : nodes_) {
    const Node& node = network.nodes[n];
    if (node.is_static && slice > 0) continue;
    Scope parents;
    for (const Parent& parent : node.at(slice).parents)
      parents.push_back(model.current[parent.node] + parent.lag);
    model.family[n] = graph.factors.size();
    add_conditional(graph, network, node, node.at(slice), slice, std::move(parents), model.current[n],
                    reduction);
  }
  const Domains helpers = full_domains(graph.cardinalities);
  model.domains.insert(model.domains.end(), helpers.begin() + model.domains.size(), helpers.end());
  graph = restricted(std::move(graph), model.domains);

  const auto add_slot = [&](Scope scope) {
    graph.add_factor(std::move(scope), {});
    return graph.factors.size() - 1;
  };
  for (const NodeId n : nodes_) {
    if (observed[n] && model.current[n] != SliceModel::kAbsent) model.slot[n] = add_slot({model.current[n]});
  }
  model.incoming = add_slot(std::move(incoming));
  model.outgoing = add_slot(std::move(outgoing));
  return model;
}

Cost SlicedPiece::cost(std::size_t stored) const {
  Cost cost;
  for (const JunctionTree& tree : trees_) {
    cost = {std::max(cost.entries, tree.cost().entries), cost.bytes + tree.cost().bytes,
            std::max(cost.width, tree.cost().width)};
  }
  const FactorGraph& graph = models_.back().graph;
  cost.bytes += (static_cast<double>(stored) + 2) * sizeof(double) *
                table_size(graph.factors[models_.back().outgoing].scope, graph.cardinalities);
  return cost;
}

std::vector<std::vector<NodeId>> connected_pieces(const Network& network, const std::vector<bool>& included) {
  boost::disjoint_sets_with_storage<> sets(network.nodes.size());
  for (std::size_t n = 0; n < network.nodes.size(); ++n) {
    if (!included[n]) continue;
    for (const Conditional& conditional : network.nodes[n].conditionals) {
      for (const Parent& parent : conditional.parents) sets.union_set(n, std::size_t{parent.node});
    }
  }
  std::map<std::size_t, std::vector<NodeId>> by_root;
  for (std::size_t n = 0; n < network.nodes.size(); ++n) {
    if (included[n]) by_root[sets.find_set(n)].push_back(static_cast<NodeId>(n));
  }
  std::vector<std::vector<NodeId>> pieces;
  pieces.reserve(by_root.size());
  for (auto& piece : by_root) pieces.push_back(std::move(piece.second));
  return pieces;
}

}  // namespace natech::engine
