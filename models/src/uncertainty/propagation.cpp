#include "natech/models/uncertainty/propagation.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "natech/engine/control.hpp"
#include "natech/engine/parallel.hpp"
#include "natech/engine/random.hpp"
#include "natech/models/uncertainty/means.hpp"

namespace natech::models {
namespace {

constexpr std::size_t kExaminedDraws = 64;  // behind the rankings and outcomes
constexpr std::size_t kMappedDraws = 24;
constexpr double kRunsPerMap = 10;  // for the progress bar
/// The error of a map leaves out the cells that lie further below its peak than this factor.
constexpr double kPeakOverFloor = 100;

/// Without the classes, which only further work on the same draw would need.
Assessment assess_draw(const Plant& plant, NetworkFragilities& networks, const engine::Settings& settings) {
  Assessment result = assess(plant, networks, settings);
  result.damage.classes = {};
  result.damage.design_event = {};
  return result;
}

/// Draws the uncertain intensities for the percentiles. Each plant gets its share of those draws.
class IntensityDraws {
 public:
  IntensityDraws(const UncertainPlant& plant, const engine::Settings& settings, Spread& spread)
      : settings_(settings), spread_(spread) {
    const std::size_t count = plant.intensity_draws;
    if (count == 0) return;
    spread.mixture = Mixture::drawn(std::vector<double>(count, 1));
    spread.draws.resize(count);
    double share = 0;
    for (std::size_t d = 0; d < plant.draws.mixture.size(); ++d) {
      share += plant.draws.mixture.weight(d);
      starts_.push_back(static_cast<std::size_t>(std::round(share * static_cast<double>(count))));
    }
    const Plant first = plant.draws.plant(0);
    for (const auto& intensity : first.hazard.uncertain)
      strata_.emplace(intensity.first,
                      latin_strata(count, settings.seed_or(), kIntensityInputs + strata_.size()));
  }

  void assess_under(const Plant& plant, std::size_t d, NetworkFragilities& networks) const {
    if (strata_.empty()) return;
    engine::parallel_stages("Drawing the uncertain numbers", starts_[d + 1] - starts_[d], [&](std::size_t i) {
      const std::size_t draw = starts_[d] + i;
      Plant drawn = plant;
      for (const auto& [name, distribution] : std::exchange(drawn.hazard.uncertain, {}))
        drawn.hazard.intensities[name] =
            intensity_at(distribution, learn::normal_quantile(strata_.at(name)[draw]));
      spread_.draws[draw] = assess_draw(drawn, networks, draw_settings(settings_, spread_.mixture, draw));
    });
  }

 private:
  /// The intensities are numbered as inputs from here on, after all other uncertain numbers.
  static constexpr std::uint64_t kIntensityInputs = std::uint64_t{1} << 32U;

  const engine::Settings& settings_;
  Spread& spread_;
  std::vector<std::size_t> starts_{0};
  std::map<std::string, std::vector<double>> strata_;
};

std::vector<Assessment> assess_each(const PlantDraws& draws, const IntensityDraws& intensities,
                                    NetworkFragilities& networks, const engine::Settings& settings) {
  std::vector<Assessment> results(draws.mixture.size());
  std::vector<char> failed(results.size());
  engine::parallel_stages("Drawing the uncertain numbers", results.size(), [&](std::size_t d) {
    try {
      const Plant plant = draws.plant(d);
      results[d] = assess_draw(plant, networks, draw_settings(settings, draws.mixture, d));
      intensities.assess_under(plant, d, networks);
    } catch (const InputError&) {
      if (draws.mixture.weight(d) > 0) throw;
      failed[d] = 1;  // a probe may well be out of range
    }
  });
  for (std::size_t d = 0; d < results.size(); ++d) {
    if (failed[d] != 0) results[d] = results.front();
  }
  return results;
}

/// The few draws that stand for all in a dearer analysis.
template <class Size>
Mixture choose_draws(const PlantDraws& draws, const std::vector<Assessment>& results, std::size_t most,
                     const engine::Settings& settings, const Size& size) {
  engine::Random random(settings.seed_or(), engine::Stream::kUncertainty, ~std::uint64_t{0});
  return draws.mixture.thinned(parts_of(results, size), most, random.uniform());
}

void examine_draws(const PlantDraws& draws, const std::vector<Assessment>& results,
                   NetworkFragilities& networks, const engine::Settings& settings, Assessment& mean) {
  const Mixture chosen = choose_draws(draws, results, kExaminedDraws, settings, [](const Assessment& result) {
    return result.resilience->baseline_loss;
  });
  std::vector<Assessment> examined(results.size());
  engine::parallel_stages("Ranking units and barriers", examined.size(), [&](std::size_t d) {
    if (chosen.weight(d) == 0) return;
    Plant plant = draws.plant(d);
    plant.risk.reset();
    plant.resilience->recovery.reset();
    engine::Settings own = draw_settings(settings, draws.mixture, d);
    // Drawn rankings are sampled in any case, and sampling is the quicker.
    if (chosen.is_drawn()) own.method = engine::Method::kSample;
    examined[d] = assess(plant, networks, own);
    examine_fires(plant, own, examined[d]);
  });
  for (std::size_t c = 0; c < mean.fires.size(); ++c) {
    const auto of = [&](const auto list) {
      return parts_of(examined,
                      [&](auto& part) { return (part.*list).empty() ? nullptr : &(part.*list)[c]; });
    };
    mean.rankings.push_back(mean_rankings(of(&Assessment::rankings), chosen, mean.fires[c]));
    mean.outcomes.push_back(mean_outcomes(of(&Assessment::outcomes), chosen));
  }
}

/// One figure for the size of a draw's risk.
double harm(const Assessment& result) {
  const Risk& risk = result.risks.front();
  if (risk.societal) return risk.societal->pll;
  double sum = 0;
  for (const PointRisk& point : risk.points) sum += point.risk;
  for (std::size_t s = 0; risk.points.empty() && s < risk.outcomes.size(); ++s)
    sum = std::accumulate(risk.outcomes[s].begin(), risk.outcomes[s].end(), sum);
  return sum;
}

RiskMaps map_draws(const Grid& grid, const PlantDraws& draws, const std::vector<Assessment>& results,
                   NetworkFragilities& networks, const engine::Settings& settings) {
  const Mixture chosen = choose_draws(draws, results, kMappedDraws, settings, harm);
  RiskMaps mean;
  for (std::size_t d = 0; d < chosen.size(); ++d) mean.draws += chosen.weight(d) > 0 ? 1 : 0;
  std::vector<std::vector<std::vector<float>>> maps(chosen.size());  // floats, since there are many
  for (std::size_t d = 0, done = 0; d < chosen.size(); ++d) {
    if (chosen.weight(d) == 0) continue;
    const engine::Stage stage(done++, mean.draws);
    Plant plant = draws.plant(d);
    plant.risk->grid = grid;
    const RiskMaps own =
        map_risk(plant, assess_damage(plant, networks, draw_settings(settings, draws.mixture, d).effort),
                 results[d].risks);
    for (const std::vector<double>& values : own.values) maps[d].emplace_back(values.begin(), values.end());
    mean.rounded = mean.rounded || own.rounded;
    mean.error = std::max(mean.error, own.error);
    mean.standard_error = std::hypot(mean.standard_error, chosen.weight(d) * own.standard_error);
    mean.samples += own.samples;
  }
  for (std::size_t c = 0; c < results.front().risks.size(); ++c) {
    std::vector<Figure> cells(grid.rows * grid.columns);
    engine::parallel_for(cells.size(), [&](std::size_t cell) {
      cells[cell] = chosen([&](std::size_t d) -> double { return maps[d][c][cell]; });
    });
    mean.values.push_back(parts_of(cells, [](const Figure& cell) { return cell.value; }));
    const double floor = std::ranges::max(mean.values.back()) / kPeakOverFloor;
    for (const Figure& cell : cells) {
      if (cell.value > floor) mean.standard_error = std::max(mean.standard_error, cell.error / cell.value);
    }
  }
  mean.contours = trace_contours(grid, mean.values);
  return mean;
}

bool same_fires(const Assessment& a, const Assessment& b) {
  return std::ranges::equal(a.resilience->curves, b.resilience->curves,
                            [](const auto& one, const auto& other) {
                              return one.method == engine::Method::kExact && one.loss == other.loss;
                            });
}

}  // namespace

Assessment propagate_uncertainty(const UncertainPlant& plant, NetworkFragilities& networks,
                                 const engine::Settings& settings, const std::optional<Grid>& map,
                                 Spread& spread) {
  const PlantDraws& draws = plant.draws;
  const IntensityDraws intensities(plant, settings, spread);
  if (draws.mixture.size() == 1 && plant.intensity_draws > 0) {
    engine::Stages in_stage(2);
    const Plant only = draws.plant(0);
    in_stage([&] { intensities.assess_under(only, 0, networks); });
    return in_stage([&] { return assess_fully(only, networks, settings, map.has_value()); });
  }
  const auto count = static_cast<double>(draws.mixture.size());
  engine::Stages in_stage({count,
                           spread.at_means.rankings.empty() ? 0 : std::min<double>(count, kExaminedDraws),
                           map ? kRunsPerMap * std::min<double>(count, kMappedDraws) : 0});
  std::vector<Assessment> results =
      in_stage([&] { return assess_each(draws, intensities, networks, settings); });
  Assessment mean = mean_assessment(results, draws.mixture);
  in_stage([&] {
    if (spread.at_means.rankings.empty()) return;
    if (!same_fires(mean, spread.at_means)) return examine_draws(draws, results, networks, settings, mean);
    mean.rankings = spread.at_means.rankings;
    mean.outcomes = spread.at_means.outcomes;
  });
  if (map) mean.maps = in_stage([&] { return map_draws(*map, draws, results, networks, settings); });
  if (plant.intensity_draws == 0) {
    spread.mixture = draws.mixture;
    spread.draws = std::move(results);
  }
  return mean;
}

}  // namespace natech::models
