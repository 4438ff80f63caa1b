#include "yaml/fields.hpp"

#include <algorithm>
#include <cmath>

#include "natech/base/text.hpp"

namespace natech::io {
namespace {

constexpr std::size_t kFormat = 1;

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
  if (number != std::floor(number)) fail(value.position, "{} is not a whole number; round it", value.text);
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

std::vector<double> read_numbers(const Value& value, const Quantity& quantity, std::size_t count) {
  if (!value.is_list())
    fail(value.position, "expected a list of {} here, in square brackets", counted(count, "number"));
  if (value.items.size() != count) {
    fail(value.position, "expected {}, found {}; {}", counted(count, "number"), value.items.size(),
         value.items.size() > count ? "if these are decimal commas, write points instead (0.2, not 0,2)"
                                    : "add the rest");
  }
  std::vector<double> numbers;
  numbers.reserve(count);
  for (const Value& item : value.items) numbers.push_back(quantity(item));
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

Names::Names(std::string what, std::vector<std::string> names)
    : what_(std::move(what)), names_(std::move(names)) {
  for (std::size_t i = 0; i < names_.size(); ++i) index_.emplace(names_[i], i);
  for (std::size_t i = 0; i < names_.size(); ++i) index_.emplace(composed(names_[i]), i);
}

std::size_t Names::find(const std::string& name, const Position& position) const {
  auto found = index_.find(name);
  if (found == index_.end()) found = index_.find(composed(name));
  if (found == index_.end()) fail(position, "unknown {} '{}'; {}", what_, name, suggestion(name, names_));
  return found->second;
}

Fields::Fields(Reading& reading, const Value& map, std::string what, const std::vector<std::string>& keys)
    : reading_(reading), position_(map.position), what_(std::move(what)) {
  if (!map.is_map() && map.kind != Value::Kind::kEmpty) {
    fail(map.position,
         "{} takes entries of the form key: value, with a space after each colon; its keys are {}", what_,
         enumerate(keys));
  }
  for (std::size_t i = 0; i < map.keys.size(); ++i) {
    const Value& key = map.keys[i];
    if (std::find(keys.begin(), keys.end(), key.text) != keys.end()) {
      given_.emplace_back(key.text, &map.items[i]);
    } else if (is_decimal_remainder(key, map.items[i])) {
      reading.error(
          key.position,
          fmt::format("'{}' stands alone; if this is a decimal comma, write a point instead", key.text));
    } else if (key.text.find(':') != std::string::npos) {
      reading.error(key.position, fmt::format("unknown key '{}'; put a space after the colon", key.text));
    } else {
      reading.error(key.position, fmt::format("unknown key '{}'; {}", key.text, suggestion(key.text, keys)));
      const auto meant = closest(key.text, keys);
      if (meant && !map.find(*meant)) given_.emplace_back(*meant, &map.items[i]);
    }
  }
}

const Value* Fields::find(std::string_view key) const {
  const auto found =
      std::find_if(given_.begin(), given_.end(), [&](const auto& entry) { return entry.first == key; });
  return found == given_.end() ? nullptr : found->second;
}

const Value& Fields::at(std::string_view key) const {
  const Value* value = find(key);
  if (!value) fail(position_, "{} has no '{}'; add it", what_, key);
  return *value;
}

std::string Fields::one_of(const std::vector<std::string>& keys, bool required) const {
  std::string chosen;
  for (const std::string& key : keys) {
    if (!find(key)) continue;
    if (!chosen.empty()) fail(at(key).position, "{} has both '{}' and '{}'; keep one", what_, chosen, key);
    chosen = key;
  }
  if (required && chosen.empty()) fail(position_, "{} needs {}; add one", what_, enumerate(keys, "or"));
  return chosen;
}

void read_heading(const Fields& file, std::string& name, std::string& description) {
  file.optional("name", name, read_text);
  file.optional("description", description, read_text);
  description = std::string(trim(description));
  file.visit("format", [](const Value& value) {
    if (read_count(value, 1, 1000) > kFormat) {
      fail(value.position, "format {} is newer than this program, which reads format {}; update natech",
           value.text, kFormat);
    }
  });
}

}  // namespace natech::io
