#include "scalar_places.hpp"

#include <algorithm>

namespace natech::formula {
namespace {

constexpr std::string_view kBlanks = " \t\n\r";

bool is_blank(char c) {
  return kBlanks.find(c) != std::string_view::npos;
}

}  // namespace

/// Reads on in a file, and counts lines and columns.
class ScalarPlaces::Cursor {
 public:
  explicit Cursor(const Position& start) : rest(start.source->text) {
    for (; place.line < start.line && !rest.empty(); ++place.line)
      rest.remove_prefix(std::min(rest.find('\n'), rest.size() - 1) + 1);
    skip(std::max<std::size_t>(start.column, 1) - 1);
  }

  void skip(std::size_t count) {
    for (; count > 0 && !rest.empty(); --count, rest.remove_prefix(1))
      place = rest.front() == '\n' ? Place{place.line + 1, 1} : Place{place.line, place.column + 1};
  }

  /// Skips an anchor, a tag, and the quote or the block's header. Returns the quote, if there is one.
  char open_scalar() {
    while (rest.starts_with('&') || rest.starts_with('!')) {
      skip(rest.find_first_of(kBlanks));
      skip(rest.find_first_not_of(kBlanks));
    }
    if (rest.starts_with('>') || rest.starts_with('|')) skip(rest.find('\n'));
    if (!rest.starts_with('"') && !rest.starts_with('\'')) return 0;
    const char quote = rest.front();
    skip(1);
    return quote;
  }

  void skip_blanks(char quote) {
    for (skip(rest.find_first_not_of(kBlanks)); quote == '"' && rest.size() > 1 && rest[0] == '\\';
         skip(rest.find_first_not_of(kBlanks))) {
      if (!is_blank(rest[1]) && rest[1] != 'n' && rest[1] != 't') return;
      skip(2);
    }
  }

  std::string_view rest;
  Place place{1, 1};
};

ScalarPlaces::ScalarPlaces(std::string_view text, Position position) : whole_(std::move(position)) {
  if (!whole_.source || whole_.line == 0) return;
  Cursor cursor(whole_);
  const char quote = cursor.open_scalar();
  std::vector<Place> places;
  places.reserve(text.size() + 1);
  for (const char c : text) {
    if (!is_blank(c)) cursor.skip_blanks(quote);
    places.push_back(cursor.place);
    if (is_blank(c)) continue;
    const bool is_escaped = quote == '"' ? c == '"' || c == '\\' : quote == '\'' && c == '\'';
    if (is_escaped) cursor.skip(1);
    if (!cursor.rest.starts_with(c)) return;
    cursor.skip(1);
  }
  places.push_back(cursor.place);
  places_ = std::move(places);
  cursor.skip_blanks(0);
  ends_at_comma_ = cursor.rest.starts_with(',');
}

Position ScalarPlaces::at(std::size_t offset) const {
  if (offset >= places_.size()) return whole_;
  return {whole_.source, places_[offset].line, places_[offset].column};
}

}  // namespace natech::formula
