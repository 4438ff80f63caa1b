#pragma once

#include "formula_block.hpp"
#include "formula_faults.hpp"
#include "markov_step.hpp"
#include "natech/engine/formula_rule.hpp"

namespace natech::engine {

/// The size of the table that a conditional would make, which may be beyond all limits.
[[nodiscard]] double table_entries(const Network& network, const Node& node, const Conditional& conditional);

/// The distributions that a `Computed` conditional gives in one slice. Each function throws as
/// `conditional_row` does.
class FormulaRows {
 public:
  FormulaRows(const Network& network, const Node& node, const Conditional& conditional, std::size_t slice);

  /// Up to `Program::kBlock` rows, one after another.
  void block(const StateFill& fill, std::span<double> rows);
  [[nodiscard]] Values table();

  using Fault = std::optional<FormulaFault>;
  /// This one does not throw. `previous` is the node's own state one slice earlier, if the rule has rates.
  [[nodiscard]] Fault fill_row(CaseResults results, std::size_t previous, std::span<double> row);

 private:
  [[nodiscard]] Fault first_case(const FormulaRule::Cases& cases, CaseResults results,
                                 std::span<double> row) const;
  [[nodiscard]] Fault certain_state(formula::Slot slot, CaseResults results, std::span<double> row) const;

  const Network& network_;
  const Node& node_;
  const Conditional& conditional_;
  const FormulaRule& rule_;
  const FormulaRule::Rates* rates_;
  double slice_;
  std::vector<std::size_t> order_;  ///< of a noisy-MAX's states
  std::vector<double> cause_;
  std::vector<Jump> jumps_;
};

}  // namespace natech::engine
