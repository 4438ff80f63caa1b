#pragma once

#include "natech/study/job.hpp"
#include "solver.hpp"

namespace natech::study {

/// Watches the rows of a network's learned tables that few cases or samples reached.
class FewCases {
 public:
  explicit FewCases(bool keeps_trees) : solver_(keeps_trees) {}

  /// Takes note of the network that the next queries are about.
  void load(const engine::Network& network);
  /// Warns where evidence or an intervention leads into such rows. The variant's query has been answered, so
  /// its evidence is possible.
  void warn(Job& job, const models::Variant& variant);
  /// For a table of cases, each of which may lead into other rows.
  void note_unchecked(Job& job) const;

 private:
  std::vector<engine::NodeId> marked_;  ///< the nodes that have such rows
  engine::Network network_;             ///< with an indicator for each of them after its own nodes
  Solver solver_;
};

}  // namespace natech::study
