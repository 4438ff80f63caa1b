#include <fmt/core.h>

#include <algorithm>

#include "drawing/chart.hpp"
#include "natech/base/text.hpp"
#include "plant/plant_sections.hpp"

namespace natech::report {
namespace {

std::string axis_label(const std::string& of) {
  for (const auto& [name, unit] : io::intensity_units()) {
    if (name == of && !unit.empty()) return fmt::format("{} ({})", of, unit);
  }
  return of;
}

void add_curves(Page& page, LineChart chart, const std::vector<models::IntensityCurve>& curves,
                const std::string& name, std::string caption) {
  constexpr std::size_t kMost = models::IntensityCurves::kMostPlotted;
  for (std::size_t c = 0; c < std::min(curves.size(), kMost); ++c)
    chart.series.push_back({curves[c].name, curves[c].intensities, curves[c].values});
  if (curves.size() > kMost) caption += fmt::format(" The first {} curves are drawn.", kMost);
  page.figure(chart.svg(), name, caption);
}

}  // namespace

void add_hazard(Page& page, const models::Plant& plant, const models::IntensityCurves& curves) {
  const bool varies = !plant.hazard.of.empty();
  if (!varies &&
      std::ranges::none_of(plant.units, [](const auto& unit) { return unit.fragility.has_value(); }))
    return;
  page.heading("Hazard and fragility");
  if (varies) {
    const LineChart chart{"Hazard curve",
                          {.label = axis_label(plant.hazard.of), .logarithmic = true},
                          {.label = "Rate of exceedance (per year)", .logarithmic = true}};
    add_curves(page, chart, curves.hazard, "hazard", "");
  }
  for (const auto& [of, fragilities] : curves.fragilities) {
    const LineChart chart{"Fragility", {axis_label(of)}, share_axis("Probability of damage")};
    add_curves(page, chart, fragilities, "fragility-" + of,
               "A curve that several units share is named after the first.");
  }
}

}  // namespace natech::report
