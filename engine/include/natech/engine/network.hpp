#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <variant>

#include "natech/engine/factor.hpp"

namespace natech::engine {

using NodeId = VariableId;

/// The most entries that one conditional table may have, also when a gate is written out as one.
inline constexpr double kLargestTable = 1 << 26;

struct Parent {
  NodeId node = 0;
  std::size_t lag = 0;  ///< slices back

  auto operator<=>(const Parent&) const = default;
};

/// A row for each combination of parents, the last parent fastest; in a row, an entry for each state.
struct ProbabilityTable {
  Values entries;
  /// Of a learned table: the rising numbers of the rows that rest on too few cases to be trusted.
  std::vector<std::size_t> few_cases;
  /// It was worked out from a rule that, like a gate, is not learned from data: `when`, `value` or
  /// `noisy_max`.
  bool is_fixed = false;
};

struct FormulaRule;

/// Formulas that are not written out, since their table is large or changes with the slice.
struct Computed {
  std::shared_ptr<const FormulaRule> formulas;
  std::optional<std::size_t> slice;  ///< in an unrolled network, the one that this stands for

  [[nodiscard]] bool changes_with_slice() const;
};

/// Over nodes with two states, one of which is true. `kXor` is true for an odd number of inputs.
struct Gate {
  enum class Kind { kOr, kAnd, kNot, kXor, kAtLeast };
  Kind kind = Kind::kOr;
  std::size_t at_least = 0;

  [[nodiscard]] bool output(std::size_t true_inputs, std::size_t inputs) const {
    switch (kind) {
      case Kind::kOr:
        return true_inputs > 0;
      case Kind::kAnd:
        return true_inputs == inputs;
      case Kind::kNot:
        return true_inputs == 0;
      case Kind::kXor:
        return true_inputs % 2 == 1;
      case Kind::kAtLeast:
        break;
    }
    return true_inputs >= at_least;
  }
};

/// Over nodes with two states: P(false) = (1 − leak) Π (1 − link) over the parents that are true.
struct NoisyOr {
  std::vector<double> links;
  double leak = 0;
};

/// P(node | parents). No parent is listed twice.
struct Conditional {
  std::vector<Parent> parents;
  std::variant<ProbabilityTable, Gate, NoisyOr, Computed> rule;
  /// For a gate or noisy-OR: `Node::true_state` of each parent and then of the node itself, as
  /// `bind_true_states` copies it. Empty stands for the second state throughout.
  std::vector<std::size_t> true_states;
  /// It holds from this slice on, even if its parents exist earlier.
  std::size_t not_before = 0;

  [[nodiscard]] std::size_t largest_lag() const;
  [[nodiscard]] std::size_t first_slice() const { return std::max(not_before, largest_lag()); }
  [[nodiscard]] std::size_t true_input(std::size_t parent) const {
    return true_states.empty() ? 1 : true_states[parent];
  }
  [[nodiscard]] std::size_t true_output() const { return true_input(parents.size()); }
};

/// The slices from `first` to `last`.
struct SliceRange {
  static constexpr std::size_t kOpen = ~std::size_t{0};

  std::size_t first = 0;
  std::size_t last = kOpen;

  [[nodiscard]] bool contains(std::size_t slice) const { return slice >= first && slice <= last; }
  bool operator==(const SliceRange&) const = default;
};

struct Node {
  std::string name;
  std::vector<std::string> states;
  /// The usual one first, then those for the first slices, with strictly falling first slices down to 0.
  std::vector<Conditional> conditionals;
  /// One variable for all slices. Its parents are static too, and no node has it as a lagged parent.
  bool is_static = false;
  /// For a number cut into states: the rising edges between them. Bins are closed on the left.
  std::vector<double> bins;
  /// Of two states, the one that counts 1 in a formula, and that gates and noisy-ORs take as true.
  std::size_t true_state = 1;
  bool true_state_declared = false;  ///< by the file, and not by default

  /// What formulas read for each state. Empty stands for its position, or of two for 1 if it is true.
  std::vector<double> values;
  /// What `intervene` forces in some slices only, as tables without parents. A later entry wins.
  std::vector<std::pair<SliceRange, Conditional>> forced;

  [[nodiscard]] double number(std::size_t state) const;
  /// Index of the first conditional that holds in `slice`, whatever is forced.
  [[nodiscard]] std::size_t conditional_index(std::size_t slice) const;
  /// That conditional, or else what is forced there.
  [[nodiscard]] const Conditional& at(std::size_t slice) const;
  [[nodiscard]] std::size_t bin_of(double value) const;
};

/// Slice k is at the time k · step.
struct TimeAxis {
  std::string unit;  ///< as the file spells it
  double step = 0;
  double minutes_per_unit = 1;
  /// The network is static, and has a node `X(k)` for each slice. Only its results follow the axis.
  bool is_unrolled = false;

  bool operator==(const TimeAxis&) const = default;
};

/// A Bayesian network; with a lagged parent or a time axis, the template of a dynamic one. Nodes are in any
/// order.
struct Network {
  std::string name;
  std::vector<Node> nodes;
  std::size_t slices = 0;  ///< the default for a dynamic network; 0 if there is none
  /// False if the tables are mere factors, whose rows need not sum to 1. Such a network is never dynamic.
  bool normalised = true;
  /// Factors over nodes that belong to none of them, as in a Markov network. Only if not `normalised`.
  std::vector<Factor> potentials;
  std::optional<TimeAxis> time;
  /// It has slices even without a lagged parent, as when a formula reads the time.
  bool declared_dynamic = false;

  [[nodiscard]] std::size_t largest_lag() const;
  [[nodiscard]] bool dynamic() const;
  [[nodiscard]] bool has_slices(NodeId node) const { return !nodes[node].is_static && dynamic(); }
  [[nodiscard]] std::vector<std::size_t> extents(const std::vector<Parent>& parents) const;
  /// `X`, or `X(t-1)`
  [[nodiscard]] std::string parent_name(const Parent& parent) const;
  /// `A = yes, B = low` for a row of a table over `parents`.
  [[nodiscard]] std::string describe_row(const std::vector<Parent>& parents, std::size_t row) const;
};

/// A cycle within a slice, each node a parent of the next and the last of the first; empty if there is none.
[[nodiscard]] std::vector<NodeId> find_cycle(const Network& network);

/// Parents within a slice before their children. The network has no cycle.
[[nodiscard]] std::vector<NodeId> topological_order(const Network& network);

/// The given nodes and their ancestors, through arcs of any lag.
[[nodiscard]] std::vector<bool> with_ancestors(const Network& network, std::vector<NodeId> nodes);

/// Tells the gates and noisy-ORs which states are true. Call it after changing any `Node::true_state`.
void bind_true_states(Network& network);

/// Puts a pair in the order (false, true) into the order of a node's states, or the other way round.
[[nodiscard]] inline std::array<double, 2> reordered(std::array<double, 2> pair, std::size_t true_state) {
  return {pair[1 - true_state], pair[true_state]};
}

/// The distribution of a node with a gate or a noisy-OR, given its parents' states.
[[nodiscard]] std::array<double, 2> binary_row(const Conditional& conditional,
                                               std::span<const std::size_t> parent_states);

/// The distribution under any rule. It lies in the table, or else in `buffer`. Throws, with the line, the
/// node, the slice and the parents' states, if formulas give no distribution.
[[nodiscard]] std::span<const double> conditional_row(const Network& network, const Node& node,
                                                      const Conditional& conditional,
                                                      std::span<const std::size_t> parent_states,
                                                      std::size_t slice, std::vector<double>& buffer);

/// Any conditional of `node` as a table. Throws as `conditional_row` does, and TooLarge, naming the node,
/// above `kLargestTable`.
[[nodiscard]] Values as_table(const Network& network, const Node& node, const Conditional& conditional,
                              std::size_t slice = 0);

/// A dynamic network written out for a number of slices.
struct Unrolled {
  Network network;                       ///< with nodes `X(0)`, `X(1)` …; a static one keeps its name
  std::vector<std::vector<NodeId>> ids;  ///< by slice, then by node of the template
};

[[nodiscard]] Unrolled unroll(const Network& network, std::size_t slices);

}  // namespace natech::engine
