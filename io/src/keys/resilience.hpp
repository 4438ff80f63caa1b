#pragma once

#include "keys/distributions.hpp"
#include "natech/models/plant.hpp"

namespace natech::io {

/// A bare number would be minutes, which nobody means here.
inline constexpr Number kWorkTime =
    with_unit(non_negative(Dimension::kTime), "this time has no unit; write it like '30 d' or '12 h'");

struct RecoveryKeys : Section {
  using Section::Section;
  Required<Count> crews{
      this, "crews", {1, 1'000'000, true}, "The number of crews. Each takes one unit at a time."};
  Optional<Number> repair{this, "repair", kWorkTime,
                          "The time to restore a damaged unit that has no time of its own, such as `30 d`."};
  Optional<Number> rebuild{this, "rebuild", kWorkTime,
                           "The time to restore a burnt unit that has no time of its own, such as `1 year`."};
  Defaulted<Number> start{this, "start", kWorkTime, "The time from the horizon to the start of work.", "0 d"};
};
inline constexpr RecoveryKeys kRecovery{"recovery", "recovery"};

inline constexpr Keyword kNoResponse{"none"};

struct ResilienceKeys : Section {
  using Section::Section;
  Required<Number> horizon{this, "horizon", positive(Dimension::kTime),
                           "How long the accident is followed. It is a multiple of `step`."};
  Required<Number> step{this, "step", positive(Dimension::kTime), "The time step."};
  Defaulted<Number> ignition_delay{this, "ignition_delay", non_negative(Dimension::kTime),
                                   "The time from damage to the first fires.", "0"};
  Defaulted<Number> ignition{this, "ignition", kProbability,
                             "The probability that a damaged unit catches fire.", "1"};
  Defaulted<Choice<models::EscalationModel>> model{
      this,
      "model",
      {{models::EscalationModel::kStepwise, "stepwise"},
       {models::EscalationModel::kContinuous, "continuous"}},
      "How fire spreads: by a probit in each step, or in a race with the response.",
      "stepwise"};
  Optional<Either<Inner, Keyword>> response{
      this,
      "response",
      {{&kDistribution}, kNoResponse},
      "For the continuous model: the time until a crew makes a heated unit safe, in min.",
      "lognormal with median 10 min"};
  Optional<Number> return_period{this, "return_period", positive(Dimension::kYears),
                                 "With hazard curves or sources: the event to follow."};
  Optional<Inner> recovery{this, "recovery", {&kRecovery}, "Repair and rebuilding after the horizon."};
  Optional<Count> ranking_samples{
      this,
      "ranking_samples",
      {0, 1'000'000'000, true},
      "The number of histories behind rankings and outcomes. 0 leaves those out."};
};
inline constexpr ResilienceKeys kResilience{"resilience", "resilience"};

/// What can be seen of a unit: whether it burns.
inline constexpr Choice<bool> kSeenBurning{{false, "safe"}, {true, "burning"}};

}  // namespace natech::io
