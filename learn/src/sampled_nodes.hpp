#pragma once

#include "natech/learn/physics.hpp"

namespace natech::learn {

/// The nodes with a limit state, and the two-state nodes that follow from those and know no time.
[[nodiscard]] std::vector<engine::NodeId> failure_modes(const engine::Network& network,
                                                        const Physics& physics);

/// The distribution of the states of each node that is forced.
using ForcedNodes = std::map<engine::NodeId, std::vector<double>>;

/// The interventions that hold in all slices. Throws if a learned table depends on any other.
[[nodiscard]] ForcedNodes forced_in_samples(const engine::Network& network, const Physics& physics);

}  // namespace natech::learn
