#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "natech/base/position.hpp"

namespace natech::formula {

struct Syntax;

/// A formula as it is written, with its syntax tree. Its names have no meaning yet. Copies are cheap.
class Expression {
 public:
  /// The number 0.
  Expression();
  /// Throws for bad syntax, at its column. `position` is that of the text, or of the quote before it.
  Expression(std::string text, Position position);

  [[nodiscard]] const std::string& text() const;
  [[nodiscard]] const Position& position() const;
  /// The place in the file of a byte of the text.
  [[nodiscard]] Position at(std::size_t offset) const;
  [[nodiscard]] const Syntax& syntax() const;
  /// The names that it reads, some perhaps several times. Functions and `pi` are not among them.
  [[nodiscard]] std::vector<std::string> names() const;

 private:
  struct Parsed;
  std::shared_ptr<const Parsed> parsed_;
};

using NamedValues = std::map<std::string, double>;

/// Throws for an unknown name, or a result that is not a finite number. A `remedy` for an unknown name
/// replaces the "did you mean".
[[nodiscard]] double evaluate(const Expression& expression, const NamedValues& values,
                              std::string_view remedy = "");

[[nodiscard]] bool is_function(std::string_view name);

/// Whether a formula can read this name without quotes. It may have dots, as `T1.Fire` has.
[[nodiscard]] bool is_plain_name(std::string_view name);

}  // namespace natech::formula
