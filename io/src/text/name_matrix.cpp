#include "text/name_matrix.hpp"

#include <algorithm>

#include "natech/base/text.hpp"

namespace natech::io {

NameMatrix::NameMatrix(Reading& reading, std::shared_ptr<const Source> source, const Names& names,
                       const MatrixWords& words)
    : has_column(names.all().size()),
      has_row(names.all().size()),
      reading_(reading),
      names_(names),
      words_(words),
      table_(reading, std::move(source), names.all()) {
  const std::vector<CsvReader::Column>& columns = table_.columns();
  auto found = std::ranges::find_if(
      columns, [&](const auto& column) { return !column.expected && lower(column.name) == words.corner; });
  if (found == columns.end()) found = columns.begin();
  if (found->expected || !found->unit.empty()) {
    fail(found->position, "one column must name {}; head it '{}', and put any {} in the other headings",
         words.source, words.corner, words.measure);
  }
  name_column_ = static_cast<std::size_t>(found - columns.begin());
  for (std::size_t c = 0; c < columns.size(); ++c) {
    const CsvReader::Column& column = columns[c];
    if (column.expected) has_column[*column.expected] = true;
    if (column.expected || (c != name_column_ && column.heading.empty())) {
      receivers_.push_back(c);
    } else if (c != name_column_ && !column.heading.starts_with('#')) {
      others_.push_back(c);
    }
  }
}

std::size_t NameMatrix::read_source(const Position& row) {
  const std::string name(table_.text(name_column_));
  if (name.empty())
    fail(row, "this row names no {}; name {}, or remove the row", words_.thing, words_.source);
  const std::size_t from = names_.find(name, row);
  if (has_row[from]) fail(row, "{} '{}' has a second row; remove one", words_.thing, name);
  has_row[from] = true;
  return from;
}

void NameMatrix::read(const std::function<void(const Cell&, CsvReader&)>& visit) {
  const std::vector<CsvReader::Column>& columns = table_.columns();
  while (table_.next()) {
    const Position row = table_.position(name_column_);
    const std::size_t from = read_source(row);
    for (const std::size_t c : others_) {
      std::string_view cell = table_.text(c);
      if (take_number(cell)) {  // perhaps for a misspelt name
        fail(columns[c].position, "unknown {} '{}'; {}", words_.thing, columns[c].heading,
             suggestion(columns[c].name, names_.all()));
      }
    }
    for (const std::size_t c : receivers_) {
      const std::string_view cell = table_.text(c);
      if (cell.empty() || cell == "-" || cell == "/") continue;
      const std::optional<std::size_t>& to = columns[c].expected;
      if (!to) fail(table_.position(c), "this column has no heading; name {}", words_.receiver);
      if (!table_.blank(c)) {
        visit({from, *to, c, row}, table_);
      } else if (*to != from) {
        fail(table_.position(c), "'{}' leaves this {} unknown; give it, or write 0 or nothing for none", cell,
             words_.amount);
      }
    }
  }
  if (std::ranges::count(has_row, true) == 0)
    fail(corner(), "the table has no rows; add one for each {}", words_.sources);
  for (const std::size_t c : others_) {
    reading_.note(columns[c].position,
                  fmt::format("skipped this column, which names no {} and holds no numbers; start its "
                              "heading with # to skip it without this note",
                              words_.thing));
  }
}

}  // namespace natech::io
