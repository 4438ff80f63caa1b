#pragma once

#include "page/page.hpp"

namespace natech::report {

/// A time slider and a choice of configuration, which recolour the figure that follows them. They start at
/// the horizon of the configuration `shown`.
void add_plan_controls(Page& page, const models::Plant& plant, const models::Assessment& result,
                       std::size_t shown);

}  // namespace natech::report
