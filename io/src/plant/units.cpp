#include <algorithm>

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

spec::MechanicalFault read_fault(PlantDraft& draft, const Value& entry) {
  const Fields fields(draft.reading, entry, kFault);
  spec::MechanicalFault fault{draft.numbers.get(fields, kFault.rate)};
  const Value& size = fields.at(kFault.size);
  fault.sizes_position = size.position;
  if (!size.is_map()) fault.sizes.emplace_back(read_name(size), draft.numbers.constant(1));
  for (std::size_t i = 0; i < size.keys.size(); ++i)
    fault.sizes.emplace_back(read_name(size.keys[i]),
                             draft.numbers.read(size.items[i], kFault.size.as<Map<Number>>().item));
  return fault;
}

void read_damage(PlantDraft& draft, const Fields& fields, spec::Unit& unit) {
  const spec::Hazard& hazard = draft.plant.hazard;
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
    unit.network_fragility = read_network_fragility(draft, entry);
  } else {
    unit.fragility = read_fragility(draft, entry);
  }
}

void read_plain_values(PlantDraft& draft, const Fields& fields, spec::Unit& unit) {
  ParameterReader& numbers = draft.numbers;
  unit.type = fields[kUnit.type];
  fields.visit(kUnit.at, [&](const Value& at) { unit.at = read_point(draft, at); });
  unit.volume = numbers(fields, kUnit.volume);
  unit.ttf_volume = numbers(fields, kUnit.ttf_volume);
  unit.diameter = numbers(fields, kUnit.diameter);
  unit.height = numbers(fields, kUnit.height);
  unit.fill = numbers(fields, kUnit.fill);
  unit.substance = read_placed_name(fields, kUnit.substance);
  unit.threshold = numbers(fields, kUnit.threshold);
  unit.value = numbers(fields, kUnit.value);
  unit.inventory_value = numbers(fields, kUnit.inventory_value);
  unit.repair_time = numbers(fields, kUnit.repair);
  unit.rebuild_time = numbers(fields, kUnit.rebuild);
  unit.fire_diameter = numbers(fields, kUnit.fire_diameter);
  unit.damage = numbers(fields, kUnit.damage);
}

/// Formulas see these beside the unit's sizes and the hazard's intensities.
void read_properties(PlantDraft& draft, const Fields& fields, const Value& section, spec::Unit& unit) {
  read_entries(draft.reading, section, [&](const Value& name, const Value& value) {
    bool taken = draft.plant.hazard.intensities.contains(name.text);
    for (const Key* size : Keys{&kUnit.volume, &kUnit.diameter, &kUnit.height, &kUnit.fill})
      taken = taken || (size->name == name.text && fields.find(*size));
    if (taken)
      fail(name.position, "the unit or the hazard already has a '{}'; choose another name", name.text);
    unit.properties[name.text] = draft.numbers.read(value, kUnit.properties.item);
  });
}

void read_unit(PlantDraft& draft, const Value& entry, spec::Unit& unit) {
  const Fields fields(draft.reading, entry, kUnit, fmt::format("unit '{}'", unit.name));
  unit.position = entry.position;
  read_plain_values(draft, fields, unit);
  unit.damage_rate = draft.numbers(fields, kUnit.damage_rate);
  unit.event_tree = read_placed_name(fields, kUnit.event_tree);
  fields.visit(kUnit.properties,
               [&](const Value& section) { read_properties(draft, fields, section, unit); });
  fields.visit(kUnit.mechanical, [&](const Value& section) {
    unit.faults_position = section.position;
    read_entries(draft.reading, section, [&](const Value& /*name*/, const Value& fault) {
      unit.faults.push_back(read_fault(draft, fault));
    });
  });
  const Value* rate =
      fields.find(unit.damage_rate ? static_cast<const Key&>(kUnit.damage_rate) : kUnit.mechanical);
  if (rate && !draft.plant.hazard.frequency && draft.plant.hazard.of.empty())
    draft.reading.error(rate->position, "this needs the event's own rate; add hazard.frequency");
  read_damage(draft, fields, unit);
}

}  // namespace

void read_units(PlantDraft& draft, const Value& section) {
  const Value* defaults = draft.file.find(kPlant.defaults);
  // Checked alone too, since a key that every unit overrides would otherwise go unread.
  const auto check_defaults = [&] {
    spec::Unit unused;
    read_plain_values(draft, Fields(draft.reading, *defaults, kUnit, "defaults"), unused);
  };
  if (defaults && !draft.reading.attempt(check_defaults)) defaults = nullptr;
  draft.plant.units_position = section.position;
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
}

}  // namespace natech::io
