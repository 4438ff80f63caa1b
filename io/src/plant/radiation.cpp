#include <algorithm>

#include "natech/base/text.hpp"
#include "plant/sections.hpp"
#include "text/name_matrix.hpp"

namespace natech::io {
namespace {

constexpr MatrixWords kHeatWords{.thing = "unit",
                                 .corner = "fire",
                                 .source = "the burning unit",
                                 .receiver = "the unit that it heats",
                                 .amount = "heat",
                                 .measure = "unit of heat flux",
                                 .sources = "unit that can burn"};

/// A row or a column that was forgotten would pass for no heat.
void warn_of_missing_units(PlantDraft& draft, const std::vector<bool>& present, const Position& header,
                           std::string_view part, std::string_view consequence) {
  std::vector<std::string> missing;
  for (std::size_t u = 0; u < present.size(); ++u) {
    if (!present[u]) missing.push_back(fmt::format("'{}'", draft.units.all()[u]));
  }
  if (missing.empty()) return;
  draft.reading.warn(header,
                     fmt::format("there is no {0} for {1}, so {2}; add the {0}, and leave its cells empty if "
                                 "that is meant",
                                 part, enumerate(missing), consequence));
}

/// A row for each fire and a column for each receiver, matched by name. An empty cell is no heat.
std::vector<models::RadiationPath> read_matrix(PlantDraft& draft, const Value& path) {
  spec::PathCollector collector(draft.reading);
  NameMatrix matrix(draft.reading, open_linked(draft, path), draft.units, kHeatWords);
  matrix.read([&](const NameMatrix::Cell& cell, CsvReader& table) {
    collector.add({cell.from, cell.to, table.quantity(cell.column, kPathFlux)}, draft.units.all()[cell.from],
                  cell.row);
  });
  warn_of_missing_units(draft, matrix.has_column, matrix.corner(), "column", "no heat arrives there");
  warn_of_missing_units(draft, matrix.has_row, matrix.corner(), "row", "a fire there heats nothing");
  std::ranges::sort(collector.paths, {},
                    [](const models::RadiationPath& p) { return std::pair(p.fire, p.receiver); });
  return std::move(collector.paths);
}

std::vector<spec::ListedPath> read_listed_paths(PlantDraft& draft, const Value& section) {
  std::vector<spec::ListedPath> paths;
  read_entries(draft.reading, section, [&](const Value& key, const Value& receivers) {
    const std::size_t fire = draft.units(key);
    read_entries(draft.reading, receivers, [&](const Value& receiver, const Value& flux) {
      paths.push_back({fire, draft.units(receiver), draft.numbers.read(flux, kPathFlux)});
    });
  });
  return paths;
}

spec::Wind read_wind(PlantDraft& draft, const Value& value) {
  ParameterReader& numbers = draft.numbers;
  const Fields fields(draft.reading, value, kWind);
  spec::Wind wind{.speed = numbers(fields, kWind.speed), .position = value.position};
  fields.visit(kWind.from, [&](const Value& from) {
    const bool in_letters = from.is_text() && from.text.find_first_of("0123456789") == std::string::npos;
    wind.from = in_letters ? numbers.constant(kCompass(from)) : numbers.read(from, kWind.from.as<Number>());
  });
  wind.temperature = numbers(fields, kAir.temperature);
  wind.humidity = numbers(fields, kAir.humidity);
  return wind;
}

spec::Layout read_layout(PlantDraft& draft) {
  const Fields& file = draft.file;
  spec::Layout layout;
  file.visit(kPlant.wind, [&](const Value& value) { layout.wind = read_wind(draft, value); });
  draft.reading.attempt([&] { file.one_of(kPlant.brightness); });
  layout.flame = file[kPlant.flame];
  layout.emissive_power = draft.numbers(file, kPlant.emissive_power);
  layout.cutoff = draft.numbers(file, kPlant.radiation_cutoff);
  return layout;
}

void warn_of_idle_layout_keys(PlantDraft& draft) {
  const auto warn = [&](const Key& key, const Value& value) {
    draft.numbers.pin(value);
    draft.reading.warn(
        value.position,
        fmt::format("'{}' acts only on 'radiation: computed', so here it does nothing", key.name));
  };
  for (const Key* key : Keys{&kPlant.wind, &kPlant.flame, &kPlant.emissive_power, &kPlant.radiation_cutoff}) {
    if (const Value* value = draft.file.find(*key)) warn(*key, *value);
  }
  for (const Value& entry : draft.unit_entries) {
    if (const Value* value = entry.find(kUnit.fire_diameter)) return warn(kUnit.fire_diameter, *value);
  }
}

}  // namespace

void read_radiation(PlantDraft& draft) {
  spec::Layout layout = read_layout(draft);
  if (const Value* section = draft.file.find(kPlant.radiation); section && kComputed.matches(*section)) {
    layout.position = section->position;
    draft.plant.radiation = std::move(layout);
    return;
  }
  draft.file.visit(kPlant.radiation, [&](const Value& section) {
    if (section.is_text()) draft.plant.radiation = read_matrix(draft, section);
    if (!section.is_text()) draft.plant.radiation = read_listed_paths(draft, section);
  });
  warn_of_idle_layout_keys(draft);
}

}  // namespace natech::io
