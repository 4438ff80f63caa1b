#include "natech/models/network/checks.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "natech/base/match.hpp"
#include "natech/base/text.hpp"

namespace natech::models {

void RowChecker::note(const Position& position) {
  noted_ = true;
  messages_.note(
      position, "this row, and maybe others, misses a sum of 1 by more than 0.0001; such rows were rescaled");
}

void RowChecker::refuse(std::span<const double> row, const Position& position, std::string_view node,
                        std::string_view given) {
  const std::string which = given.empty() ? "" : fmt::format(" in the row for {}", given);
  if (std::any_of(row.begin(), row.end(), [](double p) { return p < 0; })) {
    fail(position, "node '{}' has a negative probability{}; correct it", node, which);
  }
  fail(position, "the probabilities of node '{}'{} sum to {}; make them sum to 1", node, which,
       rounded_text(std::accumulate(row.begin(), row.end(), 0.0), 8));
}

std::size_t checked_table_size(const engine::Network& network, const engine::Node& node,
                               const std::vector<engine::Parent>& parents, const Position& position) {
  auto size = static_cast<double>(node.states.size());
  for (const std::size_t extent : network.extents(parents)) size *= static_cast<double>(extent);
  if (size > engine::kLargestTable) {
    fail(position,
         "with its {} parents, the table of node '{}' would have {:.2g} entries, and the limit is {:.2g}; "
         "use a gate or noisy_or, or a formula, which take hundreds of parents",
         parents.size(), node.name, size, engine::kLargestTable);
  }
  return static_cast<std::size_t>(size);
}

void check_parents(const engine::Network& network, const engine::Node& node,
                   const engine::Conditional& conditional, const Position& position) {
  std::vector<engine::Parent> sorted = conditional.parents;
  std::sort(sorted.begin(), sorted.end());
  if (const auto twice = std::adjacent_find(sorted.begin(), sorted.end()); twice != sorted.end()) {
    fail(position, "node '{}' has the parent '{}' twice; remove one", node.name, network.parent_name(*twice));
  }
  const bool binary = match(
      conditional.rule, [](const engine::ProbabilityTable&) { return false; },
      [](const engine::Gate&) { return true; }, [](const engine::NoisyOr&) { return true; },
      [](const engine::Computed&) { return false; });
  if (binary && node.states.size() != 2) {
    fail(position, "node '{}' has {} states, but a gate or noisy-OR has two; use a table", node.name,
         node.states.size());
  }
  for (const engine::Parent& parent : conditional.parents) {
    const engine::Node& from = network.nodes[parent.node];
    if (binary && from.states.size() != 2) {
      fail(position,
           "'{}' has {} states, but the inputs of '{}', a gate or noisy-OR, have two; put a node with two "
           "states between them",
           from.name, from.states.size(), node.name);
    }
    if (from.is_static && parent.lag > 0) {
      fail(position, "'{}' is static, so it has no earlier slice; name it without a lag", from.name);
    }
    if (node.is_static && !from.is_static) {
      fail(position,
           "static node '{}' has the parent '{}', which changes with time; make both static, or neither",
           node.name, from.name);
    }
  }
}

void check_structure(Messages& messages, const engine::Network& network,
                     const std::vector<Position>& positions) {
  // The members of a group have one place in the file, and the first with an error stands for all.
  std::set<std::pair<std::size_t, std::size_t>> blamed;
  for (std::size_t n = 0; n < network.nodes.size(); ++n) {
    const std::pair place{positions[n].line, positions[n].column};
    for (const engine::Conditional& conditional : network.nodes[n].conditionals) {
      if (blamed.contains(place)) break;
      if (!messages.attempt([&] { check_parents(network, network.nodes[n], conditional, positions[n]); }))
        blamed.insert(place);
    }
  }
  if (const std::vector<engine::NodeId> cycle = find_cycle(network); !cycle.empty()) {
    std::string path;
    for (const engine::NodeId node : cycle) path += network.nodes[node].name + " → ";
    messages.error(
        positions[cycle.front()],
        fmt::format(
            "the arcs form a cycle: {}{}; remove one, or let it come from the slice before, as X(t-1)", path,
            network.nodes[cycle.front()].name));
  }
  messages.check();
}

}  // namespace natech::models
