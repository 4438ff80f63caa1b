#include "plant/risk_sections.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "drawing/chart.hpp"
#include "natech/base/text.hpp"

namespace natech::report {
namespace {

using models::Assessment;
using models::Plant;

Cell rate_cell(double value) {
  return {value, value == 0 || value >= 0.1 ? rounded_text(value, 3)
                                            : replace_all(fmt::format("{:.2e}", value), "e-0", "e-")};
}

void add_fn_curves(Page& page, const Plant& plant, const Assessment& result) {
  constexpr double kPlottedRange = 1e-9;  // of the frequencies, as the caption says
  constexpr double kShortestAxis = 10;    // deaths
  LineChart chart{"Societal risk",
                  {.label = "Deaths, N", .high = kShortestAxis, .logarithmic = true},
                  {.label = "Frequency of N or more (per year)", .logarithmic = true}};
  Table table{{"configuration", "deaths", "frequency", "standard_error"}};
  double top = 0;
  double largest = kShortestAxis;
  for (std::size_t c = 0; c < result.risks.size(); ++c) {
    const models::SocietalRisk& societal = *result.risks[c].societal;
    Series& series = chart.series.emplace_back(Series{plant.configurations[c].name});
    std::vector<double> errors;
    for (std::size_t i = 0; i < societal.deaths.size(); ++i) {
      const Cell error = societal.standard_errors ? Cell(societal.standard_errors->frequencies[i]) : Cell();
      table.rows.push_back({series.name, societal.deaths[i], societal.frequencies[i], error});
      if (societal.frequencies[i] <= kPlottedRange * societal.frequencies[0]) continue;
      series.add(societal.deaths[i], societal.frequencies[i]);
      if (error.number) errors.push_back(*error.number);
      largest = std::max(largest, societal.deaths[i]);
    }
    series.shade_errors(errors);
    top = std::max(top, societal.frequencies[0]);
  }
  chart.y.low = kPlottedRange * top;
  if (const auto& criterion = plant.risk->criterion) {
    const double end = std::min(largest, std::pow(criterion->frequency / *chart.y.low, 1 / criterion->slope));
    chart.series.push_back(
        {.name = "criterion",
         .x = {1, end},
         .y = {criterion->frequency, criterion->frequency / std::pow(end, criterion->slope)},
         .guide = true});
  }
  chart.width = 640;
  chart.height = 360;
  page.figure(chart.svg(), "fn", "Each curve is drawn over nine powers of ten at most; fn.csv has all.");
  page.attach("fn.csv", table.csv());
}

/// Of the PLL, or without people of the risk at the first point.
const models::ByOutcome* parts_of(const models::Risk& risk) {
  return risk.societal         ? &risk.societal->pll_parts
         : risk.points.empty() ? nullptr
                               : &risk.points.front().alone;
}

void add_shares(Page& page, const Plant& plant, const Assessment& result, bool by_unit) {
  Table table{{by_unit ? "Unit" : "Outcome"}};
  std::map<std::string, std::vector<double>> shares;
  for (std::size_t c = 0; c < result.risks.size(); ++c) {
    table.columns.push_back(plant.configurations[c].name);
    const models::ByOutcome parts = models::as_shares(*parts_of(result.risks[c]));
    for (std::size_t s = 0; s < parts.size(); ++s) {
      const models::RiskSource& source = plant.risk->sources[s];
      for (std::size_t o = 0; o < parts[s].size(); ++o) {
        if (parts[s][o] > 0)
          shares
              .try_emplace(by_unit ? plant.units[source.unit].name : name_of(source, o), result.risks.size())
              .first->second[c] += parts[s][o];
      }
    }
  }
  for (const auto& [name, own] : shares) {
    auto& row = table.rows.emplace_back(1, name);
    for (const double share : own) row.push_back(percent(share));
  }
  std::stable_sort(table.rows.begin(), table.rows.end(),
                   [](const auto& a, const auto& b) { return a.back().number > b.back().number; });
  page.table(table, by_unit ? "shares-by-unit" : "shares-by-outcome");
}

Table outcome_table(const Plant& plant, const Assessment& result) {
  Table table{{"Unit", "Outcome"}};
  for (const models::Configuration& configuration : plant.configurations)
    table.columns.push_back(configuration.name);
  for (std::size_t s = 0; s < plant.risk->sources.size(); ++s) {
    const models::RiskSource& source = plant.risk->sources[s];
    for (std::size_t o = 0; o < result.risks.front().outcomes[s].size(); ++o) {
      auto& row =
          table.rows.emplace_back(std::vector<Cell>{plant.units[source.unit].name, name_of(source, o)});
      for (const models::Risk& risk : result.risks) row.push_back(rate_cell(risk.outcomes[s][o]));
    }
    if (!plant.risk->domino) continue;
    auto& row = table.rows.emplace_back(std::vector<Cell>{plant.units[source.unit].name, "… standard error"});
    for (const models::Risk& risk : result.risks)
      row.push_back(rate_cell(risk.outcome_error(s, risk.outcomes[s].size() - 1)));
  }
  return table;
}

/// Which accidents the figures count.
std::string risk_scope(const Plant& plant, const Assessment& result) {
  if (!plant.risk->domino)
    return "Only accidents that the hazard itself causes are counted: no fire that spreads, and no "
           "mechanical fault.";
  return fmt::format(
      "The accidents that the hazard causes are counted, and the fires that spread from them within {} min, "
      "as the outcome “escalated”; mechanical faults are not. The spread is drawn from {} events with a "
      "primary fire.",
      rounded_text(plant.resilience->horizon()), result.risks.front().domino->samples);
}

/// For the configuration with the highest PLL.
std::string domino_finding(const Plant& plant, const Assessment& result) {
  const auto worst =
      std::max_element(result.risks.begin(), result.risks.end(),
                       [](const auto& a, const auto& b) { return a.societal->pll < b.societal->pll; });
  return fmt::format("If no fire spread, the PLL with “{}” would be {} a year, not {}.",
                     plant.configurations[worst - result.risks.begin()].name,
                     rounded_text(worst->domino->direct_pll, 3), rounded_text(worst->societal->pll, 3));
}

}  // namespace

std::vector<std::string> risk_findings(const Plant& plant, const Assessment& result) {
  std::vector<std::string> sentences;
  const auto compare = [&](const std::string& what, const auto& value_of) {
    const auto [low, high] =
        std::minmax_element(result.risks.begin(), result.risks.end(),
                            [&](const auto& a, const auto& b) { return value_of(a) < value_of(b); });
    const auto with = [&](auto risk) {
      return fmt::format("{} a year with “{}”", rounded_text(value_of(*risk), 3),
                         plant.configurations[risk - result.risks.begin()].name);
    };
    sentences.push_back(low == high ? fmt::format("{} is {} a year.", what, rounded_text(value_of(*low), 3))
                                    : fmt::format("{} runs from {} to {}.", what, with(low), with(high)));
  };
  if (result.risks.front().societal)
    compare("The expected number of deaths (PLL)",
            [](const models::Risk& risk) { return risk.societal->pll; });
  if (result.risks.front().societal && plant.risk->domino) sentences.push_back(domino_finding(plant, result));
  if (const auto& points = result.risks.front().points; !points.empty()) {
    const std::size_t worst = std::ranges::max_element(points, {}, &models::PointRisk::risk) - points.begin();
    compare(fmt::format("Individual risk at “{}”", plant.risk->points[worst].first),
            [&](const models::Risk& risk) { return risk.points[worst].risk; });
  }
  if (!plant.risk->criterion || !result.risks.front().societal) return sentences;
  std::vector<std::string> above;
  for (std::size_t c = 0; c < result.risks.size(); ++c) {
    if (result.risks[c].societal->exceeds(*plant.risk->criterion))
      above.push_back("“" + plant.configurations[c].name + "”");
  }
  sentences.push_back(
      above.empty() ? "No F/N curve passes the criterion line."
                    : fmt::format("The F/N curve passes the criterion line with {}.", enumerate(above)));
  return sentences;
}

Table risk_table(const Plant& plant, const Assessment& result, const models::Uncertainty* uncertainty) {
  Table table{{"Risk to people (per year)"}};
  for (const models::Configuration& configuration : plant.configurations)
    table.columns.push_back(configuration.name);
  const auto add_row = [&](const std::string& title, const auto& cell_of) {
    auto& row = table.rows.emplace_back(1, title);
    for (std::size_t c = 0; c < result.risks.size(); ++c) row.push_back(cell_of(c));
  };
  const auto add_figure = [&](const std::string& title, const std::vector<std::string>& key,
                              const auto& value_of, const auto& error_of) {
    add_row(title, [&](std::size_t c) { return rate_cell(value_of(result.risks[c])); });
    if (std::ranges::any_of(result.risks, [&](const models::Risk& risk) { return error_of(risk) > 0; })) {
      add_row("… standard error", [&](std::size_t c) {
        const double error = error_of(result.risks[c]);
        return error > 0 ? rate_cell(error) : Cell();
      });
    }
    if (!uncertainty) return;
    const auto spread = [&](std::size_t c) {
      models::FigurePath path{"risk", "configurations", plant.configurations[c].name};
      path.insert(path.end(), key.begin(), key.end());
      return uncertainty->of(path);
    };
    add_row("… 5th percentile", [&](std::size_t c) { return rate_cell(spread(c).p5); });
    add_row("… 95th percentile", [&](std::size_t c) { return rate_cell(spread(c).p95); });
  };
  if (result.risks.front().societal) {
    add_figure(
        "Potential life loss (PLL)", {"pll"}, [](const models::Risk& risk) { return risk.societal->pll; },
        [](const models::Risk& risk) { return risk.societal->errors().pll; });
    if (plant.risk->domino)
      add_row("… if no fire spread",
              [&](std::size_t c) { return rate_cell(result.risks[c].domino->direct_pll); });
    add_figure(
        fmt::format("Expectation value (EV, aversion {})", rounded_text(plant.risk->aversion)), {"ev"},
        [](const models::Risk& risk) { return risk.societal->ev; },
        [](const models::Risk& risk) { return risk.societal->errors().ev; });
  }
  for (std::size_t p = 0; p < plant.risk->points.size(); ++p) {
    const std::string& name = plant.risk->points[p].first;
    add_figure(
        "Individual risk: " + name, {"individual", name},
        [&](const models::Risk& risk) { return risk.points[p].risk; },
        [&](const models::Risk& risk) { return risk.points[p].standard_error.value_or(0); });
  }
  add_row("Method", [&](std::size_t c) { return Cell(io::risk_method(result.risks[c])); });
  return table;
}

void add_risk(Page& page, const Plant& plant, const Assessment& result,
              const models::Uncertainty* uncertainty) {
  page.heading("Risk to people");
  page.table(risk_table(plant, result, uncertainty), "risk");
  page.paragraph(
      "Individual risk is that of an unprotected person who is always there. Outcomes at several units in "
      "one event add their lethalities, up to 1. " +
      risk_scope(plant, result));
  if (result.risks.front().societal) add_fn_curves(page, plant, result);
  if (result.maps) add_risk_maps(page, plant, *result.maps);
  if (parts_of(result.risks.front())) {
    page.heading(result.risks.front().societal
                     ? "Shares of the PLL"
                     : fmt::format("Shares of the risk at “{}”", plant.risk->points.front().first));
    add_shares(page, plant, result, true);
    add_shares(page, plant, result, false);
  }
  page.heading("Outcomes, per year");
  page.table(outcome_table(plant, result), "outcomes");
}

}  // namespace natech::report
