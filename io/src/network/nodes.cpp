#include "network/nodes.hpp"

#include <set>

#include "natech/base/text.hpp"
#include "network/rules.hpp"

namespace natech::io {
namespace {

std::vector<std::string> read_state_names(const Value& list) {
  std::vector<std::string> states;
  std::set<std::string> seen;
  for (const Value& name : kNode.states.as<List<Name>>().items(list)) {
    if (!seen.insert(states.emplace_back(read_name(name))).second)
      fail(name.position, "the state '{}' is listed twice; rename one", name.text);
  }
  if (states.empty()) fail(list.position, "there are no states; list them, such as [low, high]");
  return states;
}

std::vector<double> read_edges(const Value& list) {
  std::vector<double> edges;
  const auto& type = kNode.bins.as<List<Number>>();
  for (const Value& edge : type.items(list)) {
    const double value = type.item(edge);
    if (!edges.empty() && value <= edges.back())
      fail(edge.position, "bin edges must rise; put them in order, with decimal points");
    edges.push_back(value);
  }
  if (edges.empty()) fail(list.position, "there are no bin edges; give at least one");
  return edges;
}

spec::Node::StateRange read_state_range(const Value& value) {
  std::size_t dots = 0;
  for (int depth = 0; dots < value.text.size() && (depth > 0 || value.text.compare(dots, 2, "..") != 0);
       ++dots)
    depth += static_cast<int>(value.text[dots] == '(') - static_cast<int>(value.text[dots] == ')');
  if (dots == value.text.size()) dots = value.text.find("..");
  Position last = value.position;
  if (last.line > 0) last.column += dots + 2;
  return {{value.text.substr(0, dots), value.position}, {value.text.substr(dots + 2), last}};
}

void read_bins(const Fields& fields, const Value& bins, const QueryOptions& options, spec::Node& node) {
  if (!bins.is_map()) {
    node.bins = read_edges(bins);
    return;
  }
  const std::size_t count = Fields(fields.reading(), bins, kQuantiles).get(kQuantiles.quantiles);
  if (fields.find(kRule.distribution)) {
    node.quantiles = count;
  } else if (options.data_quantiles) {
    node.bins = options.data_quantiles({Value::Kind::kText, node.name.text, bins.position}, count);
  } else {
    fail(bins.position,
         "quantiles come from a distribution, or from the data of natech learn; give a distribution, or list "
         "the edges");
  }
}

/// Returns the number of states, or 0 if only compiling will tell.
std::size_t read_states(const Fields& fields, const Value& value, spec::Node& node) {
  node.states_position = value.position;
  if (const Value* distribution = fields.find(kRule.distribution); distribution && !fields.find(kNode.bins))
    fail(distribution->position, "states of a distribution are its bins; add 'bins'");
  if (value.is_text() && value.text.find("..") != std::string::npos) {
    node.states = read_state_range(value);
    return 0;
  }
  const auto& names = node.states.emplace<std::vector<std::string>>(read_state_names(value));
  if (names.size() == 1 && names.front().find("..") != std::string::npos) {
    fields.reading().warn(
        value.position,
        fmt::format("this is one state, called '{0}'; for a range, write 'states: {0}' without the brackets",
                    names.front()));
  }
  return names.size();
}

spec::Node read_node(const ScalarReader& scalars, const Value& key, Value entry,
                     const QueryOptions& options) {
  spec::Node node{.name = read_located_name(key), .states_position = key.position};
  entry.position = key.position;
  const Fields fields(scalars.reading, entry, kNode, fmt::format("node '{}'", key.text));
  node.is_static = fields[kNode.is_static];
  fields.visit(kNode.bins, [&](const Value& bins) { read_bins(fields, bins, options, node); });
  std::size_t states = fields.find(kNode.bins) || fields.find(kNode.states) ? 0 : 2;
  if (!node.bins.empty()) states = node.bins.size() + 1;
  fields.visit(kNode.states, [&](const Value& value) { states = read_states(fields, value, node); });
  fields.one_of(kNode.numbering);
  fields.visit(kNode.values, [&](const Value& list) {
    for (const Value& value : kNode.values.items(list)) node.values.push_back(scalars.read_with_unit(value));
    if (node.values.empty()) fail(list.position, "there are no values; give one for each state");
  });
  fields.visit(kNode.true_state, [&](const Value& name) { node.true_state = read_located_name(name); });
  node.rules = read_rules(scalars, fields, key.text, states, options.tables_optional);
  return node;
}

}  // namespace

std::vector<spec::Node> read_nodes(const ScalarReader& scalars, const Value& section,
                                   const QueryOptions& options) {
  std::vector<spec::Node> nodes;
  read_entries(scalars.reading, section, [&](const Value& key, const Value& entry) {
    nodes.push_back(read_node(scalars, key, entry, options));
  });
  return nodes;
}

Names node_names(const engine::Network& network) {
  std::vector<std::string> names;
  names.reserve(network.nodes.size());
  for (const engine::Node& node : network.nodes) names.push_back(node.name);
  return {"node", std::move(names)};
}

}  // namespace natech::io
