#include "risk/domino_risk.hpp"

#include <algorithm>

#include "natech/engine/reduce.hpp"
#include "natech/engine/sampling_error.hpp"
#include "risk/added_harm.hpp"

namespace natech::models {
namespace {

/// The default number of accidents lies between these. Each has a fire, so few are needed however rare it is.
constexpr double kMostAccidents = 100'000;
constexpr double kFewestAccidents = 5000;
/// A hit is one effect at one place. This many take a few seconds, if every unit burns in every accident.
constexpr double kAffordableHits = 1e9;

/// Fewer accidents are drawn where each is weighed at many places.
std::size_t accident_count(const Receptors& receptors, const engine::Settings& settings) {
  if (settings.samples) return std::max<std::size_t>(2, *settings.samples);
  const double affordable = kAffordableHits / static_cast<double>(receptors.in_reach() + 1);
  return std::max(kLanes, static_cast<std::size_t>(settings.effort *
                                                   std::clamp(affordable, kFewestAccidents, kMostAccidents)));
}

/// Cuts the samples into ranges of whole blocks. Each range weighs its equal accidents once, so it is long.
struct SampleRanges {
  static constexpr std::size_t kMostRanges = 32;
  static constexpr std::size_t kFewestBlocks = 16;  ///< in one range

  explicit SampleRanges(std::size_t count)
      : samples(count), length(kLanes * std::max(kFewestBlocks, count / (kLanes * kMostRanges) + 1)) {}

  [[nodiscard]] std::size_t size() const { return (samples + length - 1) / length; }
  [[nodiscard]] std::size_t start(std::size_t range) const { return std::min(samples, range * length); }

  std::size_t samples;
  std::size_t length;
};

struct DominoSums {
  std::vector<engine::Moments> fires;  ///< by source
  std::vector<engine::Moments> points;
  AddedDeaths deaths;

  void merge(const DominoSums& other) {
    engine::merge_each(fires, other.fires);
    engine::merge_each(points, other.points);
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
  const double error = sampler.rate() * engine::undrawn_bound(static_cast<double>(risk.domino->samples)) / 2;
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

  const SampleRanges ranges(samples);
  const DominoSums zero{std::vector<engine::Moments>(study.sources.size()),
                        std::vector<engine::Moments>(points.size()), AddedDeaths(study)};
  const auto sum_range = [&](std::size_t range) {
    DominoSums own = zero;
    AccidentGroups at_points(points, weigh_lethality(points.size(), own.points));
    AccidentGroups at_people(people, own.deaths.weigher());
    sampler.draw(settings.seed_or(), ranges.start(range), ranges.start(range + 1), samples,
                 [&](const Accident& accident, double air, double weight) {
                   for (const SourceOutcome fire : accident.escalated) own.fires[fire.source].add(weight);
                   if (points.size() > 0) at_points.add(accident, air, weight);
                   if (people.size() > 0) at_people.add(accident, air, weight);
                 });
    at_points.flush();
    at_people.flush();
    return own;
  };
  DominoSums sums = zero;
  engine::reduce_in_order({"risk of fires that spread", ranges.size()}, sum_range,
                          [&](const DominoSums& own) { sums.merge(own); });

  const AnnualScale annual{sampler.rate(), static_cast<double>(samples)};
  risk.domino = DominoSampling{.settings = settings, .samples = samples, .rate = sampler.rate()};
  risk.domino->settings.timings = nullptr;
  risk.domino->settings.cluster = nullptr;
  risk.domino->escalated_errors.reserve(study.sources.size());
  for (std::size_t s = 0; s < study.sources.size(); ++s) {
    risk.outcomes[s].push_back(annual.mean(sums.fires[s]));
    risk.domino->escalated_errors.push_back(annual.standard_error(sums.fires[s]));
  }
  for (std::size_t p = 0; p < points.size(); ++p) {
    risk.points[p].risk += annual.mean(sums.points[p]);
    risk.points[p].standard_error = annual.standard_error(sums.points[p]);
  }
  if (risk.societal) {
    risk.domino->direct_pll = risk.societal->pll;
    sums.deaths.add_to(*risk.societal, annual);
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
  const SampleRanges ranges(samples);
  constexpr std::size_t kMostMapsAtOnce =
      8;                                 // Each range has a whole map of sums, so this bounds the memory.
  constexpr double kRangeOfError = 100;  // The error is given for cells within this factor of the highest.
  for (std::size_t c = 0; c < cases.size() && !cells.empty(); ++c) {
    const AccidentSampler sampler(plant, damage, plant.configurations[c], cases[c]);
    const auto sum_range = [&](std::size_t range) {
      std::vector<engine::Moments> own(cells.size());
      AccidentGroups groups(receptors, weigh_lethality(cells.size(), own));
      sampler.draw(
          settings.seed_or(), ranges.start(range), ranges.start(range + 1), samples,
          [&](const Accident& accident, double air, double weight) { groups.add(accident, air, weight); });
      groups.flush();
      return own;
    };
    std::vector<engine::Moments> sums(cells.size());
    engine::reduce_in_order({"map of fires that spread", ranges.size(), kMostMapsAtOnce}, sum_range,
                            [&](const std::vector<engine::Moments>& own) { engine::merge_each(sums, own); });
    const AnnualScale annual{sampler.rate(), static_cast<double>(samples)};
    std::vector<double>& values = maps.values[c];
    for (std::size_t i = 0; i < cells.size(); ++i) values[cells[i]] += annual.mean(sums[i]);
    const double floor = *std::max_element(values.begin(), values.end()) / kRangeOfError;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (values[cells[i]] > floor)
        maps.standard_error =
            std::max(maps.standard_error, annual.standard_error(sums[i]) / values[cells[i]]);
    }
  }
}

}  // namespace natech::models
