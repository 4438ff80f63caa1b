#pragma once

#include <array>
#include <span>

#include "natech/engine/fault_tree.hpp"

namespace natech::engine {

/// P(false) and P(true). Both are kept, so that neither is ever one minus the other.
using Bernoulli = std::array<double, 2>;

[[nodiscard]] inline std::vector<double> normalised(double no, double yes) {
  return {no / (no + yes), yes / (no + yes)};
}

/// An independent, uncertain input of a diagram.
struct Input {
  std::optional<NodeId> event;  ///< none for one that stands for a likelihood
  Bernoulli probabilities;
};

/// A reduced ordered binary decision diagram as plain data.
struct Diagram {
  using Index = std::uint32_t;
  static constexpr Index kFalse = 0;
  static constexpr Index kTrue = 1;

  struct Branch {
    Index level = 0;  ///< of its input, rising towards the ends, whose level is the number of inputs
    Index low = 0;
    Index high = 0;
  };

  std::span<const Input> inputs;
  std::vector<Branch> branches;  ///< the two ends, then children before parents
  std::vector<Index> roots;

  /// For each branch, the probabilities that it is false and that it is true.
  [[nodiscard]] std::vector<Bernoulli> probabilities() const;
  /// For each branch, the probability of passing it on the way from the first root.
  [[nodiscard]] std::vector<double> reach() const;
  /// For each input, the probability of the first root if that input is false, and if it is true.
  [[nodiscard]] std::vector<std::array<double, 2>> cofactors() const;
};

/// Two indices as the key of a hash table.
[[nodiscard]] inline std::uint64_t pair_key(Diagram::Index first, Diagram::Index second) {
  return std::uint64_t{first} << 32U | second;
}

/// Of the first root. Both throw TooLarge.
[[nodiscard]] std::vector<Importance> importance(const Diagram& diagram);
[[nodiscard]] CutSets minimal_cut_sets(const Diagram& diagram, std::size_t order, std::size_t most_listed);

}  // namespace natech::engine
