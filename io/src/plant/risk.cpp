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
  const Fields fields(reading, value, "the grid", {"x", "y", "cell"});
  const double cell = positive(Dimension::kLength)(fields.at("cell"));
  const models::Point x = read_point(fields.at("x"));  // from and to
  const models::Point y = read_point(fields.at("y"));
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
                            table.quantity(*table.find(2), {Dimension::kNumber, 0, 1e9})});
  }
  if (study.places.size() == listed)
    fail(table.columns().front().position, "the table has no rows; add one for each place with people");
}

void read_population(PlantDraft& draft, const Value& section, RiskStudy& study) {
  Reading& reading = draft.reading;
  const Fields fields(reading, section, "the population",
                      {"places", "density", "grid", "presence", "periods"});
  fields.visit("places", [&](const Value& list) {
    for (const Value& item : read_list(list, "[{at: [200, 0], people: 40}]")) {
      const Fields place(reading, item, "a place", {"at", "people", "name"});
      study.places.push_back(
          {read_point(place.at("at")), Quantity{Dimension::kNumber, 0, 1e9}(place.at("people"))});
    }
    study.listed_places = study.places.size();
  });
  fields.visit("grid", [&](const Value& path) { read_population_table(draft, path, study); });
  fields.visit("density", [&](const Value& value) {
    if (!has_unit(value)) fail(value.position, "a density needs its unit; write it like 50 /ha or 5000 /km2");
    if (!study.grid) fail(value.position, "a density covers the grid; add risk.grid");
    const double people =
        Quantity{Dimension::kPeopleDensity, 0, 10}(value)*study.grid->cell * study.grid->cell;
    for (std::size_t cell = 0; cell < study.grid->rows * study.grid->columns; ++cell)
      study.places.push_back({study.grid->centre(cell), people});
  });
  if (!fields.find("places") && !fields.find("grid") && !fields.find("density"))
    fail(section.position, "there are no people; add places, a density or a grid");
  if (fields.one_of({"presence", "periods"}, false) != "periods")
    return fields.optional("presence", study.periods.front().presence, kProbability);
  study.periods.clear();
  for (const Value& item :
       read_list(fields.at("periods"), "[{share: 0.4, presence: 1}, {share: 0.6, presence: 0.2}]")) {
    const Fields period(reading, item, "a period", {"share", "presence", "name"});
    study.periods.push_back({kProbability(period.at("share")), kProbability(period.at("presence"))});
  }
  normalise_shares(study.periods, fields.at("periods").position);
}

std::vector<models::Weather> read_weather(Reading& reading, const Value& section) {
  std::vector<models::Weather> classes;
  read_entries(reading, section, [&](const Value& name, const Value& entry) {
    const Fields fields(reading, entry, fmt::format("weather '{}'", name.text),
                        {"share", "stability", "wind_speed", "temperature", "humidity", "terrain"});
    models::Weather& weather = classes.emplace_back(models::Weather{name.text});
    fields.optional("share", weather.share, kProbability);
    fields.required("stability", weather.stability, [](const Value& v) {
      return static_cast<char>('A' + read_choice(v, {"A", "B", "C", "D", "E", "F"}));
    });
    fields.required("wind_speed", weather.wind_speed, Quantity{Dimension::kSpeed, 0.1, 60});
    fields.optional("temperature", weather.temperature, Quantity{Dimension::kTemperature, 200, 340});
    fields.optional("humidity", weather.humidity, kProbability);
    fields.optional("terrain", weather.urban, [](const Value& v) {
      return read_choice(v, {"rural", "urban"}) == 1;
    });
  });
  normalise_shares(classes, section.position);
  return classes;
}

/// Each sector is cut into equal parts, since a plume is narrower than a sector.
std::vector<RiskStudy::Wind> read_winds(const Fields& fields,
                                        const std::vector<models::RiskSource>& sources) {
  const Value* given = fields.find("wind_directions");
  const std::size_t least = given ? read_count(*given, 1, 3600) : directions_needed(sources);
  const Value* rose = fields.find("wind_rose");
  const std::vector<double> shares = rose ? read_numbers(*rose, kProbability, rose->items.size())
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
  if (!draft.file.find("resilience"))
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
  const Fields fields(reading, section, "risk",
                      {"points", "grid", "population", "aversion", "criterion", "weather", "wind_rose",
                       "wind_directions", "domino"});
  RiskStudy study;
  fields.optional("domino", study.domino, read_flag);
  fields.visit("points", [&](const Value& map) {
    read_entries(reading, map, [&](const Value& name, const Value& at) {
      study.points.emplace_back(read_name(name), read_point(at));
    });
  });
  fields.optional("grid", study.grid, [&](const Value& value) { return read_grid(reading, value); });
  fields.visit("population", [&](const Value& value) { read_population(draft, value, study); });
  fields.optional("aversion", study.aversion, Quantity{Dimension::kNumber, 0, 10, true});
  fields.optional("criterion", study.criterion, [&](const Value& value) {
    const Fields line(reading, value, "the criterion", {"frequency", "slope"});
    return RiskStudy::Criterion{positive(Dimension::kRate)(line.at("frequency")),
                                non_negative()(line.at("slope"))};
  });
  fields.optional("weather", study.weather, [&](const Value& value) { return read_weather(reading, value); });
  study.sources = read_risk_sources(draft, study.weather);
  reading.attempt([&] { study.winds = read_winds(fields, study.sources); });
  reading.check();
  if (!draft.plant.hazard.frequency)
    fail(section.position, "risk is per year, so it needs the rate of events; add hazard.frequency");
  if (study.sources.empty())
    fail(section.position,
         "no unit has an event tree, so there is no risk to find; add 'event_tree' to those that can harm "
         "people");
  if (study.domino) check_domino(draft, study, fields.at("domino").position);
  if (const Value* population = fields.find("population"); population && population->find("density"))
    check_reach(draft, study, population->find("density")->position);
  draft.plant.risk = std::move(study);
}

}  // namespace natech::io
