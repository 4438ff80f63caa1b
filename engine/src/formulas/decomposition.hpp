#pragma once

#include <optional>

#include "formulas/chain.hpp"
#include "natech/formula/program.hpp"

namespace natech::engine {

/// Formulas whose inputs have no more combinations are not worth taking apart.
inline constexpr double kMostNarrowCombinations = 256;

/// A program in two stages. The chain sorts the combinations of the inputs into rows, within which the
/// outputs are equal in every slice. The rest gives those outputs, with the bits that the whole program would
/// give.
struct Decomposition {
  Chain chain;
  formula::Program rest;  ///< input 0 is the row, and input 1 is the slice
  std::vector<formula::Slot> outputs;
};

/// Cuts a program at steps that have few distinct values, such as partial sums. Input i has `inputs[i]`
/// states, and the next one is the slice; the outputs need every step. Narrow inputs give no helpers, and a
/// row for each combination. Nothing if a part has too many values, which shows within some milliseconds.
/// `row_length` is as for `simplified`.
[[nodiscard]] std::optional<Decomposition> decompose(const formula::Program& program,
                                                     std::span<const formula::Slot> outputs,
                                                     const Cardinalities& inputs, std::size_t row_length);

[[nodiscard]] bool is_narrow(const Cardinalities& inputs);

}  // namespace natech::engine
