#include <algorithm>
#include <charconv>
#include <utility>

#include "keys/network.hpp"
#include "keys/plant.hpp"
#include "natech/base/text.hpp"
#include "natech/io/document.hpp"
#include "natech/io/limits.hpp"

namespace natech::io {
namespace {

Value& item_at(Value& list, std::string_view& rest, const Value& path) {
  std::size_t index = 0;
  const auto [end, error] = std::from_chars(rest.data() + 1, rest.data() + rest.size(), index);
  rest.remove_prefix(end - rest.data());
  if (error != std::errc() || !rest.starts_with(']'))
    fail(path.position, "write a list index as [0], [1], …");
  rest.remove_prefix(1);
  if (!list.is_list())
    fail(path.position, "[{}] follows something that is not a list; check the path", index);
  if (index >= list.items.size()) {
    fail(path.position, "[{}] is past the end of a list of {}; indices start at 0", index, list.items.size());
  }
  return list.items[index];
}

std::string take_key(std::string_view& rest, const Value& path) {
  const bool quoted = rest.starts_with('"') || rest.starts_with('\'');
  const std::size_t end =
      quoted ? rest.find(rest.front(), 1) : std::min(rest.find_first_of(".["), rest.size());
  if (end == std::string_view::npos) fail(path.position, "a quote in the path is not closed");
  if (end == 0) fail(path.position, "the path has an empty part; write it like units.T1.damage");
  std::string key(quoted ? rest.substr(1, end - 1) : rest.substr(0, end));
  rest.remove_prefix(end + (quoted ? 1 : 0));
  return key;
}

bool holds_named_parts(std::string_view key) {
  return key == kPlant.units.name || key == kPlant.barriers.name || key == kPlant.configurations.name ||
         key == kPlant.event_trees.name || key == kNetwork.nodes.name || key == kNetwork.groups.name;
}

/// A list of members is short for a map of members without numbers.
void open_members(Value& members, const Value& path) {
  if (members.is_text())
    fail(path.position,
         "a change cannot reach the rows of a table; change 'defaults' or a constant, or name another table");
  if (!members.is_list()) return;
  members.kind = Value::Kind::kMap;
  members.keys = std::exchange(members.items, std::vector<Value>(members.items.size()));
}

Value& entry_at(Value& map, const std::string& key, bool last, bool named, const Value& path) {
  if (map.kind == Value::Kind::kEmpty) map = {.kind = Value::Kind::kMap, .position = path.position};
  if (!map.is_map()) fail(path.position, "'{}' follows something that has no keys; check the path", key);
  if (Value* found = map.find(key)) return *found;
  // Otherwise a typo would quietly add a unit, which `defaults` would complete.
  if (named && !last)
    fail(path.position, "there is no '{}' to change; {}", key, suggestion(key, map.key_names()));
  map.add({Value::Kind::kAddedKey, key, path.position}, {.position = path.position});
  return map.items.back();
}

}  // namespace

const Value* Value::find(std::string_view key) const {
  const auto found = std::find_if(keys.begin(), keys.end(), [&](const Value& k) { return k.text == key; });
  return found == keys.end() ? nullptr : &items[found - keys.begin()];
}

Value* Value::find(std::string_view key) {
  return const_cast<Value*>(std::as_const(*this).find(key));
}

std::vector<std::string> Value::key_names() const {
  std::vector<std::string> names;
  names.reserve(keys.size());
  for (const Value& key : keys) names.push_back(key.text);
  return names;
}

void Value::add(Value key, Value value) {
  keys.push_back(std::move(key));
  items.push_back(std::move(value));
}

std::optional<Value> Value::take(std::string_view key) {
  Value* found = find(key);
  if (!found) return {};
  Value taken = std::move(*found);
  const std::ptrdiff_t index = found - items.data();
  keys.erase(keys.begin() + index);
  items.erase(items.begin() + index);
  return taken;
}

void Value::merge_under(const Value& other) {
  std::vector<std::string> own = key_names();
  std::sort(own.begin(), own.end());
  for (std::size_t i = 0; i < other.keys.size(); ++i) {
    if (!std::binary_search(own.begin(), own.end(), other.keys[i].text)) add(other.keys[i], other.items[i]);
  }
}

void set_value(Value& root, const Value& path, Value value) {
  std::string_view rest = trim(path.text);
  Value* place = &root;
  bool named = false;
  bool in_groups = false;
  std::size_t depth = 0;
  do {
    if (++depth > limits::kNesting) fail(path.position, "the path has more than {} parts", limits::kNesting);
    if (rest.starts_with('[')) {
      place = &item_at(*place, rest, path);
      continue;
    }
    if (depth > 1 && rest.starts_with('.')) rest.remove_prefix(1);
    const std::string key = take_key(rest, path);
    const Value* constants = depth == 1 ? root.find(kNetwork.constants) : nullptr;
    if (constants && constants->find(key) && !kNetwork.find(key))
      fail(path.position, "'{0}' is a constant, so its path is constants.{0}; write that", key);
    place = &entry_at(*place, key, rest.empty(), named, path);
    in_groups = in_groups || (depth == 1 && key == kNetwork.groups.name);
    const bool in_a_group = in_groups && depth == 3;
    if (in_a_group && key == kGroup.members.name && rest.starts_with('.')) open_members(*place, path);
    named = depth == 1 ? holds_named_parts(key)
                       : in_a_group && (key == kGroup.members.name || key == kGroup.nodes.name ||
                                        key == kGroup.links.name);
  } while (!rest.empty());
  *place = std::move(value);
}

void apply_setting(Reading& reading, Value& root, const std::string& assignment) {
  const Position option = option_position(reading.option_names->set, assignment);
  std::size_t equals = 0;
  for (char quote = 0; equals < assignment.size() && (quote != 0 || assignment[equals] != '='); ++equals) {
    const char c = assignment[equals];
    if (quote == 0 && (c == '"' || c == '\'')) {
      quote = c;
    } else if (c == quote) {
      quote = 0;
    }
  }
  if (equals == assignment.size()) fail(option, "expected PATH=VALUE, such as units.T1.damage=0.5");
  const auto source =
      std::make_shared<Source>(Source{option.source->name, assignment.substr(equals + 1),
                                      root.position.source->folder, root.position.source->supplied});
  set_value(root, {Value::Kind::kText, assignment.substr(0, equals), option}, parse_yaml(reading, source));
}

}  // namespace natech::io
