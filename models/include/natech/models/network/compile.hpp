#pragma once

#include "natech/base/messages.hpp"
#include "natech/models/resilience/network_study.hpp"
#include "natech/models/spec/network.hpp"

namespace natech::models {

/// Expands the groups of a network, resolves its formulas, and makes the tables that are small. The variant
/// has no query yet. `slices` replaces the file's number unless it is 0. Throws with all the errors that it
/// finds.
[[nodiscard]] Variant compile_network(std::shared_ptr<const spec::Network> spec, std::size_t slices,
                                      Messages& messages);

/// Adds the nodes of a spec to a network that has no lags, such as an event tree. They may have the earlier
/// nodes as parents. `parameters` are the values of the uncertain numbers.
[[nodiscard]] Variant compile_nodes(engine::Network earlier, const spec::Network& spec,
                                    std::vector<double> parameters, Messages& messages);

/// The variant with other values for some constants; those that are defined by them follow. It keeps its name
/// and its query, and its physics is not simulated yet. Throws if a value is wrong for some formula, or if a
/// node would get other states or parents.
[[nodiscard]] Variant with_constants(const Variant& variant, const formula::NamedValues& constants);

/// The conditionals of a node, where each rule that the file gives by formulas is `Computed` and keeps the
/// labels of its constants and named formulas. The time is a formula with the label `t`.
[[nodiscard]] std::vector<engine::Conditional> written_conditionals(const Variant& variant,
                                                                    engine::NodeId node);

}  // namespace natech::models
