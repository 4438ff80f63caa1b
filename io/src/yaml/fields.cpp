#include "yaml/fields.hpp"

#include <algorithm>
#include <cmath>

#include "natech/base/text.hpp"

namespace natech::io {
namespace {

/// In `{damage: 0,5}` the comma starts a new key, with no value.
bool is_decimal_remainder(const Value& key, const Value& value) {
  return value.kind == Value::Kind::kEmpty && key.text.front() >= '0' && key.text.front() <= '9';
}

}  // namespace

std::string read_text(const Value& value) {
  if (value.is_list() || value.is_map()) fail(value.position, "expected text here; put it in quotes");
  return value.text;
}

std::string read_name(const Value& value) {
  if (value.text.empty() || value.is_map())
    fail(value.position, "expected a name here; quote one that has brackets or a colon");
  if (std::any_of(value.text.begin(), value.text.end(),
                  [](unsigned char c) { return c < 0x20 || c == 0x7F; })) {
    fail(value.position, "a name cannot hold a line break or another control character; remove it");
  }
  return value.text;
}

bool read_flag(const Value& value) {
  return read_choice(value, {"true", "false", "yes", "no"}) % 2 == 0;
}

std::size_t read_count(const Value& value, std::size_t least, std::size_t most) {
  const double number =
      Quantity{Dimension::kNumber, static_cast<double>(least), static_cast<double>(most)}(value);
  Range{.is_whole = true}.require(number, value.text, value.position);
  return static_cast<std::size_t>(number);
}

std::size_t read_choice(const Value& value, const std::vector<std::string>& choices) {
  if (!value.is_text()) fail(value.position, "expected {} here", enumerate(choices, "or"));
  const std::string word = lower(trim(value.text));
  const auto found =
      std::find_if(choices.begin(), choices.end(), [&](const auto& c) { return lower(c) == word; });
  if (found == choices.end())
    fail(value.position, "'{}' is not a choice here; {}", value.text, suggestion(value.text, choices));
  return found - choices.begin();
}

const std::vector<Value>& read_list(const Value& value, std::string_view example) {
  if (!value.is_list()) fail(value.position, "expected a list here, such as {}", example);
  return value.items;
}

const std::vector<Value>& read_number_list(const Value& value, std::size_t count) {
  if (!value.is_list())
    fail(value.position, "expected a list of {} here, in square brackets", counted(count, "number"));
  if (value.items.size() != count) {
    fail(value.position, "expected {}, found {}; {}", counted(count, "number"), value.items.size(),
         value.items.size() > count ? "if these are decimal commas, write points instead (0.2, not 0,2)"
                                    : "add the rest");
  }
  return value.items;
}

std::vector<double> read_numbers(const Value& value, const Quantity& quantity, std::size_t count) {
  std::vector<double> numbers;
  numbers.reserve(count);
  for (const Value& item : read_number_list(value, count)) numbers.push_back(quantity(item));
  return numbers;
}

void read_entries(Reading& reading, const Value& map,
                  const std::function<void(const Value&, const Value&)>& read) {
  if (!map.is_map() && map.kind != Value::Kind::kEmpty) {
    fail(map.position, "expected entries of the form NAME: value here, with a space after each colon");
  }
  for (std::size_t i = 0; i < map.keys.size(); ++i) {
    reading.attempt([&] {
      const Value& key = map.keys[i];
      if (i > 0 && is_decimal_remainder(key, map.items[i]) && map.items[i - 1].is_text()) {
        fail(key.position, "'{}' stands alone; if this is a decimal comma, write a point instead",
             read_name(key));
      }
      read(key, map.items[i]);
    });
  }
}

Fields::Fields(Reading& reading, const Value& map, const Section& section, std::string what)
    : reading_(reading),
      section_(section),
      position_(map.position),
      what_(what.empty() ? std::string(section.noun()) : std::move(what)) {
  if (!map.is_map() && map.kind != Value::Kind::kEmpty) {
    fail(map.position,
         "{} takes entries of the form key: value, with a space after each colon; its keys are {}", what_,
         enumerate(section.key_names()));
  }
  for (std::size_t i = 0; i < map.keys.size(); ++i) {
    const Value& key = map.keys[i];
    if (const Key* known = section.find(key.text)) {
      given_.emplace_back(known, &map.items[i]);
    } else if (is_decimal_remainder(key, map.items[i])) {
      reading.error(
          key.position,
          fmt::format("'{}' stands alone; if this is a decimal comma, write a point instead", key.text));
    } else if (key.text.find(':') != std::string::npos) {
      reading.error(key.position, fmt::format("unknown key '{}'; put a space after the colon", key.text));
    } else {
      const std::vector<std::string> keys = section.key_names();
      reading.error(key.position, fmt::format("unknown key '{}'; {}", key.text, suggestion(key.text, keys)));
      const auto meant = closest(key.text, keys);
      if (meant && !map.find(*meant)) given_.emplace_back(section.find(*meant), &map.items[i]);
    }
  }
}

const Value* Fields::find(const Key& key) const {
  for (const auto& [known, given] : given_) {
    if (known == &key) return given;
  }
  if (!section_.has(key)) throw std::logic_error(fmt::format("'{}' is not a key of {}", key.name, what_));
  return nullptr;
}

const Value& Fields::at(const Key& key) const {
  const Value* given = find(key);
  if (!given) fail(position_, "{} has no '{}'; add it", what_, key.name);
  return *given;
}

Value Fields::default_of(const Key& key) const {
  return {Value::Kind::kText, std::string(key.fallback), position_};
}

Value Fields::value(const Key& key) const {
  return key.presence == Key::Presence::kDefaulted && !find(key) ? default_of(key) : at(key);
}

const Key* Fields::one_of(const Group& group, Need need) const {
  const Key* chosen = nullptr;
  for (const Key* key : group.keys) {
    if (!find(*key)) continue;
    if (chosen) refuse_both(*chosen, *key);
    chosen = key;
  }
  if (chosen || need == Need::kAtMostOne) return chosen;
  std::vector<std::string> names;
  for (const Key* key : group.keys) names.emplace_back(key->name);
  fail(position_, "{} needs {}; add one", what_, enumerate(names, "or"));
}

bool Fields::has_any(const Group& group) const {
  return std::ranges::any_of(group.keys, [&](const Key* key) { return find(*key) != nullptr; });
}

void Fields::refuse_both(const Key& first, const Key& second) const {
  if (find(first) && find(second))
    fail(at(second).position, "{} has both '{}' and '{}'; keep one", what_, first.name, second.name);
}

}  // namespace natech::io
