#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace natech {

[[nodiscard]] std::string_view trim(std::string_view text);
/// For comparing: without letter case, in any script and whatever the locale, and `composed`.
[[nodiscard]] std::string lower(std::string_view text);
/// Unicode's NFC, in which an accent is one with its letter. macOS often stores the two apart.
[[nodiscard]] std::string composed(std::string_view text);
[[nodiscard]] bool is_ascii(std::string_view text);
[[nodiscard]] std::string replace_all(std::string_view text, std::string_view from, std::string_view to);
[[nodiscard]] std::vector<std::string_view> split(std::string_view text, char separator);
[[nodiscard]] std::string join(const std::vector<std::string>& items, std::string_view separator = ", ");
/// "a, b and c", cut short where it is long.
[[nodiscard]] std::string enumerate(const std::vector<std::string>& items, std::string_view last = "and");
/// "1 unit", "2 units"
[[nodiscard]] std::string counted(std::size_t count, std::string_view noun);
/// Columns that UTF-8 text takes in a terminal.
[[nodiscard]] std::size_t display_width(std::string_view text);
/// The start of `text`, with an ellipsis where it is longer than `characters`.
[[nodiscard]] std::string shorten(std::string_view text, std::size_t characters);
/// With control characters replaced, so that a file cannot steer the terminal.
[[nodiscard]] std::string printable(std::string_view text);

/// Takes a finite number off the front of `text`. The decimal mark is a point; the minus may be Unicode's.
[[nodiscard]] std::optional<double> take_number(std::string_view& text);
[[nodiscard]] std::optional<double> parse_number(std::string_view text);
/// The shortest text that reads back as the same bits.
[[nodiscard]] std::string exact_text(double value);
/// For people: `digits` significant digits, and an exponent only for very large or small values.
[[nodiscard]] std::string rounded_text(double value, int digits = 4);

/// The choice that `word` is most likely a misspelling of.
[[nodiscard]] std::optional<std::string> closest(std::string_view word,
                                                 const std::vector<std::string>& choices);
/// "did you mean 'x'?", or else the list of choices.
[[nodiscard]] std::string suggestion(std::string_view word, const std::vector<std::string>& choices);

}  // namespace natech
