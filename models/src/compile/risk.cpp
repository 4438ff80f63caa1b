#include <algorithm>
#include <cmath>

#include "compile/compilation.hpp"
#include "natech/models/risk/risk.hpp"

namespace natech::models {
namespace {

constexpr std::size_t kMostGridCells = 4'000'000;

/// Shares may miss 1 by rounding, like a row of probabilities.
template <class Item>
void normalise_shares(std::vector<Item>& items, const Position& position) {
  double total = 0;
  for (const Item& item : items) total += item.share;
  if (std::abs(total - 1) > 0.005)
    fail(position, "these shares sum to {}; make them sum to 1", rounded_text(total, 6));
  for (Item& item : items) item.share /= total;
}

Grid compile_grid(const Compilation& given, const spec::Grid& grid) {
  const double cell = given(grid.cell);
  const Point from = given(grid.from);
  const Point to = given(grid.to);
  const double columns = std::ceil((to.x - from.x) / cell - 1e-9);
  const double rows = std::ceil((to.y - from.y) / cell - 1e-9);
  if (columns < 1 || rows < 1)
    fail(grid.position, "the grid is empty; write x and y as [from, to], the lower first");
  if (columns * rows > kMostGridCells)
    fail(grid.position, "the grid has {:.3g} cells, and the limit is {}; use a larger cell", columns * rows,
         kMostGridCells);
  return {from, cell, static_cast<std::size_t>(columns), static_cast<std::size_t>(rows)};
}

void compile_population(const Compilation& given, const spec::Population& population, RiskStudy& study) {
  for (const auto& [at, people] : population.places) study.places.push_back({given(at), given(people)});
  study.listed_places = study.places.size();
  study.places.insert(study.places.end(), population.table.begin(), population.table.end());
  if (population.density && study.grid) {
    const double people = given(*population.density) * study.grid->cell * study.grid->cell;
    for (std::size_t cell = 0; cell < study.grid->rows * study.grid->columns; ++cell)
      study.places.push_back({study.grid->centre(cell), people});
  }
  study.periods.clear();
  for (const auto& [share, presence] : population.periods)
    study.periods.push_back({given(share), given(presence)});
  normalise_shares(study.periods, population.periods_position);
}

std::vector<Weather> compile_weather(const Compilation& given, const spec::Risk& section) {
  std::vector<Weather> classes;
  classes.reserve(section.weather->size());
  for (const spec::Weather& one : *section.weather) {
    classes.push_back({one.name, given(one.share), one.stability, given(one.wind_speed),
                       given(one.temperature), given(one.humidity), one.urban});
  }
  normalise_shares(classes, section.weather_position);
  return classes;
}

/// Each sector is cut into equal parts, since a plume is narrower than a sector.
std::vector<RiskStudy::Wind> compile_winds(const Compilation& given, const spec::Risk& section,
                                           const std::vector<RiskSource>& sources) {
  const std::size_t least =
      section.wind_directions ? given.count(*section.wind_directions) : directions_needed(sources);
  std::vector<double> shares(section.wind_rose ? section.wind_rose->size() : least,
                             1.0 / static_cast<double>(least));
  if (section.wind_rose)
    std::ranges::transform(*section.wind_rose, shares.begin(),
                           [&](spec::Number share) { return given(share); });
  std::vector<RiskStudy::Wind> winds;
  for (std::size_t sector = 0; sector < shares.size(); ++sector) {
    const std::size_t parts = (least + shares.size() - 1) / shares.size();
    for (std::size_t part = 0; part < parts; ++part)
      winds.push_back({shares[sector] / parts, 360 * (sector - 0.5 + (part + 0.5) / parts) / shares.size()});
  }
  normalise_shares(winds, section.wind_rose_position);
  return winds;
}

/// People beyond the grid would be left out of a density without a word.
void check_reach(const Compilation& given, const RiskStudy& study, const Position& density) {
  const Grid& grid = *study.grid;
  for (const RiskSource& source : study.sources) {
    const Unit& unit = given.plant.units[source.unit];
    const Point at = *unit.at;
    const double margin =
        std::min({at.x - grid.corner.x, at.y - grid.corner.y, grid.corner.x + grid.cell * grid.columns - at.x,
                  grid.corner.y + grid.cell * grid.rows - at.y});
    for (std::size_t o = 0; o <= source.footprints.size(); ++o) {
      for (const SharedFootprint& footprint : effect_of(source, o)) {
        if (footprint->reach <= margin) continue;
        return given.messages.warn(
            density, fmt::format("'{}' at unit '{}' reaches {} m, past the grid, and people out there are "
                                 "not counted; widen the grid",
                                 name_of(source, o), unit.name, rounded_text(footprint->reach, 3)));
      }
    }
  }
}

void check_domino(const Compilation& given, const RiskStudy& study, const Position& position) {
  const std::optional<ResilienceStudy>& resilience = given.plant.resilience;
  if (!resilience) {
    fail(position,
         "the fires that spread are followed to a horizon; add a 'resilience' section with its 'horizon' and "
         "'step'");
  }
  if (given.plant.radiation.empty())
    fail(position, "no fire heats another unit, so none can spread; add 'radiation', or remove 'domino'");
  if (std::ranges::none_of(study.sources, [](const RiskSource& source) {
        return std::find(source.burns.begin(), source.burns.end(), true) != source.burns.end();
      })) {
    fail(position,
         "no outcome is a fire, so none can spread; mark the fires in the units' event trees with 'burns: "
         "true'");
  }
  if (resilience->ignition_delay() >= resilience->horizon()) {
    given.messages.warn(position,
                        "the first fires start no earlier than the horizon, so none spreads; use a longer "
                        "resilience.horizon");
  }
}

}  // namespace

void compile_risk(Compilation& given, const spec::Risk& section) {
  Messages& messages = given.messages;
  RiskStudy study{.aversion = given(section.aversion), .domino = section.domino};
  for (const auto& [name, at] : section.points) study.points.emplace_back(name, given(at));
  if (section.criterion)
    study.criterion = {given(section.criterion->frequency), given(section.criterion->slope)};
  if (section.grid) messages.attempt([&] { study.grid = compile_grid(given, *section.grid); });
  if (section.population) messages.attempt([&] { compile_population(given, *section.population, study); });
  if (section.weather) messages.attempt([&] { study.weather = compile_weather(given, section); });
  messages.check();
  study.sources = compile_risk_sources(given, study.weather);
  messages.attempt([&] { study.winds = compile_winds(given, section, study.sources); });
  messages.check();

  if (!given.plant.hazard.frequency)
    fail(section.position, "risk is per year, so it needs the rate of events; add hazard.frequency");
  if (study.sources.empty()) {
    fail(section.position,
         "no unit has an event tree, so there is no risk to find; add 'event_tree' to those that can harm "
         "people");
  }
  if (study.domino) check_domino(given, study, section.domino_position);
  if (section.population && section.population->density)
    check_reach(given, study, given.at(*section.population->density));
  given.plant.risk = std::move(study);
}

}  // namespace natech::models
