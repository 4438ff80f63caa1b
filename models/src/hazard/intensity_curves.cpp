#include "natech/models/hazard/intensity_curves.hpp"

#include <algorithm>
#include <cmath>

namespace natech::models {
namespace {

constexpr int kCurveSegments = 100;

IntensityCurve tabulate_sources(const SourceModel& sources, double frequency) {
  // The curve spans the intensities that these shares of the events exceed.
  constexpr double kCommonest = 0.99;
  constexpr double kRarest = 1e-3;
  const double low = sources.intensity(kCommonest * frequency);
  const double high = sources.intensity(kRarest * frequency);
  IntensityCurve site{"site"};
  for (int i = 0; i <= kCurveSegments; ++i) {
    site.intensities.push_back(low * std::pow(high / low, static_cast<double>(i) / kCurveSegments));
    site.values.push_back(sources.rate(site.intensities.back()));
  }
  return site;
}

std::vector<IntensityCurve> tabulate_hazard(const Plant& plant) {
  const Hazard& hazard = plant.hazard;
  std::vector<IntensityCurve> all;
  if (hazard.curve) all.push_back({"site", hazard.curve->levels, hazard.curve->rates});
  if (hazard.sources) all.push_back(tabulate_sources(*hazard.sources, *hazard.frequency));
  for (const Unit& unit : plant.units) {
    if (unit.hazard_curve) all.push_back({unit.name, unit.hazard_curve->levels, unit.hazard_curve->rates});
  }
  return all;
}

std::string curve_name(const Unit& unit, const Mechanism& mechanism, std::size_t state) {
  const std::vector<std::string>& states = unit.fragility->states;
  return unit.name + (mechanism.name.empty() ? "" : ", " + mechanism.name) +
         (states.size() > 1 ? ", " + states[state] : "");
}

/// The distinct curves over the intensity `of`, from 0 to `largest`.
std::vector<IntensityCurve> tabulate_fragilities(const Plant& plant, const std::string& of, double largest) {
  std::vector<double> intensities(kCurveSegments + 1);
  for (int i = 0; i <= kCurveSegments; ++i) intensities[i] = largest * i / kCurveSegments;
  std::vector<double> values(intensities.size());
  std::vector<IntensityCurve> all;
  for (const Unit& unit : plant.units) {
    if (!unit.fragility || all.size() > IntensityCurves::kMostPlotted) continue;
    for (const Mechanism& mechanism : unit.fragility->mechanisms) {
      if (mechanism.of != of) continue;
      for (const auto& [state, curve] : mechanism.curves) {
        for (std::size_t i = 0; i < values.size(); ++i) values[i] = curve(intensities[i]).yes;
        if (std::ranges::count(all, values, &IntensityCurve::values) == 0)
          all.push_back({curve_name(unit, mechanism, state), intensities, values});
      }
    }
  }
  return all;
}

}  // namespace

IntensityCurves tabulate_curves(const Plant& plant) {
  IntensityCurves curves;
  // A fixed intensity stands in the middle of its range, and one that varies has the hazard curve's.
  std::map<std::string, double> ranges;
  for (const auto& [name, value] : plant.hazard.intensities) ranges[name] = value > 0 ? 2 * value : 1;
  if (!plant.hazard.of.empty()) curves.hazard = tabulate_hazard(plant);
  for (const IntensityCurve& curve : curves.hazard) {
    double& largest = ranges[plant.hazard.of];
    if (!curve.intensities.empty()) largest = std::max(largest, curve.intensities.back());
  }
  for (const auto& [of, largest] : ranges) {
    std::vector<IntensityCurve> found = tabulate_fragilities(plant, of, largest);
    if (!found.empty()) curves.fragilities[of] = std::move(found);
  }
  return curves;
}

}  // namespace natech::models
