#pragma once

#include "natech/models/risk/risk.hpp"

/// The files for other programs that stand beside a report.
namespace natech::io {

/// Quoted where needed. Text that a spreadsheet would run as a formula gets an apostrophe in front.
[[nodiscard]] std::string csv_field(std::string_view text);

/// The matrix as `radiation: FILE` reads it, with every digit.
[[nodiscard]] std::string radiation_csv(const models::Plant& plant);

/// A `configurations` section with one entry, under a name that the plant does not use yet.
[[nodiscard]] std::string configuration_yaml(const models::Plant& plant, const models::Configuration& best);

/// In the plant's own coordinates, in metres.
[[nodiscard]] std::string contours_geojson(const std::vector<models::Contour>& contours);
/// A value for each cell, as an ESRI ASCII raster.
[[nodiscard]] std::string esri_raster(const models::Grid& grid, const std::vector<double>& values);

}  // namespace natech::io
