#include "plant/sections.hpp"
#include "text/csv.hpp"

namespace natech::io {
namespace {

std::vector<models::RiskStudy::Place> read_population_table(PlantDraft& draft, const Value& path) {
  const auto source = open_linked(draft, path);
  CsvReader table(draft.reading, source, {"x", "y", "people"});
  if (!table.find(0) || !table.find(1) || !table.find(2))
    fail({source, 1, 1}, "a population table needs the columns x, y and people; name them in a header");
  std::vector<models::RiskStudy::Place> places;
  while (table.next()) {
    places.push_back({{table.quantity(*table.find(0), any(Dimension::kLength)),
                       table.quantity(*table.find(1), any(Dimension::kLength))},
                      table.quantity(*table.find(2), kPlace.people)});
  }
  if (places.empty())
    fail(table.columns().front().position, "the table has no rows; add one for each place with people");
  return places;
}

void read_population(PlantDraft& draft, const Value& section, spec::Risk& risk) {
  ParameterReader& numbers = draft.numbers;
  const Fields fields(draft.reading, section, kPopulation);
  spec::Population& population = risk.population.emplace();
  fields.visit(kPopulation.places, [&](const Value& list) {
    for (const Value& item : kPopulation.places.items(list)) {
      const Fields place(draft.reading, item, kPlace);
      population.places.push_back(
          {read_point(draft, place.at(kPlace.at)), numbers.get(place, kPlace.people)});
    }
  });
  fields.visit(kPopulation.grid,
               [&](const Value& path) { population.table = read_population_table(draft, path); });
  fields.visit(kPopulation.density, [&](const Value& value) {
    kPopulation.density.check_unit(value);
    if (!risk.grid) fail(value.position, "a density covers the grid; add risk.grid");
    population.density = numbers.read(value, kPopulation.density);
  });
  if (!fields.has_any(kPopulation.people))
    fail(section.position, "there are no people; add places, a density or a grid");
  if (fields.one_of(kPopulation.time) != &kPopulation.periods)
    return population.periods.push_back({numbers.constant(1), numbers(fields, kPopulation.presence)});
  population.periods_position = fields.at(kPopulation.periods).position;
  for (const Value& item : kPopulation.periods.items(fields.at(kPopulation.periods))) {
    const Fields period(draft.reading, item, kPeriod);
    population.periods.push_back({numbers.get(period, kPeriod.share), numbers.get(period, kPeriod.presence)});
  }
}

void read_grid(PlantDraft& draft, const Value& value, spec::Grid& grid) {
  const Fields fields(draft.reading, value, kGrid);
  const spec::Number cell = draft.numbers.get(fields, kGrid.cell);
  const auto [west, east, x_position] = read_point(draft, fields.at(kGrid.x));
  const auto [south, north, y_position] = read_point(draft, fields.at(kGrid.y));
  grid = {{west, south}, {east, north}, cell, value.position};
}

std::vector<spec::Weather> read_weather(PlantDraft& draft, const Value& section) {
  ParameterReader& numbers = draft.numbers;
  std::vector<spec::Weather> classes;
  read_entries(draft.reading, section, [&](const Value& name, const Value& entry) {
    const Fields fields(draft.reading, entry, kWeather, fmt::format("weather '{}'", name.text));
    classes.push_back({name.text, numbers(fields, kWeather.share), fields[kWeather.stability],
                       numbers(fields, kWeather.wind_speed), numbers(fields, kAir.temperature),
                       numbers(fields, kAir.humidity), fields[kWeather.terrain]});
  });
  return classes;
}

}  // namespace

void read_risk(PlantDraft& draft, const Value& section) {
  ParameterReader& numbers = draft.numbers;
  const Fields fields(draft.reading, section, kRisk);
  spec::Risk& risk = draft.plant.risk.emplace(spec::Risk{.position = section.position});
  risk.domino = fields[kRisk.domino];
  risk.domino_position = fields.value(kRisk.domino).position;
  fields.visit(kRisk.points, [&](const Value& map) {
    read_entries(draft.reading, map, [&](const Value& name, const Value& at) {
      risk.points.emplace_back(read_name(name), read_point(draft, at));
    });
  });
  fields.visit(kRisk.grid, [&](const Value& value) { read_grid(draft, value, risk.grid.emplace()); });
  fields.visit(kRisk.population, [&](const Value& value) { read_population(draft, value, risk); });
  risk.aversion = numbers(fields, kRisk.aversion);
  fields.visit(kRisk.criterion, [&](const Value& value) {
    const Fields line(draft.reading, value, kCriterion);
    risk.criterion = {numbers.get(line, kCriterion.frequency), numbers.get(line, kCriterion.slope)};
  });
  fields.visit(kRisk.weather, [&](const Value& value) {
    risk.weather = read_weather(draft, value);
    risk.weather_position = value.position;
  });
  risk.wind_directions = numbers(fields, kRisk.wind_directions);
  fields.visit(kRisk.wind_rose, [&](const Value& rose) {
    risk.wind_rose.emplace();
    risk.wind_rose_position = rose.position;
    for (const Value& share : kRisk.wind_rose.items(rose))
      risk.wind_rose->push_back(numbers.read(share, kRisk.wind_rose.item));
  });
}

}  // namespace natech::io
