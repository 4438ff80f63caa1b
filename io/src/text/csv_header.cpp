#include <algorithm>
#include <charconv>
#include <map>
#include <set>

#include "natech/base/text.hpp"
#include "text/csv.hpp"

namespace natech::io {
namespace {

using Column = CsvReader::Column;

constexpr std::size_t kMostTitleLines = 30;

void split_suffix(Column& column) {
  const std::string_view heading = column.heading;
  const bool round = heading.ends_with(')');
  const std::size_t open = heading.rfind(round ? '(' : '[');
  if ((!round && !heading.ends_with(']')) || open == std::string_view::npos || open == 0) return;
  column.name = trim(heading.substr(0, open));
  const std::string_view inside = trim(heading.substr(open + 1, heading.size() - open - 2));
  std::size_t index = 0;
  const auto [end, error] = std::from_chars(inside.data(), inside.data() + inside.size(), index);
  if (round && error == std::errc() && end == inside.data() + inside.size()) {
    column.index = index;
  } else if (inside != "-") {
    column.unit = inside;
  }
}

}  // namespace

void CsvReader::match_columns(const std::vector<std::string>& expected) {
  std::map<std::string, std::size_t> exact;
  std::multimap<std::string, std::size_t> folded;
  for (std::size_t i = 0; i < expected.size(); ++i) {
    if (exact.emplace(expected[i], i).second) folded.emplace(lower(expected[i]), i);
  }
  const auto match = [&](const std::string& name) -> std::optional<std::size_t> {
    if (const auto found = exact.find(name); found != exact.end()) return found->second;
    if (folded.count(lower(name)) != 1) return {};
    return folded.find(lower(name))->second;
  };
  columns_.clear();
  for (const Field& field : fields_) {
    Column& column = columns_.emplace_back();
    column.name = column.heading = field.text;
    column.position = {source_, row_line_, field.offset - row_offset_ + 1};
    if (!match(column.name)) split_suffix(column);
    column.expected = match(column.name);
  }
}

void CsvReader::find_header(const std::vector<std::string>& expected, Header header) {
  std::string_view separators = ",;\t";
  for (const std::string_view opening : {"sep=", "\"sep="}) {
    if (lower(text_.substr(0, opening.size())) != opening || text_.size() == opening.size()) continue;
    separators = text_.substr(opening.size(), 1);
    offset_ = std::min(text_.find('\n'), text_.size() - 1) + 1;
    line_ = 2;
  }
  struct Candidate {
    std::pair<std::size_t, bool> merit;  ///< names found, and whether it has more cells than a title
    std::size_t offset = 0;
    std::size_t line = 0;
    char separator = ',';
  };
  const std::size_t first = offset_;
  const std::size_t first_line = line_;
  Candidate best{.offset = first, .line = first_line};
  for (std::size_t start = first, line = first_line; start < text_.size() && line <= kMostTitleLines;
       ++line) {
    for (const char separator : separators) {
      separator_ = separator;
      offset_ = start;
      split_row();
      if (stray_quote_) continue;
      match_columns(expected);
      std::set<std::size_t> names;
      for (const Column& column : columns_) {
        if (column.expected) names.insert(*column.expected);
      }
      const Candidate candidate{{names.size(), filled() > 1}, start, line, separator};
      if (candidate.merit > best.merit) best = candidate;
    }
    start = std::min(text_.find('\n', start), text_.size() - 1) + 1;
  }
  if (best.merit.first == 0 && (header != Header::kAny || !best.merit.second)) {
    fail({source_, 1, 1}, "found no header; put a row of column names above the data, such as {}",
         enumerate(expected, "or"));
  }
  separator_ = best.separator;
  offset_ = best.offset;
  line_ = best.line;
  split_row();
  match_columns(expected);
  if (columns_.size() == 1) separator_ = '\n';  // a comma can then only be part of a cell
  if (separators.size() > 1 && (separator_ == ';' || separator_ == '\t'))
    guesses_.emplace_back(separator_ == ';' ? "semicolons between cells" : "tabs between cells");
  if (text_.substr(first, best.offset - first).find_first_not_of(",;\t \n") != std::string_view::npos)
    guesses_.push_back(fmt::format("the header on line {}", best.line));
}

void CsvReader::refuse_repeats() const {
  std::map<std::pair<std::string, std::optional<std::size_t>>, std::size_t> seen;
  for (std::size_t c = 0; c < columns_.size(); ++c) {
    const Column& column = columns_[c];
    if (column.heading.empty()) continue;
    const std::string name = column.expected ? fmt::format("\n{}", *column.expected) : column.heading;
    if (const auto [earlier, added] = seen.emplace(std::pair(name, column.index), c); !added) {
      fail(column.position, "'{}' repeats column {}, '{}'; remove or rename one", column.heading,
           earlier->second + 1, columns_[earlier->second].heading);
    }
  }
}

std::optional<std::size_t> CsvReader::find(std::size_t name) const {
  for (std::size_t c = 0; c < columns_.size(); ++c) {
    if (columns_[c].expected == name && !columns_[c].index) return c;
  }
  return {};
}

}  // namespace natech::io
