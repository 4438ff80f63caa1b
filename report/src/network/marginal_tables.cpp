#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "natech/base/text.hpp"
#include "network/network_sections.hpp"

namespace natech::report {
namespace {

using engine::Posterior;
using models::Variant;

/// The row of the sum of some states of a target.
std::vector<Cell> marginal_row(const Variant& variant, const Posterior& posterior, std::size_t target,
                               const std::vector<std::size_t>& states, bool dynamic) {
  const engine::Node& node = variant.network.nodes[variant.query.targets[target]];
  const bool alone = states.size() == 1;
  std::vector<Cell> row{node.name,
                        alone ? node.states[states[0]] : fmt::format("({} others)", states.size())};
  for (const std::size_t t : shown_slices(variant.query.slices)) {
    double probability = 0;
    for (const std::size_t s : states) probability += posterior.marginals[target][t * node.states.size() + s];
    const double bound = alone ? bound_if_undrawn(posterior, target, t * node.states.size() + states[0]) : 0;
    row.emplace_back(probability,
                     bound > 0 ? "< " + rounded_text(bound, 2) : rounded_text(probability, dynamic ? 3 : 5));
  }
  if (posterior.sampling && !dynamic) {
    const double error = posterior.sampling->errors[target][states[0]];
    row.push_back(alone ? Cell(error, rounded_text(error, 2)) : Cell());
  }
  return row;
}

void add_long_rows(Table& table, const Variant& variant, const Posterior& posterior, bool timed) {
  const std::vector<double> times = io::slice_times(variant);
  for (std::size_t i = 0; i < posterior.marginals.size(); ++i) {
    const engine::Node& node = variant.network.nodes[variant.query.targets[i]];
    // Only the CSV is written, so the numbers need no text.
    for (std::size_t at = 0; at < posterior.marginals[i].size(); ++at) {
      const std::size_t slice = at / node.states.size();
      table.rows.push_back({variant.name, node.name, node.states[at % node.states.size()], slice,
                            Cell(posterior.marginals[i][at], ""),
                            posterior.sampling ? Cell(posterior.sampling->errors[i][at], "") : Cell()});
      if (timed) table.rows.back().emplace_back(times[slice], "");
    }
  }
}

}  // namespace

std::vector<std::size_t> shown_slices(std::size_t slices, std::size_t most) {
  const std::size_t count = std::min(slices, most);
  std::vector<std::size_t> shown{0};
  for (std::size_t i = 1; i < count; ++i) shown.push_back((i * (slices - 1) + (count - 1) / 2) / (count - 1));
  return shown;
}

std::string slice_text(const engine::Network& network, std::size_t slice) {
  if (!network.time) return std::to_string(slice);
  constexpr int kDigits = 7;  // which tell any two slices apart
  return rounded_text(static_cast<double>(slice) * network.time->step, kDigits) + " " + network.time->unit;
}

std::string slice_heading(const engine::Network& network, std::size_t slice) {
  return (network.time ? "" : "t = ") + slice_text(network, slice);
}

std::string time_axis_label(const engine::Network& network) {
  return network.time ? fmt::format("Time ({})", network.time->unit) : "Slice";
}

double bound_if_undrawn(const Posterior& posterior, std::size_t target, std::size_t at) {
  return posterior.sampling && posterior.marginals[target][at] == 0
             ? undrawn_bound(posterior.sampling->errors[target][at])
             : 0;
}

std::vector<std::size_t> likeliest_states(std::span<const double> marginals, std::size_t states,
                                          std::size_t most) {
  std::vector<double> peaks(states);
  for (std::size_t at = 0; at < marginals.size(); ++at)
    peaks[at % states] = std::max(peaks[at % states], marginals[at]);
  std::vector<std::size_t> chosen(states);
  std::iota(chosen.begin(), chosen.end(), 0);
  std::ranges::stable_sort(chosen, std::greater(), [&](std::size_t s) { return peaks[s]; });
  chosen.resize(std::min(states, most));
  std::ranges::sort(chosen);
  return chosen;
}

Table marginal_table(const Variant& variant, const Posterior& posterior, std::size_t most_rows) {
  const bool dynamic = variant.network.dynamic();
  Table table{{"Node", "State"}};
  for (const std::size_t t : shown_slices(variant.query.slices))
    table.columns.push_back(dynamic ? slice_heading(variant.network, t) : "Probability");
  if (posterior.sampling && !dynamic) table.columns.emplace_back("Standard error");
  std::size_t rows = 0;
  for (const std::vector<double>& marginals : posterior.marginals)
    rows += marginals.size() / variant.query.slices;
  const bool condensed = rows > most_rows && posterior.marginals.size() > 1;
  for (std::size_t i = 0; i < posterior.marginals.size(); ++i) {
    const std::size_t count = variant.network.nodes[variant.query.targets[i]].states.size();
    const std::vector<std::size_t> shown = likeliest_states(
        posterior.marginals[i], count, condensed && count > kMostShownStates ? kMostShownStates - 1 : count);
    std::vector<std::size_t> others;
    for (std::size_t s = 0; s < count; ++s) {
      if (std::ranges::binary_search(shown, s)) {
        table.rows.push_back(marginal_row(variant, posterior, i, {s}, dynamic));
      } else {
        others.push_back(s);
      }
    }
    if (!others.empty()) table.rows.push_back(marginal_row(variant, posterior, i, others, dynamic));
  }
  return table;
}

Table long_marginal_table(const models::NetworkStudy& study, const models::NetworkAssessment& result) {
  const engine::Network& network = study.base.network;
  Table table{{"configuration", "node", "state", "slice", "probability", "standard_error"}};
  const bool timed = network.time && network.dynamic();
  if (timed) table.columns.push_back("time_" + network.time->unit);
  add_long_rows(table, study.base, result.posterior, timed);
  for (std::size_t c = 0; c < result.configurations.size(); ++c)
    add_long_rows(table, study.configurations[c], result.configurations[c], timed);
  return table;
}

}  // namespace natech::report
