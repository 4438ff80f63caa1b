#pragma once

#include "network/expansion.hpp"

namespace natech::models {

/// Why a name has no meaning for this owner, and what to write.
[[nodiscard]] std::string unknown_name_message(const Expansion& expansion, Owner owner,
                                               std::string_view name);

/// The same for a name that some group has, or else nothing.
[[nodiscard]] std::string group_hint(const Expansion& expansion, std::string_view name);

}  // namespace natech::models
