#pragma once

#include "network/nodes.hpp"

namespace natech::io {

/// All of a network file but its heading, its queries and its configurations. Throws with all its errors.
[[nodiscard]] std::shared_ptr<const spec::Network> read_network_spec(const Value& root, const Fields& file,
                                                                     const QueryOptions& options);

}  // namespace natech::io
