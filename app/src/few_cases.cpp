#include "few_cases.hpp"

#include <algorithm>

#include "natech/base/text.hpp"

namespace natech::app {
namespace {

/// From this probability on, the rows with few cases count as carrying the answer.
constexpr double kNoticeableShare = 0.05;

/// A node with the parents of `node` that is in its second state in the rows with few cases; none without
/// such rows. Its family is already in one clique, so it adds nothing to the network's width.
std::optional<engine::Node> few_cases_indicator(const engine::Node& node) {
  const auto is_marked = [](const engine::Conditional& conditional) {
    const auto* table = std::get_if<engine::ProbabilityTable>(&conditional.rule);
    return table && !table->few_cases.empty();
  };
  if (std::ranges::none_of(node.conditionals, is_marked)) return {};
  engine::Node indicator{.name = node.name, .states = {"no", "yes"}, .is_static = node.is_static};
  for (const engine::Conditional& conditional : node.conditionals) {
    const auto* table = std::get_if<engine::ProbabilityTable>(&conditional.rule);
    if (!table) {
      indicator.conditionals.push_back(
          {conditional.parents, engine::NoisyOr{std::vector<double>(conditional.parents.size())}});
      continue;
    }
    std::vector<double> entries(table->entries->size() / node.states.size() * 2);
    for (std::size_t row = 0; 2 * row < entries.size(); ++row)
      entries[2 * row + (std::ranges::binary_search(table->few_cases, row) ? 1 : 0)] = 1;
    indicator.conditionals.push_back(
        {conditional.parents, engine::ProbabilityTable{engine::share(std::move(entries))}});
  }
  return indicator;
}

void warn_of_variant(Job& job, const models::Variant& variant) {
  const engine::Query& asked = variant.query;
  if (asked.evidence.empty() && asked.interventions.empty()) return;
  engine::Network network = intervene(variant.network, asked.interventions);
  std::vector<engine::NodeId> used = asked.targets;
  for (const engine::Observation& observation : asked.evidence) used.push_back(observation.node);
  const std::vector<bool> relevant = with_ancestors(network, std::move(used));
  engine::Query query{.evidence = asked.evidence, .slices = asked.slices, .filter = asked.filter};
  for (engine::NodeId n = 0; n < relevant.size(); ++n) {
    std::optional<engine::Node> indicator =
        relevant[n] ? few_cases_indicator(network.nodes[n]) : std::nullopt;
    if (!indicator) continue;
    query.targets.push_back(static_cast<engine::NodeId>(network.nodes.size()));
    network.nodes.push_back(std::move(*indicator));
  }
  if (query.targets.empty()) return;
  const engine::Posterior posterior = infer(network, query, job.settings);
  std::vector<std::string> nodes;
  for (std::size_t i = 0; i < query.targets.size(); ++i) {
    double share = 0;  // in the worst slice
    for (std::size_t at = 1; at < posterior.marginals[i].size(); at += 2)
      share = std::max(share, posterior.marginals[i][at]);
    if (share >= kNoticeableShare)
      nodes.push_back(fmt::format("'{}' with probability {}", network.nodes[query.targets[i]].name,
                                  rounded_text(share, 2)));
  }
  if (nodes.empty()) return;
  job.warn(fmt::format(
      "{}the answer rests on rows that fewer than {} cases reached, which are mostly guesses: in the table "
      "of {}; {}",
      variant.name.empty() ? "" : fmt::format("in configuration '{}', ", variant.name), learn::kFewCases,
      enumerate(nodes),
      variant.physics ? "use more --samples or wider bins, or force a rare input with --do"
                      : "learn from more cases, or correct those rows and take them out of 'few_cases'"));
}

}  // namespace

void warn_of_few_cases(Job& job, const models::NetworkStudy& study) {
  warn_of_variant(job, study.base);
  for (const models::Variant& variant : study.configurations) warn_of_variant(job, variant);
}

}  // namespace natech::app
