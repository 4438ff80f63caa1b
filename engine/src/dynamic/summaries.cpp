#include "dynamic/summaries.hpp"

#include <cmath>

#include "dynamic/dynamic_inference.hpp"
#include "dynamic/time_slices.hpp"
#include "formulas/decomposition.hpp"
#include "natech/engine/control.hpp"

namespace natech::engine {
namespace {

/// Pieces times slices. Each belief that is handed on takes about 130 bytes.
constexpr std::size_t kMostHandedBeliefs = 4'000'000;

/// The nodes whose ancestors cannot be summaries: those with a part in time, and the observed ones.
std::vector<NodeId> remembered_nodes(const Network& network, const std::vector<bool>& relevant,
                                     const Query& query, const Probes& lagged) {
  std::vector<NodeId> nodes = asked_nodes({}, lagged);
  for (const Observation& observation : query.evidence) nodes.push_back(observation.node);
  for (NodeId n = 0; n < relevant.size(); ++n) {
    const Node& node = network.nodes[n];
    const auto has_lag = [](const Conditional& conditional) { return conditional.largest_lag() > 0; };
    if (relevant[n] && (node.is_static || std::ranges::any_of(node.conditionals, has_lag)))
      nodes.push_back(n);
  }
  return nodes;
}

std::vector<Parent> all_parents(const Node& node) {
  std::vector<Parent> parents;
  for (const Conditional& conditional : node.conditionals)
    parents.insert(parents.end(), conditional.parents.begin(), conditional.parents.end());
  return parents;
}

}  // namespace

Summaries::Summaries(const Network& network, const Query& query, const Probes& probes)
    : network_(network), query_(query), probes_(probes), piece_(network.nodes.size(), kSummary) {
  if (query.mpe) return;
  const std::vector<bool> relevant = relevant_nodes(network, asked_nodes(query, probes), query.evidence);
  Probes lagged = probes;
  std::erase_if(lagged, [](const Probe& probe) { return largest_lag(probe.reads) == 0; });
  const std::vector<bool> remembered =
      with_ancestors(network, remembered_nodes(network, relevant, query, lagged));
  std::size_t pieces = 0;
  for (const std::vector<NodeId>& nodes : connected_pieces(network, remembered, lagged)) {
    for (const NodeId node : nodes) piece_[node] = pieces;
    ++pieces;
  }
  for (const NodeId node : topological_order(network)) {
    if (!relevant[node] || remembered[node]) continue;
    const std::vector<Parent> parents = all_parents(network.nodes[node]);
    piece_[node] = parents.empty() ? pieces++ : piece_of(parents);
    if (piece_[node] == kSummary) note_reads(parents);
  }
  for (const Probe& probe : probes) {
    if (piece_of(probe.reads) == kSummary) note_reads(probe.reads);
  }
}

std::size_t Summaries::piece_of(const std::vector<Parent>& reads) const {
  const std::size_t first = piece_[reads.front().node];
  return std::ranges::all_of(reads, [&](Parent read) { return piece_[read.node] == first; }) ? first
                                                                                             : kSummary;
}

void Summaries::note_reads(const std::vector<Parent>& reads) {
  for (const Parent& read : reads) {
    if (piece_[read.node] == kSummary) continue;
    std::vector<Parent>& outputs = outputs_[piece_[read.node]];
    if (std::ranges::find(outputs, read) == outputs.end()) outputs.push_back(read);
  }
}

bool Summaries::are_separable() const {
  return !outputs_.empty() && outputs_.size() * query_.slices <= kMostHandedBeliefs &&
         std::ranges::all_of(outputs_,
                             [&](const auto& piece) { return is_narrow(network_.extents(piece.second)); });
}

Network Summaries::upper_network() const {
  Network upper = network_;
  for (const auto& [piece, outputs] : outputs_) {
    const Probe joint = joint_probe(network_, outputs);
    const Chain& chain = joint.chain->chain();
    const auto root = static_cast<NodeId>(upper.nodes.size());
    // Its table is all ones, so that the likelihood which it is given in a slice is its distribution.
    upper.nodes.push_back({.states = std::vector<std::string>(joint.rows()),
                           .conditionals = {{{}, ProbabilityTable{share(std::vector(joint.rows(), 1.0))}}}});
    for (VariableId i = 0; i < outputs.size(); ++i) {
      Node& node = upper.nodes[outputs[i].node];
      const IndexMap state{{}, node.states.size(), places_in({i}, chain.result.scope, chain.inputs)};
      node.conditionals = {{{{root}}, ProbabilityTable{dense(state)}}};
      node.forced.clear();
      node.is_static = false;
    }
  }
  return upper;
}

Posterior Summaries::solve(const Settings& settings) const {
  Query below{.evidence = query_.evidence, .slices = query_.slices, .filter = query_.filter};
  Query above{.slices = query_.slices, .filter = true};
  Probes probes_below;
  Probes probes_above;
  std::vector<bool> is_above;  // by marginal of the result
  is_above.reserve(query_.targets.size() + probes_.size());
  for (const NodeId target : query_.targets)
    (is_above.emplace_back(piece_[target] == kSummary) ? above : below).targets.push_back(target);
  for (const Probe& probe : probes_)
    (is_above.emplace_back(piece_of(probe.reads) == kSummary) ? probes_above : probes_below).push_back(probe);
  const std::size_t first_joint = below.targets.size() + probes_below.size();
  for (const auto& [piece, outputs] : outputs_) probes_below.push_back(joint_probe(network_, outputs));

  // The upper layer is planned first, in case it is too large. Only the nodes of its evidence matter for
  // that.
  const Network upper = upper_network();
  const auto root = [&](std::size_t i) { return static_cast<NodeId>(network_.nodes.size() + i); };
  for (std::size_t i = 0; i < outputs_.size(); ++i) above.evidence.push_back({root(i)});
  std::vector<SlicedPiece> plan = plan_slices(upper, above, probes_above, Reduction::kSum, settings);
  Stages stages(2);
  Posterior lower = stages([&] { return infer_dynamic(network_, below, probes_below, settings); });
  if (!std::isfinite(lower.log_evidence)) return lower;

  above.evidence.clear();
  above.evidence.reserve(outputs_.size() * query_.slices);
  for (std::size_t i = 0; i < outputs_.size(); ++i) {
    const std::size_t states = upper.nodes[root(i)].states.size();
    const double* belief = lower.marginals[first_joint + i].data();
    for (std::size_t t = 0; t < query_.slices; ++t, belief += states)
      above.evidence.push_back({root(i), t, {belief, belief + states}});
  }
  Posterior top =
      stages([&] { return infer_by_slices(upper, std::move(plan), above, probes_above, settings); });

  Posterior result{.log_evidence = lower.log_evidence};
  result.marginals.reserve(is_above.size());
  auto next_above = top.marginals.begin();
  auto next_below = lower.marginals.begin();
  for (const bool from_above : is_above)
    result.marginals.push_back(std::move(*(from_above ? next_above : next_below)++));
  return result;
}

}  // namespace natech::engine
