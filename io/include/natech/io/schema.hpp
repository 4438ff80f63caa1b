#pragma once

#include <string>

namespace natech::io {

/// The JSON Schema of a "plant" or a "network" file; with no kind, of either.
[[nodiscard]] std::string json_schema(const std::string& kind);

/// Every key of both kinds of file, as the Markdown of docs/keys.md.
[[nodiscard]] std::string key_reference();

}  // namespace natech::io
