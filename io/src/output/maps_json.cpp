#include <array>
#include <charconv>

#include "output/json.hpp"

namespace natech::io {
namespace {

/// To the seven digits of the raster, which makes the text a third shorter.
double shortened(double value) {
  constexpr int kDecimals = 6;
  std::array<char, sizeof("-1.234567e-308")> text{};
  const char* end =
      std::to_chars(text.begin(), text.end(), value, std::chars_format::scientific, kDecimals).ptr;
  std::from_chars(text.data(), end, value);
  return value;
}

Json rows_json(const models::Grid& grid, const std::vector<double>& values) {
  Json rows = Json::array();
  std::vector<double> cells(grid.columns);
  for (std::size_t row = 0; row < grid.rows; ++row) {
    for (std::size_t column = 0; column < grid.columns; ++column)
      cells[column] = shortened(values[row * grid.columns + column]);
    rows.push_back(cells);
  }
  return rows;
}

Json contours_json(const std::vector<models::Contour>& contours) {
  Json json = Json::array();
  for (const models::Contour& contour : contours) {
    if (!contour.lines.empty()) json.push_back({{"level", contour.level}, {"lines", lines_json(contour)}});
  }
  return json;
}

}  // namespace

Json lines_json(const models::Contour& contour) {
  Json lines = Json::array();
  for (const std::vector<models::Point>& line : contour.lines) {
    Json& points = lines.emplace_back(Json::array());
    for (const models::Point& point : line) points.push_back({point.x, point.y});
  }
  return lines;
}

Json maps_json(const models::Plant& plant, const models::Assessment& result) {
  const models::Grid& grid = *plant.risk->grid;
  const models::RiskMaps& maps = *result.maps;
  const models::Point far = grid.far_corner();
  Json json;
  json["grid"] = {{"x", {grid.corner.x, far.x}},
                  {"y", {grid.corner.y, far.y}},
                  {"cell", grid.cell},
                  {"columns", grid.columns},
                  {"rows", grid.rows}};
  const bool drawn = maps.samples > 0 || maps.standard_error > 0;
  json["method"] = drawn || result.damage.sampled() ? "sampled" : maps.rounded ? "approximate" : "exact";
  if (maps.rounded) json["relative_error"] = maps.error;
  if (drawn) json["relative_standard_error"] = maps.standard_error;
  if (maps.samples > 0) json["samples"] = maps.samples;
  if (maps.draws > 0) json["draws"] = maps.draws;
  Json& configurations = json["configurations"] = Json::object();
  // An object copies its members when it grows.
  configurations.get_ref<Json::object_t&>().reserve(plant.configurations.size());
  for (std::size_t c = 0; c < plant.configurations.size(); ++c) {
    Json map{{"individual", nullptr}, {"contours", contours_json(maps.contours[c])}};
    map["individual"] = rows_json(grid, maps.values[c]);
    put(configurations, plant.configurations[c].name, std::move(map));
  }
  return json;
}

}  // namespace natech::io
