#include "natech/base/range.hpp"

#include <cmath>

#include "natech/base/text.hpp"

namespace natech {

void Range::require(double number, std::string_view text, const Position& position) const {
  if (number <= most && (excludes_least ? number > least : number >= least)) {
    if (is_whole && number != std::floor(number)) fail(position, "{} is not a whole number; round it", text);
    return;
  }
  if (is_share && most == 1 && number > 1 && number <= 100) {
    fail(position, "{} is above 1; write {} or {}%", text, rounded_text(number / 100, 10),
         rounded_text(number, 10));
  }
  const std::string low = fmt::format("{} {}", excludes_least ? "above" : "at least", least);
  if (std::isinf(most)) fail(position, "{} is out of range; give a number {}", text, low);
  fail(position, "{} is out of range; give a number {} and at most {}", text, low, most);
}

}  // namespace natech
