#pragma once

#include "keys/nodes.hpp"
#include "natech/io/network_file.hpp"
#include "natech/models/network/naming.hpp"
#include "network/scalars.hpp"

namespace natech::io {

/// Reads a `nodes` section. Its errors are kept in the reading.
[[nodiscard]] std::vector<spec::Node> read_nodes(const ScalarReader& scalars, const Value& section,
                                                 const QueryOptions& options);

[[nodiscard]] Names node_names(const engine::Network& network);

[[nodiscard]] inline std::size_t read_state(const engine::Node& node, const Value& name) {
  return models::find_state(node, read_located_name(name));
}

}  // namespace natech::io
