#include <fmt/core.h>

#include <algorithm>

#include "natech/engine/control.hpp"
#include "natech/engine/parallel.hpp"
#include "risk/combined_lethality.hpp"
#include "risk/domino_risk.hpp"
#include "risk/events.hpp"

namespace natech::models {
namespace {

/// How finely a sum is formed.
struct Resolution {
  std::size_t classes = 0;
  std::size_t atoms = 0;
  std::size_t steps = 0;
  std::size_t wind_parts = 1;
};

/// A map has many cells, so it is coarse. A few cells are summed again more finely, which gives its error.
constexpr Resolution kMap{.classes = 12, .atoms = 64, .steps = 32};
constexpr Resolution kMapCheck{.classes = 48, .atoms = 2000, .steps = 256, .wind_parts = 3};

/// Individual risk at any place, for all configurations at once, since they share the lethalities.
class IndividualRisk {
 public:
  IndividualRisk(const Plant& plant, const Damage& damage, const std::vector<std::vector<BarrierCase>>& cases,
                 Resolution resolution)
      : plant_(plant),
        cases_(cases),
        resolution_(resolution),
        air_(kinds_of_air(*plant.risk, resolution.wind_parts)),
        classes_(merge_classes(damage.classes, resolution.classes).classes),
        coarsened_(classes_.size() < damage.classes.size()),
        frequency_(*damage.frequency) {
    for (const RiskSource& source : plant.risk->sources) {
      double& reach = reaches_.emplace_back();
      for (const auto& footprints : source.footprints) {
        for (const SharedFootprint& footprint : footprints) reach = std::max(reach, footprint->reach);
      }
    }
  }

  struct Result {
    std::vector<double> risks;  ///< by configuration
    bool exact = true;
  };

  [[nodiscard]] Result at(Point place) const {
    thread_local std::vector<Hit> hits;
    CombinedLethality combine(resolution_.atoms, resolution_.steps);
    Result result{std::vector<double>(cases_.size())};
    for (const Air& air : air_) {
      find_hits(air, place, hits);
      for (std::size_t c = 0; c < cases_.size() && !hits.empty(); ++c) {
        for (const BarrierCase& barriers : cases_[c]) {
          for (const EventClass& event : classes_) {
            for (Hit& hit : hits)
              hit.probability = event.units[plant_.risk->sources[hit.source].unit].yes *
                                barriers.outcomes[hit.source][hit.outcome];
            result.risks[c] +=
                frequency_ * air.share * barriers.probability * event.probability * combine(hits);
          }
        }
      }
    }
    result.exact = !coarsened_ && !combine.rounded() && air_.size() <= plant_.risk->weather.size();
    return result;
  }

  /// Each outcome's mean lethality over all weather.
  [[nodiscard]] ByOutcome lethalities(Point place) const {
    ByOutcome means;
    for (const RiskSource& source : plant_.risk->sources) means.emplace_back(source.footprints.size());
    std::vector<Hit> hits;
    for (const Air& air : air_) {
      find_hits(air, place, hits);
      for (const Hit& hit : hits) means[hit.source][hit.outcome] += air.share * hit.lethality;
    }
    return means;
  }

 private:
  void find_hits(const Air& air, Point place, std::vector<Hit>& hits) const {
    hits.clear();
    for (std::size_t s = 0; s < reaches_.size(); ++s) {
      const RiskSource& source = plant_.risk->sources[s];
      const Point at = *plant_.units[source.unit].at;
      if (std::abs(place.x - at.x) > reaches_[s] || std::abs(place.y - at.y) > reaches_[s]) continue;
      for (std::size_t o = 0; o < source.footprints.size(); ++o) {
        const double lethality = air.lethality(*source.footprints[o][air.weather], at, place);
        if (lethality > 0) hits.push_back({s, o, std::min(lethality, 1.0)});
      }
    }
  }

  const Plant& plant_;
  const std::vector<std::vector<BarrierCase>>& cases_;
  Resolution resolution_;
  std::vector<Air> air_;
  std::vector<EventClass> classes_;
  bool coarsened_;
  double frequency_;
  std::vector<double> reaches_;
};

std::vector<std::vector<BarrierCase>> all_cases(const Plant& plant) {
  std::vector<std::vector<BarrierCase>> cases;
  cases.reserve(plant.configurations.size());
  for (const Configuration& configuration : plant.configurations)
    cases.push_back(solve_event_trees(plant, configuration));
  return cases;
}

ByOutcome outcome_rates(const Plant& plant, const Damage& damage, const std::vector<BarrierCase>& cases) {
  ByOutcome rates;
  for (std::size_t s = 0; s < plant.risk->sources.size(); ++s) {
    const RiskSource& source = plant.risk->sources[s];
    std::vector<double>& own = rates.emplace_back(source.tree->outcomes());
    for (const BarrierCase& one : cases) {
      for (std::size_t o = 0; o < own.size(); ++o)
        own[o] +=
            *damage.frequency * damage.units[source.unit].chance.yes * one.probability * one.outcomes[s][o];
    }
  }
  return rates;
}

void add_points(const Plant& plant, const Damage& damage, const std::vector<std::vector<BarrierCase>>& cases,
                std::vector<Risk>& risks) {
  // A point needs one sum for each kind of air and each case of the barriers. The more sums there are, the
  // fewer classes and atoms each gets, so that a point takes well under a second.
  constexpr std::size_t kFewestClasses = 64;
  constexpr std::size_t kAffordableTerms = 100'000;  // sums × sources × classes
  constexpr std::size_t kFewestAtoms = 2000;
  constexpr std::size_t kAffordableAtoms = 4'000'000;  // sums × classes × atoms
  const std::size_t sums = kinds_of_air(*plant.risk, kPointWindParts).size() * cases.back().size();
  const std::size_t classes =
      std::max(kFewestClasses, kAffordableTerms / (sums * plant.risk->sources.size() + 1));
  const std::size_t atoms =
      std::max(kFewestAtoms, kAffordableAtoms / (sums * std::min(classes, damage.classes.size())));
  const IndividualRisk fine(
      plant, damage, cases,
      {.classes = classes, .atoms = atoms, .steps = 512, .wind_parts = kPointWindParts});
  // The difference from this coarser sum is given as the error.
  const IndividualRisk coarse(plant, damage, cases,
                              {.classes = classes / 2, .atoms = atoms, .steps = 256, .wind_parts = 2});
  engine::parallel_for(plant.risk->points.size(), [&](std::size_t p) {
    const Point place = plant.risk->points[p].second;
    const IndividualRisk::Result result = fine.at(place);
    const IndividualRisk::Result check = result.exact ? result : coarse.at(place);
    const ByOutcome lethalities = fine.lethalities(place);
    for (std::size_t c = 0; c < risks.size(); ++c) {
      PointRisk& point = risks[c].points[p] = {.risk = result.risks[c], .alone = risks[c].outcomes};
      if (!result.exact) point.error = std::abs(result.risks[c] - check.risks[c]);
      for (std::size_t s = 0; s < lethalities.size(); ++s) {
        for (std::size_t o = 0; o < lethalities[s].size(); ++o) point.alone[s][o] *= lethalities[s][o];
      }
    }
  });
}

void add_escalated_alone(const Plant& plant, std::vector<Risk>& risks) {
  const RiskStudy& study = *plant.risk;
  const std::vector<Air> kinds = kinds_of_air(study, kPointWindParts);
  engine::parallel_for(study.points.size(), [&](std::size_t p) {
    for (std::size_t s = 0; s < study.sources.size(); ++s) {
      const RiskSource& source = study.sources[s];
      double mean = 0;
      for (const Air& air : kinds) {
        if (source.escalated.empty()) break;
        mean +=
            air.share * std::min(1.0, air.lethality(*source.escalated[air.weather],
                                                    *plant.units[source.unit].at, study.points[p].second));
      }
      for (Risk& risk : risks) risk.points[p].alone[s].push_back(mean * risk.outcomes[s].back());
    }
  });
}

}  // namespace

std::vector<Risk> assess_risk(const Plant& plant, const Damage& damage, const engine::Settings& settings) {
  if (plant.risk->domino && settings.method == engine::Method::kExact) {
    throw InputError(fmt::format(
        "the risk of fires that spread can only be sampled; leave out {}, or set risk.domino to false",
        settings.names().method_exact));
  }
  const engine::Stopwatch stopwatch(settings.timings, &engine::Timings::solve);
  const auto cases = all_cases(plant);
  std::vector<Risk> risks;
  engine::Stages in_stage(cases.size() * (plant.risk->domino ? 2 : 1));
  for (const auto& own : cases) {
    risks.push_back({outcome_rates(plant, damage, own), std::vector<PointRisk>(plant.risk->points.size())});
    in_stage([&] {
      if (!plant.risk->places.empty()) risks.back().societal = societal_risk(plant, damage, own, settings);
    });
  }
  add_points(plant, damage, cases, risks);
  if (!plant.risk->domino) return risks;
  for (std::size_t c = 0; c < risks.size(); ++c)
    in_stage([&] { add_domino_risk(plant, damage, plant.configurations[c], cases[c], settings, risks[c]); });
  add_escalated_alone(plant, risks);
  return risks;
}

RiskMaps map_risk(const Plant& plant, const Damage& damage, const std::vector<Risk>& risks) {
  constexpr std::size_t kChecks = 97;  // cells, spread evenly over those that are not exact
  const Grid& grid = *plant.risk->grid;
  const auto cases = all_cases(plant);
  const std::size_t cells = grid.rows * grid.columns;
  RiskMaps maps{std::vector(cases.size(), std::vector<double>(cells))};
  const IndividualRisk risk(plant, damage, cases, kMap);
  std::vector<char> exact(cells);
  engine::parallel_stages("Mapping the risk", grid.rows, [&](std::size_t row) {
    for (std::size_t cell = row * grid.columns; cell < (row + 1) * grid.columns; ++cell) {
      const IndividualRisk::Result result = risk.at(grid.centre(cell));
      for (std::size_t c = 0; c < cases.size(); ++c) maps.values[c][cell] = result.risks[c];
      exact[cell] = static_cast<char>(result.exact);
    }
  });
  maps.rounded = std::ranges::count(exact, 0) > 0;
  std::vector<std::size_t> rounded;
  for (std::size_t cell = 0; cell < cells; ++cell) {
    if (exact[cell] == 0 && maps.values.front()[cell] > 0) rounded.push_back(cell);
  }
  const IndividualRisk finer(plant, damage, cases, kMapCheck);
  std::vector<double> errors(std::min(kChecks, rounded.size()));
  engine::parallel_for(errors.size(), [&](std::size_t i) {
    const std::size_t cell = rounded[(2 * i + 1) * rounded.size() / (2 * errors.size())];
    const std::vector<double> better = finer.at(grid.centre(cell)).risks;
    for (std::size_t c = 0; c < cases.size(); ++c) {
      if (better[c] > 0) errors[i] = std::max(errors[i], std::abs(maps.values[c][cell] / better[c] - 1));
    }
  });
  for (const double error : errors) maps.error = std::max(maps.error, error);
  if (plant.risk->domino) add_domino_maps(plant, damage, cases, risks, maps);
  return maps;
}

}  // namespace natech::models
