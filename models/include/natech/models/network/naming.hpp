#pragma once

#include "natech/models/spec/parameters.hpp"

/// How files name states and parents.
namespace natech::models {

[[nodiscard]] std::size_t find_state(const engine::Node& node, const spec::Name& name);

/// The node and the lag in `X(t-1)`. Any other text is a name with no lag.
[[nodiscard]] std::pair<std::string, std::size_t> split_lag(const spec::Name& parent);

/// `<a`, `a..b`, `>=b`
[[nodiscard]] std::vector<std::string> bin_names(const std::vector<double>& edges);

}  // namespace natech::models
