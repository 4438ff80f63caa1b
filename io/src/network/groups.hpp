#pragma once

#include "network/nodes.hpp"

namespace natech::io {

/// Reads a `groups` section, with the tables that it names. Its errors are kept in the reading.
[[nodiscard]] std::vector<spec::Group> read_groups(ScalarReader& scalars, const Value& section,
                                                   const QueryOptions& options);

}  // namespace natech::io
