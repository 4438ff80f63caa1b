#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "natech/base/range.hpp"
#include "natech/engine/network.hpp"
#include "natech/learn/distribution.hpp"

/// A spec is what a plant file says, as plain values. Nothing in it is derived from its numbers, so any of
/// them can be drawn or changed without reading the file again. `CompiledPlant` does the deriving.
namespace natech::models::spec {

/// A distribution in the file. Its copies, by an alias or by `defaults`, share their draws.
struct UncertainInput {
  std::vector<double> masses;  ///< of a discrete one, in the file's order
  std::size_t copies = 0;      ///< by aliases, with the original
};

/// An input as one parameter sees it: in that parameter's unit, and cut off at its range.
struct UncertainNumber {
  std::size_t input = 0;
  learn::Distribution distribution;
  Range range;
  std::vector<double> values;  ///< of a discrete one, in the order of the input's masses

  /// The probabilities below and above the range.
  [[nodiscard]] std::array<double, 2> tails() const;
  [[nodiscard]] double mean() const;
  /// `place` is the probability of a quantile, or the index of a discrete value. `position` is for errors.
  [[nodiscard]] double at(double place, const Position& position) const;
};

/// One number of the file.
struct Parameter {
  double value = 0;   ///< in its default unit; the mean if it is uncertain
  Position position;  ///< without a source for a default
  bool has_unit = false;
  std::shared_ptr<const UncertainNumber> uncertain;

  [[nodiscard]] bool is_given() const { return position.source != nullptr; }
};

/// Stands for one of `Plant::parameters`.
struct Number {
  std::size_t index = 0;
};

/// A name with its place, for messages about what it refers to.
struct Name {
  std::string text;
  Position position;
};

struct Point {
  Number x;
  Number y;
  Position position;
};

/// A pair in a list, such as [intensity, probability].
struct TableRow {
  Number key;
  Number value;
  Position position;
};

}  // namespace natech::models::spec
