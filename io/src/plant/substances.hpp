#pragma once

#include <map>
#include <set>

#include "keys/substances.hpp"
#include "natech/models/consequence/substance.hpp"

namespace natech::io {

struct NamedSubstance {
  std::string name;
  models::Substance data;
  std::set<const Key*> given;  ///< the keys that have values
};

/// The catalogue's substances, and those of the file's `section`, which win. It may be null.
[[nodiscard]] std::map<std::string, NamedSubstance> read_substances(Reading& reading, const Value* section);

}  // namespace natech::io
