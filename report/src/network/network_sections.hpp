#pragma once

#include "page/page.hpp"

namespace natech::report {

/// The largest sensitivities; of a row with two states, only the second, since the first mirrors it.
[[nodiscard]] Table sensitivity_table(const engine::Network& network, const engine::Sensitivity& sensitivity);
[[nodiscard]] std::string sensitivity_title(const engine::Network& network,
                                            const engine::Sensitivity& sensitivity);

/// The targets and their arcs, each with its posterior (in the last slice) as bars.
void add_network_graph(Page& page, const models::Variant& variant, const engine::Posterior& posterior,
                       const engine::OptionNames& names);

}  // namespace natech::report
