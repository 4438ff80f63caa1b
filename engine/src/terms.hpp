#pragma once

#include "natech/engine/inference.hpp"

namespace natech::engine {

/// A part of an expectation's formula. Input i is the state of node i of `reads`, and the next is the slice.
struct Term {
  std::vector<Parent> reads;
  formula::Program program;
  formula::Slot result = 0;
  bool reads_slice = false;
};

/// Terms that add up to the formula, apart from rounding, and each read few nodes. Where the formula is not
/// finite, some term is not either. A part that is no sum, as `any(...)`, stays whole however wide it is, and
/// so does one that splitting would not make narrower, as `1 - A * B`.
[[nodiscard]] std::vector<Term> additive_terms(const Network& network, const Expectation& expectation);

}  // namespace natech::engine
