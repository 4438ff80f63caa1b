#include "few_cases.hpp"

#include <algorithm>

#include "natech/base/text.hpp"

namespace natech::study {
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
    engine::Conditional& own = indicator.conditionals.emplace_back();
    own.not_before = conditional.first_slice();
    std::vector<double> entries{1, 0};
    if (is_marked(conditional)) {
      const auto& table = std::get<engine::ProbabilityTable>(conditional.rule);
      own.parents = conditional.parents;
      entries.assign(table.entries->size() / node.states.size() * 2, 0);
      for (std::size_t row = 0; 2 * row < entries.size(); ++row)
        entries[2 * row + (std::ranges::binary_search(table.few_cases, row) ? 1 : 0)] = 1;
    }
    own.rule = engine::ProbabilityTable{engine::share(std::move(entries))};
  }
  return indicator;
}

/// By node, whether the answer to the variant's query depends on its table.
std::vector<bool> tables_in_use(const models::Variant& variant) {
  const engine::Query& query = variant.query;
  std::vector<engine::NodeId> asked = asked_nodes(query);
  if (query.interventions.empty()) return with_ancestors(variant.network, std::move(asked));
  std::vector<bool> used = with_ancestors(intervene(variant.network, query.interventions), std::move(asked));
  for (const engine::Intervention& forced : query.interventions) {
    if (forced.throughout()) used[forced.node] = false;
  }
  return used;
}

}  // namespace

void FewCases::load(const engine::Network& network) {
  marked_.clear();
  network_ = {};
  for (engine::NodeId n = 0; n < network.nodes.size(); ++n) {
    std::optional<engine::Node> indicator = few_cases_indicator(network.nodes[n]);
    if (!indicator) continue;
    if (marked_.empty()) network_ = network;
    marked_.push_back(n);
    network_.nodes.push_back(std::move(*indicator));
  }
  solver_.mark_changed();
}

void FewCases::warn(Job& job, const models::Variant& variant) {
  const engine::Query& asked = variant.query;
  if (marked_.empty() || (asked.evidence.empty() && asked.interventions.empty())) return;
  const std::vector<bool> used = tables_in_use(variant);
  engine::Query query{.evidence = asked.evidence,
                      .interventions = asked.interventions,
                      .slices = asked.slices,
                      .filter = asked.filter};
  for (std::size_t i = 0; i < marked_.size(); ++i) {
    if (!used[marked_[i]]) continue;
    query.targets.push_back(static_cast<engine::NodeId>(used.size() + i));
    for (const engine::Intervention& forced :
         asked.interventions) {  // The table is not read in those slices.
      if (forced.node == marked_[i])
        query.interventions.push_back({.node = query.targets.back(), .slices = forced.slices});
    }
  }
  if (query.targets.empty()) return;
  const engine::Posterior posterior = solver_.infer(network_, query, job.settings);
  std::vector<std::string> nodes;
  for (std::size_t i = 0; i < query.targets.size(); ++i) {
    double share = 0;  // in the worst slice
    for (std::size_t at = 1; at < posterior.marginals[i].size(); at += 2)
      share = std::max(share, posterior.marginals[i][at]);
    if (share >= kNoticeableShare)
      nodes.push_back(fmt::format("'{}' with probability {}", network_.nodes[query.targets[i]].name,
                                  rounded_text(share, 2)));
  }
  if (nodes.empty()) return;
  job.warn(fmt::format(
      "{}the answer rests on rows that fewer than {} cases reached, which are mostly guesses: in the table "
      "of {}; {}",
      variant.name.empty() ? "" : fmt::format("in configuration '{}', ", variant.name), learn::kFewCases,
      enumerate(nodes),
      variant.physics ? fmt::format("use more {} or wider bins, or force a rare input with {}",
                                    job.names().samples, job.names().intervention)
                      : "learn from more cases, or correct those rows and take them out of 'few_cases'"));
}

void FewCases::note_unchecked(Job& job) const {
  if (marked_.empty()) return;
  std::vector<std::string> names;
  names.reserve(marked_.size());
  for (const engine::NodeId node : marked_) names.push_back(fmt::format("'{}'", network_.nodes[node].name));
  job.note(fmt::format(
      "fewer than {} cases reached some rows in the table of {}, so an unusual case may get a guess for an "
      "answer; a query of that one case warns if it does",
      learn::kFewCases, enumerate(names)));
}

}  // namespace natech::study
