#pragma once

#include <array>
#include <initializer_list>
#include <stdexcept>

#include "keys/shape.hpp"

/// The means to declare the keys of a file. A section is a struct whose members are its keys:
///
///     struct FaultKeys : Section {
///       using Section::Section;
///       Required<Number> rate{this, "rate", non_negative(Dimension::kRate), "How often it happens."};
///     };
///     inline constexpr FaultKeys kFault{"fault", "a mechanical fault"};
///
/// Each member enters itself in its section. The compiler does all of that, so nothing runs at start-up.
namespace natech::io {

/// A list that a constant expression can fill. One that overflows fails to compile.
template <class Item, std::size_t kCapacity>
class FixedList {
 public:
  constexpr FixedList() = default;
  constexpr FixedList(std::initializer_list<Item> items) {
    for (const Item& item : items) push_back(item);
  }

  constexpr void push_back(const Item& item) { items_.at(size_++) = item; }
  [[nodiscard]] constexpr const Item* begin() const { return items_.data(); }
  [[nodiscard]] constexpr const Item* end() const { return items_.data() + size_; }

 private:
  std::array<Item, kCapacity> items_{};
  std::size_t size_ = 0;
};

class Key;
class Group;
struct Number;

using Keys = std::initializer_list<const Key*>;

/// A map with fixed keys.
class Section {
 public:
  using KeyList = FixedList<const Key*, 24>;
  using Groups = FixedList<const Group*, 4>;

  /// `title` names it in the schema and the reference, and `noun` in messages.
  constexpr Section(std::string_view title, std::string_view noun) : title_(title), noun_(noun) {}
  Section(const Section&) = delete;
  Section& operator=(const Section&) = delete;

  [[nodiscard]] constexpr std::string_view title() const { return title_; }
  [[nodiscard]] constexpr std::string_view noun() const { return noun_; }
  [[nodiscard]] constexpr const KeyList& keys() const { return keys_; }
  [[nodiscard]] constexpr const Groups& groups() const { return groups_; }
  [[nodiscard]] std::vector<std::string> key_names() const;
  [[nodiscard]] const Key* find(std::string_view name) const;
  [[nodiscard]] bool has(const Key& key) const;

 private:
  friend class Key;
  friend class Group;
  friend struct Include;

  std::string_view title_;
  std::string_view noun_;
  KeyList keys_;
  Groups groups_;
};

/// Any key. Keys are told apart by their addresses, since two sections may use one name.
class Key {
 public:
  enum class Presence { kRequired, kOptional, kDefaulted };

  std::string_view name;
  std::string_view meaning;
  Presence presence;
  /// Of a defaulted key, its value as a file would give it. Of an optional one, what holds without it.
  std::string_view fallback;

  Key(const Key&) = delete;
  Key& operator=(const Key&) = delete;

  constexpr operator std::string_view() const { return name; }
  [[nodiscard]] virtual Shape describe() const = 0;
  /// Null unless the key is one number.
  [[nodiscard]] virtual const Number* number() const = 0;
  /// Null unless the key holds a section and nothing else.
  [[nodiscard]] const Section* inner() const { return describe().section; }

 protected:
  constexpr Key(Section* section, std::string_view name, std::string_view meaning, Presence presence,
                std::string_view fallback)
      : name(name), meaning(meaning), presence(presence), fallback(fallback) {
    section->keys_.push_back(this);
  }
  ~Key() = default;
};

/// A key is also its type, from keys/types.hpp: `kUnit.fill` is a `Quantity`, and reads a `Value`.
template <class Type>
class TypedKey : public Key, public Type {
 public:
  [[nodiscard]] Shape describe() const override { return Type::shape(); }
  [[nodiscard]] const Number* number() const override {
    if constexpr (std::is_convertible_v<const Type*, const Number*>) return this;
    return nullptr;
  }

 protected:
  constexpr TypedKey(Section* section, std::string_view name, const Type& type, std::string_view meaning,
                     Presence presence, std::string_view fallback)
      : Key(section, name, meaning, presence, fallback), Type(type) {}
  ~TypedKey() = default;
};

template <class Type>
struct Required final : TypedKey<Type> {
  constexpr Required(Section* section, std::string_view name, const Type& type, std::string_view meaning)
      : TypedKey<Type>(section, name, type, meaning, Key::Presence::kRequired, {}) {}
};

/// `otherwise` says in words what holds without the key, where that is no constant.
template <class Type>
struct Optional final : TypedKey<Type> {
  constexpr Optional(Section* section, std::string_view name, const Type& type, std::string_view meaning,
                     std::string_view otherwise = {})
      : TypedKey<Type>(section, name, type, meaning, Key::Presence::kOptional, otherwise) {}
};

/// Without the key, `text` is read as if the file had it.
template <class Type>
struct Defaulted final : TypedKey<Type> {
  constexpr Defaulted(Section* section, std::string_view name, const Type& type, std::string_view meaning,
                      std::string_view text)
      : TypedKey<Type>(section, name, type, meaning, Key::Presence::kDefaulted, text) {}
};

/// Gives a section the keys of another, with their groups.
struct Include {
  struct KeysOnly {};

  constexpr Include(Section* section, const Section& other, KeysOnly) {
    for (const Key* key : other.keys()) section->keys_.push_back(key);
  }
  constexpr Include(Section* section, const Section& other) : Include(section, other, KeysOnly{}) {
    for (const Group* group : other.groups()) section->groups_.push_back(group);
  }
};

enum class Need { kAtMostOne, kExactlyOne, kAtLeastOne };

/// Keys that stand in place of each other.
class Group {
 public:
  static constexpr std::size_t kMostKeys = 12;

  Need need;
  FixedList<const Key*, kMostKeys> keys;

  constexpr Group(Section* section, Need need, Keys members) : need(need), keys(members) {
    section->groups_.push_back(this);
  }
  /// The keys of `narrower`, and more.
  constexpr Group(Section* section, Need need, const Group& narrower, Keys more) : Group(section, need, {}) {
    keys = narrower.keys;
    for (const Key* key : more) keys.push_back(key);
  }
  Group(const Group&) = delete;
  Group& operator=(const Group&) = delete;
};

/// A group whose keys stand for the values of an enum, so that a reader can `switch` over them.
template <class Enum>
class Alternatives : public Group {
 public:
  struct Row {
    Enum value{};
    const Key* key = nullptr;
  };

  constexpr Alternatives(Section* section, Need need, std::initializer_list<Row> rows)
      : Group(section, need, {}), rows_(rows) {
    for (const Row& row : rows) keys.push_back(row.key);
  }

  [[nodiscard]] Enum of(const Key& key) const {
    for (const Row& row : rows_) {
      if (row.key == &key) return row.value;
    }
    throw std::logic_error("a key is not among these alternatives");
  }
  [[nodiscard]] const Key& key(Enum value) const {
    for (const Row& row : rows_) {
      if (row.value == value) return *row.key;
    }
    throw std::logic_error("an alternative has no key");
  }

 private:
  FixedList<Row, kMostKeys> rows_;
};

}  // namespace natech::io
