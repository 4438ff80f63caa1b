#include "placement/problem.hpp"

#include <algorithm>
#include <atomic>

#include "natech/engine/parallel.hpp"

namespace natech::models {

PlacementProblem::PlacementProblem(const Plant& plant, const PlantDraws& draws, PlacementGoal goal_given,
                                   const engine::Settings& settings)
    : goal(std::move(goal_given)), open(plant.units.size()) {
  const std::size_t count = draws.mixture.size() - draws.mixture.probes();
  mixture = draws.mixture.without_probes();
  NetworkFragilities networks(settings);
  std::vector<std::optional<Ensemble>> ensembles(count);
  std::atomic<bool> sampled = false;
  engine::parallel_stages("Damage", count, [&](std::size_t d) {
    const Plant drawn = draws.plant(d);
    const engine::Settings own = draw_settings(settings, mixture, d);
    const Damage damage = assess_damage(drawn, networks, own.effort);
    const MergedClasses merged = affordable_classes(drawn, damage.design_event, own);
    ensembles[d].emplace(drawn, merged.classes, goal.existing);
    if (damage.sampled()) sampled = true;
  });
  sampled_damage = sampled;
  for (std::optional<Ensemble>& ensemble : ensembles) accidents.push_back(std::move(*ensemble));
  align_barriers(plant);
  existing = accidents.front().scenarios.front();

  unsigned for_sale = 0;
  for (const Scenario::Fitting& fitting : existing.barriers) {
    const std::optional<double>& cost = plant.barriers[fitting.barrier].cost;
    if (cost && affordable(*cost)) for_sale |= 1U << prices_.size();
    prices_.push_back(cost.value_or(0));
  }
  for (const Ensemble& ensemble : accidents) {
    for (const Scenario& scenario : ensemble.scenarios) {
      for (std::size_t u = 0; u < open.size(); ++u) {
        const Scenario::Target& unit = scenario.units[u];
        if (unit.vessel.exposed(unit.total_flux()) && unit.primary.no > 0)
          open[u] = for_sale & ~existing.fitted(u);
      }
    }
  }
}

/// A scenario lacks the barriers that do nothing in its draw. They get their places back, so that a bit means
/// the same barrier in all.
void PlacementProblem::align_barriers(const Plant& plant) {
  std::size_t place = 0;
  for (std::size_t b = 0; b < plant.barriers.size(); ++b) {
    const auto has = [&](const Scenario& scenario) {
      return place < scenario.barriers.size() && scenario.barriers[place].barrier == b;
    };
    if (std::ranges::none_of(accidents, [&](const Ensemble& own) { return has(own.scenarios.front()); }))
      continue;
    for (Ensemble& ensemble : accidents) {
      for (Scenario& scenario : ensemble.scenarios) {
        if (has(scenario)) continue;
        scenario.barriers.insert(scenario.barriers.begin() + static_cast<std::ptrdiff_t>(place), {b});
        for (const std::size_t u : goal.existing.fitted[b]) scenario.fit(u, scenario.fitted(u) | 1U << place);
      }
    }
    ++place;
  }
}

double PlacementProblem::price(unsigned barriers) const {
  double sum = 0;
  for_each_lane(barriers, [&](std::size_t b) { sum += prices_[b]; });
  return sum;
}

double PlacementProblem::cost(const Placement& placement) const {
  double sum = 0;
  for (const unsigned barriers : placement) sum += price(barriers);
  return sum;
}

Scenario PlacementProblem::fitted(Scenario scenario, const Placement& placement) const {
  for (std::size_t u = 0; u < placement.size(); ++u) scenario.fit(u, existing.fitted(u) | placement[u]);
  return scenario;
}

Configuration PlacementProblem::configuration(const Placement& placement) const {
  Configuration fitted = goal.existing;
  for (std::size_t u = 0; u < placement.size(); ++u)
    for_each_lane(placement[u],
                  [&](std::size_t b) { fitted.fitted[existing.barriers[b].barrier].push_back(u); });
  for (std::vector<std::size_t>& units : fitted.fitted) std::ranges::sort(units);
  return fitted;
}

std::vector<Placement> PlacementProblem::enumerate(std::size_t most) const {
  std::vector<Placement> all{nothing()};
  std::vector<double> costs{0};
  for (std::size_t u = 0; u < open.size() && all.size() <= most; ++u) {
    for_each_lane(open[u], [&](std::size_t b) {
      for (std::size_t i = 0, known = all.size(); i < known && all.size() <= most; ++i) {
        if (!affordable(costs[i] + prices_[b])) continue;
        costs.push_back(costs[i] + prices_[b]);
        all.push_back(all[i]);
        all.back()[u] |= 1U << b;
      }
    });
  }
  return all.size() <= most ? all : std::vector<Placement>();
}

}  // namespace natech::models
