#include <set>

#include "exchange/formats.hpp"
#include "natech/base/text.hpp"

namespace natech::io::exchange {
namespace {

std::string in_quotes(std::string_view text) {
  return '"' + replace_all(replace_all(printable(text), "\\", "\\\\"), "\"", "\\\"") + '"';
}

std::string arcs_to(const engine::Node& node, std::size_t n) {
  std::string text;
  std::set<std::pair<engine::NodeId, std::size_t>> drawn;
  for (const engine::Conditional& conditional : node.conditionals) {
    for (const engine::Parent& parent : conditional.parents) {
      if (!drawn.emplace(parent.node, parent.lag).second) continue;
      std::vector<std::string> label;
      if (parent.lag > 0) label.push_back(fmt::format("t-{}", parent.lag));
      if (&conditional != &node.conditionals.front()) label.emplace_back("initial");
      text += fmt::format("  n{} -> n{}", parent.node, n);
      if (!label.empty()) text += fmt::format(" [label={}, style=dashed]", in_quotes(join(label)));
      text += ";\n";
    }
  }
  return text;
}

}  // namespace

std::string write_dot(Reading& /*reading*/, const engine::Network& network) {
  std::string text = fmt::format("digraph {} {{\n", in_quotes(network.name));
  for (std::size_t n = 0; n < network.nodes.size(); ++n) {
    const engine::Node& node = network.nodes[n];
    text += fmt::format("  n{} [label={}, tooltip={}{}];\n", n, in_quotes(node.name),
                        in_quotes(join(node.states)), node.is_static ? ", peripheries=2" : "");
  }
  for (std::size_t n = 0; n < network.nodes.size(); ++n) text += arcs_to(network.nodes[n], n);
  for (std::size_t f = 0; f < network.potentials.size(); ++f) {
    text += fmt::format("  f{} [label=\"\", shape=square, style=filled, width=0.15];\n", f);
    for (const engine::NodeId node : network.potentials[f].scope)
      text += fmt::format("  f{} -> n{} [dir=none];\n", f, node);
  }
  return text + "}\n";
}

}  // namespace natech::io::exchange
