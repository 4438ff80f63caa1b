#pragma once

#include <optional>

#include "natech/io/reading.hpp"

namespace natech::io {

/// A YAML value with its place in the file. Aliases and merges are already expanded, and scalars stay text
/// until a reader knows what they should be.
struct Value {
  /// `kAddedKey` is the text of a key that the file lacks, and that `set_value` made.
  enum class Kind { kEmpty, kText, kAddedKey, kList, kMap };

  Kind kind = Kind::kEmpty;
  std::string text;
  Position position;
  std::vector<Value> keys;   ///< of a map, in the file's order
  std::vector<Value> items;  ///< of a list, or the values of a map

  [[nodiscard]] bool is_text() const { return kind == Kind::kText || kind == Kind::kAddedKey; }
  [[nodiscard]] bool is_list() const { return kind == Kind::kList; }
  [[nodiscard]] bool is_map() const { return kind == Kind::kMap; }
  [[nodiscard]] const Value* find(std::string_view key) const;
  [[nodiscard]] Value* find(std::string_view key);
  [[nodiscard]] std::vector<std::string> key_names() const;
  void add(Value key, Value value);
  /// Removes an entry of a map, and returns its value.
  std::optional<Value> take(std::string_view key);
  /// Takes the entries of the map `other` whose keys this one lacks.
  void merge_under(const Value& other);
};

[[nodiscard]] Value parse_yaml(Reading& reading, const std::shared_ptr<const Source>& source);
/// Opens and parses a file. `from` is where it was named.
[[nodiscard]] Value read_yaml(Reading& reading, const std::filesystem::path& path, const Position& from = {});

/// Replaces the value at `path.to[2]."dotted.key"`. Missing keys are created, for the reader to judge.
void set_value(Value& root, const Value& path, Value value);

/// Applies a `--set` option, `path=value`, whose value is YAML.
void apply_setting(Reading& reading, Value& root, const std::string& assignment);

}  // namespace natech::io
