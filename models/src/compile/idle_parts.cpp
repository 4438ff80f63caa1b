#include <algorithm>

#include "compile/compilation.hpp"

namespace natech::models {
namespace {

/// The units that could fail if all went wrong: those that can be damaged, and all that their fires expose.
std::vector<bool> reachable_units(const Compilation& given) {
  const Plant& plant = given.plant;
  std::vector<std::vector<RadiationPath>> outgoing(plant.units.size());
  for (const RadiationPath& path : plant.radiation) outgoing[path.fire].push_back(path);
  std::vector<bool> reached(plant.units.size());
  std::vector<std::size_t> fires;
  for (std::size_t u = 0; u < plant.units.size(); ++u) {
    const Unit& unit = plant.units[u];
    reached[u] = unit.damage > 0 || unit.fragility || unit.network_fragility || !unit.faults.empty();
    if (reached[u]) fires.push_back(u);
  }
  std::vector<double> heat(plant.units.size());
  for (std::size_t next = 0; next < fires.size(); ++next) {
    for (const RadiationPath& path : outgoing[fires[next]]) {
      const Unit& unit = plant.units[path.receiver];
      const Vessel vessel{.threshold = unit.threshold.value_or(
                              default_threshold(unit.type.value_or(VesselType::kAtmospheric)))};
      if (reached[path.receiver] || !vessel.exposed(heat[path.receiver] += path.flux)) continue;
      reached[path.receiver] = true;
      fires.push_back(path.receiver);
    }
  }
  return reached;
}

void warn_of_unreachable_units(const Compilation& given) {
  const std::vector<bool> reached = reachable_units(given);
  std::vector<std::string> names;
  Position first;
  for (std::size_t u = 0; u < reached.size(); ++u) {
    const spec::Unit& entry = given.spec.units[u];
    if (reached[u] || given.spec[entry.damage].is_given() || entry.damage_rate) continue;
    if (names.empty()) first = entry.position;
    names.push_back(fmt::format("'{}'", given.plant.units[u].name));
  }
  if (names.empty()) return;
  given.messages.warn(
      first, fmt::format("nothing can reach {} {}: there is no damage or fragility, and no heat up to the "
                         "threshold; add what is missing, or write 'damage: 0' if this is meant",
                         names.size() == 1 ? "unit" : "units", enumerate(names)));
}

void warn_of_unfitted_barriers(const Compilation& given) {
  const Plant& plant = given.plant;
  if (!plant.resilience && !plant.risk) return;  // then the file only assesses its barriers
  for (std::size_t b = 0; b < plant.barriers.size(); ++b) {
    if (given.options.placing && plant.barriers[b].cost) continue;
    if (std::ranges::any_of(plant.configurations, [&](const auto& c) { return !c.fitted[b].empty(); }))
      continue;
    given.messages.warn(given.spec.barriers[b].position,
                        fmt::format("barrier '{0}' is never fitted, so it protects nothing; add it to a "
                                    "configuration, as in 'barriers: {{{0}: all}}'",
                                    plant.barriers[b].name));
  }
}

}  // namespace

void warn_of_idle_parts(const Compilation& given) {
  warn_of_unreachable_units(given);
  warn_of_unfitted_barriers(given);
}

}  // namespace natech::models
