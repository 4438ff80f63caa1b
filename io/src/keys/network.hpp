#pragma once

#include "keys/heading.hpp"
#include "keys/nodes.hpp"
#include "natech/io/limits.hpp"
#include "natech/learn/estimation.hpp"

namespace natech::io {

/// A state, a number in a bin, or a likelihood for each state.
using EvidenceType = Map<Either<Name, List<Number>>>;
inline constexpr Number kLikelihood = certain(non_negative(Dimension::kShare));
inline constexpr EvidenceType kEvidence{{{}, {kLikelihood, "[0.2, 1]", 1}}};

struct NetworkConfigurationKeys : Section {
  using Section::Section;
  Optional<Map<Name>> forced{
      this, "do", {}, "States that are forced in every slice, by node. Each node is cut from its parents."};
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
  Required<Number> step{this, "step", certain(positive(Dimension::kTime)), "The time between slices."};
  Required<Number> total_value{this, "total_value", certain(positive()),
                               "The value of which the losses are a share."};
  Required<Map<Map<Number>>> losses{
      this,
      "losses",
      {{certain(non_negative())}},
      "The loss by node and state, summed over the nodes. A state that is not named loses nothing."};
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

struct NetworkKeys : Section {
  using Section::Section;
  Include heading{this, kHeading};
  Optional<Count> slices{this,
                         "slices",
                         {1, limits::kSlices},
                         "The number of time slices of a dynamic network, unless the run is given another."};
  Required<Map<Inner>> nodes{this, "nodes", {{&kNode}, 1}, "The variables of the network, by name."};
  Optional<EvidenceType> evidence{
      this, "evidence", kEvidence,
      "Observations by node, or by `X(3)` for one slice: a state, a number in a bin, or likelihoods."};
  Optional<Map<Inner>> configurations{
      this, "configurations", {{&kNetworkConfiguration}}, "Variants of the network to compare, by name."};
  Optional<Inner> resilience{this,
                             "resilience",
                             {&kNetworkResilience},
                             "Turns the states of a dynamic network into performance and resilience."};
  Optional<Map<Formula>> constants{
      this,
      "constants",
      {},
      "Named numbers for formulas, without units. A plant can set them for each unit."};
  Optional<Map<Formula>> formulas{
      this, "formulas", {}, "Named formulas of constants, nodes and other formulas, in any order."};
  Optional<Inner> learn{this, "learn", {&kLearn}, "How the tables of limit states are counted from samples."};
  Optional<Inner> validate{this, "validate", {&kValidate}, "Scores the learned network on fresh samples."};
};
inline constexpr NetworkKeys kNetwork{"network", "a network"};

}  // namespace natech::io
