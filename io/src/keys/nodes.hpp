#pragma once

#include "keys/distributions.hpp"
#include "natech/engine/network.hpp"

namespace natech::io {

/// A row that misses 1 by rounding is rescaled.
inline constexpr Number kRowEntry{{Dimension::kShare, 0, 1.005}};
/// The probability of the true state, a list, or a map by state.
using RowType = Either<Number, List<Number>, Map<Number>>;
inline constexpr RowType kRow{kProbability, {kRowEntry, "[0.9, 0.1]", 1}, {kRowEntry, 1}};

using StatesType = Either<Name, List<Name>>;
inline constexpr StatesType kStates{{}, {{}, "[low, high]", 1}};
/// The states of the parents: of the only one, by position, or by name.
using GivenType = Either<Name, List<StatesType>, Map<StatesType>>;
inline constexpr GivenType kGiven{{}, {kStates, "[yes, low]"}, {kStates}};

struct TableRowKeys : Section {
  using Section::Section;
  Optional<GivenType> given{this, "given", kGiven, "The states of the parents, by position or by name.",
                            "any states"};
  Required<RowType> p{this, "p", kRow,
                      "The probability of the true state, a list, or a map in which a missing state has 0."};
};
inline constexpr TableRowKeys kTableRow{"table_row", "a table row"};

struct VoteKeys : Section {
  using Section::Section;
  Required<Count> atleast{this, "atleast", {1}, "How many parents must be true."};
};
inline constexpr VoteKeys kVote{"vote", "the gate"};

inline constexpr Choice<engine::Gate::Kind> kGateWord{
    {engine::Gate::Kind::kOr, "or"},
    {engine::Gate::Kind::kAnd, "and"},
    {engine::Gate::Kind::kNot, "not"},
    {engine::Gate::Kind::kXor, "xor"},
    {.value = engine::Gate::Kind::kAtLeast, .word = "{atleast: N}", .is_hint = true}};

struct QuantilesKeys : Section {
  using Section::Section;
  Required<Count> quantiles{this, "quantiles", {2, 1000}, "The number of equally likely bins."};
};
inline constexpr QuantilesKeys kQuantiles{"quantiles", "bins"};

enum class NodeRule { kProbability, kProbabilities, kTable, kGate, kNoisyOr, kDistribution, kWhen };

/// How a node follows from its parents. Alone, these are the keys of `initial`.
struct RuleKeys : Section {
  using Section::Section;
  Optional<RowType> probability{this, "probability", kRow,
                                "Without parents: the probability of the true state."};
  Optional<RowType> probabilities{
      this, "probabilities", kRow,
      "Without parents: a list, or a map by state in which a missing state has 0."};
  Optional<List<Inner>> table{this,
                              "table",
                              {{&kTableRow}, "[{given: [yes], p: 0.9}, {p: 0}]", 1},
                              "Probabilities given the parents. The first row that matches wins."};
  Optional<Either<Choice<engine::Gate::Kind>, Inner>> gate{
      this,
      "gate",
      {kGateWord, {&kVote}},
      "A logic gate over parents with two states, or `{atleast: N}` of them."};
  Optional<Map<Number>> noisy_or{this,
                                 "noisy_or",
                                 {kProbability},
                                 "For each cause, the probability that it alone makes this node true."};
  Optional<Inner> distribution{this,
                               "distribution",
                               {&kDistribution},
                               "Makes the node a sampled, continuous input. Bins give it states."};
  Optional<Formula> when{this, "when", {}, "A limit state: the true state holds where this formula is true."};
  Optional<List<Name>> parents{this,
                               "parents",
                               {{}, "[Flood, Fill]"},
                               "The nodes that this one depends on. `X(t-1)` is X in the slice before."};
  Defaulted<Number> leak{this, "leak", kProbability,
                         "The probability that a `noisy_or` is true with no active cause.", "0"};
  Optional<Inner> initial{
      this, "initial", {this}, "The rule for the slices in which a lagged parent does not exist yet."};
  Optional<List<GivenType>> few_cases{
      this,
      "few_cases",
      {kGiven, "[{Flood: yes, Fill: low}]"},
      "The rows of a learned table that few cases reached. A query that leans on them gets a warning."};
  /// A node needs one, unless its table is to be learned from data.
  Alternatives<NodeRule> kind{this,
                              Need::kAtMostOne,
                              {{NodeRule::kProbability, &probability},
                               {NodeRule::kProbabilities, &probabilities},
                               {NodeRule::kTable, &table},
                               {NodeRule::kGate, &gate},
                               {NodeRule::kNoisyOr, &noisy_or},
                               {NodeRule::kDistribution, &distribution},
                               {NodeRule::kWhen, &when}}};
};
inline constexpr RuleKeys kRule{"rule", "a rule"};

struct NodeKeys : Section {
  using Section::Section;
  Optional<List<Name>> states{this,
                              "states",
                              {{}, "[low, high]", 1},
                              "The names of the states.",
                              "`[no, yes]`, or those of the bins"};
  Optional<Name> true_state{
      this,
      "true_state",
      {},
      "Of two states, the one that gates, formulas and a lone probability take as true.",
      "the second"};
  Optional<Either<List<Number>, Inner>> bins{
      this,
      "bins",
      {{any(), "[0.8, 1, 1.2]", 1}, {&kQuantiles}},
      "Cuts a number into states, by rising edges or `{quantiles: N}`. Bins are closed on the left."};
  Defaulted<Flag> is_static{this, "static", {}, "Whether the node is one variable for all slices.", "false"};
  Optional<Anything> description{this, "description", {}, "Free text about the node."};
  Include rule{this, kRule};
};
inline constexpr NodeKeys kNode{"node", "a node"};

}  // namespace natech::io
