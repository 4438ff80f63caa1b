#include <algorithm>

#include "exchange/names.hpp"
#include "exchange/tables.hpp"
#include "natech/base/text.hpp"

namespace natech::io::exchange {
namespace {

bool is_name(std::string_view name) {
  constexpr std::array<std::string_view, 8> kKeywords{"network", "variable", "probability", "property",
                                                      "type",    "discrete", "default",     "table"};
  return is_identifier(name) && std::ranges::count(kKeywords, name) == 0;
}

bool is_state(std::string_view name) {
  return is_name(name) || (!name.empty() && name.find_first_not_of("0123456789") == std::string_view::npos);
}

std::string probability_block(const engine::Network& network, const std::vector<WrittenNames>& names,
                              std::size_t n) {
  const engine::Node& node = network.nodes[n];
  const std::vector<engine::Parent>& parents = node.conditionals.front().parents;
  const engine::Values table = as_table(network, node, node.conditionals.front());
  std::string text = "probability ( " + names[n].node;
  for (std::size_t i = 0; i < parents.size(); ++i)
    text += (i == 0 ? " | " : ", ") + names[parents[i].node].node;
  text += " ) {\n";
  const std::vector<std::size_t> extents = network.extents(parents);
  std::vector<std::size_t> states(parents.size());
  for (std::size_t start = 0; start < table->size(); start += node.states.size()) {
    for (std::size_t i = 0; i < parents.size(); ++i) {
      text.append(i == 0 ? "  (" : ", ").append(names[parents[i].node].states[states[i]]);
    }
    text += parents.empty() ? "  table " : ") ";
    text += numbers_text(std::span(*table).subspan(start, node.states.size()), ", ") + ";\n";
    engine::next_combination(states, extents);
  }
  return text + "}\n";
}

}  // namespace

std::string write_bif(Reading& reading, const engine::Network& network) {
  const std::vector<WrittenNames> names = written_names(reading, network, "BIF", is_name, is_state);
  const std::string title = network.name.empty() ? "unknown" : spelled(network.name, is_quotable);
  std::string text = fmt::format("network {} {{\n}}\n", is_name(title) ? title : '"' + title + '"');
  for (const WrittenNames& node : names) {
    text += fmt::format("variable {} {{\n  type discrete [ {} ] {{ {} }};\n", node.node, node.states.size(),
                        join(node.states));
    if (!node.property.empty())
      text += fmt::format("  property {} = \"{}\";\n", kNamesProperty, node.property);
    text += "}\n";
  }
  for (std::size_t n = 0; n < names.size(); ++n) text += probability_block(network, names, n);
  return text;
}

}  // namespace natech::io::exchange
