#pragma once

#include "network/scalars.hpp"

namespace natech::io {

/// The states of some parents: of the only one, by position, or by name.
[[nodiscard]] spec::Given read_given(const Value& given);

/// The rule in the fields of a node, then its `initial`, and so on. `states` is their number, or 0 if only
/// compiling will tell. With `may_lack_rule`, a node may have none, and is then to be learned.
[[nodiscard]] std::vector<spec::Rule> read_rules(const ScalarReader& scalars, const Fields& node,
                                                 const std::string& name, std::size_t states,
                                                 bool may_lack_rule);

}  // namespace natech::io
