#pragma once

#include "natech/engine/formula_rule.hpp"
#include "natech/models/network/given.hpp"
#include "network/scope.hpp"

/// The rows of tables: as formulas, and as numbers where they read no node and no time.
namespace natech::models {

using Case = engine::FormulaRule::Case;

/// A case that always holds. `unnamed_rest` is the state that takes the rest of a map which does not name it.
[[nodiscard]] Case compile_row(Scope& scope, const engine::Node& node, const spec::Row& row,
                               std::optional<std::size_t> unnamed_rest = {});
[[nodiscard]] Case certain_case(Scope& scope, const engine::Node& node, std::size_t state);
/// Throws unless the formula gave a probability. `most` leaves room for rows that are rescaled.
[[nodiscard]] double checked_probability(double value, const engine::Node& node, const Position& position,
                                         double most = 1);

/// What a `given` allows of the scope's parents, of which the first `listed` are those that it may name by
/// position. With `adds_parents` it may name any other node.
[[nodiscard]] AllowedStates compile_given(Scope& scope, const spec::Given& given, std::size_t listed,
                                          bool adds_parents);

struct TableOptions {
  std::size_t listed = 0;  ///< the scope's first parents
  bool adds_parents = false;
  bool keeps_formulas = false;  ///< even if they are constant
  Position position;
};

/// Rows of which the first that matches wins. They are written out if they are numbers and have no `when`.
[[nodiscard]] std::variant<engine::ProbabilityTable, engine::FormulaRule::Cases> compile_table(
    Scope& scope, const engine::Node& node, std::span<const spec::Table::Line> lines,
    const TableOptions& options);

}  // namespace natech::models
