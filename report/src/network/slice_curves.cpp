#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "drawing/chart.hpp"
#include "natech/base/text.hpp"
#include "network/network_sections.hpp"

namespace natech::report {
namespace {

using engine::Posterior;
using models::Variant;

constexpr std::size_t kMostNodeCharts = 16;
constexpr std::size_t kMostSingleCharts = 6;
constexpr std::size_t kMostMemberCurves = 8;
constexpr double kNodeChartHeight = 220;  // pixels

bool is_counter(const engine::Node& node) {
  return node.states.size() > 2 &&
         (!node.values.empty() || std::ranges::all_of(node.states, [](const std::string& state) {
           return parse_number(state).has_value();
         }));
}

double number_shown(const engine::Node& node, std::size_t state) {
  return node.values.empty() ? parse_number(node.states[state]).value_or(0) : node.values[state];
}

/// One figure for each slice: a counter's mean, or else the probability that the node has left its usual
/// state.
std::vector<double> course_of(const engine::Node& node, const std::vector<double>& marginals) {
  const std::size_t count = node.states.size();
  const bool counter = is_counter(node);
  std::vector<double> course(marginals.size() / count);
  for (std::size_t s = 0; s < count; ++s) {
    const bool counts = count == 2 ? s == node.true_state : s > 0;
    const double number = counter ? number_shown(node, s) : counts ? 1 : 0;
    for (std::size_t t = 0; t < course.size(); ++t) course[t] += number * marginals[t * count + s];
  }
  return course;
}

Axis course_axis(const engine::Node& node) {
  if (is_counter(node)) return {"Mean"};
  return share_axis(node.states.size() == 2 ? fmt::format("P({})", node.states[node.true_state])
                                            : fmt::format("P(not {})", node.states.front()));
}

/// Draws the charts of one answer.
struct SliceCharts {
  Page& page;
  const Variant& variant;
  const Posterior& posterior;
  std::vector<double> times = io::slice_times(variant);

  [[nodiscard]] const engine::Node& node_of(std::size_t target) const {
    return variant.network.nodes[variant.query.targets[target]];
  }

  [[nodiscard]] LineChart chart(const std::string& title, Axis y) const {
    return {.title = title,
            .x = {time_axis_label(variant.network)},
            .y = std::move(y),
            .height = kNodeChartHeight};
  }

  void add_node(std::size_t target) const {
    const engine::Node& node = node_of(target);
    const std::vector<double>& marginals = posterior.marginals[target];
    const bool many = node.states.size() > kMostShownStates;
    const std::string name = fmt::format("node-{}", target + 1);
    if (many && is_counter(node)) {
      LineChart means = chart(node.name, course_axis(node));
      means.series.push_back({"mean", times, course_of(node, marginals)});
      return page.figure(means.svg(), name);
    }
    LineChart states = chart(node.name, share_axis("Probability"));
    for (const std::size_t s : likeliest_states(marginals, node.states.size(), kMostShownStates)) {
      Series& series =
          states.series.emplace_back(Series{node.states[s], times, io::by_slice(marginals, node, s)});
      if (posterior.sampling) series.shade_errors(io::by_slice(posterior.sampling->errors[target], node, s));
    }
    page.figure(
        states.svg(), name,
        many ? fmt::format("The {} likeliest of {} states.", kMostShownStates, node.states.size()) : "");
  }

  /// One node in several members of a group.
  void add_members(const std::string& title, const std::vector<std::size_t>& targets) const {
    LineChart members = chart(title, course_axis(node_of(targets.front())));
    for (const std::size_t target : targets)
      members.series.push_back(
          {node_of(target).name, times, course_of(node_of(target), posterior.marginals[target])});
    const bool many = targets.size() > kMostMemberCurves;
    if (many) {
      std::ranges::stable_sort(members.series, std::greater(),
                               [](const Series& series) { return models::trapezoid_mean(series.y); });
      members.series.resize(kMostMemberCurves);
    }
    page.figure(members.svg(), fmt::format("node-{}", targets.front() + 1),
                many ? fmt::format("The {} highest of {} members.", kMostMemberCurves, targets.size()) : "");
  }
};

}  // namespace

void add_slice_curves(Page& page, const Variant& variant, const Posterior& posterior,
                      const engine::OptionNames& names) {
  const SliceCharts charts{page, variant, posterior};
  std::vector<std::size_t> changing;
  for (std::size_t i = 0; i < posterior.marginals.size(); ++i) {
    if (!charts.node_of(i).is_static || variant.query.filter) changing.push_back(i);
  }
  // Where there are many nodes, the members of a group share theirs.
  std::map<engine::NodeId, std::string> shared_titles;
  for (const auto& [title, nodes] : variant.group_nodes) {
    for (std::size_t m = 0; changing.size() > kMostSingleCharts && m < nodes.size(); ++m)
      shared_titles[nodes[m]] = title;
  }
  std::vector<std::string> titles;
  std::map<std::string, std::vector<std::size_t>> targets;
  for (const std::size_t i : changing) {
    const auto shared = shared_titles.find(variant.query.targets[i]);
    const std::string& title = shared == shared_titles.end() ? charts.node_of(i).name : shared->second;
    if (!targets.contains(title)) titles.push_back(title);
    targets[title].push_back(i);
  }
  page.heading("Through time");
  for (std::size_t c = 0; c < std::min(titles.size(), kMostNodeCharts); ++c) {
    const std::vector<std::size_t>& own = targets.at(titles[c]);
    if (own.size() == 1) charts.add_node(own.front());
    if (own.size() > 1) charts.add_members(titles[c], own);
  }
  if (titles.size() > kMostNodeCharts) {
    page.paragraph(fmt::format("The first {} of {} nodes; choose others with {}.", kMostNodeCharts,
                               titles.size(), names.target));
  }
}

}  // namespace natech::report
