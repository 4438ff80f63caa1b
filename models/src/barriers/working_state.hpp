#pragma once

#include <string_view>

#include "natech/models/barriers/barrier.hpp"

namespace natech::models {

/// The state in which a barrier does its job, as an index of `kBarrierStates`.
inline constexpr std::size_t kBarrierWorks = 2;
static_assert(std::string_view(kBarrierStates[kBarrierWorks]) == "works");

}  // namespace natech::models
