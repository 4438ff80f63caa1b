#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "natech/learn/distribution.hpp"

namespace natech::models {

/// Annual rates of exceeding rising intensities. Rates are positive and do not rise; it is empty for a site
/// that the hazard never reaches.
struct HazardCurve {
  std::vector<double> levels;
  std::vector<double> rates;

  [[nodiscard]] double event_rate() const { return rates.empty() ? 0 : rates.front(); }
  /// The intensity that is exceeded at `rate`: log-log between points, and the last level beyond the last.
  /// None for events more frequent than the first point.
  [[nodiscard]] std::optional<double> intensity(double rate) const;
  /// The intensity in OpenQuake's coarser sum, where each level takes the events half-way to its neighbours.
  [[nodiscard]] std::optional<double> level(double rate) const;
  /// The rate of exceeding an intensity within the curve.
  [[nodiscard]] double rate(double intensity) const;
};

/// Earthquakes by magnitude and distance: each kind has a rate and a lognormal intensity at the site.
struct SourceModel {
  struct Source {
    double rate = 0;
    double median = 0;
  };
  std::vector<Source> sources;
  double scatter = 0;  ///< standard deviation of ln(intensity)

  /// The annual rate of reaching `intensity`.
  [[nodiscard]] double rate(double intensity) const;
  [[nodiscard]] double intensity(double rate) const;
};

struct Hazard {
  std::string type;
  /// Events per year; with curves Λ, the largest of their first rates.
  std::optional<double> frequency;
  std::map<std::string, double> intensities;  ///< the same in every event
  /// Of those, the ones that are unknown. They are integrated over, in place of their means.
  std::map<std::string, learn::Distribution> uncertain;
  /// The intensity that varies between events, by `curve`, `sources` or the units' own curves; else empty.
  std::string of;
  std::optional<HazardCurve> curve;
  std::optional<SourceModel> sources;
  bool by_levels = false;
  /// Whether the same exceedance rate strikes all units, or each fails by itself with its rate over Λ.
  bool shared = true;
};

}  // namespace natech::models
