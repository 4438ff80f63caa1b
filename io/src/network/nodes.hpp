#pragma once

#include "natech/io/network_file.hpp"
#include "network/probabilities.hpp"

namespace natech::io {

/// Reads a `nodes` section into `network`, after any nodes that it already has, and checks the whole.
/// Distributions and limit states go to `physics`, and their nodes get tables with null entries.
void read_nodes(Reading& reading, const Value& section, engine::Network& network, learn::Physics& physics,
                const QueryOptions& options, ProbabilityReader& probabilities);

[[nodiscard]] Names node_names(const engine::Network& network);
[[nodiscard]] std::size_t read_state(const engine::Node& node, const Value& name);
/// `<a`, `a..b`, `>=b`
[[nodiscard]] std::vector<std::string> bin_names(const std::vector<double>& edges);

}  // namespace natech::io
