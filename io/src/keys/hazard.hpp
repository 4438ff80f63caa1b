#pragma once

#include "keys/types.hpp"

namespace natech::io {

/// The intensities that a hazard can have.
struct IntensitiesKeys : Section {
  using Section::Section;
  Optional<Number> depth{this, "depth", non_negative(Dimension::kLength), "The depth of the water."};
  Optional<Number> velocity{this, "velocity", non_negative(Dimension::kSpeed), "The speed of the water."};
  Optional<Number> pga{this, "pga", non_negative(Dimension::kAcceleration), "The peak ground acceleration."};
  Optional<Number> sa{this, "sa", non_negative(Dimension::kAcceleration), "The spectral acceleration."};
  Optional<Number> pgv{this, "pgv", non_negative(Dimension::kSpeed), "The peak ground velocity."};
  Optional<Number> wind_speed{this, "wind_speed", non_negative(Dimension::kSpeed), "The speed of the wind."};
  Optional<Number> intensity{this, "intensity", non_negative(), "Any other intensity, as a plain number."};
};
inline constexpr IntensitiesKeys kIntensities{"intensities", "the hazard"};

constexpr Relative like_the_intensity(const Quantity& range) {
  return {range, "the intensity's"};
}

struct CurveFileKeys : Section {
  using Section::Section;
  Required<Path> file{this, "file", {}, "The path of a CSV table or an OpenQuake export."};
  Optional<Count> site{
      this, "site", {1, 1'000'000'000, true}, "The row of the site, from 1, in an export that has several."};
};
inline constexpr CurveFileKeys kCurveFile{"curve_file", "the hazard curve"};

/// An intensity, and the annual rate at which it is exceeded.
inline constexpr Pair<Relative, Number> kHazardPoint{like_the_intensity(positive()),
                                                     non_negative(Dimension::kRate)};
using HazardCurveType = Either<List<Pair<Relative, Number>>, Path, Inner>;
inline constexpr HazardCurveType kHazardCurve{
    {kHazardPoint, "[[0.1, 1e-2], [1, 1e-4]]", 2}, {}, {&kCurveFile}};

struct SourcesKeys : Section {
  using Section::Section;
  Required<Path> table{this, "table", {}, "The path of a CSV table by distance, in km, and magnitude."};
  Defaulted<Formula> rate{this,
                          "rate",
                          {},
                          "Events per year, as a formula in `M`, `R` and `cell`, or in the table's columns.",
                          "rate"};
  Optional<Formula> log10{
      this, "log10", {}, "The decimal logarithm of the median intensity, as a formula in `M` and `R`."};
  Optional<Formula> ln{
      this, "ln", {}, "The natural logarithm of the median intensity, as a formula in `M` and `R`."};
  Optional<Name> unit{
      this, "unit", {}, "The unit of the formula's intensity, such as `cm/s2`.", "that of the intensity"};
  Required<Number> scatter{this, "scatter", Quantity{Dimension::kNumber, 0, 3},
                           "The standard deviation, in the same logarithm."};
  Group logarithm{this, Need::kExactlyOne, {&log10, &ln}};
};
inline constexpr SourcesKeys kSources{"sources", "the source model"};

struct HazardKeys : Section {
  using Section::Section;
  Required<Name> type{this,
                      "type",
                      {.examples = {"flood", "earthquake", "tsunami"}},
                      "Any name. It selects each barrier's degradation."};
  Optional<Number> frequency{this, "frequency", positive(Dimension::kRate),
                             "How often the event happens. With it, results also come as annual rates."};
  Optional<KeyOf> of{
      this, "of", {&kIntensities}, "The intensity that varies between events, by a curve or by sources."};
  Optional<HazardCurveType> curve{
      this, "curve", kHazardCurve,
      "The site's hazard curve: [intensity, annual rate] pairs, or a CSV or OpenQuake file."};
  Optional<Inner> sources{this, "sources", {&kSources}, "Earthquakes by magnitude and distance."};
  Defaulted<Choice<bool>> integration{this,
                                      "integration",
                                      {{false, "exact"}, {true, "levels"}},
                                      "`levels` is OpenQuake's coarser sum over the curve's points.",
                                      "exact"};
  Defaulted<Choice<bool>> dependence{this,
                                     "dependence",
                                     {{true, "shared"}, {false, "independent"}},
                                     "Whether the same exceedance rate strikes all units.",
                                     "shared"};
  Include intensities{this, kIntensities};
  Group variation{this, Need::kAtMostOne, {&curve, &sources}};
};
inline constexpr HazardKeys kHazard{"hazard", "the hazard"};

}  // namespace natech::io
