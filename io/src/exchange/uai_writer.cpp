#include <algorithm>

#include "exchange/formats.hpp"
#include "exchange/tables.hpp"
#include "natech/base/text.hpp"

namespace natech::io::exchange {
namespace {

void note_numbering(Reading& reading, const engine::Network& network) {
  std::vector<std::string> changes;
  for (std::size_t n = 0; n < network.nodes.size(); ++n) {
    const engine::Node& node = network.nodes[n];
    bool same = node.name == std::to_string(n);
    for (std::size_t s = 0; s < node.states.size(); ++s) same = same && node.states[s] == std::to_string(s);
    if (!same) changes.push_back(fmt::format("'{}' as {}", node.name, n));
  }
  if (changes.empty()) return;
  reading.note({}, fmt::format("renamed for UAI, which numbers nodes and states from 0 in their order: {}",
                               enumerate(changes)));
}

}  // namespace

std::string write_uai(Reading& reading, const engine::Network& network) {
  note_numbering(reading, network);
  std::vector<std::string> first_true;
  for (const engine::Node& node : network.nodes) {
    if (node.true_state == 0) first_true.push_back(node.name);
  }
  if (!first_true.empty())
    reading.note({}, fmt::format("UAI has no place for 'true_state'; the true state is number 0 in {}",
                                 enumerate(first_true)));
  const bool markov = !network.potentials.empty();
  std::string text = fmt::format("{}\n{}\n", markov ? "MARKOV" : "BAYES", network.nodes.size());
  std::vector<engine::Factor> factors;
  for (engine::NodeId n = 0; n < network.nodes.size(); ++n) {
    const engine::Node& node = network.nodes[n];
    text += fmt::format("{}{}", n > 0 ? " " : "", node.states.size());
    engine::Factor factor{{}, as_table(network, node, node.conditionals.front())};
    for (const engine::Parent& parent : node.conditionals.front().parents)
      factor.scope.push_back(parent.node);
    factor.scope.push_back(n);
    const bool neutral =
        markov && std::ranges::all_of(*factor.values, [](double value) { return value == 1; });
    if (!neutral) factors.push_back(std::move(factor));
  }
  factors.insert(factors.end(), network.potentials.begin(), network.potentials.end());
  text += fmt::format("\n{}\n", factors.size());
  for (const engine::Factor& factor : factors) {
    text += std::to_string(factor.scope.size());
    for (const engine::NodeId node : factor.scope) text += fmt::format(" {}", node);
    text += '\n';
  }
  for (const engine::Factor& factor : factors) {
    const std::size_t width = factor.scope.empty() ? 1 : network.nodes[factor.scope.back()].states.size();
    text += fmt::format("\n{}\n{}", factor.values->size(), rows_text(*factor.values, width, " "));
  }
  return text;
}

}  // namespace natech::io::exchange
