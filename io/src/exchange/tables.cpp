#include "exchange/tables.hpp"

#include "natech/base/text.hpp"

namespace natech::io::exchange {

std::string numbers_text(std::span<const double> numbers, std::string_view separator) {
  std::string text;
  for (const double number : numbers) {
    if (!text.empty()) text += separator;
    text += exact_text(number);
  }
  return text;
}

std::string rows_text(std::span<const double> numbers, std::size_t width, std::string_view indent) {
  std::string text;
  for (std::size_t start = 0; start < numbers.size(); start += width) {
    text.append(indent).append(numbers_text(numbers.subspan(start, width))) += '\n';
  }
  return text;
}

}  // namespace natech::io::exchange
