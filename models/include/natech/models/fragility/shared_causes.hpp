#pragma once

#include "natech/models/fragility/network_fragility.hpp"

/// The nodes of a network fragility that are one for the whole site.
namespace natech::models {

/// Returns the nodes that are random, among `nodes` and their ancestors. The search does not go beyond a
/// node that is `set`.
[[nodiscard]] std::vector<engine::NodeId> random_causes(const NetworkFragility& fragility,
                                                        std::vector<engine::NodeId> nodes);

/// Whether the target has a random cause that is not shared.
[[nodiscard]] bool has_own_chance(const NetworkFragility& fragility);

/// The normal scores at which the node's value changes, under any of its parents' states. None if it is
/// continuous.
[[nodiscard]] std::optional<std::vector<double>> state_cuts(const Variant& model, engine::NodeId node);

/// Returns the network with its shared nodes fixed by `site`. Those with a distribution go into `held`.
[[nodiscard]] engine::Network settle_shared(const NetworkFragility& fragility, const SiteCase& site,
                                            formula::NamedValues& held);

}  // namespace natech::models
