#include "exchange/tokens.hpp"

#include <algorithm>
#include <charconv>

#include "natech/base/text.hpp"

namespace natech::io::exchange {
namespace {

constexpr std::string_view kSpace = " \t\n\r\f\v";

bool is_space(char c) {
  return c == ' ' || (c >= '\t' && c <= '\r');
}

}  // namespace

double Word::weight() const {
  const std::optional<double> value = parse_number(text);
  if (!value) {
    fail(place.position(), "'{}' is not a number; write one such as 0.25 or 1e-9", shorten(text, 40));
  }
  if (*value < 0) fail(place.position(), "{} is negative, which no table entry can be; correct it", text);
  return *value;
}

std::size_t Word::whole(std::string_view what, std::size_t least, std::size_t most) const {
  std::size_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || value < least || value > most) {
    fail(place.position(), "{} is '{}'; make it a whole number from {} to {}", what, shorten(text, 40), least,
         most);
  }
  return value;
}

Tokens::Tokens(const SourcePointer& source, const Syntax& syntax)
    : text_(source->text), syntax_(syntax), next_{{}, {&source}} {
  for (const std::string_view set : {kSpace, syntax.punctuation, std::string_view("\"")}) {
    for (const unsigned char c : set) ends_word_[c] = true;
  }
  advance();
}

bool Tokens::accept(std::string_view text) {
  if (!at(text)) return false;
  advance();
  return true;
}

void Tokens::expect(std::string_view text) {
  if (!accept(text)) unexpected(fmt::format("'{}'", text));
}

Word Tokens::word(std::string_view what) {
  if (kind_ == Kind::kPunctuation) unexpected(what);
  const Word result = next_;
  skip(what);
  return result;
}

std::string_view Tokens::raw_until(char end) {
  const std::size_t start = next_.place.offset;
  std::size_t stop = start;
  while (stop < text_.size() && text_[stop] != end) stop = text_[stop] == '"' ? after_string(stop) : stop + 1;
  if (stop == text_.size()) fail(place().position(), "this never ends; add the '{}' after it", end);
  cursor_ = stop + 1;
  advance();
  return text_.substr(start, stop - start);
}

void Tokens::skip(std::string_view what) {
  if (done()) unexpected(what);
  advance();
}

void Tokens::unexpected(std::string_view expected) const {
  if (done())
    fail(place().position(), "the file ends where {} should follow; check that it is whole", expected);
  fail(place().position(), "found '{}' where {} should be; correct it, or check the file's extension",
       shorten(next_.text, 40), expected);
}

void Tokens::advance() {
  while (cursor_ < text_.size()) {
    const std::size_t after = is_space(text_[cursor_]) ? cursor_ + 1 : after_comment(cursor_);
    if (after == cursor_) break;
    cursor_ = after;
  }
  const std::size_t start = next_.place.offset = cursor_;
  const auto ends_word = [&] { return ends_word_.test(static_cast<unsigned char>(text_[cursor_])); };
  if (start == text_.size()) {
    kind_ = Kind::kEnd;
  } else if (text_[start] == '"') {
    kind_ = Kind::kQuoted;
    cursor_ = after_string(start);
  } else if (ends_word()) {
    kind_ = Kind::kPunctuation;
    ++cursor_;
  } else {
    kind_ = Kind::kWord;
    while (cursor_ < text_.size() && !ends_word() && after_comment(cursor_) == cursor_) ++cursor_;
  }
  const std::size_t quote = kind_ == Kind::kQuoted ? 1 : 0;
  next_.text = text_.substr(start + quote, cursor_ - start - 2 * quote);
}

/// `start` itself if no comment begins there.
std::size_t Tokens::after_comment(std::size_t start) const {
  if (syntax_.line_comment.empty() || text_[start] != syntax_.line_comment[0]) return start;
  const std::string_view rest = text_.substr(start);
  if (rest.starts_with(syntax_.line_comment)) return std::min(text_.find('\n', start), text_.size());
  if (!syntax_.block_comments || !rest.starts_with("/*")) return start;
  const std::size_t end = text_.find("*/", start + 2);
  if (end == std::string_view::npos) {
    fail(Position::at(*place().source, start), "this comment never ends; close it with */");
  }
  return end + 2;
}

std::size_t Tokens::after_string(std::size_t start) const {
  for (std::size_t i = start + 1; i < text_.size(); ++i) {
    if (text_[i] == '"') return i + 1;
    if (syntax_.escapes && text_[i] == '\\') ++i;
  }
  fail(Position::at(*place().source, start), "this string never ends; add the closing quote");
}

std::vector<Word> words(std::string_view text, Place place) {
  std::vector<Word> result;
  for (auto start = text.begin(); (start = std::find_if_not(start, text.end(), is_space)) != text.end();) {
    const auto end = std::find_if(start, text.end(), is_space);
    result.push_back({{start, end}, place});
    start = end;
  }
  return result;
}

}  // namespace natech::io::exchange
