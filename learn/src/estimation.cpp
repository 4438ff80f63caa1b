#include "natech/learn/estimation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "natech/base/error.hpp"

namespace natech::learn {
namespace {

using Source = SparseRow::Source;

void estimate_table(engine::Node& node, const Counts& counts, const Prior& prior,
                    std::vector<SparseRow>& sparse) {
  auto& rule = std::get<engine::ProbabilityTable>(node.conditionals[counts.conditional].rule);
  const engine::Values& table = rule.entries;
  if (prior.kind == Prior::Kind::kTables && !table) {
    throw InputError(fmt::format(
        "the prior is the file's tables, but node '{}' has none; give it one, or use a uniform prior",
        node.name));
  }
  const std::size_t width = node.states.size();
  const bool uniform = prior.kind == Prior::Kind::kUniform;
  constexpr double kWorthOfTables = 10;  // cases in each row, unless the caller says otherwise
  const double strength =
      prior.kind == Prior::Kind::kNone
          ? 0
          : prior.equivalent_sample_size.value_or(uniform ? static_cast<double>(width) : kWorthOfTables);
  std::vector<double> overall(width);
  for (std::size_t i = 0; i < counts.entries.size(); ++i) overall[i % width] += counts.entries[i];
  const double total = std::accumulate(overall.begin(), overall.end(), 0.0);

  std::vector<double> entries(counts.entries.size());
  std::vector<std::size_t> few_cases;
  for (std::size_t start = 0; start < entries.size(); start += width) {
    const double cases = std::accumulate(&counts.entries[start], &counts.entries[start] + width, 0.0);
    const Source source = strength > 0 ? Source::kPrior
                          : cases > 0  ? Source::kCases
                          : table      ? Source::kEarlierTable
                          : total > 0  ? Source::kOverall
                                       : Source::kEqual;
    for (std::size_t i = start; i < start + width; ++i) {
      const double believed = source == Source::kOverall ? overall[i - start] / total
                              : table && !uniform        ? (*table)[i]
                                                         : 1.0 / width;
      entries[i] = cases > 0 ? (counts.entries[i] + strength * believed) / (cases + strength) : believed;
    }
    if (cases >= kFewCases) continue;
    const std::size_t row = start / width;
    sparse.push_back({counts.node, counts.conditional, row, cases, source});
    // A row that leans on the file's is as good as that was.
    const bool from_file = source == Source::kEarlierTable || prior.kind == Prior::Kind::kTables;
    if (!from_file || std::ranges::binary_search(rule.few_cases, row)) few_cases.push_back(row);
  }
  rule = {engine::share(std::move(entries)), std::move(few_cases)};
}

}  // namespace

std::vector<SparseRow> estimate_tables(engine::Network& network, const std::vector<Counts>& counts,
                                       const Prior& prior) {
  std::vector<SparseRow> sparse;
  for (const Counts& table : counts) estimate_table(network.nodes[table.node], table, prior, sparse);
  return sparse;
}

}  // namespace natech::learn
