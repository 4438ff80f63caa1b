#pragma once

#include "formulas/chain_factors.hpp"
#include "graph_draft.hpp"
#include "natech/engine/formula_rule.hpp"

namespace natech::engine {

/// A `Computed` rule as a chain that sorts the parents' states into rows, and a distribution for each row.
/// Any node with that rule may use it, and is named if a row is no distribution.
class RuleTable {
 public:
  /// Of one `cause` of a noisy-MAX, or else of the whole rule. Without a `slice` it serves them all.
  /// `extents` are those of the parents. Throws TooLarge, naming the node.
  RuleTable(const Family& family, const Cardinalities& extents, const FormulaRule::Cases* cause,
            std::optional<std::size_t> slice, const Budget& budget);

  /// The places among the node's parents of those that it reads.
  [[nodiscard]] const std::vector<std::size_t>& parents() const { return parents_; }
  /// Over those. Null if the rule does not come apart, and has a row for each of their combinations.
  [[nodiscard]] const std::shared_ptr<ChainFactors>& chain() const { return chain_; }

  [[nodiscard]] bool changes() const { return !slice_; }
  [[nodiscard]] bool is_made() const { return factor_ != nullptr; }
  /// Over the variables of the chain's result and then the node, if it does not change.
  [[nodiscard]] const Values& factor(const Family& family);
  /// Where `rows` has an entry of such a factor.
  [[nodiscard]] std::uint32_t place_in_rows(std::size_t entry) const;

  /// With several users, the rows of many slices are kept, so that each is worked out once.
  void add_user() { ++users_; }
  /// The distributions, one after another. They last until the next call.
  [[nodiscard]] const std::vector<double>& rows(const Family& family, std::size_t slice);

 private:
  void work_out(const Family& family, std::size_t slice, std::vector<double>& rows);
  /// Throws the user's error if any parents' states lead to one of these rows.
  void require_unreachable(const Family& family, std::size_t slice, const std::vector<bool>& rows);

  struct KeptRows {
    std::optional<std::size_t> slice;
    std::vector<double> rows;
  };

  std::size_t states_;
  std::optional<std::size_t> slice_;  ///< if the numbers are those of one slice, or the same in all
  Budget budget_;
  std::vector<std::size_t> parents_;
  std::shared_ptr<ChainFactors> chain_;
  Conditional by_row_;                     ///< the rule with the row as its only input
  std::optional<formula::Slot> previous_;  ///< there, the node's earlier state, if the rule has rates
  std::vector<bool> unreachable_;          ///< by row, as far as is known
  Values factor_;
  std::size_t users_ = 0;
  std::vector<KeptRows> kept_;  ///< by slice, in a ring
};

}  // namespace natech::engine
