#pragma once

#include "page/page.hpp"

namespace natech::report {

/// Each top event's importance measures and cut sets, for the terminal and for the report.
[[nodiscard]] std::string top_events_summary(const engine::Network& network,
                                             const std::vector<engine::TopEvent>& tops,
                                             const engine::OptionNames& names);
void add_top_events(Page& page, const engine::Network& network, const std::vector<engine::TopEvent>& tops);

}  // namespace natech::report
