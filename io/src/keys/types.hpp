#pragma once

#include <tuple>

#include "yaml/fields.hpp"

/// The types of keys. Each has a `shape`. One that is a single value also reads and checks it, when called.
namespace natech::io {

struct Number : Quantity {
  std::string_view unit;        ///< of a plain number that takes no unit, such as g/mol
  std::string_view bare_error;  ///< refuses a number without a unit, where the default one would mislead
  bool may_be_uncertain = true;

  constexpr Number(const Quantity& quantity, std::string_view unit = {}) : Quantity(quantity), unit(unit) {}
  /// Throws if the number needs a unit and has none.
  void check_unit(const Value& value) const;
  double operator()(const Value& value) const;
  [[nodiscard]] Shape shape() const;
};

constexpr Number with_unit(Number number, std::string_view bare_error) {
  number.bare_error = bare_error;
  return number;
}
/// A number that no plant holds, so it is never a distribution.
constexpr Number certain(Number number) {
  number.may_be_uncertain = false;
  return number;
}

/// A number, or a formula.
struct NumberOrFormula : Number {
  using Number::Number;
  [[nodiscard]] Shape shape() const;
};

constexpr NumberOrFormula certain_or_formula(const Quantity& quantity) {
  NumberOrFormula number{quantity};
  number.may_be_uncertain = false;
  return number;
}

/// A number that measures what its surroundings do, as a median measures the hazard's intensity.
struct Relative {
  Quantity range;
  std::string_view unit;  ///< in words

  [[nodiscard]] constexpr Quantity in(Dimension dimension) const {
    Quantity quantity = range;
    quantity.dimension = dimension;
    return quantity;
  }
  [[nodiscard]] Shape shape() const;
};

struct Count {
  std::size_t least = 0;
  std::size_t most = Shape::kUnlimited;
  bool may_be_uncertain = false;

  std::size_t operator()(const Value& value) const { return read_count(value, least, most); }
  [[nodiscard]] Shape shape() const;
};

struct Flag {
  bool operator()(const Value& value) const { return read_flag(value); }
  [[nodiscard]] static Shape shape();
};

struct Name {
  std::string_view catalogue;  ///< the part of the catalogue that has such names
  FixedList<std::string_view, 3> examples;

  std::string operator()(const Value& value) const { return read_name(value); }
  [[nodiscard]] Shape shape() const;
};

/// Of a file, relative to the one that names it.
struct Path {
  std::string operator()(const Value& value) const { return read_name(value); }
  [[nodiscard]] static Shape shape();
};

/// `PATH=VALUE`, which changes the file.
struct Assignment {
  [[nodiscard]] static Shape shape();
};

struct Text {
  std::string operator()(const Value& value) const { return read_text(value); }
  [[nodiscard]] static Shape shape();
};

struct Formula {
  [[nodiscard]] static Shape shape();
};

/// `FIRST..LAST`, whose ends may be formulas.
struct Interval {
  [[nodiscard]] static Shape shape();
};

/// Any value at all: a remark that nothing reads, or a value for the reader of another key to judge.
struct Anything {
  [[nodiscard]] static Shape shape();
};

/// One word with a meaning of its own, such as `all`.
struct Keyword {
  std::string_view word;

  [[nodiscard]] bool matches(const Value& value) const;
  [[nodiscard]] Shape shape() const;
};

/// One of a few words, in any letter case. A second word for one value is a synonym.
template <class Meant>
class Choice {
 public:
  struct Row {
    Meant value{};
    std::string_view word;
    bool is_hint = false;  ///< messages list it, to show another form that the key can take
  };

  constexpr Choice(std::initializer_list<Row> rows) : rows_(rows) {}

  Meant operator()(const Value& value) const {
    std::vector<std::string> words;
    for (const Row& row : rows_) words.emplace_back(row.word);
    return rows_.begin()[read_choice(value, words)].value;
  }
  [[nodiscard]] std::string_view word(Meant value) const {
    for (const Row& row : rows_) {
      if (row.value == value) return row.word;
    }
    throw std::logic_error("a choice has no word for this value");
  }
  [[nodiscard]] Shape shape() const {
    Shape shape{Shape::Kind::kChoice};
    for (const Row& row : rows_) {
      if (!row.is_hint) (word(row.value) == row.word ? shape.words : shape.synonyms).push_back(row.word);
    }
    return shape;
  }

 private:
  FixedList<Row, 16> rows_;
};

/// The name of one of a section's keys.
struct KeyOf {
  const Section* section;

  std::string operator()(const Value& value) const;
  [[nodiscard]] Shape shape() const;
};

/// A section within this one.
struct Inner {
  const Section* section;

  [[nodiscard]] Shape shape() const;
};

/// A list, pair, map or either-of that is made of `parts`.
[[nodiscard]] Shape compound(Shape::Kind kind, std::initializer_list<Shape> parts,
                             std::size_t fewest_items = 0, std::size_t most_items = Shape::kUnlimited);

template <class Item>
struct List {
  Item item;
  std::string_view example;  ///< for the message if the value is no list
  std::size_t fewest = 0;

  [[nodiscard]] const std::vector<Value>& items(const Value& value) const {
    return read_list(value, example);
  }
  [[nodiscard]] Shape shape() const { return compound(Shape::Kind::kList, {item.shape()}, fewest); }
};

/// A list of exactly `count` numbers.
template <class Item>
struct Numbers {
  Item item;
  std::size_t count = 0;

  [[nodiscard]] Shape shape() const { return compound(Shape::Kind::kList, {item.shape()}, count, count); }
};

template <class First, class Second>
struct Pair {
  First first;
  Second second;

  [[nodiscard]] Shape shape() const { return compound(Shape::Kind::kPair, {first.shape(), second.shape()}); }
};

/// A map whose keys the user names.
template <class Item>
struct Map {
  Item item;
  std::size_t fewest = 0;

  [[nodiscard]] Shape shape() const { return compound(Shape::Kind::kMap, {item.shape()}, fewest); }
};

/// The reader tells the forms apart, and takes each with `as`.
template <class... Forms>
class Either {
 public:
  constexpr Either(const Forms&... forms) : forms_(forms...) {}

  template <class Form>
  [[nodiscard]] constexpr const Form& as() const {
    return std::get<Form>(forms_);
  }
  [[nodiscard]] Shape shape() const {
    return std::apply(
        [](const Forms&... forms) { return compound(Shape::Kind::kEither, {forms.shape()...}); }, forms_);
  }

 private:
  std::tuple<Forms...> forms_;
};

/// The key by which a map starts from an entry of the catalogue. The entry may then give its required keys.
inline constexpr std::string_view kCatalogueKey = "catalogue";
inline constexpr std::string_view kCatalogueMeaning =
    "The entry of the catalogue to start from. Keys given here win.";

}  // namespace natech::io
