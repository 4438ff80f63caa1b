#include "page/table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "natech/base/text.hpp"
#include "natech/io/attachments.hpp"

namespace natech::report {

Cell::Cell(double value) : text(rounded_text(value)), number(value) {}

std::string percent_text(double share) {
  return share > 0 && share < 0.01 ? rounded_text(100 * share, 2) + "%" : fmt::format("{:.1f}%", 100 * share);
}

Cell percent(double share) {
  return {share, percent_text(share)};
}

Cell fixed(double value, int decimals) {
  return {value, fmt::format("{:.{}f}", value, decimals)};
}

Cell unless_exact(double error) {
  return error > 0 ? Cell(error, rounded_text(error, 2)) : Cell();
}

bool Table::numeric(std::size_t column) const {
  return std::any_of(rows.begin(), rows.end(),
                     [&](const auto& row) { return row[column].number.has_value(); });
}

void Table::drop_blank_columns() {
  for (std::size_t c = columns.size(); c-- > 0;) {
    if (std::any_of(rows.begin(), rows.end(), [&](const auto& row) { return !row[c].text.empty(); }))
      continue;
    columns.erase(columns.begin() + c);
    for (auto& row : rows) row.erase(row.begin() + c);
  }
}

std::string Table::csv() const {
  std::string text;
  for (std::size_t c = 0; c < columns.size(); ++c)
    text += io::csv_field(columns[c]) + (c + 1 < columns.size() ? ',' : '\n');
  for (const auto& row : rows) {
    for (std::size_t c = 0; c < row.size(); ++c) {
      text += row[c].number ? exact_text(*row[c].number) : io::csv_field(row[c].text);
      text += c + 1 < row.size() ? ',' : '\n';
    }
  }
  return text;
}

std::string Table::terminal(const engine::OptionNames& names, std::size_t most_rows) const {
  constexpr std::size_t kWidestCell = 100;  // characters
  const std::size_t shown = std::min(most_rows, rows.size());
  std::vector<std::string> lines(shown + 1);
  for (std::size_t c = 0; c < columns.size(); ++c) {
    const auto text = [&](std::size_t line) {
      return shorten(line == 0 ? columns[c] : rows[line - 1][c].text, kWidestCell);
    };
    const bool right = numeric(c);
    std::size_t width = 0;
    for (std::size_t line = 0; line <= shown; ++line) width = std::max(width, display_width(text(line)));
    for (std::size_t line = 0; line <= shown; ++line) {
      const std::string padding(width - display_width(text(line)), ' ');
      lines[line] += "  " + (right ? padding + text(line) : text(line) + padding);
    }
  }
  for (std::string& line : lines) line.erase(line.find_last_not_of(' ') + 1);
  if (shown < rows.size())
    lines.push_back(fmt::format("  … and {} more; {} has all", rows.size() - shown, names.json));
  return join(lines, "\n") + "\n";
}

}  // namespace natech::report
