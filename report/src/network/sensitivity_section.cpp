#include <fmt/core.h>

#include "natech/base/text.hpp"
#include "network/network_sections.hpp"

namespace natech::report {
namespace {

std::string parameter_text(const engine::Node& node, const io::Parameter& parameter) {
  std::vector<std::string> given;
  given.reserve(parameter.given.size());
  for (const auto& [parent, state] : parameter.given) given.push_back(parent + " = " + state);
  switch (parameter.kind) {
    case io::Parameter::Kind::kState:
      return fmt::format("P({} = {}{}{})", node.name, parameter.name, given.empty() ? "" : " | ",
                         join(given));
    case io::Parameter::Kind::kLink:
      return fmt::format("link {} → {}", parameter.name, node.name);
    case io::Parameter::Kind::kLeak:
      return "leak of " + node.name;
  }
  return "";
}

Cell elasticity(double value, double derivative, double probability) {
  // Adding 0 turns a negative zero into a plain one.
  return probability > 0 ? Cell(derivative * value / probability + 0.0) : Cell();
}

}  // namespace

std::string sensitivity_title(const engine::Network& network, const engine::Sensitivity& sensitivity) {
  const engine::Node& node = network.nodes[sensitivity.node];
  return fmt::format("Sensitivity of P({}{} = {}) = {}", node.name,
                     network.dynamic() ? fmt::format("({})", slice_text(network, sensitivity.slice)) : "",
                     node.states[sensitivity.state], rounded_text(sensitivity.probability));
}

Table sensitivity_table(const engine::Network& network, const engine::Sensitivity& sensitivity) {
  Table table{{"Entry", "Value", "Derivative", "Elasticity"}};
  for (const engine::Sensitivity::Entry& entry : sensitivity.entries) {
    const engine::Node& node = network.nodes[entry.node];
    const io::Parameter parameter = io::describe_parameter(network, entry);
    const bool mirrored = parameter.kind == io::Parameter::Kind::kState && node.states.size() == 2 &&
                          entry.index % 2 != node.true_state;
    if (entry.derivative == 0 || mirrored) continue;
    table.rows.push_back({(entry.conditional > 0 ? "initial " : "") + parameter_text(node, parameter),
                          entry.value, entry.derivative,
                          elasticity(entry.value, entry.derivative, sensitivity.probability)});
  }
  return table;
}

Table constant_sensitivity_table(const models::NetworkAssessment& result) {
  Table table{{"Constant", "Value", "Derivative", "Elasticity", "Why there is no derivative"}};
  for (const auto& [name, value, slope] : result.constant_sensitivities) {
    table.rows.push_back(
        {name, value, slope.value,
         slope.value ? elasticity(value, *slope.value, result.sensitivity->probability) : Cell(),
         slope.why_none});
  }
  table.drop_blank_columns();
  return table;
}

}  // namespace natech::report
