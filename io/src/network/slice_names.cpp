#include "network/slice_names.hpp"

#include <unordered_map>

#include "natech/base/text.hpp"

namespace natech::io {

void warn_of_slice_names(Messages& messages, const engine::Network& network,
                         const std::vector<Position>& positions) {
  std::unordered_map<std::string_view, const engine::Node*> by_name;
  for (const engine::Node& node : network.nodes) by_name[node.name] = &node;
  const bool dynamic = network.dynamic();
  for (std::size_t n = 0; n < positions.size(); ++n) {
    const std::string_view name = network.nodes[n].name;
    const std::size_t open = name.rfind('(');
    if (open == std::string_view::npos || !name.ends_with(')')) continue;
    const auto owner = by_name.find(trim(name.substr(0, open)));
    if (owner == by_name.end()) continue;
    const std::string inside = replace_all(name.substr(open + 1, name.size() - open - 2), " ", "");
    if (inside == "t" || inside.starts_with("t-")) {
      messages.warn(
          positions[n],
          fmt::format("'{0}' is a node of its own, so as a parent it is no slice of '{1}'; remove it and "
                      "give '{1}' an 'initial', or rename it",
                      name, owner->first));
    } else if (dynamic && parse_number(inside)) {
      messages.warn(
          positions[n],
          fmt::format("'{0}' is a node of its own: it does not change that slice of '{1}', and it takes "
                      "the evidence meant for it; rename or remove it. To change one slice, give '{1}' a "
                      "row such as {{when: slice == {2}, p: 1}}, or unroll the network with "
                      "natech convert --slices N",
                      name, owner->first, inside));
    }
  }
}

}  // namespace natech::io
