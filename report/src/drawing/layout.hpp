#pragma once

#include <cstddef>
#include <utility>
#include <vector>

namespace natech::report {

using Arc = std::pair<std::size_t, std::size_t>;

/// Sorts nodes into their layers, and orders each layer by the mean place of its nodes' neighbours, which
/// removes most crossings (Sugiyama, Tagawa and Toda 1981). Empty layers are dropped.
[[nodiscard]] std::vector<std::vector<std::size_t>> arrange_layers(const std::vector<std::size_t>& layer_of,
                                                                   const std::vector<Arc>& arcs);

}  // namespace natech::report
