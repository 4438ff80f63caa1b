#pragma once

#include "keys/effects.hpp"
#include "keys/nodes.hpp"

namespace natech::io {

struct NetworkOutcomeKeys : Section {
  using Section::Section;
  Required<Name> name{this, "name", {}, "The name of the outcome in results."};
  Required<Formula> when{this, "when", {}, "The outcome happens if this holds in any slice."};
  Required<Numbers<Formula>> at{this, "at", {{}, 2}, "The position [x, y], in m."};
  Required<Inner> effect{this, "effect", {&kEffect}, "The probability of death around that position."};
};
inline constexpr NetworkOutcomeKeys kNetworkOutcome{"network_outcome", "an outcome"};
inline constexpr List<Inner> kOutcomes{
    {&kNetworkOutcome}, "[{name: fire, when: Fire, at: [0, 0], effect: {lethality: [[0, 1], [50, 0]]}}]"};

/// Weights by receiver, or receivers with the weight 1.
using ReceiversType = Either<Map<Formula>, List<Name>>;

struct GroupKeys : Section {
  using Section::Section;
  Required<Either<Map<Map<Formula>>, List<Name>, Path>> members{
      this,
      "members",
      {{{}, 1}, {{}, "[T1, T2]", 1}, {}},
      "The numbers of each member by its name, a list of names, or a CSV table with a row for each."};
  Optional<Map<Formula>> defaults{
      this, "defaults", {}, "Numbers for the members that do not give their own."};
  Optional<Map<Either<Map<ReceiversType>, Path>>> links{
      this,
      "links",
      {{{{{}, {{}, "[T2, T3]"}}}, {}}},
      "By name, weights as `{FROM: {TO: weight}}`, or a CSV table. A weight of 0 is no link."};
  Optional<Map<Formula>> formulas{
      this, "formulas", {}, "Named formulas, which each member has with its own names."};
  Optional<Map<Inner>> nodes{this, "nodes", {{&kNode}}, "The nodes that each member has, as `MEMBER.NODE`."};
  Optional<List<Inner>> outcomes{this, "outcomes", kOutcomes,
                                 "Accidents of each member. They are checked, and not computed."};
  Optional<Anything> description{this, "description", {}, "Free text about the group."};
};
inline constexpr GroupKeys kGroup{"group", "a group"};

}  // namespace natech::io
