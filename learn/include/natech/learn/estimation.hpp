#pragma once

#include <optional>

#include "natech/engine/network.hpp"

namespace natech::learn {

/// Whether learning replaces the rule: it is a table, and not a fixed one.
[[nodiscard]] inline bool is_learned(const engine::Conditional& conditional) {
  const auto* table = std::get_if<engine::ProbabilityTable>(&conditional.rule);
  return table && !table->is_fixed;
}

/// Whether the rule stays although it is no gate or noisy-OR.
[[nodiscard]] inline bool keeps_formulas(const engine::Conditional& conditional) {
  const auto* table = std::get_if<engine::ProbabilityTable>(&conditional.rule);
  return table ? table->is_fixed : std::holds_alternative<engine::Computed>(conditional.rule);
}

/// A Dirichlet prior on each row. The estimate is the posterior mean, (count + α) / Σ (count + α).
struct Prior {
  enum class Kind { kNone, kUniform, kTables };
  Kind kind = Kind::kNone;
  /// Σ α of a row. The default is one case for each state (uniform), or 10 (the network's own tables).
  std::optional<double> equivalent_sample_size;
};

/// Cases, or expected cases, for each entry of one table.
struct Counts {
  engine::NodeId node = 0;
  std::size_t conditional = 0;
  std::vector<double> entries;
};

/// A combination of parents with fewer than `kFewCases` cases.
struct SparseRow {
  /// What the row now holds: its few cases, those with the prior, or, without any, the row that the network
  /// had before, the node's frequencies over all rows, or equal shares if the node has no case at all.
  enum class Source { kCases, kPrior, kEarlierTable, kOverall, kEqual };
  engine::NodeId node = 0;
  std::size_t conditional = 0;
  std::size_t row = 0;
  double cases = 0;
  Source source = Source::kCases;
};

inline constexpr double kFewCases = 5;

/// How a network's tables were learned.
struct Learning {
  std::size_t cases = 0;
  Prior prior;
  std::vector<SparseRow> sparse;
  /// From data only: ln P(data) under the tables after each iteration; one value if no cell was blank.
  std::vector<double> log_likelihood;
  bool converged = true;
  std::size_t blank_cells = 0;  ///< from data only, and without the nodes that no case shows
};

/// Replaces the tables that `counts` are for. A table whose `entries` are null has no earlier values.
/// Throws InputError if the prior needs such values.
[[nodiscard]] std::vector<SparseRow> estimate_tables(engine::Network& network,
                                                     const std::vector<Counts>& counts, const Prior& prior);

}  // namespace natech::learn
