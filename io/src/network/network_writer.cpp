#include <algorithm>
#include <map>

#include "keys/network.hpp"
#include "natech/base/match.hpp"
#include "natech/base/text.hpp"
#include "natech/io/network_file.hpp"
#include "natech/models/network/true_state.hpp"
#include "network/nodes.hpp"
#include "yaml/writing.hpp"

namespace natech::io {
namespace {

using engine::Conditional;
using engine::Network;
using engine::Node;
using Row = std::span<const double>;

std::string number_list(Row numbers) {
  std::vector<std::string> items;
  for (const double number : numbers) items.push_back(yaml_number(number));
  return "[" + join(items) + "]";
}

/// The shortest of the three forms that keeps every bit.
std::string row_text(const Node& node, Row row) {
  if (row.size() == 2 && row[1 - node.true_state] == 1 - row[node.true_state] &&
      !models::truth_in_doubt(node))
    return yaml_number(row[node.true_state]);
  const auto certain = std::find(row.begin(), row.end(), 1.0);
  if (certain == row.end() || std::count(row.begin(), row.end(), 0.0) + 1 != std::ssize(row))
    return number_list(row);
  return fmt::format("{{{}: 1}}", yaml_name(node.states[certain - row.begin()]));
}

/// Writes a table as few rows: states with equal sub-tables share one, a parent that makes no difference is
/// left out, and the commonest distribution comes last, for everything else.
class RowWriter {
 public:
  RowWriter(const Network& network, const Node& node, const Conditional& conditional, Row entries)
      : network_(network), node_(node), parents_(conditional.parents) {
    std::map<std::vector<double>, std::size_t> counts;
    std::size_t most = 1;
    for (std::size_t at = 0; at < entries.size(); at += node.states.size()) {
      const Row row = entries.subspan(at, node.states.size());
      if (++counts[{row.begin(), row.end()}] <= most) continue;
      ++most;
      commonest_ = row;
    }
    split(entries, 0);
    if (!commonest_.empty())
      rows.push_back(fmt::format("{{{}: {}}}", kTableRow.p.name, row_text(node, commonest_)));
  }

  std::vector<std::string> rows;

 private:
  void split(Row entries, std::size_t depth) {
    if (depth == parents_.size()) {
      if (!std::ranges::equal(entries, commonest_))
        rows.push_back(fmt::format("{{{}: {{{}}}, {}: {}}}", kTableRow.given.name, join(given_),
                                   kTableRow.p.name, row_text(node_, entries)));
      return;
    }
    const std::vector<std::string>& states = network_.nodes[parents_[depth].node].states;
    const auto part = [&](std::size_t state) {
      return entries.subspan(state * entries.size() / states.size(), entries.size() / states.size());
    };
    std::vector<bool> done(states.size());
    for (std::size_t first = 0; first < states.size(); ++first) {
      if (done[first]) continue;
      std::vector<std::string> alike;
      for (std::size_t s = first; s < states.size(); ++s) {
        if (!std::ranges::equal(part(first), part(s))) continue;
        done[s] = true;
        alike.push_back(states[s]);
      }
      const bool matters = alike.size() < states.size();
      if (matters)
        given_.push_back(yaml_name(network_.parent_name(parents_[depth])) + ": " +
                         (alike.size() == 1 ? yaml_name(alike[0]) : yaml_names(alike)));
      split(part(first), depth + 1);
      if (matters) given_.pop_back();
    }
  }

  const Network& network_;
  const Node& node_;
  const std::vector<engine::Parent>& parents_;
  Row commonest_;
  std::vector<std::string> given_;
};

/// Adds a `given` for each block of rows that `rows` holds whole. The block at hand has `size` rows, and
/// `given` fixes the parents before it.
void add_row_patterns(const Network& network, std::span<const engine::Parent> parents,
                      std::span<const std::size_t> rows, std::size_t size, std::vector<std::string>& given,
                      std::vector<std::string>& patterns) {
  if (rows.size() == size) return patterns.push_back("{" + join(given) + "}");
  const std::vector<std::string>& states = network.nodes[parents.front().node].states;
  const std::size_t part = size / states.size();
  while (!rows.empty()) {
    const std::size_t block = rows.front() / part;
    const auto count =
        static_cast<std::size_t>(std::ranges::lower_bound(rows, (block + 1) * part) - rows.begin());
    given.push_back(yaml_name(network.parent_name(parents.front())) + ": " +
                    yaml_name(states[block % states.size()]));
    add_row_patterns(network, parents.subspan(1), rows.first(count), part, given, patterns);
    given.pop_back();
    rows = rows.subspan(count);
  }
}

std::string gate_text(const engine::Gate& gate) {
  if (gate.kind == engine::Gate::Kind::kAtLeast)
    return fmt::format("{{{}: {}}}", kVote.atleast.name, gate.at_least);
  return std::string(kGateWord.word(gate.kind));
}

void add_table(const Network& network, const Node& node, const Conditional& conditional,
               const engine::ProbabilityTable& table, YamlLines& lines) {
  if (conditional.parents.empty()) {
    const std::string row = row_text(node, *table.entries);
    lines.add(parse_number(row) ? kRule.probability : kRule.probabilities, row);
  } else {
    lines.add_list(kRule.table, RowWriter(network, node, conditional, *table.entries).rows);
  }
  if (table.few_cases.empty()) return;
  std::vector<std::string> given;
  std::vector<std::string> patterns;
  add_row_patterns(network, conditional.parents, table.few_cases, table.entries->size() / node.states.size(),
                   given, patterns);
  lines.add_list(kRule.few_cases, patterns);
}

void add_noisy_or(const std::vector<std::string>& causes, const engine::NoisyOr& noisy, YamlLines& lines) {
  YamlLines links;
  for (std::size_t i = 0; i < causes.size(); ++i) links.add(causes[i], yaml_number(noisy.links[i]));
  lines.add(kRule.noisy_or, links);
  if (noisy.leak > 0) lines.add(kRule.leak, yaml_number(noisy.leak));
}

void add_conditional(const Network& network, const Node& node, std::size_t index, YamlLines& lines) {
  const Conditional& conditional = node.conditionals[index];
  std::vector<std::string> parents;
  parents.reserve(conditional.parents.size());
  for (const engine::Parent& parent : conditional.parents) parents.push_back(network.parent_name(parent));
  const bool names_its_parents = std::holds_alternative<engine::NoisyOr>(conditional.rule);
  if (!names_its_parents && !parents.empty()) lines.add(kRule.parents, yaml_names(parents));
  if (index + 1 < node.conditionals.size()) {
    YamlLines initial;
    add_conditional(network, node, index + 1, initial);
    lines.add(kRule.initial, initial);
  }
  match(
      conditional.rule,
      [&](const engine::ProbabilityTable& table) { add_table(network, node, conditional, table, lines); },
      [&](const engine::Gate& gate) { lines.add(kRule.gate, gate_text(gate)); },
      [&](const engine::NoisyOr& noisy) { add_noisy_or(parents, noisy, lines); },
      [&](const engine::Computed&) {
        add_table(network, node, conditional, {as_table(network, node, conditional)}, lines);
      });
}

YamlLines node_lines(const Network& network, const Node& node) {
  YamlLines lines;
  if (node.is_static) lines.add(kNode.is_static, "true");
  if (!node.bins.empty()) lines.add(kNode.bins, number_list(node.bins));
  if (node.states !=
      (node.bins.empty() ? std::vector<std::string>{"no", "yes"} : models::bin_names(node.bins)))
    lines.add(kNode.states, yaml_names(node.states));
  if (node.true_state_declared) lines.add(kNode.true_state, yaml_name(node.states[node.true_state]));
  add_conditional(network, node, 0, lines);
  return lines;
}

YamlLines evidence_lines(const models::Variant& variant) {
  std::map<std::pair<engine::NodeId, std::size_t>, std::vector<double>> merged;
  for (const engine::Observation& observation : variant.query.evidence) {
    auto& product =
        merged.try_emplace({observation.node, observation.slice}, observation.likelihood.size(), 1)
            .first->second;
    for (std::size_t s = 0; s < product.size(); ++s) product[s] *= observation.likelihood[s];
  }
  YamlLines lines;
  for (const auto& [place, likelihood] : merged) {
    const Node& node = variant.network.nodes[place.first];
    const auto certain = std::find(likelihood.begin(), likelihood.end(), 1.0);
    const bool hard = certain != likelihood.end() &&
                      std::count(likelihood.begin(), likelihood.end(), 0.0) + 1 == std::ssize(likelihood);
    lines.add(variant.network.dynamic() ? fmt::format("{}({})", node.name, place.second) : node.name,
              hard ? yaml_name(node.states[certain - likelihood.begin()]) : number_list(likelihood));
  }
  return lines;
}

YamlLines loss_lines(const models::Variant& variant) {
  YamlLines lines;
  for (const auto& [id, losses] : variant.pricing->losses) {
    YamlLines by_state;
    for (std::size_t s = 0; s < losses.size(); ++s) {
      if (losses[s] != 0) by_state.add(variant.network.nodes[id].states[s], yaml_number(losses[s]));
    }
    lines.add(variant.network.nodes[id].name, by_state);
  }
  return lines;
}

std::string path_to(const Key& of_resilience) {
  return fmt::format("{}.{}", kNetwork.resilience.name, of_resilience.name);
}

/// A configuration is written as its differences from the base.
YamlLines configuration_lines(const models::Variant& base, const models::Variant& variant) {
  YamlLines forced;
  for (const auto& [id, state, distribution, range] : variant.query.interventions)
    forced.add(variant.network.nodes[id].name, yaml_name(variant.network.nodes[id].states[state]));
  YamlLines changes;
  const Names base_nodes = node_names(base.network);
  for (const Node& node : variant.network.nodes) {
    const YamlLines own = node_lines(variant.network, node);
    if (base_nodes.contains(node.name) &&
        own == node_lines(base.network, base.network.nodes[base_nodes.find(node.name, {})]))
      continue;
    const char quote = node.name.find('\'') == std::string::npos ? '\'' : '"';
    const std::string name =
        node.name.find_first_of(".['\"") == std::string::npos ? node.name : quote + node.name + quote;
    changes.add(fmt::format("{}.{}", kNetwork.nodes.name, name), own);
  }
  if (evidence_lines(variant) != evidence_lines(base))
    changes.add(kNetwork.evidence, evidence_lines(variant));
  if (base.pricing && loss_lines(variant) != loss_lines(base))
    changes.add(path_to(kNetworkResilience.losses), loss_lines(variant));
  if (base.pricing && variant.pricing->total_value != base.pricing->total_value)
    changes.add(path_to(kNetworkResilience.total_value), yaml_number(variant.pricing->total_value));
  YamlLines lines;
  if (!forced.empty()) lines.add(kNetworkConfiguration.forced, forced);
  if (!changes.empty()) lines.add(kNetworkConfiguration.set, changes);
  return lines;
}

YamlLines resilience_lines(const models::NetworkStudy& study) {
  YamlLines lines;
  lines.add(kNetworkResilience.step, yaml_number(study.base.pricing->step));
  lines.add(kNetworkResilience.total_value, yaml_number(study.base.pricing->total_value));
  if (const auto* named = std::get_if<std::size_t>(&study.baseline))
    lines.add(kNetworkResilience.baseline, yaml_name(study.configurations[*named].name));
  if (const auto* performance = std::get_if<double>(&study.baseline))
    lines.add(kNetworkResilience.baseline, yaml_number(*performance));
  lines.add(kNetworkResilience.losses, loss_lines(study.base));
  return lines;
}

}  // namespace

std::string write_network(const models::NetworkStudy& study) {
  const Network& network = study.base.network;
  if (!network.normalised)
    throw InputError(
        "YAML holds conditional probabilities, and this file's tables are only factors; write it as .uai");
  YamlLines file;
  file.add(kHeading.format, std::to_string(kFileFormat));
  if (!network.name.empty()) file.add(kHeading.name, yaml_name(network.name));
  if (!study.description.empty()) file.add(kHeading.description, yaml_name(study.description));
  if (network.dynamic() && network.slices > 0) file.add(kNetwork.slices, std::to_string(network.slices));
  YamlLines nodes;
  for (const Node& node : network.nodes) nodes.add(node.name, node_lines(network, node));
  file.add_section(kNetwork.nodes, nodes);
  file.add_section(kNetwork.evidence, evidence_lines(study.base));
  YamlLines configurations;
  for (const models::Variant& variant : study.configurations)
    configurations.add(variant.name, configuration_lines(study.base, variant));
  file.add_section(kNetwork.configurations, configurations);
  if (study.base.pricing) file.add_section(kNetwork.resilience, resilience_lines(study));
  return file.text();
}

}  // namespace natech::io
