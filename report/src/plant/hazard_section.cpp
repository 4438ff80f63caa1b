#include <fmt/core.h>

#include <algorithm>

#include "drawing/chart.hpp"
#include "natech/base/text.hpp"
#include "plant/plant_sections.hpp"

namespace natech::report {
namespace {

constexpr std::size_t kMostCurves = 7;
constexpr int kPoints = 100;

std::string axis_label(const std::string& of) {
  for (const auto& [name, unit] : io::intensity_units()) {
    if (name == of && !unit.empty()) return fmt::format("{} ({})", of, unit);
  }
  return of;
}

std::vector<Series> hazard_series(const models::Plant& plant) {
  const models::Hazard& hazard = plant.hazard;
  std::vector<Series> all;
  if (hazard.curve) all.push_back({"site", hazard.curve->levels, hazard.curve->rates});
  if (hazard.sources) {
    const double low = hazard.sources->intensity(0.99 * *hazard.frequency);
    const double high = hazard.sources->intensity(1e-3 * *hazard.frequency);
    Series& site = all.emplace_back(Series{"site"});
    for (int i = 0; i <= kPoints; ++i) {
      const double intensity = low * std::pow(high / low, static_cast<double>(i) / kPoints);
      site.add(intensity, hazard.sources->rate(intensity));
    }
  }
  for (const models::Unit& unit : plant.units) {
    if (unit.hazard_curve) all.push_back({unit.name, unit.hazard_curve->levels, unit.hazard_curve->rates});
  }
  return all;
}

/// Each distinct curve once, named after the first unit that has it.
std::vector<Series> fragility_series(const models::Plant& plant, const std::string& of, double largest) {
  std::vector<Series> all;
  for (const models::Unit& unit : plant.units) {
    if (!unit.fragility || all.size() > kMostCurves) continue;
    for (const models::Mechanism& mechanism : unit.fragility->mechanisms) {
      for (const auto& [state, curve] : mechanism.curves) {
        if (mechanism.of != of) continue;
        Series series{
            fmt::format("{}{}{}", unit.name, mechanism.name.empty() ? "" : ", " + mechanism.name,
                        unit.fragility->states.size() > 1 ? ", " + unit.fragility->states[state] : "")};
        for (int i = 0; i <= kPoints; ++i)
          series.add(largest * i / kPoints, curve(largest * i / kPoints).yes);
        if (std::ranges::count(all, series.y, &Series::y) == 0) all.push_back(std::move(series));
      }
    }
  }
  return all;
}

void add_chart(Page& page, LineChart chart, const std::string& name, std::string caption) {
  if (chart.series.size() > kMostCurves)
    caption += fmt::format(" The first {} curves are drawn.", kMostCurves);
  chart.series.resize(std::min(chart.series.size(), kMostCurves));
  page.figure(chart.svg(), name, caption);
}

}  // namespace

void add_hazard(Page& page, const models::Plant& plant) {
  const models::Hazard& hazard = plant.hazard;
  if (hazard.of.empty() &&
      std::ranges::none_of(plant.units, [](const auto& unit) { return unit.fragility.has_value(); }))
    return;
  page.heading("Hazard and fragility");
  std::map<std::string, double> spans;
  for (const auto& [name, value] : hazard.intensities) spans[name] = value > 0 ? 2 * value : 1;
  if (!hazard.of.empty()) {
    const LineChart chart{"Hazard curve",
                          {.label = axis_label(hazard.of), .logarithmic = true},
                          {.label = "Rate of exceedance (per year)", .logarithmic = true},
                          hazard_series(plant)};
    for (const Series& series : chart.series)
      spans[hazard.of] = std::max(spans[hazard.of], series.x.empty() ? 0 : series.x.back());
    add_chart(page, chart, "hazard", "");
  }
  for (const auto& [of, largest] : spans) {
    const LineChart chart{"Fragility",
                          {axis_label(of)},
                          share_axis("Probability of damage"),
                          fragility_series(plant, of, largest)};
    if (!chart.series.empty())
      add_chart(page, chart, "fragility-" + of, "A curve that several units share is named after the first.");
  }
}

}  // namespace natech::report
