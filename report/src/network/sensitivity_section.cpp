#include <fmt/core.h>

#include "natech/base/text.hpp"
#include "network/network_sections.hpp"

namespace natech::report {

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
    const io::Parameter parameter = io::describe_parameter(network, entry);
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

}  // namespace natech::report
