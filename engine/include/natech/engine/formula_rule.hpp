#pragma once

#include <variant>

#include "natech/formula/program.hpp"

namespace natech::engine {

/// P(node | parents) as formulas. Input i of the program is the state of parent i, and the input after the
/// last parent is the number of the slice. It names no node, so members with the same numbers share one.
struct FormulaRule {
  /// One row of a table.
  struct Case {
    formula::Slot when = 0;
    std::vector<formula::Slot> probabilities;  ///< by state
    /// The state that has what the others leave; its own slot is not read.
    std::optional<std::size_t> rest;
    Position position;
  };
  /// The first case that holds gives the distribution.
  struct Cases {
    std::vector<Case> cases;
  };
  /// The first state that has this number, for certain. For a `when`, the number is the condition, 0 or 1.
  struct Certain {
    formula::Slot number = 0;
  };
  /// A Markov process over one step, exp(Q · step).
  struct Rates {
    struct Transition {
      std::size_t from = 0;
      std::size_t to = 0;
      formula::Slot rate = 0;
      Position position;
    };
    std::vector<Transition> transitions;
    double step = 0;
    std::size_t previous = 0;  ///< the parent that is the node itself, one slice earlier
  };
  /// Each cause draws a state independently, and the node takes the one with the largest number. The leak is
  /// one more cause, and a noisy-OR is the case of two states.
  struct NoisyMax {
    std::vector<Cases> causes;
  };

  formula::Program program;
  std::variant<Cases, Certain, Rates, NoisyMax> form;
  std::vector<double> numbers;  ///< of the node's states
  bool reads_slice = false;
  Position position;

  /// Every slot that the form reads.
  [[nodiscard]] std::vector<formula::Slot*> outputs();
  [[nodiscard]] std::vector<formula::Slot> outputs() const;
};

/// Whatever their positions and labels say.
[[nodiscard]] bool operator==(const FormulaRule& a, const FormulaRule& b);
[[nodiscard]] std::size_t hash(const FormulaRule& rule);

/// The rule without its labels, with its constants worked out, and with `reads_slice` set.
[[nodiscard]] FormulaRule folded(const FormulaRule& rule, std::size_t parents);

/// The states by rising number. Of two with the same number, the earlier comes first.
[[nodiscard]] std::vector<std::size_t> mildest_first(std::span<const double> numbers);

/// Makes `row` the distribution of the severer of two independent states, one from `row` and one from
/// `cause`. `order` has the states, mildest first.
void combine_causes(std::span<double> row, std::span<const double> cause, std::span<const std::size_t> order);

}  // namespace natech::engine
