#include <algorithm>

#include "natech/base/text.hpp"
#include "natech/io/observed_cases.hpp"
#include "network/nodes.hpp"
#include "network/places.hpp"

namespace natech::io {
namespace {

/// The one node that a key names, with its slice if it names one.
NodeReference read_single(const models::Variant& variant, const PlaceReader& reader, const Value& key) {
  const std::vector<Place> places = reader.read(key);
  const Place& first = places.front();
  if (places.size() > 1) {
    std::vector<std::string> names;
    names.reserve(places.size());
    for (const Place& place : places) names.push_back(variant.network.nodes[place.node].name);
    fail(key.position, "'{}' stands for {}; name one {}, such as {}", key.text, counted(names.size(), "node"),
         first.of_group ? "member's" : "slice's", enumerate(names, "or"));
  }
  if (!first.has_slices || !variant.network.dynamic()) return {first.node};
  if (first.slices.first != first.slices.last) {
    fail(key.position, "this takes one slice, and not a range; write {}({})",
         variant.network.nodes[first.node].name, first.slices.first);
  }
  return {first.node, first.slices.first};
}

}  // namespace

NodeReference read_reference(const models::Variant& variant, std::string_view option,
                             const std::string& text) {
  const Names nodes = node_names(variant.network);
  return read_single(variant, {variant, nodes}, {Value::Kind::kText, text, option_position(option, text)});
}

engine::NodeInSlice read_node_reference(const models::Variant& variant, std::string_view option,
                                        const std::string& text) {
  const auto [node, slice] = read_reference(variant, option, text);
  return {node, variant.network.has_slices(node) ? slice.value_or(variant.query.slices - 1) : 0};
}

StateReference read_state_reference(const models::Variant& variant, std::string_view option,
                                    const std::string& text) {
  const Names nodes = node_names(variant.network);
  const PlaceReader places(variant, nodes);
  Value map;
  add_assignment(map, places, option, text);
  const auto [node, slice] = read_single(variant, places, map.keys.front());
  return {node, slice.value_or(variant.query.slices - 1),
          read_state_or_bin(variant.network.nodes[node], map.items.front())};
}

std::vector<StateReference> read_state_references(const models::Variant& variant, std::string_view option,
                                                  const std::string& text) {
  const Names nodes = node_names(variant.network);
  const PlaceReader places(variant, nodes);
  const bool has_state = !places.knows(text) && text.find('=') != std::string::npos;
  Value map;
  if (has_state) add_assignment(map, places, option, text);
  const Value key =
      has_state ? map.keys.front() : Value{Value::Kind::kText, text, option_position(option, text)};
  const std::size_t end = variant.query.slices - 1;
  std::vector<StateReference> references;
  for (const Place& place : places.read(key)) {
    const engine::Node& node = variant.network.nodes[place.node];
    const bool sliced = place.has_slices && variant.network.has_slices(place.node);
    const std::size_t last = sliced ? std::min(place.slices.last, end) : end;
    for (std::size_t slice = sliced ? place.slices.first : end; slice <= last; ++slice) {
      for (std::size_t state = 0; state < node.states.size(); ++state) {
        if (has_state ? state == read_state_or_bin(node, map.items.front())
                      : node.states.size() != 2 || state == node.true_state)
          references.push_back({place.node, slice, state});
      }
    }
  }
  return references;
}

}  // namespace natech::io
