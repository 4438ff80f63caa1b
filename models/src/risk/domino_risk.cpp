#include "risk/domino_risk.hpp"

#include <algorithm>

#include "natech/engine/control.hpp"
#include "natech/engine/parallel.hpp"
#include "natech/engine/sampling_error.hpp"
#include "risk/added_harm.hpp"

namespace natech::models {
namespace {

constexpr double kMostAccidents = 100'000;
constexpr double kFewestAccidents = 5000;
constexpr double kAffordableHits = 1e9;  // a few seconds, if every unit burns in every sample

/// Fewer where each accident is weighed at many places.
std::size_t accident_count(const Receptors& receptors, const engine::Settings& settings) {
  if (settings.samples) return std::max<std::size_t>(2, *settings.samples);
  const double affordable = kAffordableHits / static_cast<double>(receptors.in_reach() + 1);
  return std::max(kLanes, static_cast<std::size_t>(settings.effort *
                                                   std::clamp(affordable, kFewestAccidents, kMostAccidents)));
}

/// Calls `sample(first, end, sums)` for ranges of samples, and merges their sums in order. The ranges depend
/// on the count alone, so any number of threads gives the same bits.
template <class Sums, class Sample>
Sums sum_in_ranges(std::size_t samples, const Sums& zero, std::string_view task, const Sample& sample) {
  constexpr std::size_t kRanges = 32;
  constexpr std::size_t kAtOnce = 8;  // bounds the memory of a map
  const std::size_t length = kLanes * std::max<std::size_t>(16, samples / (kLanes * kRanges) + 1);
  Sums total = zero;
  for (std::size_t start = 0; start < samples; start += kAtOnce * length) {
    std::vector<Sums> parts(std::min(kAtOnce, (samples - start + length - 1) / length), zero);
    engine::parallel_for(parts.size(), [&](std::size_t i) {
      const std::size_t first = start + i * length;
      sample(first, std::min(samples, first + length), parts[i]);
    });
    for (const Sums& part : parts) total.merge(part);
    engine::report_progress(
        task, std::min(1.0, static_cast<double>(start + kAtOnce * length) / static_cast<double>(samples)));
  }
  return total;
}

struct DominoSums {
  SampleSums fires;  ///< by source
  SampleSums points;
  AddedDeaths deaths;

  void merge(const DominoSums& other) {
    fires.merge(other.fires);
    points.merge(other.points);
    deaths.merge(other.deaths);
  }
};

/// The cells that an escalated effect can reach.
std::vector<std::size_t> cells_in_reach(const Plant& plant) {
  const Grid& grid = *plant.risk->grid;
  const auto span = [&](double offset, double reach, std::size_t count) {
    const auto index = [&](double metres) {
      return static_cast<std::size_t>(std::clamp(metres / grid.cell, 0.0, static_cast<double>(count)));
    };
    return std::pair(index(offset - reach), index(offset + reach + grid.cell));
  };
  std::vector<bool> reached(grid.rows * grid.columns);
  for (const RiskSource& source : plant.risk->sources) {
    if (source.escalated.empty()) continue;
    const Point at = *plant.units[source.unit].at;
    const auto [west, east] = span(at.x - grid.corner.x, escalated_reach(source), grid.columns);
    const auto [south, north] = span(at.y - grid.corner.y, escalated_reach(source), grid.rows);
    for (std::size_t row = south; row < north; ++row) {
      for (std::size_t column = west; column < east; ++column) reached[row * grid.columns + column] = true;
    }
  }
  std::vector<std::size_t> cells;
  for (std::size_t cell = 0; cell < reached.size(); ++cell) {
    if (reached[cell]) cells.push_back(cell);
  }
  return cells;
}

/// Gives an error to the sources that fire can reach but never did in a sample, and widens the errors of the
/// harm by what their fires would do.
void allow_for_undrawn(const RiskStudy& study, const AccidentSampler& sampler, const Receptors& points,
                       const Receptors& people, Risk& risk) {
  const double error =
      sampler.rate() * std::min(1.0, engine::kUndrawnHits / static_cast<double>(risk.domino->samples)) / 2;
  const std::vector<bool> reachable = sampler.reachable();
  std::vector<double> at_points(points.size());
  std::vector<double> at_people(people.size());
  for (std::size_t s = 0; s < reachable.size(); ++s) {
    if (!reachable[s] || risk.outcomes[s].back() > 0) continue;
    risk.domino->escalated_errors[s] = error;
    const SourceOutcome fire{static_cast<std::uint32_t>(s),
                             static_cast<std::uint32_t>(study.sources[s].burns.size())};
    const auto add = [&](const Receptors& places, std::vector<double>& sums) {
      std::ranges::transform(sums, places.mean_lethalities(fire), sums.begin(),
                             [](double sum, double more) { return std::min(1.0, sum + more); });
    };
    add(points, at_points);
    add(people, at_people);
  }
  for (std::size_t p = 0; p < at_points.size(); ++p)
    risk.points[p].standard_error = std::hypot(*risk.points[p].standard_error, error * at_points[p]);
  if (!risk.societal) return;
  double deaths = 0;
  for (std::size_t p = 0; p < at_people.size(); ++p) deaths += at_people[p] * study.places[p].people;
  double pll = 0;
  double ev = 0;
  for (const auto& [share, presence] : study.periods) {
    pll += share * presence * deaths;
    ev += share * std::pow(presence * deaths, study.aversion);
  }
  SocietalRisk::Errors& errors = *risk.societal->standard_errors;
  errors.pll = std::hypot(errors.pll, error * pll);
  errors.ev = std::hypot(errors.ev, error * ev);
}

}  // namespace

void add_domino_risk(const Plant& plant, const Damage& damage, const Configuration& configuration,
                     const std::vector<BarrierCase>& cases, const engine::Settings& settings, Risk& risk) {
  const RiskStudy& study = *plant.risk;
  std::vector<RiskStudy::Place> named;
  named.reserve(study.points.size());
  for (const auto& point : study.points) named.push_back({point.second});
  const Receptors points(plant, std::move(named), kPointWindParts);
  const Receptors people(plant, study.places, 1);
  const AccidentSampler sampler(plant, damage, configuration, cases);
  const std::size_t samples = accident_count(people, settings);

  const DominoSums sums = sum_in_ranges(
      samples, DominoSums{SampleSums(study.sources.size()), SampleSums(points.size()), AddedDeaths(study)},
      "risk of fires that spread", [&](std::size_t first, std::size_t end, DominoSums& own) {
        AccidentGroups at_points(points, weigh_lethality(points.size(), own.points));
        AccidentGroups at_people(people, own.deaths.weigher());
        sampler.draw(settings.seed_or(), first, end, samples,
                     [&](const Accident& accident, double air, double weight) {
                       for (const SourceOutcome fire : accident.escalated)
                         own.fires.add(fire.source, 1, {weight, weight * weight});
                       if (points.size() > 0) at_points.add(accident, air, weight);
                       if (people.size() > 0) at_people.add(accident, air, weight);
                     });
        at_points.flush();
        at_people.flush();
      });

  risk.domino = DominoSampling{.settings = settings, .samples = samples, .rate = sampler.rate()};
  risk.domino->settings.timings = nullptr;
  risk.domino->settings.cluster = nullptr;
  risk.domino->escalated_errors.reserve(study.sources.size());
  for (std::size_t s = 0; s < study.sources.size(); ++s) {
    risk.outcomes[s].push_back(sums.fires.mean(s, sampler.rate(), samples));
    risk.domino->escalated_errors.push_back(sums.fires.standard_error(s, sampler.rate(), samples));
  }
  for (std::size_t p = 0; p < points.size(); ++p) {
    risk.points[p].risk += sums.points.mean(p, sampler.rate(), samples);
    risk.points[p].standard_error = sums.points.standard_error(p, sampler.rate(), samples);
  }
  if (risk.societal) {
    risk.domino->direct_pll = risk.societal->pll;
    sums.deaths.add_to(*risk.societal, sampler.rate(), samples);
  }
  allow_for_undrawn(study, sampler, points, people, risk);
}

void add_domino_maps(const Plant& plant, const Damage& damage,
                     const std::vector<std::vector<BarrierCase>>& cases, const std::vector<Risk>& risks,
                     RiskMaps& maps) {
  const std::vector<std::size_t> cells = cells_in_reach(plant);
  std::vector<RiskStudy::Place> centres;
  centres.reserve(cells.size());
  for (const std::size_t cell : cells) centres.push_back({plant.risk->grid->centre(cell)});
  const Receptors receptors(plant, std::move(centres), 1);
  const engine::Settings& settings = risks.front().domino->settings;
  const std::size_t samples = maps.samples = accident_count(receptors, settings);
  for (std::size_t c = 0; c < cases.size() && !cells.empty(); ++c) {
    const AccidentSampler sampler(plant, damage, plant.configurations[c], cases[c]);
    const SampleSums sums =
        sum_in_ranges(samples, SampleSums(cells.size()), "map of fires that spread",
                      [&](std::size_t first, std::size_t end, SampleSums& own) {
                        AccidentGroups groups(receptors, weigh_lethality(cells.size(), own));
                        sampler.draw(settings.seed_or(), first, end, samples,
                                     [&](const Accident& accident, double air, double weight) {
                                       groups.add(accident, air, weight);
                                     });
                        groups.flush();
                      });
    std::vector<double>& values = maps.values[c];
    for (std::size_t i = 0; i < cells.size(); ++i) values[cells[i]] += sums.mean(i, sampler.rate(), samples);
    const double floor = *std::max_element(values.begin(), values.end()) / 100;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (values[cells[i]] > floor)
        maps.standard_error =
            std::max(maps.standard_error, sums.standard_error(i, sampler.rate(), samples) / values[cells[i]]);
    }
  }
}

}  // namespace natech::models
