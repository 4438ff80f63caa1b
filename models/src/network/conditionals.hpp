#pragma once

#include "network/expansion.hpp"

namespace natech::models {

/// The conditionals of one node: its rule, its `initial`, and so on. A `Computed` one still has its labels,
/// and the slices that each holds for are not settled. With `keeps_formulas`, constant formulas are
/// `Computed` too.
[[nodiscard]] std::vector<engine::Conditional> compile_conditionals(Expansion& expansion,
                                                                    const spec::Node& written,
                                                                    const Symbol& node, bool keeps_formulas);

}  // namespace natech::models
