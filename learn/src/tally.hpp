#pragma once

#include "natech/engine/junction_tree.hpp"
#include "natech/learn/cases.hpp"
#include "natech/learn/estimation.hpp"

namespace natech::learn {

/// Cases reduced to what the likelihood depends on: counts of the families (a node with its parents) that
/// are complete, and the distinct groups of blanks that families connect.
struct Tally {
  /// One conditional, as a function of the members of its family that are blank.
  struct Piece {
    std::optional<std::size_t> table;  ///< in `complete`; none for a rule that is not learned
    std::vector<std::size_t> entries;  ///< of that table
    engine::Values fixed;              ///< without a table
  };

  /// Blanks that are independent of the rest of their case, given what is observed.
  struct Component {
    std::size_t tree = 0;
    std::vector<std::size_t> pieces;  ///< one for each scope of the tree
    double cases = 0;
    std::size_t line = 0;     ///< where it first occurs
    engine::NodeId node = 0;  ///< its last, for messages
  };

  std::vector<Counts> complete;  ///< one for each table
  double log_fixed = 0;          ///< what complete families with such rules add to the likelihood
  std::vector<bool> hidden;      ///< by node: observed in no case
  std::vector<Piece> pieces;
  std::vector<engine::JunctionTree> trees;
  std::vector<Component> components;
};

/// Throws ImpossibleCase and TooLarge.
[[nodiscard]] Tally tally_cases(const engine::Network& network, const Cases& cases,
                                const engine::Budget& budget);

}  // namespace natech::learn
