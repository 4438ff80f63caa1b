#pragma once

#include "natech/formula/program.hpp"

namespace natech::formula {

/// How the inputs of a program are written.
struct InputNames {
  /// As a formula reads it: `X`, `X(t-1)` or `'Pump A'`. A lookup of an input is written as the input.
  std::function<std::string(std::size_t input)> name;
  std::function<std::string(std::size_t input, std::size_t state)> state;  ///< without quotes
  /// Whether the file has this name, so that a state of that name needs quotes. It may be empty.
  std::function<bool(std::string_view)> is_taken;
};

/// A text that compiles to the same value, to the last bit, with no more brackets than it needs. A labelled
/// constant is written as its number, and a labelled formula as its name, unless it is `slot` itself. Throws
/// TooLarge for a text that could not be read back.
[[nodiscard]] std::string to_text(const Program& program, Slot slot, const InputNames& inputs);

/// The name as a formula has to write it: in quotes, unless it is plain.
[[nodiscard]] std::string quoted_name(std::string_view name);

}  // namespace natech::formula
