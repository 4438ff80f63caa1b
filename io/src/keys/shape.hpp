#pragma once

#include <vector>

#include "yaml/quantity.hpp"

namespace natech::io {

class Section;

/// What a value may look like. The schema and the reference are written from this; reading needs none of it.
struct Shape {
  enum class Kind {
    kNumber,
    kCount,
    kFlag,
    kName,
    kPath,
    kText,
    kAssignment,
    kFormula,
    kInterval,
    kChoice,
    kList,
    kPair,
    kMap,
    kSection,
    kEither,
    kAnything
  };
  static constexpr std::size_t kUnlimited = std::numeric_limits<std::size_t>::max();

  Kind kind = Kind::kText;
  /// Of a list or a map, its item. Of a pair or an either-of, each member.
  std::vector<Shape> parts;
  std::size_t fewest_items = 0;
  std::size_t most_items = kUnlimited;

  Quantity quantity;
  std::string_view unit;     ///< of a bare number, where the dimension does not say it
  bool unit_varies = false;  ///< then `unit` says what it follows
  bool needs_unit = false;
  bool may_be_uncertain = false;

  std::vector<std::string_view> words;     ///< of a choice, or examples of a name
  std::vector<std::string_view> synonyms;  ///< further spellings of a choice's words
  std::string_view catalogue;              ///< the part of the catalogue that has such names
  const Section* section = nullptr;

  /// Whether one cell of a table can hold such a value.
  [[nodiscard]] bool fits_a_cell() const;
};

}  // namespace natech::io
