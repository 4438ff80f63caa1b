#include "network/query.hpp"

#include <algorithm>
#include <charconv>
#include <set>

#include "keys/network.hpp"
#include "natech/base/text.hpp"
#include "natech/io/limits.hpp"
#include "natech/io/observed_cases.hpp"
#include "network/nodes.hpp"

namespace natech::io {
namespace {

struct Place {
  std::string node;
  std::optional<std::size_t> slice;
};

Place split_slice(const Names& nodes, const std::string& text) {
  const std::size_t open = text.rfind('(');
  if (nodes.contains(text) || open == std::string::npos) return {text};
  std::size_t slice = 0;
  const auto [end, error] = std::from_chars(text.data() + open + 1, text.data() + text.size(), slice);
  if (error != std::errc() || std::string_view(end) != ")") return {text};
  return {std::string(trim(text.substr(0, open))), slice};
}

std::pair<engine::NodeId, std::optional<std::size_t>> read_place(const Names& nodes, bool dynamic,
                                                                 std::size_t slices, const Value& key) {
  const Place place = split_slice(nodes, read_name(key));
  const auto node = static_cast<engine::NodeId>(nodes.find(place.node, key.position));
  if (place.slice && !dynamic)
    fail(key.position, "the network has no lagged parent, and so no slices; write {} alone", place.node);
  if (place.slice >= slices)
    fail(key.position, "slice {} does not exist: they are numbered 0 to {}; use more slices", *place.slice,
         slices - 1);
  return {node, place.slice};
}

/// `X=value` as a map entry. Both sides may hold a `=`, as the bin `>=1.2` does.
void add_assignment(Value& map, const Names& nodes, std::string_view option, const std::string& text) {
  const Position position = option_position(option, text);
  std::size_t equals = text.find('=');
  if (equals == std::string::npos) fail(position, "expected NODE=STATE, such as Flood=yes");
  for (std::size_t later = equals; later != std::string::npos; later = text.find('=', later + 1)) {
    if (!nodes.contains(split_slice(nodes, std::string(trim(text.substr(0, later)))).node)) continue;
    equals = later;
    break;
  }
  map.add({Value::Kind::kText, std::string(trim(text.substr(0, equals))), position},
          {Value::Kind::kText, std::string(trim(text.substr(equals + 1))), position});
}

std::size_t read_state_or_bin(const engine::Node& node, const Value& value) {
  const bool named = std::find(node.states.begin(), node.states.end(), value.text) != node.states.end();
  const std::optional<double> number = parse_number(value.text);
  return !named && number && !node.bins.empty() ? node.bin_of(*number) : read_state(node, value);
}

std::vector<double> read_likelihood(const engine::Node& node, Value value) {
  const bool named = std::find(node.states.begin(), node.states.end(), value.text) != node.states.end();
  if (!named && value.text.starts_with('[') && value.text.ends_with(']')) {
    for (const std::string_view item :
         split(std::string_view(value.text).substr(1, value.text.size() - 2), ',')) {
      value.items.push_back({Value::Kind::kText, std::string(item), value.position});
    }
    value.kind = Value::Kind::kList;
  }
  std::vector<double> likelihood(node.states.size());
  if (value.is_list()) {
    likelihood = read_numbers(value, kLikelihood, likelihood.size());
  } else {
    likelihood[read_state_or_bin(node, value)] = 1;
  }
  if (*std::max_element(likelihood.begin(), likelihood.end()) == 0)
    fail(value.position, "a likelihood of 0 for every state is impossible; make one positive");
  return likelihood;
}

std::string describe(const Value& value) {
  std::vector<std::string> items;
  items.reserve(value.items.size());
  for (const Value& item : value.items) items.push_back(item.text);
  return value.is_list() ? "[" + join(items) + "]" : value.text;
}

/// The observation in `X=state`, if both are names of a static network, letter for letter.
std::optional<engine::Observation> plain_observation(const engine::Network& network, const Names& nodes,
                                                     const std::string& text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos) return {};
  const std::string name = text.substr(0, equals);
  const std::string_view state = std::string_view(text).substr(equals + 1);
  if (!nodes.contains(name) || trim(name) != name || trim(state) != state) return {};
  const auto node = static_cast<engine::NodeId>(nodes.find(name, {}));
  const std::vector<std::string>& states = network.nodes[node].states;
  const auto found = std::ranges::find(states, state);
  if (found == states.end()) return {};
  engine::Observation observation{node, 0, std::vector<double>(states.size()), text};
  observation.likelihood[found - states.begin()] = 1;
  return observation;
}

/// Does what `QueryReader` would do with options that only name nodes and states, and says whether these were
/// such. It makes no positions for errors, which take longer than the query of a small network.
bool read_plain_options(const Names& nodes, const QueryOptions& options, models::Variant& variant) {
  engine::Query& query = variant.query;
  if (!options.interventions.empty() || !query.evidence.empty() || options.targets.size() > 1) return false;
  if (!options.targets.empty() && !nodes.contains(options.targets.front())) return false;
  std::vector<engine::Observation> evidence;
  evidence.reserve(options.evidence.size());
  for (const std::string& text : options.evidence) {
    std::optional<engine::Observation> observation = plain_observation(variant.network, nodes, text);
    if (!observation) return false;
    evidence.push_back(std::move(*observation));
  }
  query.evidence = std::move(evidence);
  query.targets = options.targets.empty()
                      ? all_nodes(variant.network)
                      : std::vector{static_cast<engine::NodeId>(nodes.find(options.targets.front(), {}))};
  query.filter = options.filter;
  query.mpe = options.mpe;
  return true;
}

}  // namespace

QueryReader::QueryReader(Reading& reading, models::Variant& variant, std::shared_ptr<const Names> nodes,
                         const QueryOptions& options)
    : reading_(reading),
      network_(variant.network),
      query_(variant.query),
      options_(options),
      nodes_(std::move(nodes)),
      dynamic_(network_.dynamic()) {}

QueryReader::QueryReader(Reading& reading, models::Variant& variant, const Position& origin,
                         const QueryOptions& options)
    : QueryReader(reading, variant, std::make_shared<const Names>(node_names(variant.network)), options) {
  if (!dynamic_) {
    if (options.slices > 1)
      fail(origin,
           "{} needs a dynamic network, and this one has no lagged parent such as X(t-1); leave it out",
           reading.option_names->slices);
    return;
  }
  if (options.slices > limits::kSlices)
    fail(origin, "{} slices pass the limit of {}; use fewer", options.slices, limits::kSlices);
  if (options.slices > 0) variant.network.slices = options.slices;
  if (network_.slices == 0 && options.slices_needed)
    fail(origin, "a dynamic network needs a number of slices; add 'slices: N' to the file, or give {} N",
         reading.option_names->slices);
  query_.slices = network_.slices > 0 ? network_.slices : limits::kSlices;
}

void QueryReader::read_evidence(const Value& map) {
  std::vector<engine::Observation> added;
  std::set<std::pair<engine::NodeId, std::size_t>> places;
  read_entries(reading_, map, [&](const Value& key, const Value& value) {
    const auto [id, slice] = read_place(*nodes_, dynamic_, query_.slices, key);
    const engine::Node& node = network_.nodes[id];
    const std::vector<double> likelihood = read_likelihood(node, value);
    const bool throughout = !slice && !node.is_static && dynamic_;
    if (throughout)
      reading_.note(
          key.position,
          fmt::format("no slice is given, so this holds in every slice; write {}(0) for the first alone",
                      node.name));
    const std::size_t first = slice.value_or(0);
    for (std::size_t t = first; t < (throughout ? std::max<std::size_t>(network_.slices, 1) : first + 1);
         ++t) {
      added.push_back({id, t, likelihood,
                       fmt::format("{}={}", throughout ? fmt::format("{}({})", node.name, t) : key.text,
                                   describe(value))});
      places.emplace(id, t);
    }
  });
  std::erase_if(query_.evidence, [&](const engine::Observation& old) {
    return places.contains({old.node, old.slice});
  });
  query_.evidence.insert(query_.evidence.end(), added.begin(), added.end());
}

void QueryReader::read_interventions(const Value& map) {
  std::set<engine::NodeId> forced;
  read_entries(reading_, map, [&](const Value& key, const Value& value) {
    const auto place = read_place(*nodes_, dynamic_, query_.slices, key);
    const engine::Node& node = network_.nodes[place.first];
    if (place.second)
      fail(
          key.position,
          "an intervention holds in every slice; write {} alone, or unroll the network with convert --slices",
          node.name);
    if (!forced.insert(place.first).second) fail(key.position, "'{}' is forced twice; remove one", node.name);
    std::erase_if(query_.interventions,
                  [&](const engine::Intervention& old) { return old.node == place.first; });
    query_.interventions.push_back({place.first, read_state_or_bin(node, value)});
  });
}

void QueryReader::read_options() {
  const auto as_map = [&](std::string_view option, const std::vector<std::string>& assignments) {
    Value map{.kind = Value::Kind::kMap};
    for (const std::string& text : assignments)
      reading_.attempt([&] { add_assignment(map, *nodes_, option, text); });
    return map;
  };
  read_evidence(as_map(reading_.option_names->evidence, options_.evidence));
  read_interventions(as_map(reading_.option_names->intervention, options_.interventions));
  query_.filter = options_.filter;
  query_.mpe = options_.mpe;
  query_.targets = options_.targets.empty() ? all_nodes(network_) : std::vector<engine::NodeId>();
  for (const std::string& name : options_.targets) {
    reading_.attempt([&] {
      const auto node = static_cast<engine::NodeId>(
          nodes_->find(name, option_position(reading_.option_names->target, name)));
      if (std::find(query_.targets.begin(), query_.targets.end(), node) == query_.targets.end())
        query_.targets.push_back(node);
    });
  }
}

QueryOptionReader::QueryOptionReader(const engine::Network& network)
    : nodes_(std::make_shared<const Names>(node_names(network))) {}

void QueryOptionReader::read(Reading& reading, const QueryOptions& options, models::Variant& variant) const {
  if (!variant.network.dynamic() && read_plain_options(*nodes_, options, variant)) return;
  QueryReader(reading, variant, nodes_, options).read_options();
}

engine::NodeInSlice read_node_reference(const models::Variant& variant, std::string_view option,
                                        const std::string& text) {
  const engine::Network& network = variant.network;
  const auto [node, slice] = read_place(node_names(network), network.dynamic(), variant.query.slices,
                                        {Value::Kind::kText, text, option_position(option, text)});
  return {node, network.has_slices(node) ? slice.value_or(variant.query.slices - 1) : 0};
}

StateReference read_state_reference(const models::Variant& variant, std::string_view option,
                                    const std::string& text) {
  const Names nodes = node_names(variant.network);
  Value map;
  add_assignment(map, nodes, option, text);
  const auto [node, slice] = read_place(nodes, variant.network.dynamic(), variant.query.slices, map.keys[0]);
  return {node, slice.value_or(variant.query.slices - 1),
          read_state_or_bin(variant.network.nodes[node], map.items[0])};
}

}  // namespace natech::io
