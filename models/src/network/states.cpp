#include <cmath>

#include "natech/base/text.hpp"
#include "network/scope.hpp"

namespace natech::models {
namespace {

constexpr double kMostStates = 20'000'000;  // of all nodes together

learn::Distribution distribution_of(Scope& scope, const spec::Sampled& written) {
  learn::DistributionForm form = written.form;
  for (std::size_t i = 0; i < written.numbers.size(); ++i) {
    const auto& [scalar, range] = written.numbers[i];
    form.numbers[i] = scope.number(scalar, "a distribution");
    range.require(form.numbers[i], rounded_text(form.numbers[i]), scalar.position);
  }
  return form.checked();
}

std::vector<double> quantile_edges(const learn::Distribution& distribution, std::size_t bins) {
  std::vector<double> edges;
  for (std::size_t i = 1; i < bins; ++i)
    edges.push_back(distribution.quantile(static_cast<double>(i) / static_cast<double>(bins)));
  return learn::rounded_edges(edges);
}

void add_state_range(Scope& scope, const spec::Node::StateRange& range, const Position& position, double room,
                     engine::Node& node) {
  const auto end = [&](const formula::Expression& expression) {
    constexpr double kRounding = 1e-9;
    constexpr double kLargest = 1e15;
    const double value = scope.number({expression, expression.position()}, "the range of states");
    if (std::abs(value - std::round(value)) > kRounding || std::abs(value) > kLargest) {
      fail(expression.position(),
           "for node '{}' this gives {}, and states run over whole numbers; use ceil or floor", node.name,
           rounded_text(value, 10));
    }
    return std::round(value) + 0.0;  // never −0
  };
  const double first = end(range.first);
  const double last = end(range.last);
  if (last < first)
    fail(position, "node '{}' would have the states {}..{}, which are none; put the smaller number first",
         node.name, first, last);
  if (last - first >= std::min(room, kMostStates / 20))
    fail(position, "node '{}' would have {} states, which pass the limit; use a coarser step", node.name,
         last - first + 1);
  node.states.clear();
  for (std::size_t s = 0; s <= static_cast<std::size_t>(last - first); ++s) {
    node.values.push_back(first + static_cast<double>(s));
    node.states.push_back(fmt::format("{:.0f}", node.values.back()));
  }
}

void add_numbers(Scope& scope, const spec::Node& written, engine::Node& node) {
  if (!written.values.empty()) {
    if (written.values.size() != node.states.size()) {
      fail(written.values.front().position, "node '{}' has {} and {}; give one value for each state",
           node.name, counted(node.states.size(), "state"), counted(written.values.size(), "value"));
    }
    node.values.clear();
    for (const spec::Scalar& value : written.values)
      node.values.push_back(scope.number(value, "a state's value"));
  }
  if (!written.true_state) return;
  if (node.states.size() != 2) {
    fail(written.true_state->position, "only one of two states can be true, and '{}' has {}; remove this",
         node.name, node.states.size());
  }
  node.true_state = find_state(node, *written.true_state);
  node.true_state_declared = true;
}

void add_states(Expansion& expansion, const spec::Node& written, const Symbol& symbol, double room) {
  engine::Node& node = expansion.network.nodes[symbol.node];
  formula::Program program;
  Scope scope(expansion, program, {symbol.owner, fmt::format("node '{}'", node.name)});
  node.states = {"no", "yes"};
  node.bins = written.bins;
  if (const auto* sampled = std::get_if<spec::Sampled>(&written.rules.front().form)) {
    const learn::Distribution& distribution = expansion.physics.inputs[symbol.node] =
        distribution_of(scope, *sampled);
    node.states = {"any"};
    if (written.quantiles > 0) node.bins = quantile_edges(distribution, written.quantiles);
  }
  if (!node.bins.empty()) node.states = bin_names(node.bins);
  if (const auto* range = std::get_if<spec::Node::StateRange>(&written.states)) {
    add_state_range(scope, *range, written.states_position, room, node);
  } else if (const auto& names = std::get<std::vector<std::string>>(written.states); !names.empty()) {
    node.states = names;
  }
  if (static_cast<double>(node.states.size()) > room)
    fail(written.name.position, "the nodes have more than {} states in all; use fewer", kMostStates);
  if (!node.bins.empty() && node.states.size() != node.bins.size() + 1) {
    fail(written.states_position,
         "the edges make {} bins, but there are {} states; name one state for each bin", node.bins.size() + 1,
         node.states.size());
  }
  add_numbers(scope, written, node);
}

}  // namespace

void expand_states(Expansion& expansion) {
  double room = kMostStates;
  for (const NodeTemplate& one : expansion.templates) {
    expansion.messages.attempt([&] {
      for (const Symbol& node : one.nodes) {
        add_states(expansion, *one.written, node, room);
        room -= static_cast<double>(expansion.network.nodes[node.node].states.size());
      }
    });
  }
  expansion.messages.check();
}

}  // namespace natech::models
