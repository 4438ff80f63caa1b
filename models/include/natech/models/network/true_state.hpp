#pragma once

#include "natech/base/messages.hpp"
#include "natech/engine/network.hpp"

namespace natech::models {

/// 1 for a name that sounds true or failed, −1 for one that sounds false or sound, and else 0.
[[nodiscard]] int sense_of(const std::string& state);

/// Whether the second state is true only by default, although the names suggest the first, as in [yes, no].
[[nodiscard]] bool truth_in_doubt(const engine::Node& node);

/// If that is so. `user` is what takes the state as true, such as "a gate".
void warn_if_truth_in_doubt(Messages& messages, const engine::Node& node, const Position& position,
                            std::string_view user);

}  // namespace natech::models
