#pragma once

#include "natech/models/hazard/damage.hpp"

namespace natech::models {

/// A number for each risk source, and each of its outcomes. Where the fires that spread count, results have
/// one more outcome at the end, the escalated effect.
using ByOutcome = std::vector<std::vector<double>>;

/// Each number over the sum of all, unless that is 0.
[[nodiscard]] ByOutcome as_shares(ByOutcome values);

inline constexpr const char* kEscalated = "escalated";

[[nodiscard]] inline std::string name_of(const RiskSource& source, std::size_t outcome) {
  return outcome < source.footprints.size() ? source.tree->outcome_name(outcome) : kEscalated;
}

/// By weather. That of the escalated effect is empty if no fire can spread to the source.
[[nodiscard]] inline const std::vector<SharedFootprint>& effect_of(const RiskSource& source,
                                                                   std::size_t outcome) {
  return outcome < source.footprints.size() ? source.footprints[outcome] : source.escalated;
}

struct SocietalRisk {
  std::vector<double> deaths;       ///< every whole N to 100, then log-spaced ones up to the largest
  std::vector<double> frequencies;  ///< per year, of N or more
  double pll = 0;                   ///< Σ f N
  double ev = 0;                    ///< Σ f N^aversion
  /// Outcomes that come together divide their deaths in proportion to what each would cause alone.
  ByOutcome pll_parts;

  struct Errors {
    std::vector<double> frequencies;
    double pll = 0;
    double ev = 0;
  };
  std::optional<Errors> standard_errors;  ///< if sampled

  /// Those, or zeros without frequencies.
  [[nodiscard]] const Errors& errors() const;
  /// Whether the F/N curve passes the line anywhere.
  [[nodiscard]] bool exceeds(const RiskStudy::Criterion& criterion) const;
};

struct PointRisk {
  double risk = 0;                       ///< of death, per year
  std::optional<double> error;           ///< an estimate, where the sum is not exact
  ByOutcome alone;                       ///< f · V of each outcome, as if no other came with it
  std::optional<double> standard_error;  ///< if any part of it is sampled
};

/// How the fires that spread were sampled.
struct DominoSampling {
  engine::Settings settings;  ///< the map is drawn with the same
  std::size_t samples = 0;
  double rate = 0;        ///< per year, of the events with a primary fire that heats another unit
  double direct_pll = 0;  ///< without the fires that spread
  std::vector<double> escalated_errors;  ///< standard errors of each source's rate of catching fire
};

/// Under one configuration.
struct Risk {
  ByOutcome outcomes;  ///< per year
  std::vector<PointRisk> points;
  std::optional<SocietalRisk> societal;  ///< if there are people
  std::optional<DominoSampling> domino;
  ByOutcome outcome_errors;  ///< standard errors; empty if only the fires that spread have any

  [[nodiscard]] double outcome_error(std::size_t source, std::size_t outcome) const;
  [[nodiscard]] bool sampled() const;
};

/// The lines along which a map has one value. A closed line ends where it starts.
struct Contour {
  double level = 0;  ///< per year
  std::vector<std::vector<Point>> lines;
};

struct RiskMaps {
  /// There are at least so many levels, and no plan shows more.
  static constexpr int kMainLevels = 6;

  std::vector<std::vector<double>> values;  ///< by configuration, then by cell
  /// By configuration, at falling powers of ten. All maps have the same levels, so some may have no lines.
  std::vector<std::vector<Contour>> contours;
  bool rounded = false;  ///< whether the sum in any cell is not exact
  /// The largest relative difference from a finer sum, over a sample of cells.
  double error = 0;
  /// Of the fires that spread and the draws: the largest relative one among cells above a hundredth of their
  /// map's peak.
  double standard_error = 0;
  std::size_t samples = 0;
  std::size_t draws = 0;  ///< of the uncertain numbers
};

/// How many wind directions put eight across the narrowest plume, from 36 to 720.
[[nodiscard]] std::size_t directions_needed(const std::vector<RiskSource>& sources);

/// For each configuration.
[[nodiscard]] std::vector<Risk> assess_risk(const Plant& plant, const Damage& damage,
                                            const engine::Settings& settings);

/// Widens the errors of `risk` by how far it moves when an input moves by its standard error.
void add_difference_as_error(const Risk& shifted, Risk& risk);

/// Individual risk on the study's grid, as yet without contours. `risks` are those of `assess_risk`.
[[nodiscard]] RiskMaps map_risk(const Plant& plant, const Damage& damage, const std::vector<Risk>& risks);

/// For each of `maps`, from the power of ten below the highest risk of all down to 1e-9 a year or further.
[[nodiscard]] std::vector<std::vector<Contour>> trace_contours(const Grid& grid,
                                                               const std::vector<std::vector<double>>& maps);

}  // namespace natech::models
