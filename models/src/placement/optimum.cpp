#include <algorithm>
#include <numeric>

#include "natech/engine/control.hpp"
#include "natech/engine/parallel.hpp"
#include "natech/models/domino/fire_spread.hpp"
#include "natech/models/domino/ignition_times.hpp"
#include "natech/models/resilience/curves.hpp"
#include "placement/problem.hpp"
#include "placement/tuning.hpp"
#include "rounding.hpp"

namespace natech::models {
namespace {

/// By draw of the uncertain numbers.
struct Losses {
  std::vector<Figure> mean;
  std::vector<Figure> final;
};

/// Solves placements exactly, or else on accidents that the search never saw.
class Scorer {
 public:
  Scorer(const PlacementProblem& problem, const engine::Settings& settings)
      : problem_(problem), settings_(settings) {
    settings_.timings = nullptr;
    if (settings.method == engine::Method::kSample) return;
    if (settings.method == engine::Method::kAuto &&
        problem.existing.study.model == EscalationModel::kContinuous)
      return;
    engine::Settings trial = settings_;
    trial.method = engine::Method::kExact;
    if (settings.method == engine::Method::kAuto)
      trial.budget.bytes = std::min(trial.budget.bytes, tuning::kMostExactBytes);
    // The scenario in which the most units can start a fire stands for all.
    const Scenario* widest = &problem.existing;
    const auto starts = [](const Scenario& scenario) {
      return std::ranges::count_if(
          scenario.units, [](const auto& unit) { return unit.primary.yes > 0 && unit.primary.no > 0; });
    };
    double scenarios = 0;
    for (const Ensemble& ensemble : problem.accidents) {
      for (const Scenario& scenario : ensemble.scenarios) {
        if (starts(scenario) > starts(*widest)) widest = &scenario;
        ++scenarios;
      }
    }
    try {
      // Barriers that never fail make a plant easier, and shared ones harder.
      const double work =
          std::max(exact_work(*widest, solve_fire(*widest, trial)),
                   exact_work(*widest, solve_fire(problem.fitted(*widest, problem.open), trial)));
      if (scenarios == 1 || settings.method == engine::Method::kExact ||
          scenarios * work * tuning::kFinalists <= tuning::kExactScoringWork)
        exact_work_ = scenarios * work;
    } catch (const TooLarge&) {
      if (settings.method == engine::Method::kExact) throw;
    }
  }

  /// How many placements can be solved exactly in a short while.
  [[nodiscard]] std::size_t exact_count() const {
    return exact_work_ > 0 ? static_cast<std::size_t>(std::max(1.0, tuning::kExactScoringWork / exact_work_))
                           : 0;
  }

  /// Returns the number of histories for each placement; 0 for exact solutions.
  std::size_t plan(std::size_t placements) {
    if (exact_work_ > 0) return 0;
    const double blocks = tuning::kSampledScoringWork / static_cast<double>(placements) /
                          HistoryWork::of(problem_.existing).spread;
    settings_.samples =
        settings_.samples.value_or(static_cast<std::size_t>(std::clamp(blocks, tuning::kFewestScoringBlocks,
                                                                       tuning::kMostScoringBlocks)) *
                                   kLanes);
    return *settings_.samples;
  }

  /// `change(scenario)` gives each scenario its barriers.
  template <class Change>
  [[nodiscard]] Losses operator()(const Change& change) const {
    const auto solver = [&](const Scenario& scenario, const engine::Settings& own) {
      return exact_work_ > 0 ? solve_fire(change(scenario), own)
                             : sample_fire(change(scenario), own, engine::Stream::kFreshFire);
    };
    const std::size_t draws = problem_.accidents.size();
    Losses losses{std::vector<Figure>(draws), std::vector<Figure>(draws)};
    engine::parallel_for(draws, [&](std::size_t d) {
      const engine::Settings own = draws > 1 ? share_of(settings_, d, problem_.mixture.weight(d)) : settings_;
      const ResilienceCurve curve = solve_ensemble(problem_.accidents[d], own, solver).curve;
      losses.mean[d] = curve.mean_loss();
      losses.final[d] = curve.final_loss();
    });
    return losses;
  }

 private:
  const PlacementProblem& problem_;
  engine::Settings settings_;
  double exact_work_ = 0;  ///< ns for one placement; 0 if it is sampled
};

}  // namespace

Optimum optimize(const Plant& plant, const PlantDraws& draws, const PlacementGoal& goal,
                 const engine::Settings& settings) {
  const engine::Stopwatch stopwatch(settings.timings, &engine::Timings::solve);
  engine::Stages in_stage({tuning::kDamageProgress, tuning::kSearchProgress, tuning::kScoringProgress});
  const PlacementProblem problem = in_stage([&] { return PlacementProblem(plant, draws, goal, settings); });
  Scorer score = [&] {
    const engine::Stage stage = engine::Stage::silent();
    return Scorer(problem, settings);
  }();
  std::vector<Placement> placements = problem.enumerate(score.exact_count());
  const bool listed = !placements.empty();
  Optimum optimum{.tried = placements.size(), .sampled_damage = problem.sampled_damage};
  if (!listed) {
    SearchResult found = in_stage([&] { return search_placements(problem, settings); });
    placements = std::move(found.finalists);
    optimum.tried = found.tried;
  }
  optimum.histories = score.plan(placements.size());
  std::vector<ScoredPlacement> scored(placements.size());
  in_stage.rest([&] {
    const std::vector<Figure> baseline = [&] {
      const engine::Stage stage = engine::Stage::silent();
      return score([](Scenario scenario) {
               for (Scenario::Target& unit : scenario.units) unit.fittings.clear();
               return scenario;
             })
          .final;
    }();
    engine::parallel_stages("Scoring placements", placements.size(), [&](std::size_t p) {
      const Losses losses =
          score([&](const Scenario& scenario) { return problem.fitted(scenario, placements[p]); });
      scored[p] = {{},
                   problem.cost(placements[p]),
                   mean_area(losses.mean, baseline, problem.mixture),
                   problem.mixture([&](std::size_t d) { return losses.mean[d]; }),
                   problem.mixture([&](std::size_t d) { return losses.final[d]; })};
    });
  });
  const auto objective = [&](std::size_t p) {
    return goal.objective == Objective::kArea ? scored[p].mean_loss.value : scored[p].final_loss.value;
  };
  std::vector<std::size_t> order(placements.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t p) { return std::pair(scored[p].cost, objective(p)); });
  double least = HUGE_VAL;
  for (const std::size_t p : order) {
    if (problem.mixture.is_drawn() && scored[p].mean_loss.error > 0) optimum.draws = problem.mixture.size();
    if (objective(p) >= least * (1 - kRounding)) continue;  // A gain that is only rounding is not bought.
    least = objective(p);
    optimum.front.emplace_back(scored[p]).configuration = problem.configuration(placements[p]);
  }
  optimum.proven = listed && optimum.draws == 0;
  return optimum;
}

}  // namespace natech::models
