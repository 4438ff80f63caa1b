#pragma once

#include "keys/groups.hpp"
#include "keys/heading.hpp"
#include "keys/risk.hpp"
#include "natech/io/limits.hpp"
#include "natech/learn/estimation.hpp"

namespace natech::io {

/// A state, a number in a bin, or a likelihood for each state.
using EvidenceType = Map<Either<Name, List<Number>>>;
inline constexpr Number kLikelihood = certain(non_negative(Dimension::kShare));
inline constexpr EvidenceType kEvidence{{{}, {kLikelihood, "[0.2, 1]", 1}}};

struct NetworkConfigurationKeys : Section {
  using Section::Section;
  Optional<EvidenceType> forced{this,
                                "do",
                                {{{}, {certain(Number(kRowEntry)), "[0.4, 0.6]", 1}}},
                                "States or distributions that are forced, by node, or by `X(3..5)` for some "
                                "slices. Each node is cut from its parents there."};
  Optional<EvidenceType> evidence{this, "evidence", kEvidence,
                                  "Observations that add to those of the file, or replace them."};
  Optional<Either<Map<Anything>, List<Assignment>>> set{
      this,
      "set",
      {{}, {{}, "[slices=3]"}},
      "Changes to the file by path, as `{nodes.X.probability: 0.1}`, or as a list of assignments."};
};
inline constexpr NetworkConfigurationKeys kNetworkConfiguration{"network_configuration", "a configuration"};

struct NetworkResilienceKeys : Section {
  using Section::Section;
  Optional<Number> step{this, "step", certain(positive(Dimension::kTime)),
                        "The time between slices, in a file without `time`."};
  Required<NumberOrFormula> total_value{this, "total_value", certain_or_formula(positive()),
                                        "The value of which the losses are a share."};
  Optional<Formula> loss{this, "loss", {}, "The loss in a slice, as a formula of the nodes."};
  Optional<Map<Map<NumberOrFormula>>> losses{this,
                                             "losses",
                                             {{certain_or_formula(non_negative())}},
                                             "The loss by node and state, summed over the nodes and added to "
                                             "`loss`. A state that is not named loses nothing."};
  Group some_loss{this, Need::kAtLeastOne, {&loss, &losses}};
  Optional<Either<Name, Number>> baseline{
      this,
      "baseline",
      {{}, certain(Quantity{.dimension = Dimension::kShare, .most = 1})},
      "The configuration whose lowest performance is the baseline, or that share.",
      "the lowest of all"};
};
inline constexpr NetworkResilienceKeys kNetworkResilience{"network_resilience", "resilience"};

inline constexpr Count kSampleCount{1, 1'000'000'000'000};
/// Up to the largest whole number that is read exactly.
inline constexpr Count kSeedRange{0, (std::size_t{1} << 53U) - 1};

struct LearnKeys : Section {
  using Section::Section;
  Defaulted<Count> samples{this, "samples", kSampleCount,
                           "The number of samples, unless the run is given another.", "1000000"};
  Defaulted<Count> seed{this, "seed", kSeedRange,
                        "The seed of the random numbers, unless the run is given another.", "1"};
  Defaulted<Choice<learn::Prior::Kind>> prior{
      this,
      "prior",
      {{learn::Prior::Kind::kNone, "none"}, {learn::Prior::Kind::kUniform, "uniform"}},
      "The prior that is added to the counts.",
      "none"};
  Optional<Number> equivalent_sample_size{this, "equivalent_sample_size", certain(positive()),
                                          "The strength of a uniform prior, in cases a row.",
                                          "one for each state"};
};
inline constexpr LearnKeys kLearn{"learn", "learn"};

struct ValidateKeys : Section {
  using Section::Section;
  Defaulted<Count> samples{this, "samples", kSampleCount, "The number of fresh samples.", "200000"};
  Optional<List<Name>> targets{this,
                               "targets",
                               {{}, "[Flotation, Buckling]"},
                               "The nodes to score, each with two states.",
                               "all limit states"};
};
inline constexpr ValidateKeys kValidate{"validate", "validate"};

struct TimeKeys : Section {
  using Section::Section;
  Required<Name> unit{this,
                      "unit",
                      {.examples = {"min", "h", "d"}},
                      "The unit of `t`, `dt`, bare times and rates, and all results: `s`, `min`, `h`, `d`, "
                      "`week`, `month` or `year`."};
  Required<Number> step{this, "step", certain({positive(), "`time.unit`"}), "The time between slices."};
  Required<Number> horizon{this, "horizon", certain({non_negative(), "`time.unit`"}),
                           "The time of the last slice: a whole number of steps."};
  Defaulted<Flag> unrolled{this,
                           "unrolled",
                           {},
                           "Whether each slice has nodes of its own, `X(0)`, `X(1)` and so on, for which `X` "
                           "stands in `expected` and `resilience`.",
                           "false"};
};
inline constexpr TimeKeys kTimeAxis{"time", "time"};

struct NetworkRiskKeys : Section {
  using Section::Section;
  Required<Number> frequency{this, "frequency", non_negative(Dimension::kRate),
                             "How often the event that the network follows happens."};
  Include as_for_a_plant{this, kRisk};
};
inline constexpr NetworkRiskKeys kNetworkRisk{"network_risk", "risk"};

struct NetworkKeys : Section {
  using Section::Section;
  Include heading{this, kHeading};
  Optional<Count> slices{this,
                         "slices",
                         {1, limits::kSlices},
                         "The number of time slices of a dynamic network, unless the run is given another."};
  Optional<Inner> time{this, "time", {&kTimeAxis}, "The slices, with their times."};
  Optional<Map<Inner>> nodes{this, "nodes", {{&kNode}, 1}, "The variables of the network, by name."};
  Optional<Map<Inner>> groups{
      this, "groups", {{&kGroup}}, "Like things, such as tanks, whose nodes are written once, by name."};
  Optional<Map<Formula>> expected{
      this, "expected", {}, "Formulas whose expected values are wanted, by name."};
  Optional<EvidenceType> evidence{this, "evidence", kEvidence,
                                  "Observations by node, or by `X(3)`, `X(3..5)` or `X(30 min)` for some "
                                  "slices: a state, a number in a bin, or likelihoods."};
  Optional<Map<Inner>> configurations{
      this, "configurations", {{&kNetworkConfiguration}}, "Variants of the network to compare, by name."};
  Optional<Inner> resilience{this,
                             "resilience",
                             {&kNetworkResilience},
                             "Turns the states of a dynamic network into performance and resilience."};
  Optional<Map<NumberOrFormula>> constants{this,
                                           "constants",
                                           {any()},
                                           "Named numbers for formulas. A time or a rate may have a unit, "
                                           "and any may be uncertain. A plant can set them for each unit."};
  Optional<Map<Formula>> formulas{
      this, "formulas", {}, "Named formulas of constants, nodes and other formulas, in any order."};
  Optional<Inner> learn{this, "learn", {&kLearn}, "How the tables of limit states are counted from samples."};
  Optional<Inner> validate{this, "validate", {&kValidate}, "Scores the learned network on fresh samples."};
  Optional<Inner> uncertainty{
      this, "uncertainty", {&kUncertainty}, "How the uncertain constants are drawn.", "500 draws"};
  Optional<List<Inner>> outcomes{this, "outcomes", kOutcomes,
                                 "Accidents of the site as a whole. They are checked, and not computed."};
  Optional<Inner> risk{this, "risk", {&kNetworkRisk}, "The people at risk. It is checked, and not computed."};
  Group slicing{this, Need::kAtMostOne, {&slices, &time}};
  Group content{this, Need::kAtLeastOne, {&nodes, &groups}};
};
inline constexpr NetworkKeys kNetwork{"network", "a network"};

}  // namespace natech::io
