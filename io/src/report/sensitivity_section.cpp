#include <fmt/core.h>

#include "natech/base/text.hpp"
#include "report/network_sections.hpp"

namespace natech::io {

std::vector<std::pair<std::string, std::string>> row_states(const engine::Network& network,
                                                            const std::vector<engine::Parent>& parents,
                                                            std::size_t row) {
  std::vector<std::pair<std::string, std::string>> given(parents.size());
  for (std::size_t p = parents.size(); p-- > 0;) {
    const auto& states = network.nodes[parents[p].node].states;
    given[p] = {network.parent_name(parents[p]), states[row % states.size()]};
    row /= states.size();
  }
  return given;
}

Parameter describe_parameter(const engine::Network& network, const engine::Sensitivity::Entry& entry) {
  const engine::Node& node = network.nodes[entry.node];
  const engine::Conditional& conditional = node.conditionals[entry.conditional];
  const auto& parents = conditional.parents;
  if (std::holds_alternative<engine::NoisyOr>(conditional.rule)) {
    return entry.index == parents.size() ? Parameter{"leak", node.states[node.true_state]}
                                         : Parameter{"link", network.parent_name(parents[entry.index])};
  }
  return {"state", node.states[entry.index % node.states.size()],
          row_states(network, parents, entry.index / node.states.size())};
}

std::string sensitivity_title(const engine::Network& network, const engine::Sensitivity& sensitivity) {
  const engine::Node& node = network.nodes[sensitivity.node];
  return fmt::format("Sensitivity of P({}{} = {}) = {}", node.name,
                     network.dynamic() ? fmt::format("({})", sensitivity.slice) : "",
                     node.states[sensitivity.state], rounded_text(sensitivity.probability));
}

Table sensitivity_table(const engine::Network& network, const engine::Sensitivity& sensitivity) {
  Table table{{"Entry", "Value", "Derivative", "Elasticity"}};
  for (const engine::Sensitivity::Entry& entry : sensitivity.entries) {
    const engine::Node& node = network.nodes[entry.node];
    const Parameter parameter = describe_parameter(network, entry);
    if (entry.derivative == 0 ||
        (parameter.kind == "state" && node.states.size() == 2 && entry.index % 2 != node.true_state))
      continue;
    std::vector<std::string> given;
    given.reserve(parameter.given.size());
    for (const auto& [parent, state] : parameter.given) given.push_back(parent + " = " + state);
    const std::string text =
        parameter.kind == "state"  ? fmt::format("P({} = {}{}{})", node.name, parameter.name,
                                                given.empty() ? "" : " | ", join(given))
        : parameter.kind == "leak" ? "leak of " + node.name
                                   : fmt::format("link {} → {}", parameter.name, node.name);
    table.rows.push_back({(entry.conditional > 0 ? "initial " : "") + text, entry.value, entry.derivative,
                          sensitivity.probability > 0
                              ? Cell(entry.derivative * entry.value / sensitivity.probability + 0.0)
                              : Cell()});
  }
  return table;
}

}  // namespace natech::io
