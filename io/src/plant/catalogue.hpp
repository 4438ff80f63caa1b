#pragma once

#include "keys/types.hpp"

namespace natech::io {

/// Resolves a bare name, or a map with `catalogue: NAME` whose own keys win, against the part of the
/// built-in catalogue that has names of this `kind`. Any other value is returned as it is.
[[nodiscard]] Value from_catalogue(const Name& kind, const Value& value);

/// The whole catalogue: sections of named entries, each with a `summary` and a `source`.
[[nodiscard]] const Value& catalogue();

}  // namespace natech::io
