#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "natech/base/error.hpp"

namespace natech::learn {

/// Arithmetic with + - * / ^, comparisons, and, or, not, pi, ln, log10, exp, sqrt, abs, min and max.
struct Expression {
  std::string text;
  /// Puts the expression's place in its file in front of a message.
  std::function<std::string(std::string_view)> locate = [](std::string_view message) {
    return std::string(message);
  };
  /// Remedy for a name that is not among those known.
  std::function<std::string(std::string_view, const std::vector<std::string>&)> suggest =
      [](auto, const auto&) { return "define it"; };

  [[noreturn]] void fail(std::string_view message) const { throw LocatedError(locate(message)); }
};

using NamedValues = std::map<std::string, double>;

/// Throws for bad syntax, an unknown name, or a result that is not a finite number.
[[nodiscard]] double evaluate(const Expression& expression, const NamedValues& values);

/// The names that a checked expression uses, some perhaps several times.
[[nodiscard]] std::vector<std::string> names_in(const Expression& expression);

}  // namespace natech::learn
