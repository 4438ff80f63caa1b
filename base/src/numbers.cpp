#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "natech/base/text.hpp"

namespace natech {

std::optional<double> take_number(std::string_view& text) {
  std::string_view rest = text;
  double sign = 1;
  for (const std::string_view mark : {"-", "+", "−", "–"}) {
    if (!rest.starts_with(mark)) continue;
    sign = mark == "+" ? 1 : -1;
    rest.remove_prefix(mark.size());
    break;
  }
  if (rest.empty() || ((rest[0] < '0' || rest[0] > '9') && rest[0] != '.')) return {};
  double value = 0;
  const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), value);
  if (error != std::errc()) return {};
  const std::string_view digits = rest.substr(0, end - rest.data());
  rest.remove_prefix(digits.size());
  if (rest.starts_with("e−") || rest.starts_with("E−")) {
    const std::size_t start = std::string_view("e−").size();
    const std::size_t length = std::min(rest.find_first_not_of("0123456789", start), rest.size());
    const auto whole = parse_number(fmt::format("{}e-{}", digits, rest.substr(start, length - start)));
    if (!whole) return {};
    value = *whole;
    rest.remove_prefix(length);
  }
  text = rest;
  return value == 0 ? 0 : sign * value;
}

std::optional<double> parse_number(std::string_view text) {
  text = trim(text);
  const std::optional<double> value = take_number(text);
  return text.empty() ? value : std::nullopt;
}

std::string exact_text(double value) {
  return fmt::format("{}", value);
}

std::string rounded_text(double value, int digits) {
  if (std::isinf(value)) return value > 0 ? "∞" : "-∞";
  const double size = std::abs(value);
  if (size >= std::pow(10.0, digits) - 0.5 && size < 1e7) return fmt::format("{:.0f}", value);
  const std::string text = fmt::format("{:.{}g}", value, digits);
  return replace_all(replace_all(replace_all(text, "e-0", "e-"), "e+0", "e"), "e+", "e");
}

}  // namespace natech
