#include "domino/ignition_factor.hpp"

#include <algorithm>

#include "natech/engine/factor.hpp"

namespace natech::models {
namespace {

/// A step's outcome under one protection, for each set of burning sources (a bit each).
struct StepChances {
  struct Outcome {
    bool exposed = false;
    Chance delayed;
    Chance bare;
  };
  double weight = 0;
  std::size_t protected_steps = 0;
  std::vector<Outcome> outcomes;
};

StepChances step_chances(const IgnitionFactor& factor, const Protection& protection, double probability) {
  StepChances chances{probability * factor.primary.no, protected_steps(protection.delay, factor.study.step)};
  chances.outcomes.resize(std::size_t{1} << factor.sources.size());
  for (std::size_t burning = 0; burning < chances.outcomes.size(); ++burning) {
    double flux = 0;
    for (std::size_t s = 0; s < factor.sources.size(); ++s) {
      if ((burning >> s) & 1U) flux += factor.sources[s].flux;
    }
    flux *= protection.transmitted;
    if (!factor.vessel.exposed(flux)) continue;
    const double minutes = factor.vessel.time_to_failure(flux);
    chances.outcomes[burning] = {true, escalation(minutes + protection.delay), escalation(minutes)};
  }
  return chances;
}

/// Adds to `by_step` the distribution of τ, when the sources `lit[t]` ignite at step t.
void add_history(const StepChances& chances, const std::vector<std::size_t>& lit, std::size_t first_step,
                 std::vector<double>& by_step) {
  double surviving = chances.weight;
  std::size_t burning = 0;
  std::size_t exposure = 0;
  for (std::size_t t = first_step + 1; t + 1 < by_step.size(); ++t) {
    burning |= lit[t - 1];
    const StepChances::Outcome& outcome = chances.outcomes[burning];
    if (!outcome.exposed) continue;
    const Chance& ignites = ++exposure <= chances.protected_steps ? outcome.delayed : outcome.bare;
    by_step[t] += surviving * ignites.yes;
    surviving *= ignites.no;
  }
  by_step.back() += surviving;
}

}  // namespace

std::vector<IgnitionSteps> possible_ignition_steps(const Scenario& scenario) {
  const ResilienceStudy& study = scenario.study;
  std::vector<IgnitionSteps> steps(scenario.units.size());
  std::vector<double> transmitted;
  for (std::size_t u = 0; u < steps.size(); ++u) {
    if (scenario.units[u].primary.yes > 0) steps[u].push_back(study.delay_steps);
    transmitted.push_back(scenario.units[u].protections().rbegin()->first.transmitted);
  }
  for (std::size_t t = study.delay_steps + 1; t <= study.steps; ++t) {
    for (std::size_t u = 0; u < steps.size(); ++u) {
      const Scenario::Target& unit = scenario.units[u];
      const double flux =
          unit.flux_from([&](std::size_t fire) { return !steps[fire].empty() && steps[fire].front() < t; });
      if (unit.primary.no > 0 && unit.vessel.exposed(flux * transmitted[u])) steps[u].push_back(t);
    }
  }
  for (IgnitionSteps& possible : steps) possible.push_back(study.steps + 1);
  return steps;
}

std::vector<double> IgnitionFactor::key() const {
  std::vector<double> key{static_cast<double>(vessel.type), vessel.volume, vessel.threshold, primary.yes,
                          primary.no};
  constexpr double kEnd = -1;
  for (const auto& outcomes : protections) {
    for (const auto& [protection, probability] : outcomes) {
      key.insert(key.end(), {protection.transmitted, protection.delay, probability});
    }
    key.push_back(kEnd);
  }
  key.push_back(kEnd);
  for (const Source& source : sources) {
    key.push_back(source.flux);
    key.insert(key.end(), source.steps.begin(), source.steps.end());
    key.push_back(kEnd);
  }
  key.insert(key.end(), steps.begin(), steps.end());
  return key;
}

std::vector<double> IgnitionFactor::table() const {
  std::vector<std::size_t> extents;
  std::size_t size = protections.size() * steps.size();
  for (const Source& source : sources) size *= extents.emplace_back(source.steps.size());
  std::vector<double> values;
  values.reserve(size);
  std::vector<double> by_step(study.steps + 2);
  std::vector<std::size_t> lit(study.steps + 2);
  for (const auto& outcomes : protections) {
    std::vector<StepChances> classes;
    classes.reserve(outcomes.size());
    for (const auto& [protection, probability] : outcomes)
      classes.push_back(step_chances(*this, protection, probability));
    std::vector<std::size_t> states(sources.size());
    do {
      std::fill(by_step.begin(), by_step.end(), 0);
      std::fill(lit.begin(), lit.end(), 0);
      std::size_t first = study.steps;
      for (std::size_t s = 0; s < sources.size(); ++s) {
        lit[sources[s].steps[states[s]]] |= std::size_t{1} << s;
        first = std::min(first, sources[s].steps[states[s]]);
      }
      if (primary.yes > 0) by_step[study.delay_steps] = primary.yes;
      for (const StepChances& chances : classes) add_history(chances, lit, first, by_step);
      for (const std::size_t step : steps) values.push_back(by_step[step]);
    } while (engine::next_combination(states, extents));
  }
  return values;
}

}  // namespace natech::models
