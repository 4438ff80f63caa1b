#pragma once

#include "keys/distributions.hpp"
#include "natech/engine/network.hpp"

namespace natech::io {

inline constexpr NumberOrFormula kChance{kProbability};
/// A row that misses 1 by rounding is rescaled.
inline constexpr NumberOrFormula kRowEntry{{Dimension::kShare, 0, 1.005}};
/// The probability of the true state, a list, or a map by state.
using RowType = Either<NumberOrFormula, List<NumberOrFormula>, Map<NumberOrFormula>>;
inline constexpr RowType kRow{kChance, {kRowEntry, "[0.9, 0.1]", 1}, {kRowEntry, 1}};

using StatesType = Either<Name, List<Name>>;
inline constexpr StatesType kStates{{}, {{}, "[low, high]", 1}};
/// The states of the parents: of the only one, by position, or by name.
using GivenType = Either<Name, List<StatesType>, Map<StatesType>>;
inline constexpr GivenType kGiven{{}, {kStates, "[yes, low]"}, {kStates}};

struct TableRowKeys : Section {
  using Section::Section;
  Optional<GivenType> given{this, "given", kGiven, "The states of the parents, by position or by name.",
                            "any states"};
  Optional<Formula> when{this, "when", {}, "A condition under which the row holds.", "always"};
  Required<RowType> p{this, "p", kRow,
                      "The probability of the true state, a list, or a map in which a missing state has 0. "
                      "One state may have the `rest`."};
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

enum class NodeRule {
  kProbability,
  kProbabilities,
  kTable,
  kGate,
  kNoisyOr,
  kNoisyMax,
  kRates,
  kValue,
  kDistribution,
  kWhen
};

/// How a node follows from its parents. Alone, these are the keys of `initial`.
struct RuleKeys : Section {
  using Section::Section;
  Optional<RowType> probability{this, "probability", kRow, "The probability of the true state."};
  Optional<RowType> probabilities{this, "probabilities", kRow,
                                  "A list, or a map by state in which a missing state has 0."};
  Optional<List<Inner>> table{this,
                              "table",
                              {{&kTableRow}, "[{given: [yes], p: 0.9}, {p: 0}]", 1},
                              "Probabilities given the parents. The first row that matches wins."};
  Optional<Either<Choice<engine::Gate::Kind>, Inner>> gate{
      this,
      "gate",
      {kGateWord, {&kVote}},
      "A logic gate over parents with two states, or `{atleast: N}` of them."};
  Optional<Map<NumberOrFormula>> noisy_or{
      this, "noisy_or", {kChance}, "For each cause, the probability that it alone makes this node true."};
  Optional<Map<Map<RowType>>> noisy_max{this,
                                        "noisy_max",
                                        {{kRow}},
                                        "For each cause and each of its states, what it alone does. The node "
                                        "takes the worst, and its states rise from the mildest."};
  Optional<Map<Map<NumberOrFormula>>> rates{
      this,
      "rates",
      {{{non_negative(), "per `time.unit`"}}},
      "A Markov process, as `{FROM: {TO: rate}}`. It starts in the first state."};
  Optional<Formula> value{this, "value", {}, "The number of the state that the node takes, for certain."};
  Optional<Inner> distribution{this,
                               "distribution",
                               {&kDistribution},
                               "Makes the node a sampled, continuous input. Bins give it states."};
  Optional<Formula> when{
      this,
      "when",
      {},
      "The true state holds where this formula is true. If it reads a distribution, it is a limit state."};
  Optional<List<Name>> parents{this,
                               "parents",
                               {{}, "[Flood, Fill]"},
                               "The nodes that this one depends on. `X(t-1)` is X in the slice before.",
                               "the nodes that the rule reads"};
  Optional<RowType> leak{this, "leak", kRow, "What a `noisy_or` or a `noisy_max` does with no active cause.",
                         "nothing"};
  Optional<Either<Name, List<NumberOrFormula>, Inner>> initial{
      this,
      "initial",
      {{}, kRow.as<List<NumberOrFormula>>(), {this}},
      "For the slices in which a lagged parent does not exist yet: a state, probabilities, or a rule."};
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
                               {NodeRule::kNoisyMax, &noisy_max},
                               {NodeRule::kRates, &rates},
                               {NodeRule::kValue, &value},
                               {NodeRule::kDistribution, &distribution},
                               {NodeRule::kWhen, &when}}};
};
inline constexpr RuleKeys kRule{"rule", "a rule"};

struct NodeKeys : Section {
  using Section::Section;
  Optional<Either<List<Name>, Interval>> states{
      this,
      "states",
      {{{}, "[low, high], or a range such as 0..5", 1}, {}},
      "The names of the states, or a range of whole numbers such as `0..7`.",
      "`[no, yes]`, or those of the bins"};
  Optional<List<Formula>> values{this,
                                 "values",
                                 {{}, "[0, 0.5, 1]", 1},
                                 "The number that formulas read for each state.",
                                 "its position from 0, or its number in a range"};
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
  Group numbering{this, Need::kAtMostOne, {&values, &true_state}};
  Include rule{this, kRule};
};
inline constexpr NodeKeys kNode{"node", "a node"};

}  // namespace natech::io
