#pragma once

#include "natech/engine/compiled_network.hpp"

namespace natech::engine {

/// What `CompiledNetwork::predict` returns.
[[nodiscard]] std::vector<double> predict_rows(const Network& network, NodeInSlice target,
                                               const ObservedRows& cases, const Query& base,
                                               const Settings& settings);

}  // namespace natech::engine
