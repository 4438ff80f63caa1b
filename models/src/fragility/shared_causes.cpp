#include "natech/models/fragility/shared_causes.hpp"

#include <algorithm>

#include "natech/base/match.hpp"
#include "natech/engine/formula_rule.hpp"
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
      [](const engine::Gate&) { return false; },
      [](const engine::Computed& computed) {
        return !std::holds_alternative<engine::FormulaRule::Certain>(computed.formulas->form);
      },
      [&](const engine::NoisyOr& noisy) {
        return uncertain(noisy.leak) || std::ranges::any_of(noisy.links, uncertain);
      });
}

}  // namespace

std::vector<NodeId> random_causes(const NetworkFragility& fragility, std::vector<NodeId> nodes) {
  const Variant& model = *fragility.model;
  std::vector<NodeId> causes;
  for (std::vector<bool> seen(model.network.nodes.size()); !nodes.empty();) {
    const NodeId node = nodes.back();
    nodes.pop_back();
    if (seen[node] || fragility.set.contains(model.network.nodes[node].name)) continue;
    seen[node] = true;
    if (model.physics && model.physics->limit_states.contains(node)) {
      const learn::LimitState& limit_state = model.physics->limit_states.at(node);
      for (const std::size_t input : limit_state.program.inputs_of({&limit_state.condition, 1}))
        nodes.push_back(limit_state.inputs[input].node);
      continue;
    }
    const engine::Conditional& conditional = model.network.nodes[node].conditionals.front();
    if (input_of(model, node) || left_to_chance(conditional)) causes.push_back(node);
    for (const engine::Parent& parent : conditional.parents) nodes.push_back(parent.node);
  }
  std::ranges::sort(causes);
  return causes;
}

bool has_own_chance(const NetworkFragility& fragility) {
  return !std::ranges::includes(fragility.shared, random_causes(fragility, {fragility.target}));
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
