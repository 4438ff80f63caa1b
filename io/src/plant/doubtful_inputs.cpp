#include "plant/doubtful_inputs.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "natech/base/text.hpp"

namespace natech::io {
namespace {

/// The units whose entries have `key` and that pass `test`, with the place of the first.
struct UnitList {
  template <class Test>
  UnitList(const PlantDraft& draft, std::string_view key, const Test& test) {
    for (std::size_t u = 0; u < draft.plant.units.size(); ++u) {
      const Value* value = draft.unit_entries[u].find(key);
      if (!value || !test(u)) continue;
      if (names.empty()) position = value->position;
      names.push_back(fmt::format("'{}'", draft.plant.units[u].name));
    }
  }

  std::vector<std::string> names;
  Position position;
};

/// Under a varying intensity, "an event" is whatever passes the curve's first point.
void warn_of_bare_damage(const PlantDraft& draft) {
  const models::Plant& plant = draft.plant;
  if (plant.hazard.of.empty()) return;
  const auto damaged = [&](std::size_t u) { return plant.units[u].damage > 0; };
  if (const UnitList rated(draft, kUnit.damage_rate, damaged); plant.resilience && !rated.names.empty()) {
    draft.reading.warn(
        rated.position,
        fmt::format(
            "a rate says nothing of one event, so in the {}-year event {} gets the mean over all events, "
            "which depends on where the hazard curve starts; give a 'fragility' instead, or make the "
            "hazard that one event and give its 'damage'",
            rounded_text(plant.resilience->return_period), enumerate(rated.names)));
  }
  if (const UnitList fixed(draft, kUnit.damage, damaged); !fixed.names.empty()) {
    draft.reading.warn(
        fixed.position,
        fmt::format("this holds in every event, however weak, so the annual rate of {} depends on "
                    "how many weak events the hazard counts; give a 'fragility' instead",
                    enumerate(fixed.names)));
  }
}

void warn_if_return_period(Reading& reading, const Value* rate) {
  if (!rate || !rate->is_text()) return;
  const double number = parse_number(rate->text).value_or(0);
  if (number <= 1) return;
  reading.warn(rate->position,
               fmt::format("this is {0} times a year; for once in {0} years write {1}, or write "
                           "'{0} /year' if it is meant",
                           rate->text, rounded_text(1 / number)));
}

void warn_of_return_periods(const PlantDraft& draft) {
  if (const Value* hazard = draft.file.find(kPlant.hazard))
    warn_if_return_period(draft.reading, hazard->find(kHazard.frequency));
  const Value* risk = draft.file.find(kPlant.risk);
  if (const Value* criterion = risk ? risk->find(kRisk.criterion) : nullptr)
    warn_if_return_period(draft.reading, criterion->find(kCriterion.frequency));
  for (const Value& entry : draft.unit_entries) {
    const Value* faults = entry.find(kUnit.mechanical);
    if (!faults) continue;
    for (const Value& fault : faults->items) warn_if_return_period(draft.reading, fault.find(kFault.rate));
  }
}

/// Distinct places less than 1 apart, away from the origin, and within the range of longitude and latitude.
bool look_like_degrees(const std::vector<models::Point>& places) {
  if (places.empty()) return false;
  const auto [west, east] = std::ranges::minmax(places, {}, &models::Point::x);
  const auto [south, north] = std::ranges::minmax(places, {}, &models::Point::y);
  const double span = std::max(east.x - west.x, north.y - south.y);
  const double larger = std::max(std::abs(west.x), std::abs(south.y));
  const double smaller = std::min(std::abs(west.x), std::abs(south.y));
  return span > 0 && span < 1 && larger > 1 && larger <= 180 && smaller <= 90;
}

void warn_of_degrees(const PlantDraft& draft) {
  const models::Plant& plant = draft.plant;
  const UnitList bare(draft, kUnit.at,
                      [&](std::size_t u) { return !has_unit(*draft.unit_entries[u].find(kUnit.at)); });
  if (bare.names.empty()) return;
  std::vector<models::Point> places;
  for (const models::Unit& unit : plant.units) {
    if (unit.at) places.push_back(*unit.at);
  }
  const bool units_alone = look_like_degrees(places);
  if (plant.risk) {
    for (const auto& point : plant.risk->points) places.push_back(point.second);
    for (const auto& place : plant.risk->places) places.push_back(place.at);
    if (plant.risk->grid) places.push_back(plant.risk->grid->corner);
  }
  if (!units_alone && !look_like_degrees(places)) return;
  draft.reading.warn(
      bare.position,
      "positions are metres east and north, and these lie within 1 m of each other, like degrees of "
      "longitude and latitude; convert them, to UTM for example, or write them with 'm' if metres are meant");
}

void warn_of_large_vessels(const PlantDraft& draft) {
  // Far outside is where the volume alone moves the time to failure by this factor from that at the range's
  // end.
  constexpr double kFarFactor = 2.5;
  constexpr double kAnyFlux = 50;  // kW/m²; it cancels
  const models::Plant& plant = draft.plant;
  if (!plant.resilience) return;
  std::vector<bool> heated(plant.units.size());
  for (const models::RadiationPath& path : plant.radiation) heated[path.receiver] = true;
  for (const models::VesselType type : {models::VesselType::kAtmospheric, models::VesselType::kPressurised}) {
    const bool atmospheric = type == models::VesselType::kAtmospheric;
    const models::Vessel largest{type, atmospheric ? 17'500.0 : 250.0};  // m³
    const UnitList far(draft, kUnit.volume, [&](std::size_t u) {
      const models::Unit& unit = plant.units[u];
      const models::Vessel vessel{type, unit.volume.value_or(0)};
      if (!heated[u] || unit.type != type || vessel.volume <= largest.volume ||
          draft.unit_entries[u].find(kUnit.ttf_volume))
        return false;
      const double ratio = vessel.time_to_failure(kAnyFlux) / largest.time_to_failure(kAnyFlux);
      return ratio > kFarFactor || ratio < 1 / kFarFactor;
    });
    if (far.names.empty()) continue;
    draft.reading.warn(
        far.position,
        fmt::format(
            "the correlation for the time to failure is far outside its range, which ends at {0} m³, and "
            "gives {1} a much {2} time than there; say which volume it should take, as 'ttf_volume: {0}'",
            largest.volume, enumerate(far.names), atmospheric ? "shorter" : "longer"));
  }
}

void note_faults_beside_risk(const PlantDraft& draft) {
  const UnitList faulty(draft, kUnit.mechanical,
                        [&](std::size_t u) { return !draft.plant.units[u].faults.empty(); });
  if (!draft.plant.risk || faulty.names.empty()) return;
  draft.reading.note(
      faulty.position,
      fmt::format("the risk to people counts only what the hazard causes, so the mechanical faults of "
                  "{} are in the rates of release, but not in the risk",
                  enumerate(faulty.names)));
}

/// What a tree may mean by the probability of ignition, without barriers, the likeliest first: that of its
/// outcomes that burn, and that of all or any one of the igniting states of a node named like Ignition.
std::vector<double> ignition_probabilities(const models::RiskSource& source, const engine::Budget& budget) {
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

void note_two_ignitions(const PlantDraft& draft) {
  const models::Plant& plant = draft.plant;
  if (!plant.risk || !plant.resilience) return;
  const Value& section = draft.file.at(kPlant.resilience);
  const Value* given = section.find(kResilience.ignition);
  const double ignition = plant.resilience->ignition;
  std::set<const models::EventTree*> seen;
  for (const models::RiskSource& source : plant.risk->sources) {
    if (!seen.insert(source.tree.get()).second) continue;
    const std::vector<double> own = ignition_probabilities(source, draft.options.budget);
    if (own.empty() || std::ranges::any_of(own, [&](double p) { return std::abs(p - ignition) <= 0.01 * p; }))
      continue;
    draft.reading.note(
        (given ? *given : section).position,
        fmt::format(
            "the resilience curves ignite a damaged unit with probability {}, from resilience.ignition, and "
            "the risk with {}, from the event tree '{}'; neither uses the other's, so make them agree if "
            "they mean the same",
            rounded_text(ignition), rounded_text(own.front()),
            draft.unit_entries[source.unit].find(kUnit.event_tree)->text));
  }
}

}  // namespace

void warn_of_doubtful_inputs(const PlantDraft& draft) {
  warn_of_bare_damage(draft);
  warn_of_return_periods(draft);
  warn_of_degrees(draft);
  warn_of_large_vessels(draft);
  note_faults_beside_risk(draft);
  note_two_ignitions(draft);
}

}  // namespace natech::io
