#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "natech/base/text.hpp"
#include "network/network_sections.hpp"

namespace natech::report {
namespace {

using engine::Posterior;
using models::Variant;

/// What follows the node's name: `=ok`, `=[0.4, 0.6] from 20 min on`.
std::string forced_text(const engine::Network& network, const engine::Intervention& forced) {
  std::vector<std::string> shares;
  shares.reserve(forced.distribution.size());
  for (const double share : forced.distribution) shares.push_back(rounded_text(share));
  std::string what =
      "=" + (shares.empty() ? network.nodes[forced.node].states[forced.state] : "[" + join(shares) + "]");
  if (forced.throughout()) return what;
  const auto when = [&](std::size_t slice) {
    return (network.time ? "" : "slice ") + slice_text(network, slice);
  };
  const auto [first, last] = forced.slices;
  if (first == last) return fmt::format("{} {} {}", what, network.time ? "at" : "in", when(first));
  return fmt::format("{} from {} {}", what, when(first),
                     last == engine::SliceRange::kOpen ? "on" : "to " + when(last));
}

/// A node that is forced alike in all members of a group is named once.
std::vector<std::string> forced_labels(const Variant& variant) {
  std::map<engine::NodeId, std::vector<std::string>> by_node;
  for (const engine::Intervention& forced : variant.query.interventions)
    by_node[forced.node].push_back(forced_text(variant.network, forced));
  std::vector<std::string> labels;
  const auto add = [&](const std::string& name, engine::NodeId node) {
    for (const std::string& text : by_node.at(node)) labels.push_back(name + text);
  };
  for (const auto& [name, nodes] : variant.group_nodes) {
    const auto alike = [&, first = nodes.empty() ? 0 : nodes.front()](engine::NodeId node) {
      return by_node.contains(node) && by_node.at(node) == by_node.at(first);
    };
    if (nodes.size() < 2 || !std::ranges::all_of(nodes, alike)) continue;
    add(name, nodes.front());
    for (const engine::NodeId node : nodes) by_node.erase(node);
  }
  for (const engine::Intervention& forced : variant.query.interventions) {
    if (!by_node.contains(forced.node)) continue;
    add(variant.network.nodes[forced.node].name, forced.node);
    by_node.erase(forced.node);
  }
  return labels;
}

std::string method_finding(const Variant& variant, const Posterior& posterior, bool drawn) {
  const std::string size =
      counted(variant.network.nodes.size(), "node") +
      (variant.network.dynamic() ? " over " + counted(variant.query.slices, "slice") : "");
  if (!posterior.sampling) return fmt::format("Exact probabilities, for {}.", size);
  return fmt::format("Sampled by {}, for {}: {} samples, worth {:.0f} independent ones.",
                     drawn ? "drawing the constants" : "likelihood weighting", size,
                     posterior.sampling->samples, posterior.sampling->effective_samples);
}

}  // namespace

std::string probability_text(double log_probability) {
  constexpr double kLogOfSmallest = -700;  // a little further down, a double loses digits
  return log_probability > kLogOfSmallest ? rounded_text(std::exp(log_probability))
                                          : fmt::format("e^{:.6g}", log_probability);
}

std::vector<std::string> query_findings(const Variant& variant, const Posterior& posterior,
                                        const models::NetworkUncertainty* uncertainty) {
  std::vector<std::string> sentences;
  std::vector<std::string> labels;
  labels.reserve(variant.query.evidence.size());
  for (const engine::Observation& observation : variant.query.evidence) labels.push_back(observation.label);
  if (!labels.empty()) {
    sentences.push_back(fmt::format("Given {}, which has {} {}.", enumerate(labels),
                                    variant.network.normalised ? "probability" : "the total weight",
                                    probability_text(posterior.log_evidence)));
  }
  labels = forced_labels(variant);
  if (!labels.empty()) sentences.push_back(fmt::format("Forced: {}.", enumerate(labels)));
  sentences.push_back(method_finding(variant, posterior, uncertainty && uncertainty->drawn));
  labels.clear();
  double largest_bound = 0;
  for (std::size_t i = 0; posterior.sampling && i < posterior.marginals.size(); ++i) {
    const engine::Node& node = variant.network.nodes[variant.query.targets[i]];
    for (std::size_t s = 0; s < node.states.size(); ++s) {
      double bound = 0;
      for (std::size_t at = s; at < posterior.marginals[i].size(); at += node.states.size())
        bound = std::max(bound, bound_if_undrawn(posterior, i, at));
      if (bound > 0) labels.push_back(node.name + "=" + node.states[s]);
      largest_bound = std::max(largest_bound, bound);
    }
  }
  if (!labels.empty()) {
    sentences.push_back(
        fmt::format("{} sample had {}. Such a state is impossible, or has a probability below {}.",
                    variant.network.dynamic() ? "In some slices no" : "No", enumerate(labels, "or"),
                    rounded_text(largest_bound, 2)));
  }
  if (variant.network.dynamic() && !variant.query.evidence.empty()) {
    sentences.emplace_back(variant.query.filter ? "Each slice is given the evidence up to it."
                                                : "Each slice is given all the evidence.");
  }
  return sentences;
}

}  // namespace natech::report
