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
    if (std::ranges::count(node.states, name) == 0) continue;
    return fmt::format(
        "'{0}' is a state, and has no number by itself; compare a node with it, as in {1} == {0}", name,
        node.name);
  }
  return fmt::format("unknown name '{}'; {}", name, suggestion(name, symbols.known(owner, name)));
}

}  // namespace natech::models
