#pragma once

#include "formula_block.hpp"

namespace natech::engine {

/// A number for each state of a node.
using ByState = std::span<double>;

/// Cases over which a formula of independent nodes is averaged: all that are possible, if they are few. Else
/// they are the likeliest case and those that differ from it in one node, which is right to first order.
class TypicalCases {
 public:
  /// From this many combinations on, only the first order is taken.
  static constexpr double kManyCombinations = 1024;

  explicit TypicalCases(const std::vector<ByState>& marginals);

  [[nodiscard]] const std::vector<double>& probabilities() const { return probabilities_; }
  /// Calls `visit(first case, count, fill)` for each block of cases.
  void for_each_block(const std::function<void(std::size_t, std::size_t, const StateFill&)>& visit) const;
  /// Calls `visit(node, state, change)`: by how much the mean of `values`, which are by case, is larger in
  /// that state than in the node's likeliest.
  void for_each_change(std::span<const double> values,
                       const std::function<void(std::size_t, std::size_t, double)>& visit) const;

 private:
  /// Into `states_[node]`.
  [[nodiscard]] std::size_t choice(std::size_t node, std::size_t index) const;

  std::vector<std::vector<std::size_t>> states_;  ///< the possible ones of each node, the likeliest first
  bool is_complete_ = true;
  /// For each node: if complete, how many cases in a row have the same state; else its first unusual case.
  std::vector<std::size_t> steps_;
  std::vector<double> probabilities_;
};

}  // namespace natech::engine
