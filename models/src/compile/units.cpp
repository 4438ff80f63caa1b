#include <algorithm>
#include <cmath>

#include "compile/compilation.hpp"

namespace natech::models {
namespace {

MechanicalFault compile_fault(const Compilation& given, const spec::MechanicalFault& written) {
  MechanicalFault fault{given(written.rate)};
  double total = 0;
  for (const auto& [size, share] : written.sizes)
    total += fault.sizes.emplace_back(size, given(share)).second;
  if (std::abs(total - 1) > 1e-6)
    fail(written.sizes_position, "the shares of the sizes sum to {}; make them sum to 1",
         rounded_text(total, 8));
  return fault;
}

/// What a unit gives its network must be a finite number.
void check_network_inputs(const Compilation& given, const Unit& unit) {
  const Hazard& hazard = given.plant.hazard;
  formula::NamedValues values = named_values(unit, hazard.intensities);
  if (!hazard.of.empty()) values[hazard.of] = 1;  // any value shows up an unknown name
  for (const auto& input : unit.network_fragility->set)
    given.messages.attempt([&] { (void)evaluate(input.second, values); });
}

Unit compile_unit(const Compilation& given, const spec::Unit& written) {
  Unit unit{.name = written.name,
            .type = written.type,
            .at = given(written.at),
            .volume = given(written.volume),
            .diameter = given(written.diameter),
            .height = given(written.height),
            .fill = given(written.fill),
            .threshold = given(written.threshold),
            .substance = written.substance ? written.substance->text : "",
            .value = given(written.value),
            .inventory_value = given(written.inventory_value),
            .repair_time = given(written.repair_time),
            .rebuild_time = given(written.rebuild_time),
            .damage = given(written.damage),
            .network_fragility = written.network_fragility,
            .ttf_volume = given(written.ttf_volume)};
  for (const auto& [name, number] : written.properties) unit.properties[name] = given(number);
  for (const spec::MechanicalFault& fault : written.faults)
    given.messages.attempt([&] { unit.faults.push_back(compile_fault(given, fault)); });
  given.messages.attempt([&] {
    if (written.hazard_curve) unit.hazard_curve = compile_hazard_curve(given, *written.hazard_curve);
    if (written.fragility) unit.fragility = compile_fragility(given, *written.fragility, unit);
  });
  if (unit.network_fragility) check_network_inputs(given, unit);
  return unit;
}

/// Under a varying intensity, the units' own curves may set the rate of events.
void find_event_rate(Compilation& given) {
  Hazard& hazard = given.plant.hazard;
  double largest = hazard.curve ? hazard.curve->event_rate() : hazard.sources ? hazard.sources->rate(0) : 0;
  for (const Unit& unit : given.plant.units)
    largest = std::max(largest, unit.hazard_curve ? unit.hazard_curve->event_rate() : 0);
  given.messages.check();
  if (largest == 0)
    fail(given.spec.hazard.position,
         "no hazard curve has a positive rate, so there is no event to study; add a 'curve'");
  hazard.frequency = largest;
}

}  // namespace

void compile_units(Compilation& given) {
  Plant& plant = given.plant;
  plant.units.reserve(given.spec.units.size());
  for (const spec::Unit& unit : given.spec.units) plant.units.push_back(compile_unit(given, unit));
  if (!plant.hazard.of.empty()) find_event_rate(given);
  for (std::size_t u = 0; u < plant.units.size(); ++u) {
    const std::optional<spec::Number>& rate = given.spec.units[u].damage_rate;
    if (!rate) continue;
    plant.units[u].damage = given(*rate) / *plant.hazard.frequency;
    if (plant.units[u].damage <= 1) continue;
    given.messages.error(
        given.at(*rate),
        fmt::format(
            "the unit would be damaged more often than the hazard comes ({} per year); check both rates",
            *plant.hazard.frequency));
  }
}

}  // namespace natech::models
