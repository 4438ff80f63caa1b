#include "natech/io/attachments.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "natech/base/text.hpp"
#include "yaml/writing.hpp"

namespace natech::io {
namespace {

std::vector<std::string> unit_names(const models::Plant& plant, const std::vector<std::size_t>& units) {
  std::vector<std::string> names(units.size());
  std::ranges::transform(units, names.begin(), [&](std::size_t u) { return plant.units[u].name; });
  return names;
}

}  // namespace

std::string csv_field(std::string_view text) {
  const bool formula = trim(text).find_first_of("=+-@") == 0 && !parse_number(text);
  std::string field = (formula ? "'" : "") + std::string(text);
  if (field.find_first_of(",;\t\"\n") == std::string::npos && trim(field) == field) return field;
  return '"' + replace_all(field, "\"", "\"\"") + '"';
}

std::string radiation_csv(const models::Plant& plant) {
  const std::size_t count = plant.units.size();
  std::vector<double> matrix(count * count);
  for (const models::RadiationPath& path : plant.radiation)
    matrix[path.fire * count + path.receiver] = path.flux;
  // The corner must not be taken for a receiver.
  const bool taken = std::any_of(plant.units.begin(), plant.units.end(),
                                 [](const models::Unit& unit) { return lower(unit.name) == "fire"; });
  std::string text = taken ? "" : "fire";
  for (const models::Unit& unit : plant.units) text += "," + csv_field(unit.name);
  for (std::size_t fire = 0; fire < count; ++fire) {
    text += "\n" + csv_field(plant.units[fire].name);
    for (std::size_t receiver = 0; receiver < count; ++receiver) {
      text += ',';
      if (const double flux = matrix[fire * count + receiver]; flux > 0) text += exact_text(flux);
    }
  }
  text += '\n';
  return text;
}

std::string configuration_yaml(const models::Plant& plant, const models::Configuration& best) {
  std::string name = "best";
  for (int n = 2; std::ranges::count(plant.configurations, name, &models::Configuration::name) > 0; ++n)
    name = fmt::format("best {}", n);
  YamlLines barriers;
  for (std::size_t b = 0; b < plant.barriers.size(); ++b) {
    if (!best.fitted[b].empty())
      barriers.add(plant.barriers[b].name, yaml_names(unit_names(plant, best.fitted[b])));
  }
  YamlLines entry;
  entry.add("barriers", barriers);
  if (!best.degraded) entry.add("degraded", "false");
  YamlLines named;
  named.add(name, entry);
  YamlLines file;
  file.add_section("configurations", named);
  return file.text();
}

std::string esri_raster(const models::Grid& grid, const std::vector<double>& values) {
  std::string text =
      fmt::format("ncols {}\nnrows {}\nxllcorner {}\nyllcorner {}\ncellsize {}\nNODATA_value -9999\n",
                  grid.columns, grid.rows, grid.corner.x, grid.corner.y, grid.cell);
  for (std::size_t row = grid.rows; row-- > 0;) {  // from the north
    for (std::size_t column = 0; column < grid.columns; ++column) {
      text += fmt::format("{:.6e}{}", values[row * grid.columns + column],
                          column + 1 < grid.columns ? ' ' : '\n');
    }
  }
  return text;
}

}  // namespace natech::io
