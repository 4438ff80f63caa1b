#pragma once

#include <optional>
#include <string>
#include <vector>

#include "natech/engine/option_names.hpp"

namespace natech::report {

/// Text for people; a number also keeps all its digits, for CSV.
struct Cell {
  std::string text;
  std::optional<double> number;

  Cell() = default;
  Cell(std::string words) : text(std::move(words)) {}
  Cell(const char* words) : text(words) {}
  Cell(double value);
  Cell(std::size_t count) : text(std::to_string(count)), number(count) {}
  Cell(const std::optional<double>& value) : Cell(value ? Cell(*value) : Cell()) {}
  Cell(double value, std::string shown) : text(std::move(shown)), number(value) {}
};

[[nodiscard]] std::string percent_text(double share);
[[nodiscard]] Cell percent(double share);
[[nodiscard]] Cell fixed(double value, int decimals);
/// A standard error; blank if it is 0.
[[nodiscard]] Cell unless_exact(double error);

/// The 95% bound on the probability of what no sample had. Results give half of it as the standard error.
[[nodiscard]] inline double undrawn_bound(double standard_error) {
  return 2 * standard_error;
}

struct Table {
  std::vector<std::string> columns;
  std::vector<std::vector<Cell>> rows;

  [[nodiscard]] bool numeric(std::size_t column) const;
  /// Removes the columns in which every cell is blank.
  void drop_blank_columns();
  [[nodiscard]] std::string csv() const;
  /// Aligned columns, and at most `most_rows` rows.
  [[nodiscard]] std::string terminal(const engine::OptionNames& names, std::size_t most_rows = 20) const;
};

}  // namespace natech::report
