// The grammar never backtracks over a value, so its actions can build the tree on a stack.

#include <charconv>
#include <numbers>
#include <tao/pegtl.hpp>

#include "functions.hpp"
#include "natech/base/text.hpp"
#include "syntax.hpp"

namespace natech::formula {
namespace {

/// The tree so far.
struct Builder {
  struct Bracket {
    std::size_t offset = 0;
    std::optional<std::size_t> comma_between_digits;
  };

  std::string_view text;
  std::vector<Syntax> values;
  std::vector<Bracket> brackets;
  std::size_t depth = 0;
  const char* number_end = nullptr;  ///< of the latest

  [[nodiscard]] std::size_t offset(const char* place) const { return place - text.data(); }
  Syntax pop() {
    Syntax top = std::move(values.back());
    values.pop_back();
    return top;
  }
  /// Makes the top value the first part of a new one.
  void wrap(Syntax::Kind kind, std::size_t at) {
    Syntax outer{.kind = kind, .offset = at};
    outer.parts.push_back(pop());
    values.push_back(std::move(outer));
  }
  void add_part() {
    Syntax part = pop();
    values.back().parts.push_back(std::move(part));
  }
};

namespace grammar {

using namespace tao::pegtl;

struct Blank : star<one<' ', '\t', '\n', '\r'>> {};
struct UnicodeMinus : string<'\xE2', '\x88', '\x92'> {};
struct Minus : sor<one<'-'>, UnicodeMinus> {};
struct Letter : sor<identifier_first, seq<not_at<UnicodeMinus>, range<'\x80', '\xFF'>>> {};
struct WordCharacter : sor<Letter, digit> {};
template <char... kLetters>
struct Keyword : seq<string<kLetters...>, not_at<WordCharacter>> {};
struct AndWord : Keyword<'a', 'n', 'd'> {};
struct OrWord : Keyword<'o', 'r'> {};
struct NotWord : Keyword<'n', 'o', 't'> {};
struct Dots : two<'.'> {};

// These match nothing, and their actions throw.
struct NoValue : success {};
struct NoOperator : success {};
struct NoClosingQuote : success {};
struct NoSet : success {};
struct NoDots : success {};

struct Mantissa
    : sor<seq<plus<digit>, opt<not_at<Dots>, one<'.'>, star<digit>>>, seq<one<'.'>, plus<digit>>> {};
struct Number : seq<Mantissa, opt<one<'e', 'E'>, opt<sor<one<'+'>, Minus>>, plus<digit>>> {};
struct Percent : one<'%'> {};

template <char kQuote>
struct QuotedBy : seq<one<kQuote>, star<sor<two<kQuote>, not_one<kQuote>>>, one<kQuote>> {};
struct Quoted : sor<QuotedBy<'\''>, QuotedBy<'"'>, seq<at<one<'\'', '"'>>, NoClosingQuote>> {};
struct FirstWord : seq<not_at<sor<AndWord, OrWord, NotWord>>, Letter, star<WordCharacter>> {};
struct BareName : seq<FirstWord, star<one<'.'>, plus<WordCharacter>>, eof> {};
struct Name : seq<sor<FirstWord, Quoted>, star<one<'.'>, sor<plus<WordCharacter>, Quoted>>> {};

struct Formula;
struct Comparison;
struct Unary;

struct Open : seq<one<'('>, Blank> {};
struct Close : sor<one<')'>, NoOperator> {};
struct Bracketed : seq<Open, Formula, Close> {};
struct Argument : seq<Formula> {};
struct Comma : seq<one<','>, Blank> {};
struct OverName : seq<Keyword<'o', 'v', 'e', 'r'>, Blank, sor<Name, NoSet>, Blank> {};
struct OverRange : seq<Keyword<'i', 'n'>, Blank, Formula, sor<Dots, NoDots>, Blank, Formula> {};
struct Arguments : seq<Open, list<Argument, Comma>, opt<OverName, opt<OverRange>>, Close> {};
struct Named : seq<Name, Blank, opt<Arguments>> {};
struct Primary : seq<sor<seq<Number, Blank, opt<Percent>>, Named, Bracketed, NoValue>, Blank> {};

template <class Sign, class Operand, Operation kOperation, bool kSwapped = false, bool kNegated = false>
struct Infix : seq<Sign, Blank, Operand> {};
template <class Sign, class Operand, Syntax::Kind kKind>
struct Prefix : seq<Sign, Blank, Operand> {};

struct Deeper : success {};
struct Power : seq<Primary, opt<Infix<one<'^'>, Unary, Operation::kPower>>> {};
/// `not` may stand wherever a sign may, and takes all up to the next `and` or `or`.
struct Unary : seq<Deeper, sor<Prefix<Minus, Unary, Syntax::Kind::kNegate>, seq<one<'+'>, Blank, Unary>,
                               Prefix<NotWord, Comparison, Syntax::Kind::kNot>, Power>> {};
struct Product : seq<Unary, star<sor<Infix<one<'*'>, Unary, Operation::kMultiply>,
                                     Infix<one<'/'>, Unary, Operation::kDivide>>>> {};
struct Sum
    : seq<Product,
          star<sor<Infix<one<'+'>, Product, Operation::kAdd>, Infix<Minus, Product, Operation::kSubtract>>>> {
};
struct Comparison
    : seq<Sum,
          star<sor<Infix<string<'<', '='>, Sum, Operation::kLessOrEqual>,
                   Infix<string<'>', '='>, Sum, Operation::kLessOrEqual, /*kSwapped=*/true>,
                   Infix<one<'<'>, Sum, Operation::kLess>,
                   Infix<one<'>'>, Sum, Operation::kLess, /*kSwapped=*/true>,
                   Infix<two<'='>, Sum, Operation::kEqual>,
                   Infix<string<'!', '='>, Sum, Operation::kEqual, /*kSwapped=*/false, /*kNegated=*/true>>>> {
};
struct Conjunction : seq<Comparison, star<Infix<AndWord, Comparison, Operation::kAnd>>> {};
struct Formula : seq<Conjunction, star<Infix<OrWord, Conjunction, Operation::kOr>>> {};
struct Whole : seq<Blank, Formula, sor<eof, NoOperator>> {};

}  // namespace grammar

template <class Rule>
struct Tag {};

// What each rule does once it has matched `text`.

void act(Tag<grammar::NoValue>, std::string_view text, Builder& tree) {
  SyntaxError error = missing_value(tree.text, tree.offset(text.data()));
  error.is_open_bracket = error.offset == tree.text.size() && !tree.brackets.empty();
  throw std::move(error);
}

void act(Tag<grammar::NoOperator>, std::string_view text, Builder& tree) {
  throw missing_operator(tree.text, tree.offset(text.data()),
                         tree.brackets.empty() ? std::nullopt : std::optional(tree.brackets.back().offset));
}

void act(Tag<grammar::NoClosingQuote>, std::string_view text, Builder& tree) {
  throw SyntaxError{tree.offset(text.data()), "this quote is never closed; close it after the name"};
}

void act(Tag<grammar::NoSet>, std::string_view text, Builder& tree) {
  throw SyntaxError{tree.offset(text.data()),
                    "'over' needs a name after it; write a group, a link, or a range such as n in 1..5"};
}

void act(Tag<grammar::NoDots>, std::string_view text, Builder& tree) {
  throw SyntaxError{tree.offset(text.data()),
                    "a range has two dots between its ends; write it like n in 1..5"};
}

void act(Tag<grammar::Deeper>, std::string_view text, Builder& tree) {
  if (++tree.depth <= kDeepestNesting) return;
  throw SyntaxError{tree.offset(text.data()),
                    fmt::format("this formula is too long, nested more than {} deep; give its parts names of "
                                "their own under 'formulas'",
                                kDeepestNesting)};
}

void act(Tag<grammar::Unary>, std::string_view, Builder& tree) {
  --tree.depth;
}

void act(Tag<grammar::Number>, std::string_view text, Builder& tree) {
  Syntax number{.offset = tree.offset(text.data())};
  const std::string digits = replace_all(text, "−", "-");
  if (std::from_chars(digits.data(), digits.data() + digits.size(), number.number).ec != std::errc())
    throw SyntaxError{number.offset, "this number is out of range; keep it between 1e-308 and 1e308"};
  tree.values.push_back(std::move(number));
  tree.number_end = text.data() + text.size();
}

void act(Tag<grammar::Percent>, std::string_view, Builder& tree) {
  tree.values.back().number /= 100;
}

void act(Tag<grammar::Name>, std::string_view text, Builder& tree) {
  Syntax name{.kind = Syntax::Kind::kName, .offset = tree.offset(text.data())};
  char quote = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (quote == 0 && (text[i] == '\'' || text[i] == '"')) {
      quote = text[i];
      name.is_quoted = true;
    } else if (quote == 0 || text[i] != quote) {
      name.name += text[i];
    } else if (i + 1 < text.size() && text[i + 1] == quote) {
      name.name += text[i++];
    } else {
      quote = 0;
    }
  }
  tree.values.push_back(std::move(name));
}

void act(Tag<grammar::Named>, std::string_view, Builder& tree) {
  Syntax& value = tree.values.back();
  if (value.is_word("pi")) value = {.offset = value.offset, .number = std::numbers::pi};
}

void act(Tag<grammar::Open>, std::string_view text, Builder& tree) {
  tree.brackets.push_back({tree.offset(text.data())});
}

void act(Tag<grammar::Bracketed>, std::string_view, Builder& tree) {
  tree.brackets.pop_back();
}

void act(Tag<grammar::Argument>, std::string_view, Builder& tree) {
  tree.add_part();
}

void act(Tag<grammar::Comma>, std::string_view text, Builder& tree) {
  const std::size_t comma = tree.offset(text.data());
  std::optional<std::size_t>& first = tree.brackets.back().comma_between_digits;
  if (!first && text.data() == tree.number_end && is_between_digits(tree.text, comma)) first = comma;
}

void act(Tag<grammar::OverName>, std::string_view, Builder& tree) {
  Syntax name = tree.pop();
  tree.values.back().over = std::make_unique<Syntax::Over>(Syntax::Over{std::move(name)});
}

void act(Tag<grammar::OverRange>, std::string_view, Builder& tree) {
  Syntax last = tree.pop();
  Syntax first = tree.pop();
  tree.values.back().over->range = Syntax::Over::Range{std::move(first), std::move(last)};
}

/// `max(0,5)` may mean a half, but `mod(7,2)` cannot.
void act(Tag<grammar::Arguments>, std::string_view, Builder& tree) {
  Syntax& call = tree.values.back();
  call.kind = Syntax::Kind::kCall;
  const Function* function = find_function(call.name);
  const std::optional<std::size_t> comma = tree.brackets.back().comma_between_digits;
  if (comma && function && function->arguments != call.parts.size()) throw decimal_comma(*comma);
  tree.brackets.pop_back();
}

template <class Sign, class Operand, Syntax::Kind kKind>
void act(Tag<grammar::Prefix<Sign, Operand, kKind>>, std::string_view text, Builder& tree) {
  tree.wrap(kKind, tree.offset(text.data()));
}

void extend_chain(const Syntax::Infix& infix, Builder& tree) {
  Syntax right = tree.pop();
  right.infix = infix;
  if (tree.values.back().kind != Syntax::Kind::kChain)
    tree.wrap(Syntax::Kind::kChain, tree.values.back().offset);
  tree.values.back().parts.push_back(std::move(right));
}

template <class Sign, class Operand, Operation kOperation, bool kSwapped, bool kNegated>
void act(Tag<grammar::Infix<Sign, Operand, kOperation, kSwapped, kNegated>>, std::string_view text,
         Builder& tree) {
  extend_chain({kOperation, kSwapped, kNegated, tree.offset(text.data())}, tree);
}

template <class Rule>
concept HasAction = requires(Builder& tree) {
  act(Tag<Rule>(), std::string_view(), tree);
};

template <class Rule>
struct Action : tao::pegtl::nothing<Rule> {};

/// Its calls are not inlined, so that the frames of the recursive rules stay small.
template <HasAction Rule>
struct Action<Rule> {
  template <class Input>
  [[gnu::noinline]] static void apply(const Input& input, Builder& tree) {
    act(Tag<Rule>(), input.string_view(), tree);
  }
};

using Input = tao::pegtl::memory_input<tao::pegtl::tracking_mode::lazy, tao::pegtl::eol::lf, const char*>;

}  // namespace

Syntax parse(std::string_view text) {
  Builder tree{text};
  tao::pegtl::parse<grammar::Whole, Action>(Input(text.data(), text.size(), ""), tree);
  return tree.pop();
}

bool is_plain_name(std::string_view name) {
  return name != "pi" && tao::pegtl::parse<grammar::BareName>(Input(name.data(), name.size(), ""));
}

}  // namespace natech::formula
