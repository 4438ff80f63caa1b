#include <algorithm>

#include "exchange/layout.hpp"
#include "exchange/names.hpp"
#include "exchange/tables.hpp"
#include "natech/base/text.hpp"

namespace natech::io::exchange {
namespace {

bool is_net_name(std::string_view name) {
  constexpr std::array<std::string_view, 15> kKeywords{
      "net",      "node",     "potential", "discrete", "continuous", "decision",   "utility", "function",
      "instance", "temporal", "class",     "data",     "states",     "experience", "name"};
  return is_identifier(name) && std::ranges::count(kKeywords, name) == 0;
}

/// A row a line, in a pair of brackets for each parent.
std::string nested_rows(std::span<const double> table, const std::vector<std::size_t>& extents,
                        std::size_t width) {
  std::string text;
  std::vector<std::size_t> states(extents.size());
  std::size_t brackets = extents.size();
  for (std::size_t start = 0; start < table.size(); start += width) {
    text.append("\n    ").append(extents.size() - brackets, ' ').append(brackets + 1, '(');
    text += numbers_text(table.subspan(start, width));
    engine::next_combination(states, extents);
    brackets =
        std::find_if(states.rbegin(), states.rend(), [](std::size_t s) { return s > 0; }) - states.rbegin();
    text.append(brackets + 1, ')');
  }
  return text;
}

}  // namespace

std::string write_net(Reading& reading, const engine::Network& network) {
  const std::vector<WrittenNames> names =
      written_names(reading, network, "Hugin NET", is_net_name, is_quotable);
  const std::vector<Corner> corners = layout(network);
  std::string text = fmt::format("net\n{{\n  node_size = ({} {});\n", kNodeWidth, kNodeHeight);
  if (!network.name.empty()) text += fmt::format("  name = \"{}\";\n", spelled(network.name, is_quotable));
  text += "}\n";
  for (std::size_t n = 0; n < names.size(); ++n) {
    text += fmt::format("\nnode {}\n{{\n  label = \"{}\";\n  position = ({} {});\n  states = (\"{}\");\n",
                        names[n].node, spelled(network.nodes[n].name, is_quotable), corners[n].x,
                        corners[n].y, join(names[n].states, "\" \""));
    if (!names[n].property.empty())
      text += fmt::format("  {} = \"{}\";\n", kNamesProperty, names[n].property);
    text += "}\n";
  }
  for (std::size_t n = 0; n < names.size(); ++n) {
    const engine::Node& node = network.nodes[n];
    const engine::Conditional& conditional = node.conditionals.front();
    text += "\npotential (" + names[n].node + (conditional.parents.empty() ? "" : " |");
    for (const engine::Parent& parent : conditional.parents) text += " " + names[parent.node].node;
    text += fmt::format(")\n{{\n  data ={};\n}}\n",
                        nested_rows(*as_table(network, node, conditional),
                                    network.extents(conditional.parents), node.states.size()));
  }
  return text;
}

}  // namespace natech::io::exchange
