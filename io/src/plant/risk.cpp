#include <algorithm>
#include <cmath>

#include "natech/base/text.hpp"
#include "natech/io/limits.hpp"
#include "natech/models/risk/risk.hpp"
#include "plant/sections.hpp"
#include "text/csv.hpp"

namespace natech::io {
namespace {

using models::RiskStudy;

/// Shares may miss 1 by rounding, like a row of probabilities.
template <class Item>
void normalise_shares(std::vector<Item>& items, const Position& position) {
  double total = 0;
  for (const Item& item : items) total += item.share;
  if (std::abs(total - 1) > 0.005)
    fail(position, "these shares sum to {}; make them sum to 1", rounded_text(total, 6));
  for (Item& item : items) item.share /= total;
}

models::Grid read_grid(Reading& reading, const Value& value) {
  const Fields fields(reading, value, kGrid);
  const double cell = fields.get(kGrid.cell);
  const models::Point x = fields.get(kGrid.x);  // from and to
  const models::Point y = fields.get(kGrid.y);
  const double columns = std::ceil((x.y - x.x) / cell - 1e-9);
  const double rows = std::ceil((y.y - y.x) / cell - 1e-9);
  if (columns < 1 || rows < 1)
    fail(value.position, "the grid is empty; write x and y as [from, to], the lower first");
  if (columns * rows > limits::kGridCells)
    fail(value.position, "the grid has {:.3g} cells, and the limit is {}; use a larger cell", columns * rows,
         limits::kGridCells);
  return {{x.x, y.x}, cell, static_cast<std::size_t>(columns), static_cast<std::size_t>(rows)};
}

void read_population_table(PlantDraft& draft, const Value& path, RiskStudy& study) {
  const auto source = open_linked(draft, path);
  CsvReader table(draft.reading, source, {"x", "y", "people"});
  if (!table.find(0) || !table.find(1) || !table.find(2))
    fail({source, 1, 1}, "a population table needs the columns x, y and people; name them in a header");
  const std::size_t listed = study.places.size();
  while (table.next()) {
    study.places.push_back({{table.quantity(*table.find(0), any(Dimension::kLength)),
                             table.quantity(*table.find(1), any(Dimension::kLength))},
                            table.quantity(*table.find(2), kPlace.people)});
  }
  if (study.places.size() == listed)
    fail(table.columns().front().position, "the table has no rows; add one for each place with people");
}

void read_population(PlantDraft& draft, const Value& section, RiskStudy& study) {
  Reading& reading = draft.reading;
  const Fields fields(reading, section, kPopulation);
  fields.visit(kPopulation.places, [&](const Value& list) {
    for (const Value& item : kPopulation.places.items(list)) {
      const Fields place(reading, item, kPlace);
      study.places.push_back({place.get(kPlace.at), place.get(kPlace.people)});
    }
    study.listed_places = study.places.size();
  });
  fields.visit(kPopulation.grid, [&](const Value& path) { read_population_table(draft, path, study); });
  fields.visit(kPopulation.density, [&](const Value& value) {
    kPopulation.density.check_unit(value);
    if (!study.grid) fail(value.position, "a density covers the grid; add risk.grid");
    const double people = kPopulation.density(value) * study.grid->cell * study.grid->cell;
    for (std::size_t cell = 0; cell < study.grid->rows * study.grid->columns; ++cell)
      study.places.push_back({study.grid->centre(cell), people});
  });
  if (!fields.has_any(kPopulation.people))
    fail(section.position, "there are no people; add places, a density or a grid");
  if (fields.one_of(kPopulation.time) != &kPopulation.periods) {
    study.periods.front().presence = fields[kPopulation.presence];
    return;
  }
  study.periods.clear();
  for (const Value& item : kPopulation.periods.items(fields.at(kPopulation.periods))) {
    const Fields period(reading, item, kPeriod);
    study.periods.push_back({period.get(kPeriod.share), period.get(kPeriod.presence)});
  }
  normalise_shares(study.periods, fields.at(kPopulation.periods).position);
}

std::vector<models::Weather> read_weather(Reading& reading, const Value& section) {
  std::vector<models::Weather> classes;
  read_entries(reading, section, [&](const Value& name, const Value& entry) {
    const Fields fields(reading, entry, kWeather, fmt::format("weather '{}'", name.text));
    classes.push_back({.name = name.text,
                       .share = fields[kWeather.share],
                       .stability = fields[kWeather.stability],
                       .wind_speed = fields[kWeather.wind_speed],
                       .temperature = fields[kAir.temperature],
                       .humidity = fields[kAir.humidity],
                       .urban = fields[kWeather.terrain]});
  });
  normalise_shares(classes, section.position);
  return classes;
}

/// Each sector is cut into equal parts, since a plume is narrower than a sector.
std::vector<RiskStudy::Wind> read_winds(const Fields& fields,
                                        const std::vector<models::RiskSource>& sources) {
  const Value* given = fields.find(kRisk.wind_directions);
  const std::size_t least = given ? kRisk.wind_directions(*given) : directions_needed(sources);
  const Value* rose = fields.find(kRisk.wind_rose);
  const std::vector<double> shares = rose ? read_numbers(*rose, kRisk.wind_rose.item, rose->items.size())
                                          : std::vector(least, 1.0 / static_cast<double>(least));
  std::vector<RiskStudy::Wind> winds;
  for (std::size_t sector = 0; sector < shares.size(); ++sector) {
    const std::size_t parts = (least + shares.size() - 1) / shares.size();
    for (std::size_t part = 0; part < parts; ++part)
      winds.push_back({shares[sector] / parts, 360 * (sector - 0.5 + (part + 0.5) / parts) / shares.size()});
  }
  normalise_shares(winds, rose ? rose->position : fields.position());
  return winds;
}

/// People beyond the grid would be left out of a density without a word.
void check_reach(const PlantDraft& draft, const RiskStudy& study, const Position& density) {
  const models::Grid& grid = *study.grid;
  for (const models::RiskSource& source : study.sources) {
    const models::Point at = *draft.plant.units[source.unit].at;
    const double margin =
        std::min({at.x - grid.corner.x, at.y - grid.corner.y, grid.corner.x + grid.cell * grid.columns - at.x,
                  grid.corner.y + grid.cell * grid.rows - at.y});
    for (std::size_t o = 0; o <= source.footprints.size(); ++o) {
      for (const models::SharedFootprint& footprint : effect_of(source, o)) {
        if (footprint->reach <= margin) continue;
        return draft.reading.warn(
            density, fmt::format("'{}' at unit '{}' reaches {} m, past the grid, and people out there are "
                                 "not counted; widen the grid",
                                 name_of(source, o), draft.plant.units[source.unit].name,
                                 rounded_text(footprint->reach, 3)));
      }
    }
  }
}

void check_domino(const PlantDraft& draft, const RiskStudy& study, const Position& position) {
  if (!draft.file.find(kPlant.resilience))
    fail(position,
         "the fires that spread are followed to a horizon; add a 'resilience' section with its 'horizon' and "
         "'step'");
  if (draft.plant.radiation.empty())
    fail(position, "no fire heats another unit, so none can spread; add 'radiation', or remove 'domino'");
  if (std::ranges::none_of(study.sources, [](const models::RiskSource& source) {
        return std::find(source.burns.begin(), source.burns.end(), true) != source.burns.end();
      }))
    fail(position,
         "no outcome is a fire, so none can spread; mark the fires in the units' event trees with 'burns: "
         "true'");
  if (const auto& resilience = draft.plant.resilience;
      resilience && resilience->ignition_delay() >= resilience->horizon()) {
    draft.reading.warn(position,
                       "the first fires start no earlier than the horizon, so none spreads; use a longer "
                       "resilience.horizon");
  }
}

}  // namespace

void read_risk(PlantDraft& draft, const Value& section) {
  Reading& reading = draft.reading;
  const Fields fields(reading, section, kRisk);
  RiskStudy study;
  study.domino = fields[kRisk.domino];
  fields.visit(kRisk.points, [&](const Value& map) {
    read_entries(reading, map, [&](const Value& name, const Value& at) {
      study.points.emplace_back(read_name(name), kRisk.points.item(at));
    });
  });
  fields.visit(kRisk.grid, [&](const Value& value) { study.grid = read_grid(reading, value); });
  fields.visit(kRisk.population, [&](const Value& value) { read_population(draft, value, study); });
  study.aversion = fields[kRisk.aversion];
  fields.visit(kRisk.criterion, [&](const Value& value) {
    const Fields line(reading, value, kCriterion);
    study.criterion = {line.get(kCriterion.frequency), line.get(kCriterion.slope)};
  });
  fields.visit(kRisk.weather, [&](const Value& value) { study.weather = read_weather(reading, value); });
  study.sources = read_risk_sources(draft, study.weather);
  reading.attempt([&] { study.winds = read_winds(fields, study.sources); });
  reading.check();
  if (!draft.plant.hazard.frequency)
    fail(section.position, "risk is per year, so it needs the rate of events; add hazard.frequency");
  if (study.sources.empty())
    fail(section.position,
         "no unit has an event tree, so there is no risk to find; add 'event_tree' to those that can harm "
         "people");
  if (study.domino) check_domino(draft, study, fields.at(kRisk.domino).position);
  if (const Value* population = fields.find(kRisk.population);
      population && population->find(kPopulation.density))
    check_reach(draft, study, population->find(kPopulation.density)->position);
  draft.plant.risk = std::move(study);
}

}  // namespace natech::io
