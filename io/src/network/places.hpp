#pragma once

#include "natech/models/resilience/network_study.hpp"
#include "yaml/fields.hpp"

namespace natech::io {

/// One of the nodes that a query names.
struct Place {
  engine::NodeId node = 0;
  /// As they were named, or else all. In an unrolled network the node is itself one of these.
  engine::SliceRange slices;
  bool has_slices = false;  ///< whether any were named
  bool of_group = false;
};

/// Reads `X`, `tank.Fire`, `X(3)`, `X(3..5)`, `X(3..)` and `X(30 min..1 h)`. A node's own name wins over all
/// these forms. The variant's slices are settled.
class PlaceReader {
 public:
  PlaceReader(const models::Variant& variant, const Names& nodes) : variant_(variant), nodes_(nodes) {}

  /// Whether the text names nodes, whatever it says of their slices.
  [[nodiscard]] bool knows(const std::string& text) const;
  /// At least one place.
  [[nodiscard]] std::vector<Place> read(const Value& key) const;

 private:
  [[nodiscard]] std::vector<Place> named(const std::string& name) const;
  [[nodiscard]] std::vector<Place> unrolled(const std::string& name, engine::SliceRange slices,
                                            const Position& position) const;
  [[nodiscard]] engine::SliceRange read_slices(const std::string& name, std::string_view text,
                                               const Position& position) const;
  [[nodiscard]] std::size_t slice_at(double time, std::string_view unit, const Position& position) const;
  [[noreturn]] void refuse_name(const std::string& name, const Position& position) const;
  [[noreturn]] void refuse_slice(std::size_t slice, std::size_t count, const Position& position) const;

  const models::Variant& variant_;
  const Names& nodes_;
};

/// `X=value` as a map entry. Both sides may hold a `=`, as the bin `>=1.2` does.
void add_assignment(Value& map, const PlaceReader& places, std::string_view option, const std::string& text);
/// A state by its name, or the bin that holds a number.
[[nodiscard]] std::size_t read_state_or_bin(const engine::Node& node, const Value& value);

}  // namespace natech::io
