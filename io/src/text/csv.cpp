#include "text/csv.hpp"

#include <algorithm>
#include <set>

#include "natech/base/text.hpp"

namespace natech::io {
namespace {

constexpr std::string_view kDigits = "0123456789";

/// Whether the mark in `1,234` could as well set off thousands.
bool could_group(std::string_view number, std::size_t mark) {
  const std::size_t first = number.find_first_of(kDigits);
  const std::size_t end = std::min(number.find_first_not_of(kDigits, mark + 1), number.size());
  return first < mark && mark - first <= 3 && number[first] != '0' && end - mark == 4 &&
         number.substr(end).find_first_of("eE") != 0;
}

}  // namespace

CsvReader::CsvReader(Reading& reading, std::shared_ptr<const Source> source,
                     const std::vector<std::string>& expected, Header header)
    : reading_(reading), source_(std::move(source)), text_(source_->text) {
  find_header(expected, header);
  refuse_repeats();
}

CsvReader::CsvReader(Reading& reading, std::shared_ptr<const Source> source,
                     const std::vector<std::string>& headings, const std::vector<std::string>& expected)
    : reading_(reading), source_(std::move(source)), row_line_(0) {
  for (const std::string& heading : headings) fields_.push_back({trim(heading)});
  match_columns(expected);
  fields_.clear();
  refuse_repeats();
}

Position CsvReader::at(std::size_t offset) const {
  // Counting lines from the top for every row would take quadratic time.
  if (offset >= row_offset_ && line_ == row_line_ + 1) return {source_, row_line_, offset - row_offset_ + 1};
  return Position::at(source_, offset);
}

std::size_t CsvReader::filled() const {
  return std::count_if(fields_.begin(), fields_.end(), [](const Field& f) { return !f.text.empty(); });
}

std::string_view CsvReader::take_quoted() {
  const std::size_t open = offset_;
  std::size_t close = text_.find('"', open + 1);
  while (close != std::string_view::npos && text_.substr(close).starts_with("\"\""))
    close = text_.find('"', close + 2);
  std::string_view inside = text_.substr(open + 1, close - open - 1);
  line_ += std::count(inside.begin(), inside.end(), '\n');
  offset_ = std::min(close, text_.size() - 1) + 1;
  while (offset_ < text_.size() && text_[offset_] == ' ') ++offset_;
  const bool ends = offset_ == text_.size() || text_[offset_] == separator_ || text_[offset_] == '\n';
  if ((close == std::string_view::npos || !ends) && !stray_quote_) stray_quote_ = open;
  if (inside.find('"') != std::string_view::npos)
    inside = unescaped_.emplace_back(replace_all(inside, "\"\"", "\""));
  return inside;
}

void CsvReader::split_row() {
  fields_.clear();
  unescaped_.clear();
  stray_quote_.reset();
  row_offset_ = offset_;
  row_line_ = line_;
  // The source is a std::string, so the byte after its end can be read.
  const char* const data = source_->text.c_str();
  const std::size_t size = text_.size();
  const char separator = separator_;
  const auto plain = [](char c) { return c > ' ' && c < '\x7f'; };
  std::size_t end = offset_;
  do {
    while (data[end] == ' ') ++end;
    const std::size_t start = end;
    std::string_view text;
    if (data[start] == '"') {
      offset_ = start;
      text = take_quoted();
      end = offset_;
    }
    while (end < size && data[end] != separator && data[end] != '\n') ++end;
    if (data[start] != '"') text = {data + start, end - start};
    if (!text.empty() && !(plain(text.front()) && plain(text.back()))) text = trim(text);
    if (text.starts_with('\'') && trim(text.substr(1)).find_first_of("=+-@") == 0) text.remove_prefix(1);
    Field& field = fields_.emplace_back();
    field.text = text;
    field.offset = start;
  } while (end++ < size && data[end - 1] != '\n');
  offset_ = std::min(end, size);
  ++line_;
}

bool CsvReader::next() {
  while (offset_ < text_.size()) {
    split_row();
    if (stray_quote_)
      fail(at(*stray_quote_), "this quote does not close at the end of a cell; double any quote inside one");
    if (fields_.front().text.empty() && filled() == 0) continue;
    if (fields_.size() != columns_.size()) {
      fail(position(std::min(columns_.size(), fields_.size() - 1)),
           "this row has {}, but the header has {}; give each column one cell, and quote a cell that holds "
           "the separator",
           counted(fields_.size(), "cell"), columns_.size());
    }
    return true;
  }
  finish();
  return false;
}

bool CsvReader::is_blank(std::string_view cell) {
  if (cell.size() > 3) return false;
  const std::string word = lower(cell);
  return word.empty() || word == "na" || word == "n/a" || word == "nan" || word == "?";
}

bool CsvReader::is_sum(std::string_view name) {
  static const std::set<std::string> words{"total", "totals", "subtotal", "grand total", "sum"};
  return words.contains(replace_all(lower(name), ":", ""));
}

std::string CsvReader::with_point(std::size_t column) {
  const std::string_view cell = text(column);
  std::string result(cell);
  const std::size_t mark = cell.find_first_of(".,");
  if (mark == std::string_view::npos) return result;
  result[mark] = '.';
  std::string_view rest = result;
  if (!take_number(rest) || result.size() - rest.size() <= mark) return std::string(cell);
  if (rest.size() > 1 && rest.find_first_of(".,") == 0 && kDigits.find(rest[1]) != std::string_view::npos)
    fail(position(column), "'{}' has a thousands separator or two decimal marks; write it like 12500.5",
         cell);
  Mark& seen = cell[mark] == ',' ? comma_ : point_;
  if (const Mark& other = cell[mark] == ',' ? point_ : comma_; other.offset) {
    fail(position(column), "'{}' has another decimal mark than line {}; use points or commas throughout",
         cell, at(*other.offset).line);
  }
  if (!seen.offset) seen.offset = fields_[column].offset;
  seen.certain = seen.certain || !could_group(cell, mark);
  return result;
}

std::optional<double> CsvReader::number(std::size_t column) {
  return parse_number(with_point(column));
}

double CsvReader::quantity(std::size_t column, const Quantity& quantity) {
  const Column& head = columns_[column];
  if (text(column).empty()) fail(position(column), "the cell under '{}' is empty; fill it in", head.heading);
  Value value{
      Value::Kind::kText, with_point(column), {source_, row_line_, fields_[column].offset - row_offset_ + 1}};
  if (!head.unit.empty()) {
    static_cast<void>(unit_factor(head.unit, quantity.dimension, head.position));  // to blame the heading
    if (parse_number(value.text)) value.text += " " + head.unit;
  }
  return quantity(value);
}

void CsvReader::finish() {
  if (comma_.offset && !comma_.certain) {
    fail(at(*comma_.offset),
         "this comma may mark decimals or thousands, and no other number shows which; write 1.234 or 1234");
  }
  if (point_.offset && !point_.certain && separator_ == ';')
    reading_.warn(at(*point_.offset),
                  "this point is read as a decimal mark; if it marks thousands, remove it");
  if (comma_.offset) guesses_.emplace_back("decimal commas");
  if (!guesses_.empty()) reading_.note({source_}, fmt::format("read with {}", enumerate(guesses_)));
}

}  // namespace natech::io
