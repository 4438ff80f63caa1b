#pragma once

#include "natech/io/rule_text.hpp"
#include "yaml/fields.hpp"
#include "yaml/writing.hpp"

namespace natech::io {

/// A number, or else a formula, as a YAML scalar.
[[nodiscard]] std::string yaml_formula(const std::string& text);
[[nodiscard]] std::string yaml_numbers(std::span<const double> numbers);
/// Words that none of the network's own names, nor any of `other_names`, would capture.
[[nodiscard]] Wording safe_wording(const engine::Network& network, std::vector<std::string> other_names = {});

/// The entry of a node in a file. What is forced in some slices becomes the first rows of its tables. Throws
/// for a rule that YAML cannot hold in this network.
[[nodiscard]] YamlLines node_lines(const engine::Network& network, engine::NodeId id, const Wording& wording,
                                   const engine::OptionNames& names);

}  // namespace natech::io
