#include "network/groups.hpp"

#include "keys/network.hpp"
#include "natech/base/text.hpp"
#include "network/group_tables.hpp"
#include "network/outcomes.hpp"

namespace natech::io {
namespace {

std::vector<spec::Definition> read_numbers_of(ScalarReader& scalars, const Value& map) {
  return scalars.read_definitions(map, [&](const Value& value) { return scalars.read_with_unit(value); });
}

std::vector<spec::Member> read_members(ScalarReader& scalars, const Value& value, const Value* defaults) {
  if (value.is_text())
    return read_members(scalars, read_member_table(scalars.reading, value, defaults), defaults);
  std::vector<spec::Member> members;
  if (value.is_list()) {
    for (const Value& name : value.items) {
      if (name.is_map())
        fail(
            name.position,
            "a list of members has only names; to give numbers, write a map such as {{T1: {{volume: 100}}}}");
      members.push_back({read_located_name(name)});
    }
  } else {
    read_entries(scalars.reading, value, [&](const Value& name, const Value& numbers) {
      members.push_back({read_located_name(name), read_numbers_of(scalars, numbers)});
    });
  }
  if (value.items.empty()) fail(value.position, "there are no members; name some, such as [T1, T2]");
  return members;
}

/// Through all groups, since `T1.Fire` and the links name a member without its group.
Names member_names(Reading& reading, const std::vector<spec::Group>& groups) {
  std::vector<std::string> names;
  std::set<std::string_view> taken{"self"};
  for (const spec::Group& group : groups) taken.insert(group.name.text);
  for (const spec::Group& group : groups) {
    for (const spec::Member& member : group.members) {
      names.push_back(member.name.text);
      if (taken.insert(member.name.text).second) continue;
      reading.error(
          member.name.position,
          fmt::format("the name '{}' is taken, by a member, a group or the language; rename this member",
                      member.name.text));
    }
  }
  return {"member", std::move(names)};
}

std::vector<spec::Link::Arc> read_arcs(const ScalarReader& scalars, const Value& map, const Names& members) {
  if (map.is_text()) return read_link_table(scalars.reading, map, members);
  std::vector<spec::Link::Arc> arcs;
  read_entries(scalars.reading, map, [&](const Value& source, const Value& receivers) {
    const auto from = static_cast<std::uint32_t>(members(source));
    if (receivers.is_text())
      fail(receivers.position, "give the receivers of '{}' with their weights, as {{T2: 20}}, or as a list",
           source.text);
    if (!receivers.is_list()) {
      return read_entries(scalars.reading, receivers, [&](const Value& receiver, const Value& weight) {
        arcs.push_back({from, static_cast<std::uint32_t>(members(receiver)), scalars.read_with_unit(weight)});
      });
    }
    std::set<std::size_t> seen;
    for (const Value& receiver : receivers.items) {
      arcs.push_back({from, static_cast<std::uint32_t>(members(receiver)), {1.0, receiver.position}});
      if (!seen.insert(arcs.back().to).second)
        fail(receiver.position, "'{}' is listed twice; remove one", receiver.text);
    }
  });
  return arcs;
}

std::vector<spec::Link> read_links(const ScalarReader& scalars, const Value& map, const Names& members) {
  if (!map.keys.empty() && members.contains(map.keys.front().text)) {
    fail(map.position,
         "links have a name, by which formulas run over them; write links: {{heat: {{{}: ...}}}}",
         map.keys.front().text);
  }
  std::vector<spec::Link> links;
  read_entries(scalars.reading, map, [&](const Value& name, const Value& arcs) {
    links.push_back({read_located_name(name), read_arcs(scalars, arcs, members)});
  });
  return links;
}

}  // namespace

std::vector<spec::Group> read_groups(ScalarReader& scalars, const Value& section,
                                     const QueryOptions& options) {
  Reading& reading = scalars.reading;
  std::vector<spec::Group> groups;
  std::vector<const Value*> links;
  bool has_all_members = true;
  read_entries(reading, section, [&](const Value& key, const Value& entry) {
    if (const Value* constants = entry.find(kNetwork.constants))
      fail(constants->position,
           "a group has no constants; move them to the top of the file, or call them 'defaults'");
    const Fields fields(reading, entry, kGroup, fmt::format("group '{}'", key.text));
    spec::Group group;
    group.name = read_located_name(key);
    has_all_members &= reading.attempt([&] {
      group.members = read_members(scalars, fields.at(kGroup.members), fields.find(kGroup.defaults));
    });
    fields.visit(kGroup.defaults, [&](const Value& map) { group.defaults = read_numbers_of(scalars, map); });
    fields.visit(kGroup.formulas, [&](const Value& map) { group.formulas = read_numbers_of(scalars, map); });
    fields.visit(kGroup.nodes, [&](const Value& map) { group.nodes = read_nodes(scalars, map, options); });
    fields.visit(kGroup.outcomes, [&](const Value& list) { group.outcomes = read_outcomes(scalars, list); });
    groups.push_back(std::move(group));
    links.push_back(fields.find(kGroup.links));
  });
  const Names members = member_names(reading, groups);
  for (std::size_t g = 0; has_all_members && g < groups.size(); ++g) {
    if (!links[g]) continue;
    reading.attempt([&] { groups[g].links = read_links(scalars, *links[g], members); });
  }
  return groups;
}

}  // namespace natech::io
