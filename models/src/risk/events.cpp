#include "risk/events.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>
#include <set>

namespace natech::models {
namespace {

std::vector<std::size_t> shared_barriers(const Plant& plant, const Configuration& configuration) {
  std::vector<std::size_t> shared;
  for (const RiskSource& source : plant.risk->sources) {
    for (const auto& [node, barrier] : source.tree->barriers) {
      if (!barrier || !plant.barriers[*barrier].shared || !configuration.has(*barrier, source.unit)) continue;
      if (std::ranges::count(shared, *barrier) == 0) shared.push_back(*barrier);
    }
  }
  constexpr std::size_t kMostShared = 6;  // Their states are listed, and six give 3⁶ = 729 cases.
  if (shared.size() > kMostShared) {
    throw InputError(
        fmt::format("more than {} shared barriers act in the event trees; merge some", kMostShared));
  }
  return shared;
}

}  // namespace

std::vector<double> solve_event_tree(const EventTree& tree, const std::vector<BarrierStates>& states) {
  engine::Network network = tree.network;
  for (std::size_t b = 0; b < states.size(); ++b) {
    network.nodes[tree.barriers[b].first].conditionals = {
        {{}, engine::ProbabilityTable{engine::share({states[b].begin(), states[b].end()})}}};
  }
  const auto outcome = static_cast<engine::NodeId>(network.nodes.size() - 1);
  return infer(network, {.targets = {outcome}}, {.method = engine::Method::kExact}).marginals.front();
}

std::vector<BarrierStates> barrier_states(const Plant& plant, const Configuration& configuration,
                                          const BarrierCase& barriers, const RiskSource& source) {
  std::vector<BarrierStates> states(source.tree->barriers.size(), {1, 0, 0});
  for (std::size_t n = 0; n < states.size(); ++n) {
    const std::optional<std::size_t> barrier = source.tree->barriers[n].second;
    if (!barrier || !configuration.has(*barrier, source.unit)) continue;
    states[n] = configuration.performance(plant.barriers[*barrier]).states();
    for (const auto& [shared, state] : barriers.shared) {
      if (shared != *barrier) continue;
      states[n] = {};
      states[n][state] = 1;
    }
  }
  return states;
}

std::vector<BarrierCase> solve_event_trees(const Plant& plant, const Configuration& configuration) {
  const std::vector<std::size_t> shared = shared_barriers(plant, configuration);
  const auto drawn = [&](std::size_t barrier) {
    return configuration.performance(plant.barriers[barrier]).states();
  };
  std::map<std::pair<const EventTree*, std::vector<BarrierStates>>, std::vector<double>> known;
  std::vector<BarrierCase> cases;
  std::vector<std::size_t> states(shared.size());
  do {
    BarrierCase one;
    for (std::size_t i = 0; i < shared.size(); ++i) {
      one.probability *= drawn(shared[i])[states[i]];
      one.shared.emplace_back(shared[i], states[i]);
    }
    if (one.probability == 0) continue;
    for (const RiskSource& source : plant.risk->sources) {
      const std::vector<BarrierStates> own = barrier_states(plant, configuration, one, source);
      const auto [entry, added] = known.try_emplace({source.tree.get(), own});
      if (added) entry->second = solve_event_tree(*source.tree, own);
      one.outcomes.emplace_back(entry->second.begin(), entry->second.end() - 1);
    }
    cases.push_back(std::move(one));
  } while (engine::next_combination(states, std::vector<std::size_t>(shared.size(), kBarrierStates.size())));
  return cases;
}

std::vector<Air> kinds_of_air(const RiskStudy& study, std::size_t parts) {
  std::vector<Air> kinds;
  for (std::size_t w = 0; w < study.weather.size(); ++w) {
    bool directional = false;
    for (const RiskSource& source : study.sources) {
      for (const auto& footprints : source.footprints)
        directional = directional || footprints[w]->directional;
      directional = directional || (!source.escalated.empty() && source.escalated[w]->directional);
    }
    if (!directional && study.weather[w].share > 0) kinds.push_back({study.weather[w].share, w});
    for (std::size_t i = 0; directional && i < study.winds.size() * parts; ++i) {
      const RiskStudy::Wind& wind = study.winds[i / parts];
      const double offset = ((static_cast<double>(i % parts) + 0.5) / parts - 0.5) * 360 / study.winds.size();
      const double angle = (wind.from + offset) * std::numbers::pi / 180;
      const double share = study.weather[w].share * wind.share / parts;
      if (share > 0) kinds.push_back({share, w, {-std::sin(angle), -std::cos(angle)}});
    }
  }
  return kinds;
}

std::size_t directions_needed(const std::vector<RiskSource>& sources) {
  constexpr int kSteps = 1800;  // around half the circle; a footprint is the same on both sides of the wind
  constexpr double kLeastLethality = 0.01;  // A ring that is less lethal than this does not count.
  constexpr double kAcrossNarrowest = 8;    // directions within the narrowest footprint
  constexpr double kFewestDirections = 36;  // one in ten degrees
  constexpr double kMostDirections = 720;   // one in half a degree
  std::set<const Footprint*> footprints;
  for (const RiskSource& source : sources) {
    for (std::size_t o = 0; o <= source.footprints.size(); ++o) {
      for (const SharedFootprint& footprint : effect_of(source, o)) footprints.insert(footprint.get());
    }
  }
  double narrowest = 1;  // as a share of the circle
  for (const Footprint* footprint : footprints) {
    for (int tenth = 1; footprint->directional && tenth < 10; ++tenth) {
      const double radius = footprint->reach * tenth / 10;
      double mean = 0;
      double peak = 0;
      for (int step = 0; step < kSteps; ++step) {
        const double angle = std::numbers::pi * (step + 0.5) / kSteps;
        const double lethality = footprint->lethality(radius * std::cos(angle), radius * std::sin(angle));
        mean += lethality / kSteps;
        peak = std::max(peak, lethality);
      }
      if (peak > kLeastLethality) narrowest = std::min(narrowest, mean / peak);
    }
  }
  return static_cast<std::size_t>(
      std::clamp(kAcrossNarrowest / narrowest, kFewestDirections, kMostDirections));
}

double escalated_reach(const RiskSource& source) {
  double reach = 0;
  for (const SharedFootprint& footprint : source.escalated) reach = std::max(reach, footprint->reach);
  return reach;
}

}  // namespace natech::models
