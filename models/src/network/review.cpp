// What a network may not mean, although it can be computed.

#include <algorithm>

#include "natech/base/text.hpp"
#include "natech/models/network/true_state.hpp"
#include "network/scope.hpp"

namespace natech::models {
namespace {

/// A habit must not crowd out all other warnings.
constexpr std::size_t kMostOfAKind = 5;

void warn_of_doubtful_truth(Expansion& expansion) {
  std::vector<std::string> others;
  std::size_t count = 0;
  for (const NodeTemplate& one : expansion.templates) {
    const auto used = std::ranges::find_if(
        one.nodes, [&](const Symbol& node) { return expansion.truth_users.contains(node.node); });
    if (used == one.nodes.end()) continue;
    const engine::Node& node = expansion.network.nodes[used->node];
    if (!truth_in_doubt(node) || !node.values.empty()) continue;
    if (++count > kMostOfAKind) {
      others.push_back(node.name);
    } else {
      warn_if_truth_in_doubt(expansion.messages, node, one.written->name.position,
                             expansion.truth_users.at(used->node));
    }
  }
  if (!others.empty()) {
    expansion.messages.warn(
        {expansion.spec.position.source},
        fmt::format("'true_state' is missing in the same way from {}", enumerate(others)));
  }
}

/// A state called `5`, or a bin from 0.8 to 1, counts as its position.
void warn_of_misleading_numbers(Expansion& expansion) {
  for (const NodeTemplate& one : expansion.templates) {
    const engine::NodeId id = one.nodes.front().node;
    const engine::Node& node = expansion.network.nodes[id];
    if (!node.values.empty() || !expansion.read_as_numbers.contains(id)) continue;
    for (std::size_t s = 0; s < node.states.size(); ++s) {
      const std::optional<double> name = parse_number(node.states[s]);
      if ((!name || *name == node.number(s)) && (node.bins.empty() || s == 0)) continue;
      expansion.messages.warn(one.written->name.position,
                              fmt::format("in formulas the state '{}' of '{}' counts as {}, which is its "
                                          "position; give the node 'values', with a number for each state",
                                          node.states[s], node.name, node.number(s)));
      break;
    }
  }
}

void warn_of_hidden_words(Expansion& expansion, const spec::Name& name) {
  const spec::Network& spec = expansion.spec;
  const bool hides =
      name.text == "slice" ? spec.slices > 0 : spec.time && (name.text == "t" || name.text == "dt");
  if (!hides) return;
  expansion.messages.warn(
      name.position,
      fmt::format("formulas read this '{}', and not that of the time axis; rename it", name.text));
}

void warn_of_hidden_words(Expansion& expansion) {
  const auto in_definitions = [&](const std::vector<spec::Definition>& definitions) {
    for (const spec::Definition& definition : definitions) warn_of_hidden_words(expansion, definition.name);
  };
  for (const NodeTemplate& one : expansion.templates) warn_of_hidden_words(expansion, one.written->name);
  in_definitions(expansion.spec.constants);
  in_definitions(expansion.spec.formulas);
  for (const spec::Group& group : expansion.spec.groups) {
    in_definitions(group.formulas);
    in_definitions(group.defaults);
    if (!group.members.empty()) in_definitions(group.members.front().numbers);
  }
}

/// The names of a group's numbers that a formula read, and those that it read from the defaults or the file.
struct ReadNumbers {
  std::set<std::string> any;
  std::set<std::string> as_defaults;
};

ReadNumbers numbers_read(const Expansion& expansion, const spec::Group& group) {
  ReadNumbers names;
  const auto add = [&](const std::vector<spec::Definition>& numbers, std::set<std::string>& to) {
    for (const spec::Definition& number : numbers) {
      if (expansion.read.contains(&number)) to.insert(number.name.text);
    }
  };
  add(group.defaults, names.as_defaults);
  add(expansion.spec.constants, names.as_defaults);
  add(group.defaults, names.any);
  for (const spec::Member& member : group.members) add(member.numbers, names.any);
  return names;
}

/// A member whose number is misspelt would quietly get the default.
void check_member_numbers(Expansion& expansion, const spec::Group& group) {
  const ReadNumbers read = numbers_read(expansion, group);
  std::map<std::string_view, std::size_t> holders;
  for (const spec::Definition& number : group.defaults) holders[number.name.text] = group.members.size() + 1;
  for (const spec::Member& member : group.members) {
    for (const spec::Definition& number : member.numbers) ++holders[number.name.text];
  }
  std::set<std::string_view> judged;
  for (const spec::Member& member : group.members) {
    for (const auto& [name, amount] : member.numbers) {
      const std::size_t held = holders[name.text];
      if (read.any.contains(name.text) || held > group.members.size() || !judged.insert(name.text).second)
        continue;
      std::set<std::string> defaulted = read.as_defaults;
      for (const spec::Definition& own : member.numbers) defaulted.erase(own.name.text);
      constexpr std::size_t kShortestTypo = 4;  // `x1` beside `x` is seldom one
      const auto meant = closest(name.text, {defaulted.begin(), defaulted.end()});
      if (meant && (name.text.size() >= kShortestTypo || lower(name.text) == lower(*meant))) {
        expansion.messages.error(name.position,
                                 fmt::format("no formula reads '{0}', so '{1}' would have the usual '{2}'; "
                                             "did you mean '{2}'? If not, give it a name that is less alike",
                                             name.text, member.name.text, *meant));
      } else if (meant || (held < group.members.size() && !defaulted.empty())) {
        expansion.messages.warn(
            name.position,
            fmt::format("no formula reads '{}', so it changes nothing; check its name", name.text));
      }
    }
  }
}

bool same_place(const Position& a, const Position& b) {
  return a.source == b.source && a.line == b.line && a.column == b.column;
}

/// A `set` with a misspelt name would add a number, and change nothing.
void check_added_names(Expansion& expansion) {
  for (const spec::Name& name : expansion.spec.added) {
    const auto is_this_one = [&](const spec::Definition* definition) {
      return definition->name.text == name.text && same_place(definition->name.position, name.position);
    };
    if (std::ranges::any_of(expansion.read, is_this_one)) continue;
    std::set<std::string> read;
    for (const spec::Definition* definition : expansion.read) read.insert(definition->name.text);
    const std::string message = fmt::format(
        "the file has no '{}' to change at this path, and no formula would read one there; {}", name.text,
        read.contains(name.text) ? "give the path at which the file defines it"
                                 : suggestion(name.text, {read.begin(), read.end()}));
    // Scripts for format 1, whose constants served limit states, could add any.
    expansion.variant.physics&& expansion.spec.groups.empty()
        ? expansion.messages.warn(name.position, message)
        : expansion.messages.error(name.position, message);
  }
}

void check_unread(Expansion& expansion, const std::vector<spec::Definition>& definitions, Owner owner) {
  for (const spec::Definition& definition : definitions) {
    if (expansion.read.contains(&definition)) continue;
    expansion.messages.attempt([&] {
      formula::Program program;
      Scope(expansion, program, {.owner = owner, .reads_samples = true})
          .read(expansion.symbols.find(owner, definition.name.text).value(), definition.name.position);
    });
  }
}

}  // namespace

void review(Expansion& expansion) {
  const spec::Network& spec = expansion.spec;
  warn_of_doubtful_truth(expansion);
  warn_of_misleading_numbers(expansion);
  warn_of_hidden_words(expansion);
  for (const spec::Group& group : spec.groups) check_member_numbers(expansion, group);
  check_added_names(expansion);
  if (spec.slices > 1 && !spec.time && !expansion.network.dynamic())
    expansion.messages.warn(spec.slices_position,
                            "no node has a lagged parent such as X(t-1), so 'slices' has no effect");

  const std::set<std::string> in_tables = expansion.variant.constants_in_tables;
  check_unread(expansion, spec.constants, kFile);
  check_unread(expansion, spec.formulas, kFile);
  for (const spec::Group& group : spec.groups) {
    if (!group.members.empty())
      check_unread(expansion, group.formulas, expansion.symbols.members(group).front());
  }
  expansion.variant.constants_in_tables = in_tables;
}

}  // namespace natech::models
