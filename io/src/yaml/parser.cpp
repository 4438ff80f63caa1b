#include <utf8proc.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <sstream>
#include <unordered_map>

#include "natech/base/text.hpp"
#include "natech/io/document.hpp"
#include "natech/io/limits.hpp"
#include "text/encoding.hpp"

namespace natech::io {
namespace {

constexpr std::string_view kTabMessage = "a tab in the indentation; YAML indents with spaces only";
constexpr std::string_view kCurlyMessage =
    "curly quotes, as a word processor makes them; use straight ones, \" or '";

bool starts_curly(std::string_view text) {
  return text.starts_with("“") || text.starts_with("‘") || text.starts_with("„") || text.starts_with("”");
}

bool indented_with_tab(std::string_view line) {
  const std::size_t start = line.find_first_not_of(" \t");
  return start != std::string_view::npos && line[start] != '#' && line.find('\t') < start;
}

/// Escapes can bring back the spaces that decoding removed, and yaml-cpp gives `\_` and `\N` as lone bytes.
std::string mend_escapes(std::string_view text) {
  if (is_ascii(text)) return std::string(text);
  std::string mended;
  while (!text.empty()) {
    utf8proc_int32_t character = 0;
    const utf8proc_ssize_t size = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                                   std::ssize(text), &character);
    if (size < 0 && (text.front() == '\xA0' || text.front() == '\x85')) mended += '\xC2';
    const std::size_t length = size < 0 ? 1 : static_cast<std::size_t>(size);
    mended += text.substr(0, length);
    text.remove_prefix(length);
  }
  return with_plain_spaces(std::move(mended));
}

/// Where the quote at the start of `text` is closed, or npos.
std::size_t closing_quote(std::string_view text) {
  const char quote = text.front();
  for (std::size_t i = 1; i < text.size(); ++i) {
    const bool escapes = quote == '"' ? text[i] == '\\' : text.substr(i, 2) == "''";
    if (!escapes && text[i] == quote) return i;
    if (escapes) ++i;
  }
  return std::string_view::npos;
}

/// In `{p: if(a, b, c)}` the commas start new keys, with no values.
void refuse_cut_formula(const Value& map) {
  for (std::size_t i = 0; map.is_map() && i + 1 < map.items.size(); ++i) {
    const std::string& text = map.items[i].text;
    if (map.items[i + 1].kind != Value::Kind::kEmpty ||
        std::ranges::count(text, '(') <= std::ranges::count(text, ')'))
      continue;
    fail(map.items[i].position,
         "inside {{...}} YAML takes a comma for the end of the value, which cuts this formula; put the whole "
         "formula in quotes");
  }
}

/// In values of about the size of a short scalar.
std::size_t weight(const Value& value, std::size_t depth, const Position& alias) {
  if (depth > limits::kNesting)
    fail(alias, "this alias nests values more than {} deep; flatten them", limits::kNesting);
  std::size_t total = 1 + value.text.size() / 128;
  for (const Value& key : value.keys) total += weight(key, depth + 1, alias);
  for (const Value& item : value.items) total += weight(item, depth + 1, alias);
  return total;
}

/// Builds values from yaml-cpp's events. Its own tree would hide repeated keys, leave merges undone and
/// follow aliases without a limit.
class Builder : public YAML::EventHandler {
 public:
  Builder(Reading& reading, std::shared_ptr<const Source> source)
      : reading_(reading), source_(std::move(source)), lines_(split(source_->text, '\n')) {
    root_.position = {source_};
  }

  Value take_root() { return std::move(root_); }

  /// Names the likely cause of a syntax error, where it is one of the usual ones.
  [[noreturn]] void explain(const YAML::Exception& error) const {
    const std::size_t last = std::min<std::size_t>(std::max(error.mark.line, 0), lines_.size() - 1);
    for (std::size_t line = last + 1; line-- > 0 && line + 3 > last;) {
      if (indented_with_tab(lines_[line]))
        fail({source_, line + 1, lines_[line].find('\t') + 1}, kTabMessage);
    }
    if (lines_[last].starts_with("```"))
      fail({source_, last + 1, 1},
           "this is the fence of a Markdown code block; remove it, and the other one");
    for (std::size_t column = 0; column < lines_[last].size(); ++column) {
      if (starts_curly(lines_[last].substr(column))) fail({source_, last + 1, column + 1}, kCurlyMessage);
    }
    if (error.msg == YAML::ErrorMsg::EOF_IN_SCALAR)
      fail(position(error.mark), "the file ends inside a quote; close the last one that was opened");
    if (const std::size_t quote = lines_[last].find(": '"); quote != std::string_view::npos) {
      const std::string_view text = lines_[last].substr(quote + 2);
      const std::size_t end = closing_quote(text);
      if (end != std::string_view::npos && trim(text.substr(end + 1)).find_first_of("=!<>*/+-(ao") == 0)
        fail({source_, last + 1, quote + 3},
             "YAML ends this value at its second quote; put the whole formula in double quotes");
    }
    if (!open_.empty() && open_.back().flow) {
      fail(open_.back().value.position,
           "this bracket is not closed properly ({}, on line {}); check the commas and "
           "brackets, and quote text that has any of , : [ ] {{ }} #",
           error.msg, last + 1);
    }
    fail(position(error.mark),
         "not valid YAML ({}); check the indentation, and quote text that has ': ' or ' #'", error.msg);
  }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    // Names are text as typed, and a state may be called Null.
    const std::string word =
        mark.pos < 0 ? "" : source_->text.substr(std::min<std::size_t>(mark.pos, source_->text.size()), 4);
    finish(
        {Value::Kind::kEmpty, word == "null" || word == "Null" || word == "NULL" ? word : "", position(mark)},
        anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end())
      fail(position(mark), "this alias stands inside the value that it names; move it out");
    count_copy(found->second, position(mark));
    finish(found->second, YAML::NullAnchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& text) override {
    if (tag == "?" && starts_curly(text)) reading_.error(position(mark), kCurlyMessage);
    if (tag != "?" && tag != "!" && !tag.starts_with("tag:yaml.org")) {
      reading_.error(position(mark),
                     fmt::format("the tag {} has no meaning here; remove it, or quote the text", tag));
    }
    if (text == "<<" && tag != "?" && !open_.empty() && open_.back().expects_key())
      open_.back().quoted_merge_key = true;
    if (tag != "?") check_quotes(mark);
    finish({Value::Kind::kText, mend_escapes(text), position(mark)}, anchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value style) override {
    start(Value::Kind::kList, mark, anchor, style);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value style) override {
    start(Value::Kind::kMap, mark, anchor, style);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  struct Open {
    Value value;
    YAML::anchor_t anchor = YAML::NullAnchor;
    bool flow = false;
    bool quoted_merge_key = false;  ///< which is a name like any other

    [[nodiscard]] bool expects_key() const {
      return value.is_map() && value.keys.size() == value.items.size();
    }
  };

  [[nodiscard]] Position position(const YAML::Mark& mark) const {
    return {source_, static_cast<std::size_t>(mark.line + 1), static_cast<std::size_t>(mark.column + 1)};
  }

  /// yaml-cpp lets a quote run on over other keys, and to the end of the file, without a word.
  void check_quotes(const YAML::Mark& mark) {
    std::string_view text = source_->text;
    text.remove_prefix(std::min<std::size_t>(std::max(mark.pos, 0), text.size()));
    while (text.starts_with('&') || text.starts_with('!'))  // an anchor or a tag
      text = trim(text.substr(std::min(text.find_first_of(" \t\n"), text.size())));
    if (!text.starts_with('"') && !text.starts_with('\'')) return;
    const std::size_t end = closing_quote(text);
    const std::vector<std::string_view> lines = split(text.substr(0, end), '\n');
    if (lines.size() == 1 && end != std::string_view::npos) return;
    const Position quote = position(mark);
    const std::size_t indent = lines_[quote.line - 1].find_first_not_of(' ');
    for (std::size_t i = 1; i < lines.size(); ++i) {
      const std::string_view line = trim(lines[i]);
      if (line.empty() || line.starts_with('#')) continue;
      if (end == std::string_view::npos)
        fail(quote, "this quote is never closed, so the rest of the file would be taken for text; close it");
      if (lines[i].find_first_not_of(' ') <= indent &&
          (line.find(": ") != std::string_view::npos || line.ends_with(':'))) {
        return reading_.warn(
            quote, fmt::format("this quote runs on over line {}, which is therefore text and no key; "
                               "close the quote before it, or indent that line",
                               quote.line + i));
      }
    }
    if (end == std::string_view::npos) reading_.warn(quote, "this quote is never closed; close it");
  }

  void count_copy(const Value& value, const Position& where) {
    copied_ += weight(value, open_.size(), where);
    if (copied_ > limits::kAliasedValues + source_->text.size()) {
      fail(where, "aliases expand to more than the limit of {} values; use fewer levels of them",
           limits::kAliasedValues);
    }
  }

  void start(Value::Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor,
             YAML::EmitterStyle::value style) {
    if (open_.size() >= limits::kNesting)
      fail(position(mark), "nested more than {} deep; flatten it", limits::kNesting);
    const bool flow = style == YAML::EmitterStyle::Flow || (!open_.empty() && open_.back().flow);
    open_.push_back({{.kind = kind, .position = position(mark)}, anchor, flow});
  }

  void close() {
    Open done = std::move(open_.back());
    open_.pop_back();
    if (done.flow) refuse_cut_formula(done.value);
    if (done.value.is_map()) resolve_keys(done.value, !done.quoted_merge_key);
    finish(std::move(done.value), done.anchor);
  }

  void resolve_keys(Value& map, bool merges) {
    Value own{.kind = Value::Kind::kMap, .position = map.position};
    std::vector<Value> merged;
    std::unordered_map<std::string, std::size_t> first_line;
    for (std::size_t i = 0; i < map.items.size(); ++i) {
      Value& key = map.keys[i];
      if (key.text.empty()) {
        reading_.error(key.position, "a key must be a name; put a name before the colon");
      } else if (const auto [first, added] = first_line.emplace(key.text, key.position.line); !added) {
        reading_.error(key.position,
                       fmt::format("'{}' is given twice, here and on line {}; remove or rename one", key.text,
                                   first->second));
      } else if (key.text == "<<" && merges) {
        merged =
            map.items[i].is_list() ? std::move(map.items[i].items) : std::vector{std::move(map.items[i])};
      } else {
        key.kind = Value::Kind::kText;
        own.add(std::move(key), std::move(map.items[i]));
      }
    }
    for (const Value& other : merged) {
      if (!other.is_map()) reading_.error(other.position, "'<<' merges maps only; write <<: *anchor");
      own.merge_under(other);
    }
    map = std::move(own);
  }

  void finish(Value value, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) {
      count_copy(value, value.position);
      anchors_[anchor] = value;
    }
    if (open_.empty()) {
      if (root_.kind == Value::Kind::kEmpty) {
        root_ = std::move(value);
      } else if (value.kind != Value::Kind::kEmpty) {
        fail(value.position,
             "a second document starts here; keep one model in a file, without '---' inside it");
      }
      return;
    }
    Value& parent = open_.back().value;
    const bool is_key = open_.back().expects_key();
    const std::size_t line = value.position.line;
    if (is_key && !open_.back().flow && line >= 1 && line <= lines_.size() &&
        indented_with_tab(lines_[line - 1])) {
      fail({source_, line, lines_[line - 1].find('\t') + 1}, kTabMessage);
    }
    if (!is_key && parent.is_map() && value.kind == Value::Kind::kEmpty)
      value.position = parent.keys.back().position;
    (is_key ? parent.keys : parent.items).push_back(std::move(value));
  }

  Reading& reading_;
  std::shared_ptr<const Source> source_;
  std::vector<std::string_view> lines_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Value> anchors_;
  std::size_t copied_ = 0;
  Value root_;
};

}  // namespace

Value parse_yaml(Reading& reading, const std::shared_ptr<const Source>& source) {
  Builder builder(reading, source);
  std::istringstream stream(source->text);
  try {
    YAML::Parser parser(stream);
    // On a stray comma yaml-cpp reports empty documents without end.
    for (int documents = 0; parser.HandleNextDocument(builder); ++documents) {
      if (documents > 100)
        fail({source}, "not valid YAML; look for a stray comma or bracket at the start of a line");
    }
  } catch (const YAML::Exception& error) {
    builder.explain(error);
  }
  return builder.take_root();
}

Value read_yaml(Reading& reading, const std::filesystem::path& path, const Position& from) {
  return parse_yaml(reading, reading.open(path, from, limits::kYamlBytes));
}

}  // namespace natech::io
