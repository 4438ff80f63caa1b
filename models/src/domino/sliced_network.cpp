#include "natech/models/domino/sliced_network.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "barriers/working_state.hpp"
#include "natech/models/domino/ensemble.hpp"

namespace natech::models {
namespace {

using engine::Conditional;
using engine::NodeId;
using engine::Parent;
using States = std::vector<std::size_t>;

constexpr std::size_t kBurns = 1;    ///< a state of a fire node
constexpr std::size_t kIgnites = 2;  ///< a state of a damage node

Conditional prior(std::vector<double> probabilities) {
  return {{}, engine::ProbabilityTable{engine::share(std::move(probabilities))}};
}

Conditional prior(const BarrierPerformance& performance) {
  const auto states = performance.states();
  return prior({states.begin(), states.end()});
}

std::vector<double> certainly(std::size_t state, std::size_t count) {
  std::vector<double> row(count);
  row[state] = 1;
  return row;
}

/// The barriers that any configuration fits, on each unit where one does.
Configuration all_fitted(const Plant& plant) {
  Configuration all = plant.without_barriers();
  for (std::size_t b = 0; b < plant.barriers.size(); ++b) {
    std::set<std::size_t> units;
    for (const Configuration& configuration : plant.configurations)
      units.insert(configuration.fitted[b].begin(), configuration.fitted[b].end());
    all.fitted[b].assign(units.begin(), units.end());
  }
  return all;
}

class Builder {
 public:
  Builder(const Plant& plant, const std::vector<EventClass>& damage)
      : plant_(plant),
        ensemble_(plant, damage, all_fitted(plant)),
        scenario_(ensemble_.scenarios.front()),
        study_(scenario_.study) {
    network_.name = plant.name;
    network_.slices = study_.steps + 1;
    for (const Unit& unit : plant.units) add("Fire_" + unit.name, {"no", "yes"});  // so unit u has node u
    if (study_.delay_steps > 1 && study_.delay_steps <= study_.steps)
      clock_ = add_counter("Step", study_.delay_steps);
    if (clock_) define_counter(*clock_, {}, [](const States&) { return true; });
    if (damage.size() > 1) site_ = {{add_site()}};
    for (NodeId u = 0; u < plant.units.size(); ++u) add_unit(u);
  }

  [[nodiscard]] NetworkStudy study() const {
    const Pricing pricing{study_.step, scenario_.total_value(), losses_};
    NetworkStudy study{.description = plant_.description,
                       .base = {"", network_, {.slices = network_.slices}, pricing}};
    for (const Configuration& configuration : plant_.configurations) {
      Variant& variant = study.configurations.emplace_back(study.base);
      variant.name = configuration.name;
      for (const auto& [place, node] : fittings_) {
        if (!configuration.has(place.first, place.second)) variant.query.interventions.push_back({node, 0});
      }
      for (const auto& [node, barrier] : draws_) {
        if (!configuration.degraded)
          variant.network.nodes[node].conditionals = {prior(plant_.barriers[barrier].nominal)};
      }
    }
    return study;
  }

 private:
  /// Where a node's parents have the heat on a unit: first its sources' fires, then its barriers.
  struct Heating {
    const Scenario::Target& unit;
    std::vector<Parent> parents;

    [[nodiscard]] std::pair<double, double> flux_and_delay(const States& states) const {
      const std::size_t* state = states.data() + states.size() - parents.size();
      double flux = 0;
      for (const RadiationPath& path : unit.incoming) flux += *state++ == kBurns ? path.flux : 0;
      Protection protection;
      for (const auto& fitting : unit.fittings) {
        if (*state++ == kBarrierWorks) protection = protection.with(fitting.protection);
      }
      return {flux * protection.transmitted, protection.delay};
    }
  };

  NodeId add(std::string name, std::vector<std::string> states, bool is_static = false) {
    while (!names_.insert(name).second) name += "_";
    network_.nodes.push_back({std::move(name), std::move(states), {}, is_static});
    return static_cast<NodeId>(network_.nodes.size() - 1);
  }

  NodeId add_counter(const std::string& name, std::size_t top) {
    std::vector<std::string> states;
    for (std::size_t count = 0; count <= top; ++count)
      states.push_back(fmt::format("{}{}", count, count == top ? "+" : ""));
    return add(name, std::move(states));
  }

  template <class Row>
  void define(NodeId node, std::vector<Parent> parents, const Row& row) {
    const States extents = network_.extents(parents);
    auto size = static_cast<double>(network_.nodes[node].states.size());
    for (const std::size_t extent : extents) size *= static_cast<double>(extent);
    if (size > engine::kLargestTable) {
      throw TooLarge(fmt::format(
          "the table of '{}' would have {:.2g} entries; drop weak radiation paths, or use a longer step",
          network_.nodes[node].name, size));
    }
    std::vector<double> entries;
    States states(parents.size());
    do {
      const std::vector<double> values = row(states);
      entries.insert(entries.end(), values.begin(), values.end());
    } while (engine::next_combination(states, extents));
    network_.nodes[node].conditionals.push_back(
        {std::move(parents), engine::ProbabilityTable{engine::share(std::move(entries))}});
  }

  template <class Counts>
  void define_counter(NodeId node, std::vector<Parent> parents, const Counts& counts) {
    const std::size_t size = network_.nodes[node].states.size();
    parents.insert(parents.begin(), {node, 1});
    define(node, parents,
           [&](const States& s) { return certainly(std::min(size - 1, s[0] + (counts(s) ? 1 : 0)), size); });
    network_.nodes[node].conditionals.push_back(prior(certainly(0, size)));
  }

  NodeId add_barrier(const std::string& name) {
    return add(name, {kBarrierStates.begin(), kBarrierStates.end()}, true);
  }

  NodeId add_draw(const std::string& name, std::size_t barrier) {
    const NodeId node = add_barrier(name);
    network_.nodes[node].conditionals = {prior(plant_.barriers[barrier].degraded)};
    draws_[node] = barrier;
    return node;
  }

  NodeId add_fitting(std::size_t barrier, NodeId u) {
    const std::string name = plant_.barriers[barrier].name + "_" + plant_.units[u].name;
    if (!plant_.barriers[barrier].shared) return fittings_[{barrier, u}] = add_draw(name, barrier);
    if (!shared_.contains(barrier)) shared_[barrier] = add_draw(plant_.barriers[barrier].name, barrier);
    const NodeId node = add_barrier(name);
    define(node, {{shared_[barrier]}},
           [](const States& s) { return certainly(s[0], kBarrierStates.size()); });
    return fittings_[{barrier, u}] = node;
  }

  /// What the units have in common, given which they are damaged independently.
  NodeId add_site() {
    std::vector<std::string> states;
    std::vector<double> probabilities;
    for (std::size_t i = 0; i < ensemble_.scenarios.size(); ++i) {
      states.push_back(fmt::format("case{}", i + 1));
      probabilities.push_back(ensemble_.mixture.weight(i));
    }
    const NodeId site = add("Site", std::move(states), true);
    network_.nodes[site].conditionals = {prior(std::move(probabilities))};
    return site;
  }

  std::optional<NodeId> add_damage(NodeId u) {
    const Scenario::Target& unit = scenario_.units[u];
    const double all = unit.value + unit.inventory_value;
    if (std::ranges::all_of(ensemble_.scenarios,
                            [&](const Scenario& own) { return own.units[u].damaged.yes == 0; })) {
      losses_.push_back({u, {0, all}});
      return {};
    }
    const NodeId damage = add("Damage_" + plant_.units[u].name, {"none", "leaks", "ignites"}, true);
    define(damage, site_, [&](const States& s) {
      const Scenario::Target& own = ensemble_.scenarios[s.empty() ? 0 : s[0]].units[u];
      return std::vector{own.damaged.no, own.damaged.yes - own.primary.yes, own.primary.yes};
    });
    const NodeId condition = add("Condition_" + plant_.units[u].name, {"intact", "damaged", "burning"});
    define(condition, {{u}, {damage}}, [](const States& s) {
      enum Condition : std::uint8_t { kIntact, kDamaged, kBurning, kConditions };
      const bool burning = s.front() == kBurns;
      const bool damaged = s.back() > 0;
      return certainly(burning ? kBurning : damaged ? kDamaged : kIntact, kConditions);
    });
    losses_.push_back({condition, {0, unit.value, all}});
    return damage;
  }

  void add_unit(NodeId u) {
    Scenario::Target& unit = scenario_.units[u];
    const std::optional<NodeId> damage = add_damage(u);
    if (unit.incoming.empty()) unit.fittings.clear();
    Heating heating{unit};
    double longest_delay = 0;
    for (const RadiationPath& path : unit.incoming)
      heating.parents.push_back({static_cast<NodeId>(path.fire), 1});
    for (const auto& fitting : unit.fittings) {
      heating.parents.push_back({add_fitting(fitting.barrier, u)});
      longest_delay += fitting.protection.delay;
    }
    std::vector<Parent> parents;
    const std::size_t earlier_fire_place = parents.size();
    parents.push_back({u, 1});
    const std::size_t damage_place = parents.size();
    if (damage) parents.push_back({*damage});
    const std::size_t clock_place = parents.size();
    if (damage && clock_) parents.push_back({*clock_});
    const std::size_t exposure_place = parents.size();
    if (longest_delay > 0) {
      const NodeId exposure =
          add_counter("Exposure_" + plant_.units[u].name,
                      std::min(protected_steps(longest_delay, study_.step), study_.steps));
      define_counter(exposure, heating.parents,
                     [&](const States& s) { return unit.vessel.exposed(heating.flux_and_delay(s).first); });
      parents.push_back({exposure, 1});
    }
    parents.insert(parents.end(), heating.parents.begin(), heating.parents.end());
    define(u, parents, [&](const States& s) {
      const bool primary =
          damage && s[damage_place] == kIgnites && (!clock_ || s[clock_place] == study_.delay_steps);
      const auto [flux, delay] = heating.flux_and_delay(s);
      if (s[earlier_fire_place] == kBurns || primary) return certainly(kBurns, 2);
      if (!unit.vessel.exposed(flux)) return certainly(0, 2);
      const bool delayed = delay > 0 && s[exposure_place] < protected_steps(delay, study_.step);
      const double ignites = escalation(unit.vessel.time_to_failure(flux) + (delayed ? delay : 0)).yes;
      return std::vector{1 - ignites, ignites};
    });
    const bool at_once = damage && study_.delay_steps == 0;
    define(u, at_once ? std::vector<Parent>{{*damage}} : std::vector<Parent>{},
           [&](const States& s) { return certainly(at_once && s[0] == kIgnites ? 1 : 0, 2); });
  }

  const Plant& plant_;
  Ensemble ensemble_;
  Scenario scenario_;
  ResilienceStudy study_;
  engine::Network network_;
  std::set<std::string> names_;
  std::optional<NodeId> clock_;
  std::vector<Parent> site_;  ///< the parent of all damage, if it has one
  std::map<std::pair<std::size_t, std::size_t>, NodeId> fittings_;  ///< by barrier and unit
  std::map<std::size_t, NodeId> shared_;                            ///< by barrier
  std::map<NodeId, std::size_t> draws_;                             ///< the barrier that a node draws
  std::vector<std::pair<NodeId, std::vector<double>>> losses_;
};

}  // namespace

NetworkStudy sliced_network(const Plant& plant, const std::vector<EventClass>& damage) {
  return Builder(plant, damage).study();
}

}  // namespace natech::models
