#pragma once

#include "natech/engine/factor.hpp"

namespace natech::engine {

/// In combinations of its variables.
inline constexpr double kLargestIndexMap = 1 << 18;

/// A function of some variables with few values. It is laid out like a factor, but takes one index for each
/// combination where a factor would take a row.
struct IndexMap {
  Scope scope;  ///< rising
  std::size_t count = 0;
  std::vector<std::uint32_t> indices;  ///< each below `count`
};

/// A function of many inputs, computed through helper variables that each depend on few others. The inputs
/// are the first variables, and the helpers follow in their order.
struct Chain {
  Cardinalities inputs;
  std::vector<IndexMap> helpers;
  IndexMap result;

  [[nodiscard]] Cardinalities cardinalities() const;
  /// Of the helpers as dense factors, and last of the result.
  [[nodiscard]] std::vector<Scope> scopes() const;
  /// Of all the helpers as dense factors.
  [[nodiscard]] double helper_entries() const;
};

/// The same function with smaller factors. It merges the states of a helper that nothing after it can tell
/// apart, and removes the helpers that cost more than they save. The result's factor has `row_length` entries
/// for each combination.
[[nodiscard]] Chain simplified(Chain chain, std::size_t row_length);

/// The factor over the map's scope and then its value.
[[nodiscard]] Values dense(const IndexMap& map);

/// For each combination of `whole`, its place in a table over `part`. A variable that `whole` lacks counts as
/// in its first state.
[[nodiscard]] std::vector<std::uint32_t> places_in(const Scope& part, const Scope& whole,
                                                   const Cardinalities& cardinalities);

[[nodiscard]] Scope united(const Scope& a, const Scope& b);

/// Gives the numbers 0, 1, ... to distinct keys, in the order in which they first come.
class Numbering {
 public:
  explicit Numbering(std::size_t most_keys);

  std::uint32_t operator()(std::uint64_t key);
  [[nodiscard]] const std::vector<std::uint64_t>& keys() const { return keys_; }

 private:
  std::vector<std::uint32_t> buckets_;  ///< a number plus 1, or 0 if empty
  std::vector<std::uint64_t> keys_;
};

/// Splits the map's values further, so that two places share one only if their `label` is equal too.
template <class Label>
void refine(IndexMap& map, const Label& label) {
  constexpr unsigned kIndexBits = 32;
  Numbering numbering(map.indices.size());
  for (std::size_t i = 0; i < map.indices.size(); ++i)
    map.indices[i] = numbering(std::uint64_t{map.indices[i]} << kIndexBits | label(i));
  map.count = numbering.keys().size();
}

}  // namespace natech::engine
