#pragma once

#include <cstdint>
#include <vector>

#include "natech/base/position.hpp"

namespace natech::formula {

/// Where each byte of a YAML scalar stands in its file, whatever quotes, escapes and line breaks it was
/// written with. If the text is not found there, every byte has the position of the whole.
class ScalarPlaces {
 public:
  ScalarPlaces() = default;
  ScalarPlaces(std::string_view text, Position position);

  /// `offset` may be the size of the text, for the place just after it.
  [[nodiscard]] Position at(std::size_t offset) const;
  /// Whether a comma comes next in the file, with no quote before it.
  [[nodiscard]] bool ends_at_comma() const { return ends_at_comma_; }

 private:
  struct Place {
    std::uint32_t line = 0;
    std::uint32_t column = 0;
  };
  class Cursor;

  Position whole_;
  std::vector<Place> places_;
  bool ends_at_comma_ = false;
};

}  // namespace natech::formula
