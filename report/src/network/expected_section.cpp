#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "natech/base/text.hpp"
#include "network/network_sections.hpp"
#include "resilience_section.hpp"

namespace natech::report {
namespace {

using engine::Posterior;
using models::Variant;

constexpr std::size_t kMostExpectedCharts = 16;
constexpr std::size_t kMostExpectedColumns = 6;

/// One of a file's `expected`, under one configuration.
struct ExpectedValues {
  std::string configuration;
  std::vector<double> means;
  std::vector<double> errors;                   ///< empty if they are exact
  std::span<const models::Percentiles> spread;  ///< empty if no constant is uncertain
};

/// By name, in the file's order. With resilience, the configurations stand for the base.
std::vector<std::pair<std::string, std::vector<ExpectedValues>>> gather_expected(
    const models::NetworkStudy& study, const models::NetworkAssessment& result) {
  std::vector<std::pair<std::string, std::vector<ExpectedValues>>> gathered;
  for (std::size_t v = result.resilience ? 1 : 0; v <= result.configurations.size(); ++v) {
    const Variant& variant = v == 0 ? study.base : study.configurations[v - 1];
    const Posterior& posterior = v == 0 ? result.posterior : result.configurations[v - 1];
    for (std::size_t f = 0; f < variant.expected.size() && !posterior.expected.empty(); ++f) {
      ExpectedValues values{v > 0 ? variant.name : "as declared", variant.series(posterior.expected, f)};
      if (posterior.sampling) values.errors = variant.series(posterior.sampling->expected_errors, f);
      if (result.uncertainty) {
        values.spread = std::span(result.uncertainty->variants[v].expected)
                            .subspan(f * values.means.size(), values.means.size());
      }
      const std::string& name = variant.expected[f].first;
      auto named = std::ranges::find(gathered, name, [](const auto& entry) { return entry.first; });
      if (named == gathered.end()) named = gathered.insert(named, {name, {}});
      named->second.push_back(std::move(values));
    }
  }
  return gathered;
}

Cell unless_nan(double value) {
  return std::isnan(value) ? Cell() : Cell(value);
}

Series expected_series(const ExpectedValues& values, const std::vector<double>& times) {
  const auto first = std::ranges::find_if_not(values.means, [](double mean) { return std::isnan(mean); }) -
                     values.means.begin();
  Series series{values.configuration,
                {times.begin() + first, times.end()},
                {values.means.begin() + first, values.means.end()}};
  if (!values.spread.empty()) {
    shade_percentiles(series, values.spread.subspan(first));
  } else if (!values.errors.empty()) {
    series.shade_unbounded({values.errors.begin() + first, values.errors.end()});
    const bool has_negative = std::ranges::any_of(series.y, [](double mean) { return mean < 0; });
    for (double& lower : series.lower) lower = has_negative ? lower : std::max(lower, 0.0);
  }
  return series;
}

}  // namespace

Table expected_table(const models::NetworkStudy& study, const models::NetworkAssessment& result) {
  const bool timed = study.base.follows_time();
  const std::vector<std::size_t> slices = shown_slices(study.base.time_points(), kMostExpectedColumns);
  Table table{{"Expected", "Configuration"}};
  for (const std::size_t t : slices)
    table.columns.push_back(timed ? slice_heading(study.base.network, t) : "Value");
  table.columns.emplace_back(timed ? "Last standard error" : "Standard error");
  table.columns.emplace_back("5th to 95th percentile");
  for (const auto& [name, configurations] : gather_expected(study, result)) {
    for (const auto& [configuration, means, errors, spread] : configurations) {
      std::vector<Cell>& row = table.rows.emplace_back(
          std::vector<Cell>{name, result.configurations.empty() ? "" : configuration});
      for (const std::size_t t : slices) row.push_back(unless_nan(means[t]));
      row.push_back(errors.empty() ? Cell() : unless_exact(errors.back()));
      row.emplace_back(
          timed || spread.empty() ? "" : rounded_text(spread[0].p5) + " to " + rounded_text(spread[0].p95));
    }
  }
  table.drop_blank_columns();
  return table;
}

void add_expected(Page& page, const models::NetworkStudy& study, const models::NetworkAssessment& result) {
  const auto gathered = gather_expected(study, result);
  if (gathered.empty()) return;
  page.heading("Expected values");
  const bool timed = study.base.follows_time();
  page.table(expected_table(study, result), timed ? "expected-summary" : "expected");
  if (!timed) return;
  const engine::Network& network = study.base.network;
  const std::vector<double> times = io::slice_times(study.base);
  Table all{{"configuration", "name", network.time ? "time_" + network.time->unit : "slice", "expected",
             "standard_error"}};
  for (std::size_t f = 0; f < gathered.size(); ++f) {
    const auto& [name, configurations] = gathered[f];
    LineChart chart{name, {time_axis_label(network)}, {"Expected value", 0}};
    for (const ExpectedValues& values : configurations) {
      chart.series.push_back(expected_series(values, times));
      for (std::size_t t = 0; t < times.size(); ++t) {
        all.rows.push_back({values.configuration, name, times[t], unless_nan(values.means[t]),
                            values.errors.empty() ? Cell() : unless_nan(values.errors[t])});
      }
    }
    if (f < kMostExpectedCharts) {
      page.figure(chart.svg(), fmt::format("expected-{}", f + 1),
                  result.uncertainty ? "Shaded from the 5th to the 95th percentile over the constants." : "");
    }
  }
  page.attach("expected.csv", all.csv());
}

}  // namespace natech::report
