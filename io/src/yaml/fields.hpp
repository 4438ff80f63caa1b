#pragma once

#include <functional>

#include "keys/key.hpp"
#include "natech/base/name_index.hpp"

namespace natech::io {

[[nodiscard]] std::string read_text(const Value& value);
/// One line of text as typed: `yes`, `01` and `1.0` are names.
[[nodiscard]] std::string read_name(const Value& value);
[[nodiscard]] bool read_flag(const Value& value);
[[nodiscard]] std::size_t read_count(const Value& value, std::size_t least, std::size_t most);
/// The index of the word in `choices`, in any letter case.
[[nodiscard]] std::size_t read_choice(const Value& value, const std::vector<std::string>& choices);
/// The items of a list; `example` shows what is expected.
const std::vector<Value>& read_list(const Value& value, std::string_view example);
/// The items of a list that must hold exactly `count` numbers.
const std::vector<Value>& read_number_list(const Value& value, std::size_t count);
[[nodiscard]] std::vector<double> read_numbers(const Value& value, const Quantity& quantity,
                                               std::size_t count);
/// Calls `read(key, value)` for each entry of a map with names as keys, keeping the errors in `reading`.
void read_entries(Reading& reading, const Value& map,
                  const std::function<void(const Value&, const Value&)>& read);

/// Finds things by the names in a document.
class Names : public NameIndex {
 public:
  using NameIndex::NameIndex;
  /// The keys of a map, which may be absent.
  Names(std::string what, const Value* map)
      : NameIndex(std::move(what), map ? map->key_names() : std::vector<std::string>()) {}

  [[nodiscard]] std::size_t operator()(const Value& name) const {
    return find(read_name(name), name.position);
  }
};

/// A map with the keys of a section. Errors are kept in the reading, so that one wrong field does not hide
/// the next. To ask for a key of another section is a fault of the program, and throws `std::logic_error`.
class Fields {
 public:
  /// Reports unknown keys. A misspelt one then stands for the key that was meant. Messages call the map
  /// `what`, or else by the section's noun.
  Fields(Reading& reading, const Value& map, const Section& section, std::string what = "");

  [[nodiscard]] const Value* find(const Key& key) const;
  /// Throws if it is absent.
  [[nodiscard]] const Value& at(const Key& key) const;
  /// The value that is given, or else the key's default. Throws if there is neither.
  [[nodiscard]] Value value(const Key& key) const;

  /// The key's value, read and checked, or else its default. Throws if it is wrong, or if there is neither.
  template <class Type>
  [[nodiscard]] auto get(const TypedKey<Type>& key) const {
    const Value* given = find(key);
    return given ? key(*given) : key(value(key));
  }
  /// Like `get`, but an error is kept, and the key then counts as absent.
  template <class Type>
  [[nodiscard]] auto operator[](const Optional<Type>& key) const {
    return read_given(key);
  }
  template <class Type>
  [[nodiscard]] auto operator[](const Defaulted<Type>& key) const {
    const auto given = read_given(key);
    return given ? *given : key(default_of(key));
  }
  template <class Type>
  [[nodiscard]] auto operator[](const Required<Type>& key) const {
    decltype(get(key)) read{};
    reading_.attempt([&] { read = get(key); });
    return read;
  }
  /// Calls `read` with the key's value if it is given, and keeps its error.
  template <class Read>
  void visit(const Key& key, const Read& read) const {
    if (const Value* given = find(key)) reading_.attempt([&] { read(*given); });
  }

  /// The key of the group that is given, or null. Throws if several are, or none and one is needed.
  const Key* one_of(const Group& group) const { return one_of(group, group.need); }
  const Key* one_of(const Group& group, Need need) const;
  [[nodiscard]] bool has_any(const Group& group) const;
  /// Throws if both are given.
  void refuse_both(const Key& first, const Key& second) const;

  [[nodiscard]] const Section& section() const { return section_; }
  [[nodiscard]] Reading& reading() const { return reading_; }
  [[nodiscard]] const Position& position() const { return position_; }

 private:
  template <class Type>
  [[nodiscard]] auto read_given(const TypedKey<Type>& key) const {
    std::optional<decltype(get(key))> read;
    visit(key, [&](const Value& given) { read = key(given); });
    return read;
  }
  [[nodiscard]] Value default_of(const Key& key) const;

  Reading& reading_;
  const Section& section_;
  Position position_;
  std::string what_;
  std::vector<std::pair<const Key*, const Value*>> given_;
};

}  // namespace natech::io
