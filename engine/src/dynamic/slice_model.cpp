#include "dynamic/slice_model.hpp"

#include <boost/pending/disjoint_sets.hpp>
#include <map>

namespace natech::engine {
namespace {

/// A node without parents never takes a state of probability zero, as after an intervention.
std::vector<std::size_t> possible_states_of(const Node& node) {
  std::vector<std::size_t> states;
  for (std::size_t s = 0; s < node.states.size(); ++s) {
    const auto allows = [&](const Conditional& conditional) {
      const auto* table = std::get_if<ProbabilityTable>(&conditional.rule);
      return !table || !conditional.parents.empty() || (*table->entries)[s] > 0;
    };
    if (std::ranges::any_of(node.conditionals, allows) ||
        std::ranges::any_of(node.forced, [&](const auto& forced) { return allows(forced.second); })) {
      states.push_back(s);
    }
  }
  return states;
}

}  // namespace

SlicedPiece::SlicedPiece(const Network& network, std::vector<NodeId> nodes, const SliceNeeds& needs,
                         FormulaFactors& formulas, const Budget& budget)
    : nodes_(std::move(nodes)), reach_(nodes_.size()), carried_(nodes_.size()), derived_(nodes_.size()) {
  const std::size_t last = std::min(find_interface(network, needs), needs.slices - 1);
  find_derived(network);
  // The interfaces come first, since one that is too large shows far sooner than the cost of formulas.
  for (std::size_t slice = 0; slice <= last; ++slice) {
    const SliceModel& model = models_.emplace_back(start_model(network, slice));
    require_tables({domain_sizes(model.domains), model.graph.factors}, budget);
  }
  for (std::size_t slice = 0; slice <= last; ++slice) {
    SliceModel& model = models_[slice];
    add_families(model, network, slice, slice == last && slice + 1 < needs.slices, formulas);
    add_slots(model, slice, needs, formulas);
    const Domains helpers = full_domains(model.graph.cardinalities);
    model.domains.insert(model.domains.end(), helpers.begin() + model.domains.size(), helpers.end());
    Cardinalities kept = domain_sizes(model.domains);
    require_tables({kept, model.graph.factors}, budget);
    trees_.emplace_back(std::move(kept), model.graph.scopes(), budget);
  }
}

std::size_t SlicedPiece::find_interface(const Network& network, const SliceNeeds& needs) {
  std::size_t settled = 1;
  const auto note = [&](const std::vector<Parent>& reads) {
    for (const Parent& read : reads) {
      const std::size_t at = place(read.node);
      reach_[at] = std::max(reach_[at], read.lag);
      settled = std::max(settled, read.lag);
      if (network.nodes[read.node].is_static) carried_[at] = true;
    }
  };
  for (std::size_t at = 0; at < nodes_.size(); ++at) {
    const Node& node = network.nodes[nodes_[at]];
    if (needs.pinned[nodes_[at]]) carried_[at] = true;
    if (node.is_static) continue;
    for (std::size_t c = node.conditional_index(needs.slices - 1); c <= node.conditional_index(1); ++c) {
      note(node.conditionals[c].parents);
      settled = std::max(settled, node.conditionals[c].not_before);
    }
  }
  for (std::size_t p = 0; p < needs.probes->size(); ++p) {
    const std::vector<Parent>& reads = (*needs.probes)[p].reads;
    if (!contains(reads.front().node)) continue;
    probes_.push_back(p);
    note(reads);
  }
  return settled;
}

void SlicedPiece::find_derived(const Network& network) {
  std::vector<bool> needed(nodes_.size());  // to derive another
  for (std::size_t at = 0; at < nodes_.size(); ++at) {
    const Node& node = network.nodes[nodes_[at]];
    if (reach_[at] != 1 || needed[at] || node.conditionals.size() > 1 || !node.forced.empty()) continue;
    const std::vector<Parent>& parents = node.conditionals.front().parents;
    const auto* table = std::get_if<ProbabilityTable>(&node.conditionals.front().rule);
    const auto is_held = [&](const Parent& parent) {
      const std::size_t held = place(parent.node);
      return !derived_[held] && (reach_[held] > 0 || carried_[held]);
    };
    derived_[at] = table && !parents.empty() && std::ranges::all_of(parents, is_held) &&
                   std::ranges::all_of(*table->entries, [](double p) { return p == 0 || p == 1; });
    if (!derived_[at]) continue;
    for (const Parent& parent : parents) needed[place(parent.node)] = true;
  }
}

SliceModel SlicedPiece::start_model(const Network& network, std::size_t slice) const {
  SliceModel model{.current = std::vector(nodes_.size(), SliceModel::kAbsent),
                   .slot = std::vector<std::size_t>(nodes_.size())};
  Scope incoming;
  Scope outgoing;
  for (std::size_t at = 0; at < nodes_.size(); ++at) {
    const Node& node = network.nodes[nodes_[at]];
    if (node.is_static && slice > 0 && !carried_[at]) continue;
    model.current[at] = static_cast<VariableId>(model.domains.size());  // its past follows, by lag
    for (std::size_t lag = 0; lag <= std::min(reach_[at], slice); ++lag) {
      const VariableId variable = model.graph.add_variable(node.states.size());
      model.domains.push_back(possible_states_of(node));
      if (derived_[at]) continue;
      if (lag > 0 || (carried_[at] && slice > 0)) incoming.push_back(variable);
      if (lag < reach_[at] || carried_[at]) outgoing.push_back(variable);
    }
  }
  model.incoming = model.add_slot(std::move(incoming));
  model.outgoing = model.add_slot(std::move(outgoing));
  return model;
}

Scope SlicedPiece::variables(const SliceModel& model, const std::vector<Parent>& parents) const {
  Scope scope;
  scope.reserve(parents.size() + 1);
  for (const Parent& parent : parents) scope.push_back(model.current[place(parent.node)] + parent.lag);
  return scope;
}

void SlicedPiece::add_families(SliceModel& model, const Network& network, std::size_t slice,
                               bool serves_later, FormulaFactors& formulas) const {
  for (std::size_t at = 0; at < nodes_.size(); ++at) {
    const Node& node = network.nodes[nodes_[at]];
    if (node.is_static && slice > 0) continue;
    if (derived_[at] && slice > 0) {
      std::vector<Parent> earlier = node.conditionals.front().parents;
      earlier.push_back({nodes_[at]});
      for (Parent& member : earlier) member.lag = network.nodes[member.node].is_static ? 0 : 1;
      model.graph.factors.push_back(
          {variables(model, earlier), as_table(network, node, node.conditionals.front())});
    }
    const Conditional& conditional =
        serves_later ? node.conditionals[node.conditional_index(slice)] : node.at(slice);
    add_conditional(model, formulas, {&network, &node, &conditional},
                    serves_later ? std::nullopt : std::optional(slice), variables(model, conditional.parents),
                    model.current[at]);
    if (serves_later && !node.forced.empty())
      model.forced.emplace_back(nodes_[at], model.graph.factors.size() - 1);
  }
}

void SlicedPiece::add_slots(SliceModel& model, std::size_t slice, const SliceNeeds& needs,
                            FormulaFactors& formulas) const {
  for (std::size_t at = 0; at < nodes_.size(); ++at) {
    if (needs.observed[nodes_[at]] && model.current[at] != SliceModel::kAbsent)
      model.slot[at] = model.add_slot({model.current[at]});
  }
  for (const std::size_t p : probes_) {
    const Probe& probe = (*needs.probes)[p];
    if (largest_lag(probe.reads) > slice) continue;
    Scope scope = formulas.add_chain(model, probe.chain, variables(model, probe.reads), probe.name);
    model.probed.push_back({p, model.add_slot(std::move(scope))});
  }
}

void SlicedPiece::complete(const Probes& probes) {
  for (SliceModel& model : models_) {
    FactorGraph& graph = model.graph;
    model.fill();
    for (ProbeFactor& probe : model.probed) probe.locate(probes, graph, model.domains);
    for (const GraphDraft::Changing& changing : model.changing) {
      std::vector<std::uint32_t>& entries = model.changing_entries.emplace_back(
          kept_entries(graph.factors[changing.factor].scope, graph.cardinalities, model.domains));
      for (std::uint32_t& entry : entries) entry = changing.table->place_in_rows(entry);
    }
    graph = restricted(std::move(graph), model.domains);
  }
}

Cost SlicedPiece::cost(std::size_t stored) const {
  Cost cost;
  for (const JunctionTree& tree : trees_) {
    cost = {std::max(cost.entries, tree.cost().entries), cost.bytes + tree.cost().bytes,
            std::max(cost.width, tree.cost().width)};
  }
  const JunctionTree& last = trees_.back();
  cost.bytes += (static_cast<double>(stored) + 2) * sizeof(double) *
                table_size(last.scopes()[models_.back().outgoing], last.cardinalities());
  return cost;
}

std::vector<std::vector<NodeId>> connected_pieces(const Network& network, const std::vector<bool>& included,
                                                  const Probes& probes) {
  boost::disjoint_sets_with_storage<> sets(network.nodes.size());
  for (std::size_t n = 0; n < network.nodes.size(); ++n) {
    if (!included[n]) continue;
    for (const Conditional& conditional : network.nodes[n].conditionals) {
      for (const Parent& parent : conditional.parents) sets.union_set(n, std::size_t{parent.node});
    }
  }
  for (const Probe& probe : probes) {
    for (const Parent& read : probe.reads)
      sets.union_set(std::size_t{probe.reads.front().node}, std::size_t{read.node});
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
