#pragma once

#include "natech/base/messages.hpp"
#include "natech/engine/network.hpp"

namespace natech::io {

/// `X(3)` and `X(t-1)` are legal names, and a node that has one wins over that slice of `X`.
/// `positions` are those of the first nodes, which are all that can have such names.
void warn_of_slice_names(Messages& messages, const engine::Network& network,
                         const std::vector<Position>& positions);

}  // namespace natech::io
