#pragma once

#include <deque>
#include <optional>

#include "yaml/quantity.hpp"

namespace natech::io {

/// Reads a table row by row, as spreadsheets and people write it. docs/csv.md has the rules.
class CsvReader {
 public:
  struct Column {
    std::string heading;
    std::string name;                     ///< the heading without its unit or index
    std::string unit;                     ///< of `volume (m3)` or `volume [m3]`
    std::optional<std::size_t> index;     ///< of `X(3)`
    std::optional<std::size_t> expected;  ///< which of the caller's names it has
    Position position;
  };

  enum class Header { kWithExpectedName, kAny };

  /// The header is the early row that has most of the `expected` names. Not all need be there. If any header
  /// will do, and none has such a name, it is the first row with several cells.
  CsvReader(Reading& reading, std::shared_ptr<const Source> source, const std::vector<std::string>& expected,
            Header header = Header::kWithExpectedName);
  /// A header without rows, for a table that is not text. `source` only names it.
  CsvReader(Reading& reading, std::shared_ptr<const Source> source, const std::vector<std::string>& headings,
            const std::vector<std::string>& expected);

  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  /// The column that has the name `expected[name]`.
  [[nodiscard]] std::optional<std::size_t> find(std::size_t name) const;

  /// Moves to the next row that is not blank. Use no number before this has returned false: only the whole
  /// file shows what its decimal mark is.
  bool next();
  [[nodiscard]] std::string_view text(std::size_t column) const { return fields_[column].text; }
  [[nodiscard]] bool blank(std::size_t column) const { return is_blank(text(column)); }
  /// Empty, NA, N/A, NaN or ?
  [[nodiscard]] static bool is_blank(std::string_view cell);
  /// Whether a row's name is that of a spreadsheet's sum.
  [[nodiscard]] static bool is_sum(std::string_view name);
  /// The cell, with a point as the decimal mark of the number that it starts with.
  [[nodiscard]] std::string with_point(std::size_t column);
  /// The bare number, with either decimal mark; nothing if the cell holds something else.
  [[nodiscard]] std::optional<double> number(std::size_t column);
  /// In the quantity's default unit, from the cell's own unit or else the heading's.
  [[nodiscard]] double quantity(std::size_t column, const Quantity& quantity);
  [[nodiscard]] std::size_t line() const { return row_line_; }
  [[nodiscard]] Position position(std::size_t column) const { return at(fields_[column].offset); }

 private:
  struct Field {
    std::string_view text;
    std::size_t offset = 0;
  };
  /// Where a decimal mark was first seen, and whether some number shows that it does not mark thousands.
  struct Mark {
    std::optional<std::size_t> offset;
    bool certain = false;
  };

  [[nodiscard]] Position at(std::size_t offset) const;
  [[nodiscard]] std::size_t filled() const;
  void find_header(const std::vector<std::string>& expected, Header header);
  void match_columns(const std::vector<std::string>& expected);
  void refuse_repeats() const;
  void split_row();
  std::string_view take_quoted();
  void finish();

  Reading& reading_;
  std::shared_ptr<const Source> source_;
  std::string_view text_;
  char separator_ = ',';
  std::size_t offset_ = 0;
  std::size_t line_ = 1;
  std::size_t row_offset_ = 0;
  std::size_t row_line_ = 1;
  std::optional<std::size_t> stray_quote_;
  std::vector<Field> fields_;
  std::deque<std::string> unescaped_;
  std::vector<Column> columns_;
  Mark point_;
  Mark comma_;
  std::vector<std::string> guesses_;
};

}  // namespace natech::io
