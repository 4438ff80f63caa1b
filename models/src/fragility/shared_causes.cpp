#include "natech/models/fragility/shared_causes.hpp"

#include <algorithm>
#include <set>

#include "natech/base/match.hpp"
#include "natech/models/chance.hpp"

namespace natech::models {
namespace {

using engine::NodeId;

const learn::Distribution* input_of(const Variant& model, NodeId node) {
  return model.physics && model.physics->inputs.contains(node) ? &model.physics->inputs.at(node) : nullptr;
}

/// For each row of the node's table, the scores between its states.
std::vector<std::vector<double>> row_cuts(const engine::Network& network, const engine::Node& node) {
  const engine::Values entries = as_table(network, node, node.conditionals.front());
  const auto width = std::ssize(node.states);
  std::vector<std::vector<double>> cuts;
  for (auto row = entries->begin(); row != entries->end(); row += width)
    cuts.push_back(score_cuts({row, row + width}));
  return cuts;
}

bool left_to_chance(const engine::Conditional& conditional) {
  const auto uncertain = [](double probability) { return probability > 0 && probability < 1; };
  return match(
      conditional.rule,
      [&](const engine::ProbabilityTable& table) { return std::ranges::any_of(*table.entries, uncertain); },
      [](const engine::Gate&) { return false; }, [](const engine::Computed&) { return true; },
      [&](const engine::NoisyOr& noisy) {
        return uncertain(noisy.leak) || std::ranges::any_of(noisy.links, uncertain);
      });
}

}  // namespace

std::vector<NodeId> random_causes(const NetworkFragility& fragility, std::vector<NodeId> nodes) {
  const Variant& model = *fragility.model;
  std::map<std::string, NodeId> ids;
  for (NodeId n = 0; n < model.network.nodes.size(); ++n) ids[model.network.nodes[n].name] = n;
  std::vector<std::string> open(nodes.size());
  std::ranges::transform(nodes, open.begin(), [&](NodeId n) { return model.network.nodes[n].name; });
  const auto follow = [&](const formula::Expression& expression) {
    std::ranges::copy(expression.names(), std::back_inserter(open));
  };
  nodes.clear();
  for (std::set<std::string> seen; !open.empty();) {
    const std::string name = std::move(open.back());
    open.pop_back();
    if (!seen.insert(name).second || fragility.set.contains(name)) continue;
    if (!ids.contains(name)) {
      if (model.physics->formulas.contains(name)) follow(model.physics->formulas.at(name));
      continue;
    }
    const NodeId node = ids.at(name);
    if (model.physics && model.physics->limit_states.contains(node)) {
      follow(model.physics->limit_states.at(node));
      continue;
    }
    const engine::Conditional& conditional = model.network.nodes[node].conditionals.front();
    if (input_of(model, node) || left_to_chance(conditional)) nodes.push_back(node);
    for (const engine::Parent& parent : conditional.parents)
      open.push_back(model.network.nodes[parent.node].name);
  }
  std::ranges::sort(nodes);
  return nodes;
}

std::optional<std::vector<double>> state_cuts(const Variant& model, NodeId node) {
  if (const learn::Distribution* input = input_of(model, node)) {
    if (input->support.empty()) return std::nullopt;
    return score_cuts(input->masses);
  }
  std::vector<double> cuts;
  for (const std::vector<double>& row : row_cuts(model.network, model.network.nodes[node]))
    cuts.insert(cuts.end(), row.begin(), row.end());
  return cuts;
}

engine::Network settle_shared(const NetworkFragility& fragility, const SiteCase& site,
                              formula::NamedValues& held) {
  engine::Network network = fragility.model->network;
  for (const NodeId id : fragility.shared) {
    engine::Node& node = network.nodes[id];
    const double score = site.scores.at(node.name);
    if (const learn::Distribution* input = input_of(*fragility.model, id)) {
      held[node.name] =
          score < 0 ? input->quantile(normal_cdf(score)) : input->upper_quantile(normal_cdf(-score));
      continue;
    }
    std::vector<double> entries;
    for (const std::vector<double>& cuts : row_cuts(fragility.model->network, node)) {
      const std::size_t state = std::ranges::upper_bound(cuts, score) - cuts.begin();
      for (std::size_t s = 0; s < node.states.size(); ++s) entries.push_back(s == state ? 1 : 0);
    }
    node.conditionals.front().rule = engine::ProbabilityTable{engine::share(std::move(entries))};
  }
  return network;
}

}  // namespace natech::models
