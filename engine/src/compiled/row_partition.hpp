#pragma once

#include "compiled/conditioned_graph.hpp"

namespace natech::engine {

/// The states of the observed variables in some rows, variable by variable.
struct StateColumns {
  std::size_t rows = 0;
  std::vector<std::vector<std::uint16_t>> states;
};

/// Rows sorted into numbered classes.
struct RowPartition {
  std::size_t classes = 1;
  std::vector<std::uint32_t> class_of;  ///< by row; empty if all rows are in class 0

  [[nodiscard]] std::size_t operator[](std::size_t row) const { return class_of.empty() ? 0 : class_of[row]; }

  /// Splits the classes by those of `other`, and numbers them in the order of their first rows.
  void refine(const RowPartition& other);
  /// The first row of each class, if only `refine` has made them.
  [[nodiscard]] std::vector<std::size_t> first_rows() const;
};

/// The number of the table that each row selects from a factor.
[[nodiscard]] RowPartition selected_tables(const FactorStack& stack, const StateColumns& columns);

}  // namespace natech::engine
