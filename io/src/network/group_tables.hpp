#pragma once

#include "natech/models/spec/network.hpp"
#include "yaml/fields.hpp"

/// A group's members and links from CSV files. docs/csv.md has the rules.
namespace natech::io {

/// The map `{member: {column: value}}` that YAML would give. A blank cell is left out. A value is a number,
/// and keeps a unit of time, a rate's unit or `%`, from its cell or else its heading. `defaults` may be null.
[[nodiscard]] Value read_member_table(Reading& reading, const Value& path, const Value* defaults);

/// From a matrix, with a row for each source, or from a list with the columns `from`, `to` and a weight.
/// Members have their numbers in `members`. Arcs of weight 0 are left out.
[[nodiscard]] std::vector<models::spec::Link::Arc> read_link_table(Reading& reading, const Value& path,
                                                                   const Names& members);

}  // namespace natech::io
