#pragma once

#include "natech/learn/cases.hpp"
#include "text/csv.hpp"

/// What the headings and cells of a table of cases mean, whether it is a file or in memory.
namespace natech::io {

/// The nodes' names, and for a dynamic network then `sequence` and `slice`.
[[nodiscard]] std::vector<std::string> expected_headings(const engine::Network& network);

struct CaseColumn {
  std::size_t column = 0;
  engine::NodeId node = 0;
  std::size_t slice = 0;
};

/// The columns that name a node. Others get a note, or an error if they look like a misspelling. `is_long`
/// says that a row is one slice of a case, and not all of it.
[[nodiscard]] std::vector<CaseColumn> choose_case_columns(Reading& reading, const Position& table,
                                                          const CsvReader& header,
                                                          const engine::Network& network, bool is_long);

/// The state of a cell, which is not letter for letter the name of one. `number` is what the cell holds, if
/// it is a number. `position` is called only for an error.
[[nodiscard]] learn::State interpret_cell(const engine::Node& node, std::string_view text,
                                          std::optional<double> number,
                                          const std::function<Position()>& position);

}  // namespace natech::io
