#include "natech/engine/network.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/topological_sort.hpp>

#include "formula_rows.hpp"
#include "natech/base/error.hpp"
#include "natech/base/match.hpp"
#include "natech/engine/formula_rule.hpp"

namespace natech::engine {
namespace {

using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS>;

/// From each node to its parents within a slice.
Graph parent_graph(const Network& network) {
  Graph graph(network.nodes.size());
  for (NodeId n = 0; n < network.nodes.size(); ++n) {
    for (const Conditional& conditional : network.nodes[n].conditionals) {
      for (const Parent& parent : conditional.parents) {
        if (parent.lag == 0) boost::add_edge(n, parent.node, graph);
      }
    }
  }
  return graph;
}

struct CycleFinder : boost::default_dfs_visitor {
  std::vector<NodeId>* path = nullptr;
  std::vector<NodeId>* cycle = nullptr;

  void discover_vertex(std::size_t vertex, const Graph& /*graph*/) const { path->push_back(vertex); }
  void finish_vertex(std::size_t /*vertex*/, const Graph& /*graph*/) const { path->pop_back(); }
  void back_edge(Graph::edge_descriptor edge, const Graph& graph) const {
    if (cycle->empty())
      cycle->assign(path->rbegin(), std::find(path->rbegin(), path->rend(), boost::target(edge, graph)) + 1);
  }
};

Values binary_table(const Node& node, const Conditional& conditional) {
  const std::size_t inputs = conditional.parents.size();
  if (std::pow(2.0, static_cast<double>(inputs) + 1) > kLargestTable) {
    throw TooLarge(fmt::format(
        "node '{}' would have to be written out as a table, and with {} parents that has 2^{} rows; "
        "split it into several smaller gates or noisy-ORs",
        node.name, inputs, inputs));
  }
  std::vector<double> entries;
  std::vector<std::size_t> states(inputs);
  const std::vector<std::size_t> extents(inputs, 2);
  do {
    const auto row = binary_row(conditional, states);
    entries.insert(entries.end(), row.begin(), row.end());
  } while (next_combination(states, extents));
  return share(std::move(entries));
}

}  // namespace

bool Computed::changes_with_slice() const {
  return formulas->reads_slice && !slice;
}

std::size_t Conditional::largest_lag() const {
  std::size_t lag = 0;
  for (const Parent& parent : parents) lag = std::max(lag, parent.lag);
  return lag;
}

std::size_t Node::conditional_index(std::size_t slice) const {
  std::size_t index = 0;
  while (index + 1 < conditionals.size() && conditionals[index].first_slice() > slice) ++index;
  return index;
}

const Conditional& Node::at(std::size_t slice) const {
  for (auto entry = forced.rbegin(); entry != forced.rend(); ++entry) {
    if (entry->first.contains(slice)) return entry->second;
  }
  return conditionals[conditional_index(slice)];
}

double Node::number(std::size_t state) const {
  if (!values.empty()) return values[state];
  if (states.size() == 2) return state == true_state ? 1 : 0;
  return static_cast<double>(state);
}

std::size_t Node::bin_of(double value) const {
  return std::upper_bound(bins.begin(), bins.end(), value) - bins.begin();
}

std::size_t Network::largest_lag() const {
  std::size_t lag = 0;
  for (const Node& node : nodes) {
    for (const Conditional& conditional : node.conditionals) lag = std::max(lag, conditional.largest_lag());
  }
  return lag;
}

bool Network::dynamic() const {
  if (declared_dynamic || (time && !time->is_unrolled)) return true;
  return std::ranges::any_of(nodes, [](const Node& node) {
    return !node.conditionals.empty() && node.conditionals.front().first_slice() > 0;
  });
}

std::vector<std::size_t> Network::extents(const std::vector<Parent>& parents) const {
  std::vector<std::size_t> result;
  result.reserve(parents.size());
  for (const Parent& parent : parents) result.push_back(nodes[parent.node].states.size());
  return result;
}

std::string Network::parent_name(const Parent& parent) const {
  const std::string& node = nodes[parent.node].name;
  return parent.lag == 0 ? node : fmt::format("{}(t-{})", node, parent.lag);
}

std::string Network::describe_row(const std::vector<Parent>& parents, std::size_t row) const {
  std::string text;
  for (std::size_t i = parents.size(); i-- > 0;) {
    const std::vector<std::string>& states = nodes[parents[i].node].states;
    text.insert(
        0, fmt::format("{}{} = {}", i > 0 ? ", " : "", parent_name(parents[i]), states[row % states.size()]));
    row /= states.size();
  }
  return text;
}

std::vector<NodeId> find_cycle(const Network& network) {
  std::vector<NodeId> path;
  std::vector<NodeId> cycle;
  boost::depth_first_search(parent_graph(network), boost::visitor(CycleFinder{{}, &path, &cycle}));
  return cycle;
}

std::vector<NodeId> topological_order(const Network& network) {
  std::vector<NodeId> order;
  Graph graph = parent_graph(network);
  boost::topological_sort(graph, std::back_inserter(order));
  return order;
}

std::vector<bool> with_ancestors(const Network& network, std::vector<NodeId> nodes) {
  std::vector<bool> reached(network.nodes.size());
  while (!nodes.empty()) {
    const NodeId node = nodes.back();
    nodes.pop_back();
    if (reached[node]) continue;
    reached[node] = true;
    for (const Conditional& conditional : network.nodes[node].conditionals) {
      for (const Parent& parent : conditional.parents) nodes.push_back(parent.node);
    }
  }
  return reached;
}

void bind_true_states(Network& network) {
  for (Node& node : network.nodes) {
    for (Conditional& conditional : node.conditionals) {
      const bool reads_truth = match(
          conditional.rule, [](const ProbabilityTable&) { return false; }, [](const Gate&) { return true; },
          [](const NoisyOr&) { return true; }, [](const Computed&) { return false; });
      if (!reads_truth) continue;
      conditional.true_states.clear();
      for (const Parent& parent : conditional.parents)
        conditional.true_states.push_back(network.nodes[parent.node].true_state);
      conditional.true_states.push_back(node.true_state);
    }
  }
}

std::array<double, 2> binary_row(const Conditional& conditional, std::span<const std::size_t> parent_states) {
  const auto is_true = [&](std::size_t i) { return parent_states[i] == conditional.true_input(i); };
  return match(
      conditional.rule,
      [&](const ProbabilityTable& table) {
        std::size_t row = 0;
        for (const std::size_t state : parent_states) row = 2 * row + state;
        return std::array{(*table.entries)[2 * row], (*table.entries)[2 * row + 1]};
      },
      [&](const Gate& gate) {
        std::size_t inputs = 0;
        for (std::size_t i = 0; i < parent_states.size(); ++i) inputs += is_true(i) ? 1 : 0;
        const double output = gate.output(inputs, parent_states.size()) ? 1 : 0;
        return reordered({1 - output, output}, conditional.true_output());
      },
      [&](const NoisyOr& noisy) {
        std::array row{1 - noisy.leak, noisy.leak};
        for (std::size_t i = 0; i < parent_states.size(); ++i) {
          if (is_true(i))
            row = {row[0] * (1 - noisy.links[i]), std::min(1.0, row[1] + row[0] * noisy.links[i])};
        }
        return reordered(row, conditional.true_output());
      },
      [](const Computed&) -> std::array<double, 2> {
        throw std::logic_error("formulas need conditional_row");
      });
}

std::span<const double> conditional_row(const Network& network, const Node& node,
                                        const Conditional& conditional,
                                        std::span<const std::size_t> parent_states, std::size_t slice,
                                        std::vector<double>& buffer) {
  if (const auto* table = std::get_if<ProbabilityTable>(&conditional.rule)) {
    std::size_t row = 0;
    for (std::size_t i = 0; i < parent_states.size(); ++i)
      row = row * network.nodes[conditional.parents[i].node].states.size() + parent_states[i];
    return std::span(*table->entries).subspan(row * node.states.size(), node.states.size());
  }
  buffer.resize(node.states.size());
  if (std::holds_alternative<Computed>(conditional.rule)) {
    FormulaRows(network, node, conditional, slice)
        .block(
            [&](std::size_t parent, double* state) { *state = static_cast<double>(parent_states[parent]); },
            buffer);
  } else {
    std::ranges::copy(binary_row(conditional, parent_states), buffer.begin());
  }
  return buffer;
}

Values as_table(const Network& network, const Node& node, const Conditional& conditional, std::size_t slice) {
  return match(
      conditional.rule, [](const ProbabilityTable& table) { return table.entries; },
      [&](const Gate&) { return binary_table(node, conditional); },
      [&](const NoisyOr&) { return binary_table(node, conditional); },
      [&](const Computed&) { return FormulaRows(network, node, conditional, slice).table(); });
}

Unrolled unroll(const Network& network, std::size_t slices) {
  constexpr std::size_t kMostNodes = 2'000'000;
  if (slices * network.nodes.size() > kMostNodes) {
    throw TooLarge(fmt::format("{} slices of {} nodes pass the limit of {} unrolled nodes; use fewer slices",
                               slices, network.nodes.size(), kMostNodes));
  }
  Unrolled result{{.name = network.name, .time = network.time}};
  if (result.network.time) result.network.time->is_unrolled = true;
  std::vector<Node>& nodes = result.network.nodes;
  for (std::size_t t = 0; t < slices; ++t) {
    const std::size_t first = nodes.size();
    std::vector<NodeId>& ids = result.ids.emplace_back();
    for (NodeId n = 0; n < network.nodes.size(); ++n) {
      const Node& node = network.nodes[n];
      const bool exists = node.is_static && t > 0;
      ids.push_back(exists ? result.ids[0][n] : static_cast<NodeId>(nodes.size()));
      if (exists) continue;
      nodes.push_back({node.is_static ? node.name : fmt::format("{}({})", node.name, t),
                       node.states,
                       {node.at(t)},
                       false,
                       node.bins,
                       node.true_state,
                       node.true_state_declared,
                       node.values});
    }
    for (std::size_t n = first; n < nodes.size(); ++n) {
      Conditional& conditional = nodes[n].conditionals.front();
      conditional.not_before = 0;
      if (auto* computed = std::get_if<Computed>(&conditional.rule); computed && !computed->slice)
        computed->slice = t;
      for (Parent& parent : conditional.parents) parent = {result.ids[t - parent.lag][parent.node]};
    }
  }
  return result;
}

}  // namespace natech::engine
