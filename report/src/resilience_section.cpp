#include "resilience_section.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "drawing/chart.hpp"
#include "natech/base/text.hpp"

namespace natech::report {

using models::ResilienceCurve;

namespace {

/// From the 5th to the 95th percentile of the mean performance; empty if they look the same.
std::string spread_text(const models::Percentiles& spread) {
  const std::string low = fixed(spread.p5, 3).text;
  const std::string high = fixed(spread.p95, 3).text;
  return low == high ? "" : low + " to " + high;
}

std::string time_text(const models::Resilience& resilience, double time, int digits = 4) {
  return rounded_text(time, digits) + " " + resilience.unit;
}

/// With enough decimals to show two digits of a small loss.
Cell performance_cell(double loss) {
  return fixed(1 - loss,
               loss > 0 ? std::clamp(1 - static_cast<int>(std::floor(std::log10(loss))), 3, 12) : 3);
}

std::vector<std::string> ranking_findings(const models::Resilience& resilience) {
  const std::vector<std::size_t> ranking = resilience.ranking();
  const ResilienceCurve& best = resilience.curves[ranking.front()];
  const ResilienceCurve& worst = resilience.curves[ranking.back()];
  const std::string horizon = time_text(resilience, resilience.time.back());
  const std::string loss = fmt::format("After {} the expected loss is {} of the total value", horizon,
                                       percent_text(best.loss.back()));
  constexpr double kTie = 1e-9;  // areas this close differ only by rounding
  std::vector<std::string> leaders;
  for (const std::size_t c : ranking) {
    if (best.area - resilience.curves[c].area < kTie)
      leaders.push_back("“" + resilience.curves[c].name + "”");
  }
  if (leaders.size() == ranking.size()) {
    return {fmt::format("With {}, resilience averages {:.3f} over {}.",
                        leaders.size() == 1 ? "configuration " + leaders.front() : "every configuration",
                        best.area, horizon),
            loss + "."};
  }
  return {fmt::format("{} {} the most resilient: {:.3f} on average over {}, against {:.3f} for “{}”.",
                      enumerate(leaders), leaders.size() == 1 ? "is" : "are equally", best.area, horizon,
                      worst.area, worst.name),
          fmt::format("{} with “{}”, and {} with “{}”.", loss, best.name, percent_text(worst.loss.back()),
                      worst.name)};
}

/// What the ranking depends on: curves that cross, and a horizon that ends before the accident does.
std::vector<std::string> course_findings(const models::Resilience& resilience) {
  constexpr std::size_t kMostCrossings = 3;
  std::vector<std::string> sentences;
  for (const auto& [time, before, after] : resilience.crossings) {
    if (sentences.size() == kMostCrossings) {
      sentences.push_back(fmt::format("The curves cross {} times in all.", resilience.crossings.size()));
      break;
    }
    sentences.push_back(fmt::format(
        "The curves of “{0}” and “{1}” cross at {2}: “{0}” is ahead before, and “{1}” after, "
        "so their ranks depend on the horizon.",
        resilience.curves[before].name, resilience.curves[after].name, time_text(resilience, time, 3)));
  }
  std::vector<std::string> falling;
  for (const ResilienceCurve& curve : resilience.curves) {
    if (curve.still_falling) falling.push_back("“" + curve.name + "”");
  }
  if (!falling.empty())
    sentences.push_back(fmt::format("Losses still rise at the horizon with {}.", enumerate(falling)));
  return sentences;
}

Cell recovery_cell(const std::optional<double>& time, const std::string& unit) {
  using models::kDay;
  if (!time || unit != "min" || *time < 2 * kDay) return time;
  return {*time, fmt::format("{:.0f} ({} days)", *time, rounded_text(*time / kDay, 3))};
}

Table course_table(const models::Resilience& resilience) {
  Table table{{"Configuration", "Mean performance", "Standard error", "Lowest performance",
               fmt::format("Reached at ({})", resilience.unit),
               fmt::format("Nine tenths recovered at ({})", resilience.unit)}};
  for (const std::size_t c : resilience.ranking()) {
    const ResilienceCurve& curve = resilience.curves[c];
    table.rows.push_back({curve.name, performance_cell(curve.mean_loss().value),
                          unless_exact(curve.mean_error), performance_cell(curve.loss[curve.lowest]),
                          resilience.time[curve.lowest],
                          recovery_cell(curve.time_to_recover, resilience.unit)});
  }
  table.drop_blank_columns();
  return table;
}

}  // namespace

void shade_percentiles(Series& series, std::span<const models::Percentiles> spread) {
  series.lower.resize(spread.size());
  series.upper.resize(spread.size());
  std::ranges::transform(spread, series.lower.begin(), &models::Percentiles::p5);
  std::ranges::transform(spread, series.upper.begin(), &models::Percentiles::p95);
}

std::vector<std::string> resilience_findings(const models::Resilience& resilience) {
  std::vector<std::string> sentences = ranking_findings(resilience);
  std::ranges::copy(course_findings(resilience), std::back_inserter(sentences));
  return sentences;
}

CurveSpreads curve_spreads(const models::Resilience& resilience, const models::Uncertainty* uncertainty) {
  CurveSpreads spreads;
  for (std::size_t c = 0; uncertainty && c < resilience.curves.size(); ++c) {
    const auto of = [&](const char* key) {
      return uncertainty->percentiles.at({"resilience", "configurations", resilience.curves[c].name, key});
    };
    spreads.push_back({.performance = of("performance"), .mean_performance = of("mean_performance").front()});
  }
  return spreads;
}

Table ranking_table(const models::Resilience& resilience, const CurveSpreads& spreads) {
  const std::string end = "at " + time_text(resilience, resilience.time.back());
  Table table{{"Rank", "Configuration", "Mean resilience", "Mean performance", "5th to 95th percentile",
               "Resilience " + end, "Loss " + end, "Method"}};
  for (const std::size_t c : resilience.ranking()) {
    const ResilienceCurve& curve = resilience.curves[c];
    std::string method = method_name(curve.method);
    if (const double error = curve.final_loss().error; error > 0)
      method += fmt::format(", loss ± {}%", rounded_text(100 * error, 2));
    table.rows.push_back({table.rows.size() + 1, curve.name, fixed(curve.area, 3),
                          performance_cell(curve.mean_loss().value),
                          spreads.empty() ? "" : spread_text(spreads[c].mean_performance),
                          fixed(curve.resilience.back(), 3), percent(curve.loss.back()), method});
  }
  table.drop_blank_columns();
  return table;
}

void add_resilience(Page& page, const models::Resilience& resilience, const CurveSpreads& spreads) {
  page.heading("Resilience by configuration");
  page.table(ranking_table(resilience, spreads), "ranking");
  if (!spreads.empty())
    page.paragraph(
        "The percentiles are of the performance, over the uncertain inputs, and its plot shades them. The "
        "plot of resilience shades the sampling error of the mean.");
  const Axis time{fmt::format("Time after the event ({})", resilience.unit)};
  LineChart resilience_chart{"Resilience", time, share_axis("Resilience (0 to 1)")};
  LineChart performance_chart{"Performance", time, share_axis("Expected share of value left")};
  Table curves{{"configuration", "time_" + resilience.unit, "performance", "resilience", "standard_error"}};
  for (std::size_t c = 0; c < resilience.curves.size(); ++c) {
    const ResilienceCurve& curve = resilience.curves[c];
    resilience_chart.series.push_back({curve.name, resilience.time, curve.resilience});
    performance_chart.series.push_back({curve.name, resilience.time, curve.performance});
    performance_chart.series.back().shade_errors(curve.standard_error);
    if (resilience.baseline_loss > 0)
      resilience_chart.series.back().shade_errors(curve.standard_error, 1 / resilience.baseline_loss);
    // Each draw has its own baseline, so percentiles of resilience would not be those of the mean curve.
    if (!spreads.empty()) shade_percentiles(performance_chart.series.back(), spreads[c].performance);
    for (std::size_t t = 0; t < resilience.time.size(); ++t) {
      curves.rows.push_back({curve.name, resilience.time[t], curve.performance[t], curve.resilience[t],
                             curve.standard_error.empty() ? Cell() : Cell(curve.standard_error[t])});
    }
  }
  page.figure(resilience_chart.svg(), "resilience",
              fmt::format("1 is no loss; 0 is the baseline's lowest performance, {}.",
                          rounded_text(resilience.minimum_performance())));
  page.figure(performance_chart.svg(), "performance", "1 minus the expected loss over the total value.");
  page.paragraph(
      "Resilience is measured against this run's own baseline, so it compares configurations within one run. "
      "Performance, the share of the value that is left, also compares runs with other inputs.");
  page.table(course_table(resilience), "performance-summary");
  page.attach("resilience.csv", curves.csv());
}

}  // namespace natech::report
