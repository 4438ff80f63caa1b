#pragma once

#include <functional>

#include "natech/engine/network.hpp"
#include "natech/formula/printing.hpp"
#include "natech/learn/distribution.hpp"

/// Rules and tables in words, which the YAML writer and `explain` have in common.
namespace natech::io {

/// A rule with its formulas as text. A plain table has no lines.
struct RuleText {
  enum class Form { kTable, kWhen, kValue, kRates, kNoisyOr, kNoisyMax, kGate, kDistribution };

  /// A case of a table, the rates out of a state, or what a cause does in one of its states.
  struct Line {
    std::string when;   ///< empty if the case always holds
    std::string cause;  ///< empty for a leak
    std::string state;  ///< of the cause, or the one that rates lead out of
    std::vector<std::pair<std::size_t, std::string>> amounts;  ///< by the node's state; those left out are 0
    std::optional<std::size_t> rest;                           ///< the state that has what the others leave

    [[nodiscard]] std::string amount(std::size_t of_state) const;
  };

  Form form = Form::kTable;
  std::string text;  ///< of a form without lines
  std::vector<Line> lines;

  /// The key of its form in a file.
  [[nodiscard]] std::string_view key() const;
};

/// The words that written formulas use besides the names of nodes.
struct Wording {
  std::string slice = "slice";
  std::function<bool(std::string_view)> is_taken;  ///< whether the file has this name; may be empty
};

/// For a program whose inputs are these nodes and then the slice. The arguments must outlive the result.
[[nodiscard]] formula::InputNames input_names(const engine::Network& network,
                                              const std::vector<engine::Parent>& reads,
                                              const Wording& wording);

/// As `to_text`, but a named formula is written as its name.
[[nodiscard]] std::string used_text(const formula::Program& program, formula::Slot slot,
                                    const formula::InputNames& inputs);

[[nodiscard]] RuleText rule_text(const engine::Network& network, const engine::Node& node,
                                 const engine::Conditional& conditional, const Wording& wording = {});
[[nodiscard]] RuleText rule_text(const learn::Distribution& distribution);

/// For each parent that makes a difference, its place among the parents and the states that it may have.
using RowCondition = std::vector<std::pair<std::size_t, std::vector<std::size_t>>>;

/// Gives a table as few rows, of which the first match wins. States with equal sub-tables share a row, a
/// parent that makes no difference is left out, and the commonest distribution comes last, for everything
/// else.
void for_each_merged_row(const std::vector<std::size_t>& extents, std::size_t states,
                         std::span<const double> entries,
                         const std::function<void(const RowCondition&, std::span<const double>)>& visit);

}  // namespace natech::io
