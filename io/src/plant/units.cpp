#include <algorithm>
#include <cmath>

#include "natech/base/text.hpp"
#include "plant/sections.hpp"

namespace natech::io {
namespace {

bool is_damage_source(const Value& key) {
  return std::ranges::count(kUnit.damage_source.keys, key.text, &Key::name) > 0;
}

/// A unit's own source of damage replaces the default one, even of another kind.
Value with_defaults(const Value& key, Value entry, const Value* defaults) {
  if (entry.kind == Value::Kind::kEmpty) entry.kind = Value::Kind::kMap;
  if (entry.is_map()) entry.position = key.position;
  if (!defaults || !entry.is_map()) return entry;
  const bool own_damage = std::ranges::any_of(entry.keys, is_damage_source);
  for (std::size_t i = 0; i < defaults->keys.size(); ++i) {
    const std::string& name = defaults->keys[i].text;
    const bool replaced = own_damage && is_damage_source(defaults->keys[i]);
    if (!replaced && !entry.find(name)) entry.add(defaults->keys[i], defaults->items[i]);
  }
  return entry;
}

models::MechanicalFault read_fault(Reading& reading, const Value& entry) {
  const Fields fields(reading, entry, kFault);
  models::MechanicalFault fault{fields.get(kFault.rate)};
  const Value& size = fields.at(kFault.size);
  if (!size.is_map()) return {fault.rate, {{read_name(size), 1}}};
  double total = 0;
  for (std::size_t i = 0; i < size.keys.size(); ++i)
    total +=
        fault.sizes.emplace_back(read_name(size.keys[i]), kFault.size.as<Map<Number>>().item(size.items[i]))
            .second;
  if (std::abs(total - 1) > 1e-6)
    fail(size.position, "the shares of the sizes sum to {}; make them sum to 1", rounded_text(total, 8));
  return fault;
}

void read_damage(PlantDraft& draft, const Fields& fields, models::Unit& unit) {
  const models::Hazard& hazard = draft.plant.hazard;
  const Key* source = fields.one_of(kUnit.damage_source);
  fields.visit(kUnit.hazard_curve, [&](const Value& value) {
    if (hazard.sources)
      fail(value.position,
           "the hazard's source model strikes all units; remove this, or use curves throughout");
    unit.hazard_curve = read_hazard_curve(draft, value);
  });
  if (source != &kUnit.fragility) return;
  const Value& entry = fields.at(kUnit.fragility);
  if (!hazard.of.empty() && !hazard.curve && !hazard.sources && !fields.find(kUnit.hazard_curve)) {
    fail(fields.position(),
         "unit '{}' has a fragility but no hazard curve; give it a 'hazard_curve', or the hazard a 'curve'",
         unit.name);
  }
  if (entry.find(kNetworkFragility.network)) {
    unit.network_fragility = read_network_fragility(draft, entry, unit);
  } else {
    unit.fragility = read_fragility(draft, entry, unit);
  }
}

/// What needs the rate of events, which the units' own curves may set.
void read_rates(PlantDraft& draft) {
  models::Hazard& hazard = draft.plant.hazard;
  if (!hazard.of.empty()) {
    double largest = hazard.curve ? hazard.curve->event_rate() : hazard.sources ? hazard.sources->rate(0) : 0;
    for (const models::Unit& unit : draft.plant.units)
      largest = std::max(largest, unit.hazard_curve ? unit.hazard_curve->event_rate() : 0);
    draft.reading.check();
    if (largest == 0)
      fail(draft.file.at(kPlant.hazard).position,
           "no hazard curve has a positive rate, so there is no event to study; add a 'curve'");
    hazard.frequency = largest;
  }
  for (std::size_t u = 0; u < draft.plant.units.size(); ++u) {
    const Value* given = draft.unit_entries[u].find(kUnit.damage_rate);
    const Value* needs_rate = given ? given : draft.unit_entries[u].find(kUnit.mechanical);
    draft.reading.attempt([&] {
      if (needs_rate && !hazard.frequency)
        fail(needs_rate->position, "this needs the event's own rate; add hazard.frequency");
      if (!given) return;
      draft.plant.units[u].damage = kUnit.damage_rate(*given) / *hazard.frequency;
      if (draft.plant.units[u].damage > 1) {
        fail(given->position,
             "the unit would be damaged more often than the hazard comes ({} per year); check both rates",
             *hazard.frequency);
      }
    });
  }
}

void read_plain_values(const Fields& fields, models::Unit& unit) {
  unit.type = fields[kUnit.type];
  unit.at = fields[kUnit.at];
  unit.volume = fields[kUnit.volume];
  unit.ttf_volume = fields[kUnit.ttf_volume];
  unit.diameter = fields[kUnit.diameter];
  unit.height = fields[kUnit.height];
  unit.fill = fields[kUnit.fill];
  unit.substance = fields[kUnit.substance].value_or("");
  unit.threshold = fields[kUnit.threshold];
  unit.value = fields[kUnit.value];
  unit.inventory_value = fields[kUnit.inventory_value];
  unit.repair_time = fields[kUnit.repair];
  unit.rebuild_time = fields[kUnit.rebuild];
  (void)fields[kUnit.fire_diameter];  // computed radiation reads it
  unit.damage = fields[kUnit.damage];
}

void read_unit(PlantDraft& draft, const Value& entry, models::Unit& unit) {
  const Fields fields(draft.reading, entry, kUnit, fmt::format("unit '{}'", unit.name));
  read_plain_values(fields, unit);
  fields.visit(kUnit.properties, [&](const Value& section) {
    const auto taken = named_values(unit, draft.plant.hazard.intensities);
    read_entries(draft.reading, section, [&](const Value& name, const Value& value) {
      if (taken.contains(name.text))
        fail(name.position, "the unit or the hazard already has a '{}'; choose another name", name.text);
      unit.properties[name.text] = kUnit.properties.item(value);
    });
  });
  fields.visit(kUnit.mechanical, [&](const Value& section) {
    read_entries(draft.reading, section, [&](const Value& /*name*/, const Value& fault) {
      unit.faults.push_back(read_fault(draft.reading, fault));
    });
  });
  read_damage(draft, fields, unit);
}

}  // namespace

void read_units(PlantDraft& draft, const Value& section) {
  const Value* defaults = draft.file.find(kPlant.defaults);
  // Checked alone too, since a key that every unit overrides would otherwise go unread.
  const auto check_defaults = [&] {
    models::Unit unused;
    read_plain_values(Fields(draft.reading, *defaults, kUnit, "defaults"), unused);
  };
  if (defaults && !draft.reading.attempt(check_defaults)) defaults = nullptr;
  draft.plant.units.resize(draft.units.all().size());
  draft.unit_entries.resize(draft.units.all().size());
  read_entries(draft.reading, section, [&](const Value& key, const Value& entry) {
    const std::size_t u = draft.units(key);
    draft.plant.units[u].name = key.text;
    draft.unit_entries[u] = with_defaults(key, entry, defaults);
    read_unit(draft, draft.unit_entries[u], draft.plant.units[u]);
  });
  if (draft.plant.units.empty())
    fail(section.position, "there are no units; add one, such as T1: {{damage: 0.1}}");
  read_rates(draft);
}

}  // namespace natech::io
