#include "exchange/names.hpp"

#include <algorithm>
#include <charconv>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "natech/base/text.hpp"

namespace natech::io::exchange {
namespace {

constexpr std::string_view kTrueMark = "true:";  // `encode` leaves no colon, so no name starts like this

bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

bool in_identifier(char c) {
  return is_letter(c) || (c >= '0' && c <= '9') || c == '_';
}

/// With %XX for each byte that is special to the property or to any format.
std::string encode(std::string_view name) {
  std::string text;
  for (const char c : name) {
    if (in_identifier(c) || std::string_view("()[].,+-").find(c) != std::string_view::npos) {
      text += c;
    } else {
      text += fmt::format("%{:02X}", static_cast<unsigned char>(c));
    }
  }
  return text;
}

std::string decode(std::string_view text) {
  std::string name;
  for (std::size_t i = 0; i < text.size(); ++i) {
    unsigned char byte = 0;
    const bool coded = text[i] == '%' && i + 2 < text.size() &&
                       std::from_chars(&text[i + 1], &text[i + 1] + 2, byte, 16).ptr == &text[i + 1] + 2;
    name += coded ? static_cast<char>(byte) : text[i];
    if (coded) i += 2;
  }
  return name;
}

std::vector<std::string> distinct_spellings(std::vector<std::string> names, NameRule allowed) {
  std::unordered_set<std::string> taken(names.begin(), names.end());
  std::unordered_map<std::string, std::size_t> repeats;
  for (std::string& name : names) {
    if (allowed(name)) continue;
    const std::string stem = name = spelled(name, allowed);
    while (!taken.insert(name).second) name = fmt::format("{}_{}", stem, ++repeats[stem] + 1);
  }
  return names;
}

}  // namespace

bool is_identifier(std::string_view name) {
  return !name.empty() && is_letter(name[0]) && std::ranges::all_of(name, in_identifier);
}

bool is_quotable(std::string_view name) {
  return !name.empty() &&
         std::ranges::all_of(name, [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; });
}

std::string spelled(std::string_view name, NameRule allowed) {
  if (allowed(name)) return std::string(name);
  std::string text;
  for (const char c : name) {
    if (in_identifier(c)) {
      text += c;
    } else if (!text.empty() && text.back() != '_') {
      text += '_';
    }
  }
  while (text.ends_with('_')) text.pop_back();
  return is_identifier(text) && allowed(text) ? text : "x" + text;
}

std::vector<WrittenNames> written_names(Reading& reading, const engine::Network& network,
                                        std::string_view format, NameRule node_rule, NameRule state_rule) {
  std::vector<std::string> nodes;
  nodes.reserve(network.nodes.size());
  for (const engine::Node& node : network.nodes) nodes.push_back(node.name);
  nodes = distinct_spellings(std::move(nodes), node_rule);

  std::vector<WrittenNames> result;
  std::vector<std::string> changes;
  for (const engine::Node& node : network.nodes) {
    WrittenNames names{nodes[result.size()], distinct_spellings(node.states, state_rule)};
    if (names.node != node.name) changes.push_back(fmt::format("node '{}' as {}", node.name, names.node));
    for (std::size_t s = 0; s < node.states.size(); ++s) {
      if (names.states[s] == node.states[s]) continue;
      changes.push_back(fmt::format("state '{}' of '{}' as {}", node.states[s], node.name, names.states[s]));
      names.property += fmt::format("|{}={}", names.states[s], encode(node.states[s]));
    }
    if (node.true_state_declared)
      names.property += fmt::format("|{}{}", kTrueMark, encode(node.states[node.true_state]));
    if (names.node != node.name || !names.property.empty()) {
      names.property.insert(0, fmt::format("{}={}", encode(names.node), encode(node.name)));
    }
    result.push_back(std::move(names));
  }
  if (!changes.empty()) {
    reading.note(
        {}, fmt::format("renamed for {}: {}; the property {} keeps each true name, and natech restores it",
                        format, enumerate(changes), kNamesProperty));
  }
  return result;
}

std::string_view names_in_property(std::string_view property) {
  const std::size_t equals = property.find('=');
  if (equals == std::string_view::npos || trim(property.substr(0, equals)) != kNamesProperty) return {};
  const std::string_view value = trim(property.substr(equals + 1));
  return value.size() > 1 && value.front() == '"' ? value.substr(1, value.size() - 2) : value;
}

void restore_names(engine::Node& node, std::string_view property) {
  if (property.empty()) return;
  std::unordered_map<std::string, std::string> states;
  std::optional<std::string> true_state;
  bool first = true;
  for (const std::string_view pair : split(trim(property), '|')) {
    const std::vector<std::string_view> sides = split(pair, '=');
    const bool is_node = std::exchange(first, false);
    if (sides.size() == 1 && pair.starts_with(kTrueMark)) true_state = decode(pair.substr(kTrueMark.size()));
    if (sides.size() != 2) continue;
    if (!is_node) states[decode(sides[0])] = decode(sides[1]);
    if (is_node && decode(sides[0]) == node.name) node.name = decode(sides[1]);
  }
  for (std::string& state : node.states) {
    if (const auto found = states.find(state); found != states.end()) state = found->second;
  }
  for (std::size_t s = 0; node.states.size() == 2 && s < 2; ++s) {
    if (node.states[s] != true_state) continue;
    node.true_state = s;
    node.true_state_declared = true;
  }
}

}  // namespace natech::io::exchange
