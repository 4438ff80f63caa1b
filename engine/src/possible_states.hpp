#pragma once

#include "natech/engine/inference.hpp"

namespace natech::engine {

/// The states that the zeros of the tables, and evidence on the node or before it, do not rule out. Each
/// parent is taken by itself, so such a state may still be impossible. They are worked out when first asked
/// for.
class PossibleStates {
 public:
  /// Both must outlive it.
  PossibleStates(const Network& network, const Query& query) : network_(network), query_(query) {}

  [[nodiscard]] bool contains(NodeId node, std::size_t slice, std::size_t state) const;

 private:
  void work_out() const;

  const Network& network_;
  const Query& query_;
  mutable std::vector<std::vector<std::vector<bool>>> possible_;  ///< by slice, node and state
};

}  // namespace natech::engine
