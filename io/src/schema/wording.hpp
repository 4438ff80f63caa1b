#pragma once

#include <string>

#include "keys/key.hpp"

/// What the schema and the reference both say of keys.
namespace natech::io {

/// A shape, and all those within it down to its sections.
[[nodiscard]] std::vector<Shape> flattened(const Shape& shape);
/// These sections and all that can stand within them, each once, and each after one that holds it.
[[nodiscard]] std::vector<const Section*> sections_within(const std::vector<const Section*>& files);

/// The unit of a bare number; empty for a plain number or a share.
[[nodiscard]] std::string_view bare_unit(const Shape& number);
/// The keys' names as code, such as "`a`, `b` or `c`".
[[nodiscard]] std::string key_list(const std::vector<const Key*>& keys, std::string_view last);
/// The keys of the section that cannot stand beside `key`.
[[nodiscard]] std::vector<const Key*> rivals(const Section& section, const Key& key);

}  // namespace natech::io
