#pragma once

#include "natech/formula/program.hpp"

namespace natech::engine {

/// The steps that some outputs of a rule or an expectation need, as a program of their own, without labels.
/// Making one takes time in proportion to its own size, so a thousand can be cut from one long sum.
struct Excerpt {
  /// `slice_input` is the number of the input of `whole` that holds the slice.
  Excerpt(const formula::Program& whole, std::span<const formula::Slot> wanted, std::size_t slice_input);

  /// Input i is input `inputs[i]` of the whole, and the next input is the slice.
  formula::Program program;
  std::vector<formula::Slot> outputs;
  std::vector<std::size_t> inputs;  ///< rising
  bool reads_slice = false;
};

/// Adds a step of `from` that is no input to `to`, where its operands have these slots.
formula::Slot copy_step(const formula::Program& from, const formula::Program::Step& step,
                        const std::array<formula::Slot, 3>& operands, formula::Program& to);

}  // namespace natech::engine
