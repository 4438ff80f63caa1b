#pragma once

#include "text/csv.hpp"
#include "yaml/fields.hpp"

namespace natech::io {

/// What the messages about a matrix call its parts.
struct MatrixWords {
  std::string_view thing;     ///< what the rows and the columns name
  std::string_view corner;    ///< the heading of the column of names, which may otherwise be the first
  std::string_view source;    ///< what a row names
  std::string_view receiver;  ///< what a column names
  std::string_view amount;    ///< what a cell holds
  std::string_view measure;   ///< the unit of that
  std::string_view sources;   ///< what needs a row
};

/// A table with a row for each source and a column for each receiver, which are matched by name.
class NameMatrix {
 public:
  struct Cell {
    std::size_t from = 0;
    std::size_t to = 0;
    std::size_t column = 0;
    const Position& row;
  };

  NameMatrix(Reading& reading, std::shared_ptr<const Source> source, const Names& names,
             const MatrixWords& words);

  /// Calls `visit` for each cell but those that are empty, `-` or `/`.
  void read(const std::function<void(const Cell&, CsvReader&)>& visit);
  [[nodiscard]] const Position& corner() const { return table_.columns()[name_column_].position; }

  std::vector<bool> has_column;  ///< by name
  std::vector<bool> has_row;     ///< by name, once it has been read

 private:
  [[nodiscard]] std::size_t read_source(const Position& row);

  Reading& reading_;
  const Names& names_;
  const MatrixWords& words_;
  CsvReader table_;
  std::size_t name_column_ = 0;
  std::vector<std::size_t> receivers_;  ///< the columns with a known name, or without a heading
  std::vector<std::size_t> others_;
};

}  // namespace natech::io
