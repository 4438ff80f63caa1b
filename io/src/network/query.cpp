#include "network/query.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "keys/network.hpp"
#include "natech/base/text.hpp"
#include "natech/io/limits.hpp"
#include "natech/models/network/checks.hpp"
#include "network/nodes.hpp"
#include "network/places.hpp"

namespace natech::io {
namespace {

/// A number for each state: those of a list, which an option holds as text, or else 1 for the state named.
std::vector<double> read_by_state(const engine::Node& node, Value value, const Quantity& quantity) {
  const bool named = std::find(node.states.begin(), node.states.end(), value.text) != node.states.end();
  if (!named && value.text.starts_with('[') && value.text.ends_with(']')) {
    for (const std::string_view item :
         split(std::string_view(value.text).substr(1, value.text.size() - 2), ',')) {
      value.items.push_back({Value::Kind::kText, std::string(item), value.position});
    }
    value.kind = Value::Kind::kList;
  }
  if (value.is_list()) return read_numbers(value, quantity, node.states.size());
  if (value.is_map()) {
    fail(value.position, "expected a state of '{}' here, or a list with a number for each of {}", node.name,
         enumerate(node.states));
  }
  std::vector<double> numbers(node.states.size());
  numbers[read_state_or_bin(node, value)] = 1;
  return numbers;
}

std::vector<double> read_likelihood(const engine::Node& node, const Value& value) {
  std::vector<double> likelihood = read_by_state(node, value, kLikelihood);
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

/// What one key of a map says of one node.
struct QueryEntry {
  Place place;
  std::vector<double> numbers;  ///< by state
  const Value* key = nullptr;
  const Value* value = nullptr;
};

bool covers(const engine::SliceRange& outer, const engine::SliceRange& inner) {
  return outer.contains(inner.first) && outer.contains(inner.last);
}

bool is_narrower(const QueryEntry& a, const QueryEntry& b) {
  return a.place.slices != b.place.slices && covers(b.place.slices, a.place.slices);
}

/// Whether no state is possible under both.
bool contradict(const QueryEntry& a, const QueryEntry& b) {
  return std::ranges::equal(a.numbers, b.numbers, [](double x, double y) { return x == 0 || y == 0; });
}

/// Throws if two entries that disagree share some slices, and neither is the narrower.
void require_nested(const QueryEntry& earlier, const QueryEntry& later) {
  const engine::SliceRange& a = earlier.place.slices;
  const engine::SliceRange& b = later.place.slices;
  if (covers(a, b) || covers(b, a) || a.last < b.first || b.last < a.first) return;
  fail(later.key->position, "this and '{}' disagree about slice {}; end one range before the other starts",
       earlier.key->text, std::max(a.first, b.first));
}

/// Whether an observation gives way to another of the same node and slice. Likelihoods that do not contradict
/// each other are separate findings, and both count.
bool gives_way(const QueryEntry& entry, const QueryEntry& other) {
  if (entry.place.of_group != other.place.of_group) return entry.place.of_group;
  return is_narrower(other, entry) && contradict(entry, other);
}

engine::Intervention intervention_of(const QueryEntry& entry, bool dynamic) {
  engine::Intervention forced{.node = entry.place.node};
  if (dynamic) forced.slices = entry.place.slices;
  if (const std::optional<std::size_t> certain = certain_state(entry.numbers)) {
    forced.state = *certain;
  } else {
    forced.distribution = entry.numbers;
  }
  return forced;
}

/// Removes each intervention whose slices a later one of the same node covers.
void drop_overridden(std::vector<engine::Intervention>& interventions) {
  std::map<engine::NodeId, std::vector<engine::SliceRange>> later;
  std::vector<engine::Intervention> kept;
  for (auto forced = interventions.rbegin(); forced != interventions.rend(); ++forced) {
    std::vector<engine::SliceRange>& ranges = later[forced->node];
    if (std::ranges::any_of(ranges, [&](const auto& range) { return covers(range, forced->slices); }))
      continue;
    ranges.push_back(forced->slices);
    kept.push_back(std::move(*forced));
  }
  interventions.assign(kept.rbegin(), kept.rend());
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
      variant_(variant),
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
  std::vector<QueryEntry> entries;
  std::vector<std::pair<std::size_t, std::size_t>> findings;  // the entry and the slice, in the map's order
  std::map<std::pair<engine::NodeId, std::size_t>, std::vector<std::size_t>> entries_at;
  read_entries(reading_, map, [&](const Value& key, const Value& value) {
    const std::vector<Place> places = PlaceReader(variant_, *nodes_).read(key);
    const Place& head = places.front();
    if (!head.has_slices && (network_.has_slices(head.node) || (places.size() > 1 && !head.of_group))) {
      reading_.note(
          key.position,
          fmt::format("no slice is given, so this holds in every slice; write {}(0) for the first alone",
                      key.text));
    }
    if (network_.has_slices(head.node) && network_.slices == 0 &&
        head.slices.last == engine::SliceRange::kOpen) {
      reading_.note(key.position, fmt::format("the file has no number of slices, so a converted or learned "
                                              "copy has this in slice {} alone; add 'slices: N'",
                                              head.slices.first));
    }
    for (const Place& place : places) {
      entries.push_back({place, read_likelihood(network_.nodes[place.node], value), &key, &value});
      // A static node is one variable, so it is observed once, in the first of the slices.
      const std::size_t first = dynamic_ ? place.slices.first : 0;
      const std::size_t end = std::max(network_.slices, first + 1) - 1;
      const std::size_t last = !network_.has_slices(place.node)                 ? first
                               : place.slices.last == engine::SliceRange::kOpen ? end
                                                                                : place.slices.last;
      for (std::size_t slice = first; slice <= last; ++slice) {
        std::vector<std::size_t>& here = entries_at[{place.node, slice}];
        for (const std::size_t other : here) {
          if (entries[other].place.of_group == place.of_group && contradict(entries[other], entries.back()))
            require_nested(entries[other], entries.back());
        }
        here.push_back(entries.size() - 1);
        findings.emplace_back(entries.size() - 1, slice);
      }
    }
  });
  std::erase_if(query_.evidence, [&](const engine::Observation& old) {
    return entries_at.contains({old.node, old.slice});
  });
  for (const auto& [index, slice] : findings) {
    const QueryEntry& entry = entries[index];
    const Place& place = entry.place;
    if (std::ranges::any_of(entries_at[{place.node, slice}],
                            [&](std::size_t other) { return gives_way(entry, entries[other]); }))
      continue;
    const std::string& name = network_.nodes[place.node].name;
    const bool sliced = dynamic_ && (place.has_slices || network_.has_slices(place.node));
    query_.evidence.push_back(
        {place.node, slice, entry.numbers,
         fmt::format("{}={}", sliced ? fmt::format("{}({})", name, slice) : name, describe(*entry.value))});
  }
}

void QueryReader::read_interventions(const Value& map) {
  models::RowChecker checker(reading_);
  std::vector<QueryEntry> entries;
  std::map<std::pair<engine::NodeId, bool>, std::vector<std::size_t>> rivals;  // by node and `of_group`
  read_entries(reading_, map, [&](const Value& key, const Value& value) {
    for (const Place& place : PlaceReader(variant_, *nodes_).read(key)) {
      const engine::Node& node = network_.nodes[place.node];
      if (dynamic_ && node.is_static && place.slices != engine::SliceRange{}) {
        fail(key.position,
             "'{}' is static, so it cannot be forced in some slices only; force it in all, or give it a "
             "state in each slice by removing 'static'",
             node.name);
      }
      QueryEntry entry{place, read_by_state(node, value, kProbability), &key, &value};
      if (!checker.accept(entry.numbers, [&] { return value.position; }))
        models::RowChecker::refuse(entry.numbers, value.position, node.name, "");
      std::vector<std::size_t>& earlier = rivals[{place.node, place.of_group}];
      for (const std::size_t other : earlier) {
        if (entries[other].place.slices == place.slices)
          fail(key.position, "'{}' is forced twice; remove one", node.name);
        if (entries[other].numbers != entry.numbers) require_nested(entries[other], entry);
      }
      earlier.push_back(entries.size());
      entries.push_back(std::move(entry));
    }
  });
  // The later of two wins, so groups come before members, and wide ranges before those within them.
  std::ranges::stable_sort(entries, std::greater(), [](const QueryEntry& entry) {
    const auto& [first, last] = entry.place.slices;
    return std::pair(entry.place.of_group, last - first);
  });
  std::vector<engine::Intervention>& all = query_.interventions;
  for (const QueryEntry& entry : entries) all.push_back(intervention_of(entry, dynamic_));
  drop_overridden(all);
}

void QueryReader::read_options() {
  const PlaceReader places(variant_, *nodes_);
  const auto as_map = [&](std::string_view option, const std::vector<std::string>& assignments) {
    Value map{.kind = Value::Kind::kMap};
    for (const std::string& text : assignments)
      reading_.attempt([&] { add_assignment(map, places, option, text); });
    return map;
  };
  read_evidence(as_map(reading_.option_names->evidence, options_.evidence));
  read_interventions(as_map(reading_.option_names->intervention, options_.interventions));
  query_.filter = options_.filter;
  query_.mpe = options_.mpe;
  query_.targets = options_.targets.empty() ? all_nodes(network_) : std::vector<engine::NodeId>();
  std::set<engine::NodeId> taken;
  for (const std::string& name : options_.targets) {
    reading_.attempt([&] {
      const Position position = option_position(reading_.option_names->target, name);
      for (const Place& place : places.read({Value::Kind::kText, name, position})) {
        if (place.has_slices && dynamic_)
          fail(position, "a target is given in all slices; write {} alone", name.substr(0, name.rfind('(')));
        if (taken.insert(place.node).second) query_.targets.push_back(place.node);
      }
    });
  }
}

QueryOptionReader::QueryOptionReader(const engine::Network& network)
    : nodes_(std::make_shared<const Names>(node_names(network))) {}

void QueryOptionReader::read(Reading& reading, const QueryOptions& options, models::Variant& variant) const {
  if (!variant.network.dynamic() && read_plain_options(*nodes_, options, variant)) return;
  QueryReader(reading, variant, nodes_, options).read_options();
}

}  // namespace natech::io
