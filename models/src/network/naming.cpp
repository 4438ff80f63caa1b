#include "natech/models/network/naming.hpp"

#include <algorithm>
#include <charconv>

#include "natech/base/text.hpp"

namespace natech::models {

std::size_t find_state(const engine::Node& node, const spec::Name& name) {
  const auto found = std::ranges::find(node.states, name.text);
  if (found == node.states.end())
    fail(name.position, "'{}' is not a state of '{}'; {}", name.text, node.name,
         suggestion(name.text, node.states));
  return found - node.states.begin();
}

std::pair<std::string, std::size_t> split_lag(const spec::Name& parent) {
  constexpr std::size_t kLongestLag = 1'000'000;
  const std::size_t open = parent.text.rfind('(');
  if (open == std::string::npos) return {parent.text, 0};
  const std::string suffix = replace_all(replace_all(parent.text.substr(open), " ", ""), "−", "-");
  if (!suffix.starts_with("(t-") && suffix != "(t)") return {parent.text, 0};
  std::size_t lag = 0;
  if (suffix != "(t)") {
    const char* end = std::from_chars(suffix.data() + 3, suffix.data() + suffix.size(), lag).ptr;
    if (std::string_view(end) != ")" || lag == 0 || lag > kLongestLag)
      fail(parent.position, "write a lag as X(t-1), X(t-2) and so on, up to {}", kLongestLag);
  }
  return {std::string(trim(std::string_view(parent.text).substr(0, open))), lag};
}

std::vector<std::string> bin_names(const std::vector<double>& edges) {
  std::vector<std::string> names{"<" + exact_text(edges.front())};
  for (std::size_t i = 1; i < edges.size(); ++i)
    names.push_back(exact_text(edges[i - 1]) + ".." + exact_text(edges[i]));
  names.push_back(">=" + exact_text(edges.back()));
  return names;
}

}  // namespace natech::models
