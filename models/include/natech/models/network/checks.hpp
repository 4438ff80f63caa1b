#pragma once

#include <span>

#include "natech/base/messages.hpp"
#include "natech/base/probability_row.hpp"
#include "natech/engine/network.hpp"

/// Rules that hold for a network in any format.
namespace natech::models {

/// Keeps a row within 1e-12 of 1 as it is, rescales one within 0.005, and refuses any other.
class RowChecker {
 public:
  explicit RowChecker(Messages& messages) : messages_(messages) {}

  /// Returns false, changing nothing, if the row is refused. `locate()` is called at most once, for the note.
  template <class Locate>
  bool accept(std::span<double> row, const Locate& locate) {
    const double miss = rescale_row(row);
    if (miss > 1e-4 && miss <= kRowTolerance && !noted_) note(locate());
    return miss <= kRowTolerance;
  }
  /// Throws for a row that `accept` refused. `given` describes the parents' states, if there are any.
  [[noreturn]] static void refuse(std::span<const double> row, const Position& position,
                                  std::string_view node, std::string_view given);

 private:
  void note(const Position& position);

  Messages& messages_;
  bool noted_ = false;
};

/// The entries of a table for `node` over `parents`. Throws, before anything is allocated, above the limit.
[[nodiscard]] std::size_t checked_table_size(const engine::Network& network, const engine::Node& node,
                                             const std::vector<engine::Parent>& parents,
                                             const Position& position);

/// Throws for repeated parents, a gate over nodes without two states, and misused static nodes.
void check_parents(const engine::Network& network, const engine::Node& node,
                   const engine::Conditional& conditional, const Position& position);

/// Throws for those, and for cycles.
/// `positions` has each node's place in the file.
void check_structure(Messages& messages, const engine::Network& network,
                     const std::vector<Position>& positions);

}  // namespace natech::models
