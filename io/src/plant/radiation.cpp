#include <algorithm>

#include "natech/base/text.hpp"
#include "plant/sections.hpp"
#include "text/csv.hpp"

namespace natech::io {
namespace {

/// The column that names the burning units: the one headed `fire`, or else the first.
std::size_t fire_column(const CsvReader& table) {
  const std::vector<CsvReader::Column>& columns = table.columns();
  auto found = std::ranges::find_if(
      columns, [](const auto& column) { return !column.expected && lower(column.name) == "fire"; });
  if (found == columns.end()) found = columns.begin();
  if (found->expected || !found->unit.empty()) {
    fail(found->position,
         "one column must name the burning unit; head it 'fire', and put any unit of heat flux in the other "
         "headings");
  }
  return static_cast<std::size_t>(found - columns.begin());
}

bool says_no_heat(std::string_view cell) {
  return cell.empty() || cell == "-" || cell == "/";
}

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
  CsvReader table(draft.reading, open_linked(draft, path), draft.units.all());
  const std::size_t names = fire_column(table);
  std::vector<std::pair<std::size_t, std::optional<std::size_t>>> receivers;  // none without a heading
  std::vector<std::size_t> others;
  for (std::size_t c = 0; c < table.columns().size(); ++c) {
    const CsvReader::Column& column = table.columns()[c];
    if (column.expected || (c != names && column.heading.empty())) {
      receivers.emplace_back(c, column.expected);
    } else if (c != names && !column.heading.starts_with('#')) {
      others.push_back(c);
    }
  }
  std::vector<bool> seen(draft.units.all().size());
  while (table.next()) {
    const Position row = table.position(names);
    if (table.text(names).empty())
      fail(row, "this row names no unit; name the one that burns, or remove the row");
    const std::size_t fire = draft.units.find(std::string(table.text(names)), row);
    if (seen[fire]) fail(row, "unit '{}' has a second row; remove one", table.text(names));
    seen[fire] = true;
    for (const std::size_t c : others) {
      const CsvReader::Column& column = table.columns()[c];
      std::string_view cell = table.text(c);
      if (take_number(cell)) {  // perhaps heat for a misspelt unit
        fail(column.position, "unknown unit '{}'; {}", column.heading,
             suggestion(column.name, draft.units.all()));
      }
    }
    for (const auto& [c, receiver] : receivers) {
      if (says_no_heat(table.text(c)) || (receiver == fire && table.blank(c))) continue;
      if (!receiver) fail(table.position(c), "this column has no heading; name the unit that it heats");
      if (table.blank(c)) {
        fail(table.position(c), "'{}' leaves this heat unknown; give it, or write 0 or nothing for none",
             table.text(c));
      }
      collector.add({fire, *receiver, table.quantity(c, kPathFlux)}, draft.units.all()[fire], row);
    }
  }
  if (std::ranges::count(seen, true) == 0)
    fail(table.columns()[names].position, "the table has no rows; add one for each unit that can burn");
  std::vector<bool> has_column(seen.size());
  for (const auto& [c, receiver] : receivers) {
    if (receiver) has_column[*receiver] = true;
  }
  warn_of_missing_units(draft, has_column, table.columns()[names].position, "column",
                        "no heat arrives there");
  warn_of_missing_units(draft, seen, table.columns()[names].position, "row", "a fire there heats nothing");
  for (const std::size_t c : others) {
    draft.reading.note(table.columns()[c].position,
                       "skipped this column, which names no unit and holds no numbers; start its heading "
                       "with # to skip it without this note");
  }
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
