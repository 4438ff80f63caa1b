#include "network/symbols.hpp"

#include <algorithm>

#include "natech/base/text.hpp"

namespace natech::models {
namespace {

constexpr std::size_t kMostExpandedNodes = 1'000'000;
constexpr std::size_t kMostMemberNumbers = 20'000'000;

void declare(std::unordered_map<std::string_view, Symbol>& table, const spec::Name& name,
             const Symbol& symbol, Messages& messages) {
  if (table.emplace(name.text, symbol).second) return;
  messages.error(
      name.position,
      symbol.kind == Symbol::Kind::kNode
          ? fmt::format("the name '{}' is taken; rename this node", name.text)
          : fmt::format("the name '{}' is taken, by a node, a constant or a formula; choose another",
                        name.text));
}

}  // namespace

Symbols::Symbols(const spec::Network& spec, engine::Network& network, Messages& messages) : spec_(spec) {
  earlier_names_.reserve(network.nodes.size());
  for (const engine::Node& node : network.nodes) {
    const Symbol symbol{.node = static_cast<engine::NodeId>(earlier_names_.size())};
    file_.emplace(earlier_names_.emplace_back(node.name), symbol);
  }
  for (const spec::Node& node : spec.nodes) {
    declare(file_, node.name, {.node = static_cast<engine::NodeId>(network.nodes.size())}, messages);
    network.nodes.push_back({.name = node.name.text});
  }
  for (const spec::Definition& constant : spec.constants)
    declare(file_, constant.name, {Symbol::Kind::kConstant, kFile, &constant}, messages);
  for (const spec::Definition& formula : spec.formulas)
    declare(file_, formula.name, {Symbol::Kind::kFormula, kFile, &formula}, messages);
  for (const spec::Group& group : spec.groups) add_group(group, network, messages);
  for (const spec::Group& group : spec.groups) {
    for (const spec::Link& link : group.links) messages.attempt([&] { add_link(link, messages); });
  }
  messages.check();
}

void Symbols::add_group(const spec::Group& group, engine::Network& network, Messages& messages) {
  if (network.nodes.size() + group.members.size() * group.nodes.size() > kMostExpandedNodes) {
    fail(group.name.position, "{} with {} each pass the limit of {} nodes; split the model",
         counted(group.members.size(), "member"), counted(group.nodes.size(), "node"), kMostExpandedNodes);
  }
  Table& table = groups_.emplace_back();
  for (engine::NodeId n = 0; n < group.nodes.size(); ++n)
    declare(table, group.nodes[n].name, {.node = n}, messages);
  for (const spec::Definition& formula : group.formulas)
    declare(table, formula.name, {Symbol::Kind::kFormula, kFile, &formula}, messages);
  engine::NodeId columns = 0;
  const auto put = [&](const spec::Definition& number, std::vector<const spec::Definition*>& numbers) {
    const auto known = table.find(number.name.text);
    const bool is_new = known == table.end() || known->second.kind != Symbol::Kind::kMemberNumber;
    const engine::NodeId column = is_new ? columns++ : known->second.node;
    if (is_new) declare(table, number.name, {.kind = Symbol::Kind::kMemberNumber, .node = column}, messages);
    if (columns * group.members.size() > kMostMemberNumbers)
      fail(number.name.position, "the members have more than {} numbers; use fewer names",
           kMostMemberNumbers);
    numbers.resize(std::max<std::size_t>(numbers.size(), column + 1));
    numbers[column] = &number;
  };
  std::vector<const spec::Definition*> defaults;
  for (const spec::Definition& number : group.defaults) put(number, defaults);

  members_by_group_.emplace_back();
  for (const spec::Member& written : group.members) {
    const auto owner = static_cast<Owner>(members_.size());
    Member member{&written, groups_.size() - 1, static_cast<engine::NodeId>(network.nodes.size()), defaults};
    for (const spec::Definition& number : written.numbers) put(number, member.numbers);
    members_.push_back(std::move(member));
    members_by_group_.back().push_back(owner);
    member_numbers_.emplace(written.name.text, owner);
    for (const spec::Node& node : group.nodes) {
      network.nodes.push_back({.name = qualified(owner, node.name.text)});
      if (!file_.contains(network.nodes.back().name)) continue;
      messages.error(
          written.name.position,
          fmt::format("this member makes the node '{}', and the file has that name too; rename one",
                      network.nodes.back().name));
    }
  }
}

void Symbols::add_link(const spec::Link& link, Messages& messages) {
  if (find_group(link.name.text))
    fail(link.name.position, "'{0}' names a group too, so 'over {0}' would be unclear; rename this link",
         link.name.text);
  const auto [entry, is_first] = links_.try_emplace(link.name.text, members_.size());
  for (const spec::Link::Arc& arc : link.arcs) {
    Arcs& incoming = entry->second[arc.to];
    if (!is_first && std::ranges::count(incoming, arc.from, &spec::Link::Arc::from) > 0) {
      messages.error(arc.weight.position,
                     fmt::format("another group has the link '{}' from '{}' to '{}' too; remove one",
                                 link.name.text, member_name(arc.from), member_name(arc.to)));
    }
    incoming.push_back(&arc);
  }
}

std::optional<Symbol> Symbols::find_own(Owner member, std::string_view name) const {
  const Member& own = members_[member];
  const auto found = groups_[own.group].find(name);
  if (found == groups_[own.group].end()) return std::nullopt;
  Symbol symbol = found->second;
  symbol.owner = member;
  if (symbol.kind == Symbol::Kind::kNode) symbol.node += own.first_node;
  if (symbol.kind != Symbol::Kind::kMemberNumber) return symbol;
  symbol.definition = symbol.node < own.numbers.size() ? own.numbers[symbol.node] : nullptr;
  return symbol.definition ? std::optional(symbol) : std::nullopt;
}

std::optional<Symbol> Symbols::find(Owner owner, std::string_view name) const {
  if (owner != kFile) {
    if (const auto own = find_own(owner, name)) return own;
  }
  if (const auto found = file_.find(name); found != file_.end()) return found->second;
  for (std::size_t dot = name.find('.'); dot != std::string_view::npos; dot = name.find('.', dot + 1)) {
    const auto member = member_numbers_.find(name.substr(0, dot));
    if (member == member_numbers_.end()) continue;
    const std::string_view rest = name.substr(dot + 1);
    if (lacks_number(member->second, rest)) return find(kFile, rest);
    if (const auto own = find_own(member->second, rest)) return own;
  }
  return std::nullopt;
}

bool Symbols::lacks_number(Owner member, std::string_view name) const {
  return member != kFile && groups_[members_[member].group].contains(name) && !find_own(member, name);
}

std::vector<Symbol> Symbols::find_in_group(std::string_view name) const {
  std::vector<Symbol> nodes;
  for (const spec::Group& group : spec_.groups) {
    if (!name.starts_with(group.name.text + ".")) continue;
    for (const Owner member : members(group)) {
      const auto symbol = find_own(member, name.substr(group.name.text.size() + 1));
      if (symbol && symbol->kind == Symbol::Kind::kNode) nodes.push_back(*symbol);
    }
  }
  return nodes;
}

std::vector<std::string> Symbols::known(Owner owner, std::string_view like) const {
  std::vector<std::string> names;
  const auto add = [&](const Table& table, const std::string& prefix) {
    const std::size_t start = names.size();
    for (const auto& entry : table) names.push_back(prefix + std::string(entry.first));
    std::sort(names.begin() + static_cast<std::ptrdiff_t>(start), names.end());
  };
  if (owner != kFile) add(groups_[members_[owner].group], "");
  add(file_, "");
  if (like.find('.') == std::string_view::npos) return names;
  for (const Member& member : members_) add(groups_[member.group], member.spec->name.text + ".");
  return names;
}

std::string Symbols::qualified(Owner owner, std::string_view name) const {
  return owner == kFile ? std::string(name) : member_name(owner) + "." + std::string(name);
}

const std::vector<Owner>& Symbols::members(const spec::Group& group) const {
  return members_by_group_[static_cast<std::size_t>(&group - spec_.groups.data())];
}

const spec::Group* Symbols::find_group(std::string_view name) const {
  const auto found =
      std::ranges::find_if(spec_.groups, [&](const spec::Group& group) { return group.name.text == name; });
  return found == spec_.groups.end() ? nullptr : &*found;
}

const std::vector<Symbols::Arcs>* Symbols::find_link(std::string_view name) const {
  const auto found = links_.find(name);
  return found == links_.end() ? nullptr : &found->second;
}

std::vector<std::string> Symbols::links_and_groups() const {
  std::vector<std::string> names;
  names.reserve(links_.size() + spec_.groups.size());
  for (const auto& link : links_) names.emplace_back(link.first);
  for (const spec::Group& group : spec_.groups) names.push_back(group.name.text);
  return names;
}

}  // namespace natech::models
