#pragma once

#include "page/page.hpp"

namespace natech::report {

[[nodiscard]] std::vector<std::string> risk_findings(const models::Plant& plant,
                                                     const models::Assessment& result);
/// The configurations side by side.
[[nodiscard]] Table risk_table(const models::Plant& plant, const models::Assessment& result,
                               const models::Uncertainty* uncertainty);
void add_risk(Page& page, const models::Plant& plant, const models::Assessment& result,
              const models::Uncertainty* uncertainty);
/// Iso-risk contours over the plan, also as GeoJSON, and the grid as an ESRI ASCII raster.
void add_risk_maps(Page& page, const models::Plant& plant, const models::RiskMaps& maps);

}  // namespace natech::report
