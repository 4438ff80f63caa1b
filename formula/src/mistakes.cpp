// What people write in a formula when they think of another language, and the remedy for each.

#include <cctype>

#include "functions.hpp"
#include "natech/base/text.hpp"
#include "syntax.hpp"

namespace natech::formula {
namespace {

struct Remedy {
  std::string_view written;
  std::string_view remedy;
};

constexpr std::string_view kIfRemedy = "write if(condition, a, b)";
constexpr std::string_view kBracketRemedy = "use round brackets, also for an earlier slice such as X(t-1)";
constexpr std::string_view kOverRemedy = "write it like sum(X over GROUP) or sum(n^2 over n in 1..5)";
constexpr std::string_view kQuoteRemedy = "use straight quotes, as in 'very low'";

/// A sign comes before those that it begins with.
constexpr std::array<Remedy, 31> kForeignSigns{{
    {"**", "write a power with ^"},
    {"&&", "write 'and'"},
    {"||", "write 'or'"},
    {"<>", "write !="},
    {"~=", "write !="},
    {"===", "equality is =="},
    {"=>", "write >="},
    {"=<", "write <="},
    {"=", "equality is =="},
    {"&", "write 'and'"},
    {"|", "write 'or', or abs(x)"},
    {"!", "write 'not'"},
    {"~", "write 'not'"},
    {"%", "write mod(a, b) for a remainder; a percentage is a number such as 5%"},
    {"[", kBracketRemedy},
    {"]", kBracketRemedy},
    {"{", kBracketRemedy},
    {"}", kBracketRemedy},
    {"?", kIfRemedy},
    {";", "separate arguments with a comma"},
    {"..", kOverRemedy},
    {".", "write a number like 0.25 or 1e-3, and a member's node like T1.Fire"},
    {"≤", "write <="},
    {"≥", "write >="},
    {"≠", "write !="},
    {"×", "write *"},
    {"·", "write *"},
    {"÷", "write /"},
    {"–", "write a minus as -"},
    {"‘", kQuoteRemedy},
    {"“", kQuoteRemedy},
}};

constexpr std::array<Remedy, 10> kForeignWords{{
    {"if", kIfRemedy},
    {"then", kIfRemedy},
    {"else", kIfRemedy},
    {"over", kOverRemedy},
    {"for", kOverRemedy},
    {"in", "compare with each state, as in X == a or X == b"},
    {"is", "equality is =="},
    {"mod", "write mod(a, b)"},
    {"xor", "write (a) != (b)"},
    {"not", "write != for inequality, or 'and not'"},
}};

constexpr std::array<Remedy, 12> kForeignFunctions{{
    {"log", "write ln or log10"},
    {"pow", "write a power with ^"},
    {"power", "write a power with ^"},
    {"round", "write floor(x + 0.5)"},
    {"int", "write floor(x)"},
    {"tan", "write sin(x) / cos(x)"},
    {"phi", "write normal_cdf(x)"},
    {"count", "sum a condition, as in sum(X == failed over GROUP)"},
    {"mean", "divide a sum, as in sum(X over GROUP) / sum(1 over GROUP)"},
    {"prod", "did you mean 'product'?"},
    {"ifelse", kIfRemedy},
    {"not", "write 'not' in small letters"},
}};

constexpr std::array<std::string_view, 14> kTimeUnits{"s",     "min",    "h",    "hour", "hours",
                                                      "d",     "day",    "days", "week", "weeks",
                                                      "month", "months", "year", "years"};

bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

bool is_in_word(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) || c == '_' || !is_ascii({&c, 1});
}

std::string_view first_word(std::string_view text) {
  return {text.begin(), std::ranges::find_if_not(text, is_in_word)};
}

std::string_view last_word(std::string_view text) {
  return {std::find_if_not(text.rbegin(), text.rend(), is_in_word).base(), text.end()};
}

/// An operator's first character may have been read as an operator of its own, as with `**`.
std::optional<SyntaxError> foreign_sign(std::string_view text, std::size_t offset) {
  for (const auto& [sign, remedy] : kForeignSigns) {
    const std::size_t start = text.find(sign, offset - std::min(offset, sign.size() - 1));
    if (start <= offset)
      return SyntaxError{start, fmt::format("'{}' has no meaning in a formula; {}", sign, remedy)};
  }
  if (is_in_word(text[offset]) ||
      std::string_view("+-*/^<>(),'\"").find(text[offset]) != std::string_view::npos)
    return std::nullopt;
  return SyntaxError{offset,
                     fmt::format("'{}' has no meaning in a formula; use + - * / ^, comparisons, and, or, not",
                                 text[offset])};
}

std::string side_by_side(std::string_view before, std::string_view word) {
  if (before.ends_with('.') && !word.empty()) {
    const auto start = std::find_if_not(before.rbegin() + 1, before.rend(),
                                        [](char c) { return is_in_word(c) || c == '-'; });
    return fmt::format(
        "two values stand side by side; quote a member's name that is no plain word, as in '{}'.{}",
        std::string_view(start.base(), before.end() - 1), word);
  }
  const std::string_view previous = last_word(before);
  if (previous == "if") return fmt::format("'if' is a function here; {}", kIfRemedy);
  const std::string lowered = lower(word);
  if (lowered == "and" || lowered == "or" || lower(previous) == "not")
    return "two values stand side by side; write 'and', 'or' and 'not' in small letters";
  if (const auto* found = std::ranges::find(kForeignWords, lowered, &Remedy::written);
      found != kForeignWords.end())
    return fmt::format("'{}' is out of place here; {}", word, found->remedy);
  if (!previous.empty() && !is_digit(previous.front()) && !word.empty()) {
    if (find_function(previous))
      return fmt::format("two values stand side by side; a function needs brackets, as in {}(x)", previous);
    return fmt::format(
        "two values stand side by side; put an operator such as * between them, or quote a name that has a "
        "space, as in '{} {}'",
        previous, word);
  }
  if (std::ranges::count(kTimeUnits, word) > 0) {
    return "two values stand side by side; a formula has no units, so write the bare number in the unit of "
           "'time', or give the quantity a name under 'constants'";
  }
  return "two values stand side by side; put an operator such as * between them, and leave out units";
}

}  // namespace

bool is_between_digits(std::string_view text, std::size_t comma) {
  return comma > 0 && comma + 1 < text.size() && (is_digit(text[comma - 1]) || text[comma - 1] == '.') &&
         is_digit(text[comma + 1]);
}

SyntaxError decimal_comma(std::size_t offset) {
  return {offset,
          "a comma stands between digits; write a decimal point, or a space after a comma between arguments"};
}

SyntaxError missing_value(std::string_view text, std::size_t offset) {
  if (trim(text).empty())
    return {0, "this formula is empty; write a number, a name or an equation's right side"};
  if (offset == text.size()) return {offset, "this formula is incomplete; add a value at its end"};
  if (auto error = foreign_sign(text, offset)) return *error;
  const std::string_view word = first_word(text.substr(offset));
  return {offset, fmt::format("a value is missing before '{}'; add one, or remove an operator",
                              word.empty() ? text.substr(offset, 1) : word)};
}

SyntaxError missing_operator(std::string_view text, std::size_t offset, std::optional<std::size_t> bracket) {
  if (offset == text.size())
    return {bracket.value_or(offset), "the brackets of this formula do not match; close this one", true};
  if (text[offset] == ')')
    return {offset, "the brackets of this formula do not match; remove this one, or open it"};
  if (text[offset] == ',') {
    return is_between_digits(text, offset)
               ? decimal_comma(offset)
               : SyntaxError{offset, "a comma stands outside a function's arguments; remove it"};
  }
  if (auto error = foreign_sign(text, offset)) return *error;
  const std::string_view before = trim(text.substr(0, offset));
  if (before.ends_with('%'))
    return {offset, "two values stand side by side; 5% is a percentage, and a remainder is mod(a, b)"};
  return {offset, side_by_side(before, first_word(text.substr(offset)))};
}

std::string other_function(std::string_view name) {
  const std::string lowered = lower(name);
  if (const auto* found = std::ranges::find(kForeignFunctions, lowered, &Remedy::written);
      found != kForeignFunctions.end())
    return std::string(found->remedy);
  std::vector<std::string> names;
  names.reserve(kFunctions.size());
  for (const Function& function : kFunctions) names.emplace_back(function.name);
  return closest(name, names) ? suggestion(name, names) : "use " + join(names);
}

std::string wrong_arguments(const Function& function) {
  if (function.arguments == 0) {
    return fmt::format("'{0}' needs 'over'; write it like {0}(X over GROUP) or {0}(n * x over n in 1..5)",
                       function.name);
  }
  return fmt::format("'{}' has the wrong number of arguments; {}", function.name,
                     function.operation == Operation::kIf ? std::string(kIfRemedy)
                                                          : fmt::format("give it {}", function.arguments));
}

}  // namespace natech::formula
