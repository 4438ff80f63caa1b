#include "network/unknown_names.hpp"

#include <algorithm>

#include "natech/base/text.hpp"

namespace natech::models {

std::string group_hint(const Expansion& expansion, std::string_view name) {
  const Symbols& symbols = expansion.symbols;
  for (const spec::Group& group : expansion.spec.groups) {
    const std::string prefix = group.name.text + ".";
    const std::string_view own = name.starts_with(prefix) ? name.substr(prefix.size()) : name;
    for (const Owner member : symbols.members(group)) {
      const std::optional<Symbol> symbol = symbols.find(member, own);
      if (!symbol || symbol->owner != member) continue;
      return fmt::format(
          "each member of '{0}' has its own '{1}'; name one, as {2}, or run over all in a formula, as "
          "sum({1} over {0})",
          group.name.text, own, symbols.qualified(member, own));
    }
  }
  return {};
}

std::string unknown_name_message(const Expansion& expansion, Owner owner, std::string_view name) {
  const Symbols& symbols = expansion.symbols;
  if (symbols.lacks_number(owner, name)) {
    return fmt::format("member '{}' has no '{}', which others have; give it one, or add one to 'defaults'",
                       symbols.member_name(owner), name);
  }
  if (symbols.find_link(name))
    return fmt::format(
        "'{0}' is a link, and has a weight only in a formula that runs over it; write sum({0} * ... over "
        "{0})",
        name);
  if (symbols.find_group(name))
    return fmt::format("'{0}' is a group; run over its members, as in sum(... over {0})", name);
  if (name.starts_with("self."))
    return "'self' is the member at hand, and outside a group there is none; name a member";
  if (name == "rest")
    return "'rest' stands alone, for one state in a map or a list of probabilities; write {a: 0.1, b: rest}";
  if (std::string hint = group_hint(expansion, name); !hint.empty()) return hint;
  for (const engine::Node& node : expansion.network.nodes) {
    const auto state = std::ranges::find(node.states, name);
    if (state == node.states.end()) continue;
    return fmt::format(
        "'{0}' is a state, which only == and != take, as in {1} == {0}; elsewhere write its number, {2}",
        name, node.name, node.number(static_cast<std::size_t>(state - node.states.begin())));
  }
  return fmt::format("unknown name '{}'; {}", name, suggestion(name, symbols.known(owner, name)));
}

}  // namespace natech::models
