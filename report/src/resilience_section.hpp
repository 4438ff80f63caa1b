#pragma once

#include <span>

#include "drawing/chart.hpp"
#include "page/page.hpp"

/// Resilience results, for plants and for networks written by hand alike.
namespace natech::report {

/// One for each curve, or none if no number is uncertain. Only the performance is shown.
using CurveSpreads = std::vector<models::CurveSpread>;

/// Of a plant, whose `uncertainty` may be null.
[[nodiscard]] CurveSpreads curve_spreads(const models::Resilience& resilience,
                                         const models::Uncertainty* uncertainty);
/// From the 5th to the 95th.
void shade_percentiles(Series& series, std::span<const models::Percentiles> spread);

[[nodiscard]] std::vector<std::string> resilience_findings(const models::Resilience& resilience);
[[nodiscard]] Table ranking_table(const models::Resilience& resilience, const CurveSpreads& spreads);
void add_resilience(Page& page, const models::Resilience& resilience, const CurveSpreads& spreads);

}  // namespace natech::report
