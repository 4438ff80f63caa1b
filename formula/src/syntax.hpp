#pragma once

#include "natech/formula/expression.hpp"
#include "natech/formula/program.hpp"

namespace natech::formula {

/// Of brackets, calls, signs and exponents in one text. Each level takes room on the stack.
constexpr std::size_t kDeepestNesting = 500;

/// A node of the syntax tree.
struct Syntax {
  enum class Kind {
    kNumber,
    kName,
    kNegate,
    kNot,
    /// Operands that are joined from left to right. A long sum is one node, so the tree stays shallow.
    kChain,
    /// A name with brackets: a function, or an earlier slice. Only the file's names can tell which.
    kCall,
  };
  /// The operator between a part of a chain and the parts before it.
  struct Infix {
    Operation operation = Operation::kAdd;
    bool is_swapped = false;  ///< `a > b` is `b < a`
    bool is_negated = false;  ///< `a != b` is `not a == b`
    std::size_t offset = 0;
  };
  struct Over;

  Kind kind = Kind::kNumber;
  std::size_t offset = 0;
  double number = 0;
  std::string name;
  bool is_quoted = false;
  Infix infix;
  std::vector<Syntax> parts;  ///< operands or arguments
  std::unique_ptr<Over> over;

  [[nodiscard]] bool is_word(std::string_view word) const {
    return kind == Kind::kName && !is_quoted && name == word;
  }
};

/// `over NAME`, or `over NAME in FIRST..LAST`.
struct Syntax::Over {
  struct Range {
    Syntax first;
    Syntax last;
  };

  Syntax name;
  std::optional<Range> range;
};

/// Bad syntax, before it has a place in a file.
struct SyntaxError {
  std::size_t offset = 0;
  std::string message;
  bool is_open_bracket = false;  ///< the text ended inside it
};

/// Throws SyntaxError.
[[nodiscard]] Syntax parse(std::string_view text);

/// The likely cause and the remedy, where a value has to come.
[[nodiscard]] SyntaxError missing_value(std::string_view text, std::size_t offset);
/// The same after a value, where an operator has to come, or the end of the text or of the `bracket`.
[[nodiscard]] SyntaxError missing_operator(std::string_view text, std::size_t offset,
                                           std::optional<std::size_t> bracket);
[[nodiscard]] bool is_between_digits(std::string_view text, std::size_t comma);
[[nodiscard]] SyntaxError decimal_comma(std::size_t offset);

}  // namespace natech::formula
