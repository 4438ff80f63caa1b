#pragma once

#include "keys/types.hpp"
#include "natech/models/barriers/barrier.hpp"

namespace natech::io {

inline constexpr Name kBarrierName{"barriers"};

struct FaultTreeKeys : Section {
  using Section::Section;
  Required<Path> fault_tree{this, "fault_tree", {}, "The path of a network of gates and probabilities."};
  Required<Name> top{this, "top", {}, "The node whose true state is the failure of the barrier."};
};
inline constexpr FaultTreeKeys kFaultTree{"fault_tree", "the pfd"};

struct DegradedKeys : Section {
  using Section::Section;
  Optional<Number> pfd{this, "pfd", kProbability, "The pfd after the event.", "the nominal one"};
  Optional<Number> effectiveness{this, "effectiveness", kProbability, "The effectiveness after the event.",
                                 "the nominal one"};
  Optional<List<Name>> failed{
      this, "failed", {{}, "[Power, Pump]"}, "The events of the fault tree that the hazard makes certain."};
  Group availability{this, Need::kAtMostOne, {&pfd, &failed}};
  Group change{this, Need::kAtLeastOne, {&pfd, &effectiveness, &failed}};
};
inline constexpr DegradedKeys kDegraded{"degraded", "a degradation"};

/// A factor, a word for one, or the values after the event.
using DegradationType = Either<Number, Choice<double>, Inner>;
inline constexpr DegradationType kDegradation{kProbability, {{0, "kept"}, {1, "lost"}}, {&kDegraded}};

struct BarrierKeys : Section {
  using Section::Section;
  Required<Choice<models::BarrierKind>> kind{
      this,
      "kind",
      {{models::BarrierKind::kActive, "active"}, {models::BarrierKind::kPassive, "passive"}},
      "Degradation raises an active barrier's pfd, and lowers a passive one's effectiveness."};
  Defaulted<Either<Number, Inner>> pfd{
      this,
      "pfd",
      {kProbability, {&kFaultTree}},
      "The probability of failure on demand, or the fault tree that gives it.",
      "0"};
  Defaulted<Number> effectiveness{this, "effectiveness", kProbability,
                                  "The probability that it does its job once it has responded.", "1"};
  Optional<Map<DegradationType>> degradation{
      this,
      "degradation",
      {kDegradation, 1},
      "By the hazard's type: a factor from 0 (kept) to 1 (lost), or the values after the event."};
  Defaulted<Number> reduces_radiation{this, "reduces_radiation", kProbability,
                                      "The share of the heat that it keeps off.", "0"};
  Defaulted<Number> delays_failure{this, "delays_failure", non_negative(Dimension::kTime),
                                   "The time that it adds to the time to failure.", "0"};
  Optional<Number> cost{this, "cost", non_negative(),
                        "What it costs for each unit that has it, when barriers are placed within a budget."};
  Defaulted<Flag> shared{this, "shared", {}, "Whether it works or fails for all its units at once.", "false"};
  Optional<Name> catalogue{this, kCatalogueKey, kBarrierName, kCatalogueMeaning};
};
inline constexpr BarrierKeys kBarrier{"barrier", "a barrier"};

inline constexpr Keyword kAllUnits{"all"};
inline constexpr List<Name> kFittedUnits{{}, "[T1, T2], or the word all"};

struct ConfigurationKeys : Section {
  using Section::Section;
  Optional<Map<Either<List<Name>, Keyword>>> barriers{
      this, "barriers", {{kFittedUnits, kAllUnits}}, "For each barrier, the units that have it.", "none"};
  Defaulted<Flag> degraded{this, "degraded", {}, "Whether the hazard degrades the barriers.", "true"};
};
inline constexpr ConfigurationKeys kConfiguration{"configuration", "a configuration"};

}  // namespace natech::io
