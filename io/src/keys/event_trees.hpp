#pragma once

#include "keys/effects.hpp"
#include "keys/nodes.hpp"

namespace natech::io {

inline constexpr Name kEventTreeName{"event_trees"};

struct OutcomeKeys : Section {
  using Section::Section;
  Required<Name> name{this, "name", {}, "The name of the outcome in results."};
  Optional<Map<StatesType>> given{this,
                                  "given",
                                  {kStates},
                                  "States by node, or by barrier: `unavailable`, `ineffective` or `works`.",
                                  "any states"};
  Required<Inner> effect{this,
                         "effect",
                         {&kEffect},
                         "The probability of death around the unit, by a physical model or a table."};
  Defaulted<Flag> burns{
      this, "burns", {}, "With `risk.domino`: whether this is a fire that heats other units.", "false"};
};
inline constexpr OutcomeKeys kOutcome{"outcome", "an outcome"};

struct EventTreeKeys : Section {
  using Section::Section;
  Optional<Map<Inner>> nodes{this,
                             "nodes",
                             {{&kNode}},
                             "The branches: a network without lags or physics. Each barrier is a node too."};
  Required<List<Inner>> outcomes{
      this,
      "outcomes",
      {{&kOutcome}, "[{name: pool fire, given: {Ignition: immediate}, effect: {pool_fire: {area: 3200}}}]"},
      "What can happen. The first match wins, and no match is harmless."};
  Optional<Map<Name>> barriers{
      this, "barriers", {}, "The plant's barrier for each of the tree's own names, as `{basin: dike}`."};
  Optional<Inner> escalated{this,
                            "escalated",
                            {&kEffect},
                            "With `risk.domino`: the effect when fire spreads to a unit with this tree."};
  Optional<Name> catalogue{this, kCatalogueKey, kEventTreeName, kCatalogueMeaning};
};
inline constexpr EventTreeKeys kEventTree{"event_tree", "the event tree"};

}  // namespace natech::io
