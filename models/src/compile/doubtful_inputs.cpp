#include <algorithm>
#include <cmath>
#include <set>

#include "compile/compilation.hpp"

namespace natech::models {
namespace {

/// The units for which `doubt(written, index)` gives a place, with the first of those places.
struct UnitList {
  template <class Doubt>
  UnitList(const Compilation& given, const Doubt& doubt) {
    for (std::size_t u = 0; u < given.plant.units.size(); ++u) {
      const Position* place = doubt(given.spec.units[u], u);
      if (!place) continue;
      if (names.empty()) position = *place;
      names.push_back(fmt::format("'{}'", given.plant.units[u].name));
    }
  }

  std::vector<std::string> names;
  Position position;
};

/// Under a varying intensity, "an event" is whatever passes the curve's first point.
void warn_of_bare_damage(const Compilation& given) {
  const Plant& plant = given.plant;
  if (plant.hazard.of.empty()) return;
  const UnitList rated(given, [&](const spec::Unit& unit, std::size_t u) {
    return unit.damage_rate && plant.units[u].damage > 0 ? &given.at(*unit.damage_rate) : nullptr;
  });
  const UnitList fixed(given, [&](const spec::Unit& unit, std::size_t) {
    return given(unit.damage) > 0 ? &given.at(unit.damage) : nullptr;
  });
  if (plant.resilience && !rated.names.empty()) {
    given.messages.warn(
        rated.position,
        fmt::format(
            "a rate says nothing of one event, so in the {}-year event {} gets the mean over all events, "
            "which depends on where the hazard curve starts; give a 'fragility' instead, or make the "
            "hazard that one event and give its 'damage'",
            rounded_text(plant.resilience->return_period), enumerate(rated.names)));
  }
  if (!fixed.names.empty()) {
    given.messages.warn(
        fixed.position,
        fmt::format("this holds in every event, however weak, so the annual rate of {} depends on "
                    "how many weak events the hazard counts; give a 'fragility' instead",
                    enumerate(fixed.names)));
  }
}

void warn_if_return_period(const Compilation& given, spec::Number number) {
  const spec::Parameter& rate = given.spec[number];
  if (rate.has_unit || rate.uncertain || rate.value <= 1) return;
  given.messages.warn(rate.position,
                      fmt::format("this is {0} times a year; for once in {0} years write {1}, or write "
                                  "'{0} /year' if it is meant",
                                  exact_text(rate.value), rounded_text(1 / rate.value)));
}

void warn_of_return_periods(const Compilation& given) {
  const spec::Plant& spec = given.spec;
  if (spec.hazard.frequency) warn_if_return_period(given, *spec.hazard.frequency);
  if (spec.risk && spec.risk->criterion) warn_if_return_period(given, spec.risk->criterion->frequency);
  for (const spec::Unit& unit : spec.units) {
    for (const spec::MechanicalFault& fault : unit.faults) warn_if_return_period(given, fault.rate);
  }
}

/// Distinct places less than 1 apart, away from the origin, and within the range of longitude and latitude.
bool look_like_degrees(const std::vector<Point>& places) {
  if (places.empty()) return false;
  const auto [west, east] = std::ranges::minmax(places, {}, &Point::x);
  const auto [south, north] = std::ranges::minmax(places, {}, &Point::y);
  const double span = std::max(east.x - west.x, north.y - south.y);
  const double larger = std::max(std::abs(west.x), std::abs(south.y));
  const double smaller = std::min(std::abs(west.x), std::abs(south.y));
  return span > 0 && span < 1 && larger > 1 && larger <= 180 && smaller <= 90;
}

void warn_of_degrees(const Compilation& given) {
  const Plant& plant = given.plant;
  const UnitList bare(given, [&](const spec::Unit& unit, std::size_t) {
    return unit.at && !given.spec[unit.at->x].has_unit && !given.spec[unit.at->y].has_unit
               ? &unit.at->position
               : nullptr;
  });
  if (bare.names.empty()) return;
  std::vector<Point> places;
  for (const Unit& unit : plant.units) {
    if (unit.at) places.push_back(*unit.at);
  }
  const bool units_alone = look_like_degrees(places);
  if (plant.risk) {
    for (const auto& point : plant.risk->points) places.push_back(point.second);
    for (const auto& place : plant.risk->places) places.push_back(place.at);
    if (plant.risk->grid) places.push_back(plant.risk->grid->corner);
  }
  if (!units_alone && !look_like_degrees(places)) return;
  given.messages.warn(
      bare.position,
      "positions are metres east and north, and these lie within 1 m of each other, like degrees of "
      "longitude and latitude; convert them, to UTM for example, or write them with 'm' if metres are meant");
}

void warn_of_large_vessels(const Compilation& given) {
  // Far outside is where the volume alone moves the time to failure by this factor from that at the range's
  // end.
  constexpr double kFarFactor = 2.5;
  constexpr double kAnyFlux = 50;  // kW/m²; it cancels
  const Plant& plant = given.plant;
  if (!plant.resilience) return;
  const std::vector<bool> heated = heated_units(plant);
  for (const VesselType type : {VesselType::kAtmospheric, VesselType::kPressurised}) {
    const bool atmospheric = type == VesselType::kAtmospheric;
    const Vessel largest{type, atmospheric ? 17'500.0 : 250.0};  // m³
    const UnitList far(given, [&](const spec::Unit& unit, std::size_t u) -> const Position* {
      const Vessel vessel{type, given(unit.volume).value_or(0)};
      if (!heated[u] || unit.type != type || vessel.volume <= largest.volume || unit.ttf_volume)
        return nullptr;
      const double ratio = vessel.time_to_failure(kAnyFlux) / largest.time_to_failure(kAnyFlux);
      return ratio > kFarFactor || ratio < 1 / kFarFactor ? &given.at(*unit.volume) : nullptr;
    });
    if (far.names.empty()) continue;
    given.messages.warn(
        far.position,
        fmt::format(
            "the correlation for the time to failure is far outside its range, which ends at {0} m³, and "
            "gives {1} a much {2} time than there; say which volume it should take, as 'ttf_volume: {0}'",
            largest.volume, enumerate(far.names), atmospheric ? "shorter" : "longer"));
  }
}

void note_faults_beside_risk(const Compilation& given) {
  const UnitList faulty(given, [](const spec::Unit& unit, std::size_t) {
    return unit.faults.empty() ? nullptr : &unit.faults_position;
  });
  if (!given.plant.risk || faulty.names.empty()) return;
  given.messages.note(
      faulty.position,
      fmt::format("the risk to people counts only what the hazard causes, so the mechanical faults of "
                  "{} are in the rates of release, but not in the risk",
                  enumerate(faulty.names)));
}

/// What a tree may mean by the probability of ignition, without barriers, the likeliest first: that of its
/// outcomes that burn, and that of all or any one of the igniting states of a node named like Ignition.
std::vector<double> ignition_probabilities(const RiskSource& source, const engine::Budget& budget) {
  const engine::Network& network = source.tree->network;
  const auto marginal = [&](std::size_t node) {
    return infer(network, {.targets = {static_cast<engine::NodeId>(node)}}, {.budget = budget}).marginals[0];
  };
  std::vector<double> found;
  if (std::find(source.burns.begin(), source.burns.end(), true) != source.burns.end()) {
    const std::vector<double> outcomes = marginal(network.nodes.size() - 1);
    found.push_back(0);
    for (std::size_t o = 0; o < source.burns.size(); ++o) found.back() += source.burns[o] ? outcomes[o] : 0;
  }
  for (std::size_t n = 0; n + 1 < network.nodes.size(); ++n) {
    const engine::Node& node = network.nodes[n];
    if (!lower(node.name).starts_with("ignit")) continue;
    const std::vector<double> states = marginal(n);
    const std::size_t total = found.size();
    found.push_back(0);
    for (std::size_t s = 0; s < states.size(); ++s) {
      if (lower(node.states[s]).starts_with("no")) continue;
      found[total] += states[s];
      found.push_back(states[s]);
    }
  }
  return found;
}

void note_two_ignitions(const Compilation& given) {
  const Plant& plant = given.plant;
  if (!plant.risk || !plant.resilience) return;
  const spec::Resilience& section = *given.spec.resilience;
  const double ignition = plant.resilience->ignition;
  std::set<const EventTree*> seen;
  for (const RiskSource& source : plant.risk->sources) {
    if (!seen.insert(source.tree.get()).second) continue;
    const std::vector<double> own = ignition_probabilities(source, given.options.budget);
    if (own.empty() || std::ranges::any_of(own, [&](double p) { return std::abs(p - ignition) <= 0.01 * p; }))
      continue;
    given.messages.note(
        given.spec[section.ignition].is_given() ? given.at(section.ignition) : section.position,
        fmt::format(
            "the resilience curves ignite a damaged unit with probability {}, from resilience.ignition, and "
            "the risk with {}, from the event tree '{}'; neither uses the other's, so make them agree if "
            "they mean the same",
            rounded_text(ignition), rounded_text(own.front()),
            given.spec.units[source.unit].event_tree->text));
  }
}

}  // namespace

void warn_of_doubtful_inputs(const Compilation& given) {
  warn_of_bare_damage(given);
  warn_of_return_periods(given);
  warn_of_degrees(given);
  warn_of_large_vessels(given);
  note_faults_beside_risk(given);
  note_two_ignitions(given);
}

}  // namespace natech::models
