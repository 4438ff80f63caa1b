#include <algorithm>
#include <cmath>

#include "natech/base/text.hpp"
#include "plant/sections.hpp"

namespace natech::io {
namespace {

const std::vector<std::string> kDamageKeys{"damage", "damage_rate", "fragility"};
const std::vector<std::string> kUnitKeys{
    "type",       "at",          "volume",    "diameter",   "height",
    "fill",       "substance",   "threshold", "value",      "inventory_value",
    "damage",     "damage_rate", "fragility", "properties", "hazard_curve",
    "mechanical", "event_tree",  "repair",    "rebuild",    "fire_diameter",
    "ttf_volume"};

models::VesselType read_vessel_type(const Value& value) {
  return read_choice(value, {"atmospheric", "pressurised", "pressurized"}) == 0
             ? models::VesselType::kAtmospheric
             : models::VesselType::kPressurised;
}

/// A unit's own source of damage replaces the default one, even of another kind.
Value with_defaults(const Value& key, Value entry, const Value* defaults) {
  if (entry.kind == Value::Kind::kEmpty) entry.kind = Value::Kind::kMap;
  if (entry.is_map()) entry.position = key.position;
  if (!defaults || !entry.is_map()) return entry;
  bool own_damage = false;
  for (const std::string& source : kDamageKeys) own_damage = own_damage || entry.find(source);
  for (std::size_t i = 0; i < defaults->keys.size(); ++i) {
    const std::string& name = defaults->keys[i].text;
    const bool replaced =
        own_damage && std::find(kDamageKeys.begin(), kDamageKeys.end(), name) != kDamageKeys.end();
    if (!replaced && !entry.find(name)) entry.add(defaults->keys[i], defaults->items[i]);
  }
  return entry;
}

models::MechanicalFault read_fault(Reading& reading, const Value& entry) {
  const Fields fields(reading, entry, "a mechanical fault", {"rate", "size"});
  models::MechanicalFault fault{non_negative(Dimension::kRate)(fields.at("rate"))};
  const Value& size = fields.at("size");
  if (!size.is_map()) return {fault.rate, {{read_name(size), 1}}};
  double total = 0;
  for (std::size_t i = 0; i < size.keys.size(); ++i)
    total += fault.sizes.emplace_back(read_name(size.keys[i]), kProbability(size.items[i])).second;
  if (std::abs(total - 1) > 1e-6)
    fail(size.position, "the shares of the sizes sum to {}; make them sum to 1", rounded_text(total, 8));
  return fault;
}

void read_damage(PlantDraft& draft, const Fields& fields, models::Unit& unit) {
  const models::Hazard& hazard = draft.plant.hazard;
  const std::string source = fields.one_of(kDamageKeys, false);
  fields.optional("hazard_curve", unit.hazard_curve, [&](const Value& value) {
    if (hazard.sources)
      fail(value.position,
           "the hazard's source model strikes all units; remove this, or use curves throughout");
    return read_hazard_curve(draft, value);
  });
  if (source != "fragility") return;
  const Value& entry = fields.at(source);
  if (!hazard.of.empty() && !hazard.curve && !hazard.sources && !fields.find("hazard_curve")) {
    fail(fields.position(),
         "unit '{}' has a fragility but no hazard curve; give it a 'hazard_curve', or the hazard a 'curve'",
         unit.name);
  }
  if (entry.find("network")) {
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
      fail(draft.file.at("hazard").position,
           "no hazard curve has a positive rate, so there is no event to study; add a 'curve'");
    hazard.frequency = largest;
  }
  for (std::size_t u = 0; u < draft.plant.units.size(); ++u) {
    const Value* given = draft.unit_entries[u].find("damage_rate");
    const Value* needs_rate = given ? given : draft.unit_entries[u].find("mechanical");
    draft.reading.attempt([&] {
      if (needs_rate && !hazard.frequency)
        fail(needs_rate->position, "this needs the event's own rate; add hazard.frequency");
      if (!given) return;
      draft.plant.units[u].damage = non_negative(Dimension::kRate)(*given) / *hazard.frequency;
      if (draft.plant.units[u].damage > 1) {
        fail(given->position,
             "the unit would be damaged more often than the hazard comes ({} per year); check both rates",
             *hazard.frequency);
      }
    });
  }
}

void read_plain_values(const Fields& fields, models::Unit& unit) {
  fields.optional("type", unit.type, read_vessel_type);
  fields.optional("at", unit.at, read_point);
  fields.optional("volume", unit.volume, positive(Dimension::kVolume));
  fields.optional("ttf_volume", unit.ttf_volume, positive(Dimension::kVolume));
  fields.optional("diameter", unit.diameter, positive(Dimension::kLength));
  fields.optional("height", unit.height, positive(Dimension::kLength));
  fields.optional("fill", unit.fill, kProbability);
  fields.optional("substance", unit.substance, read_name);
  fields.optional("threshold", unit.threshold, non_negative(Dimension::kFlux));
  fields.optional("value", unit.value, non_negative());
  fields.optional("inventory_value", unit.inventory_value, non_negative());
  fields.optional("repair", unit.repair_time, read_work_time);
  fields.optional("rebuild", unit.rebuild_time, read_work_time);
  fields.visit("fire_diameter", non_negative(Dimension::kLength));  // computed radiation reads it
  fields.optional("damage", unit.damage, kProbability);
}

void read_unit(PlantDraft& draft, const Value& entry, models::Unit& unit) {
  const Fields fields(draft.reading, entry, fmt::format("unit '{}'", unit.name), kUnitKeys);
  read_plain_values(fields, unit);
  fields.visit("properties", [&](const Value& section) {
    const auto taken = named_values(unit, draft.plant.hazard.intensities);
    read_entries(draft.reading, section, [&](const Value& name, const Value& value) {
      if (taken.contains(name.text))
        fail(name.position, "the unit or the hazard already has a '{}'; choose another name", name.text);
      unit.properties[name.text] = any()(value);
    });
  });
  fields.visit("mechanical", [&](const Value& section) {
    read_entries(draft.reading, section, [&](const Value& /*name*/, const Value& fault) {
      unit.faults.push_back(read_fault(draft.reading, fault));
    });
  });
  read_damage(draft, fields, unit);
}

}  // namespace

bool has_unit(const Value& value) {
  if (const Value* discrete = value.find("discrete")) return std::ranges::any_of(discrete->keys, has_unit);
  return value.is_text() ? !parse_number(value.text) : std::ranges::any_of(value.items, has_unit);
}

/// A bare number would be minutes, which nobody means here.
double read_work_time(const Value& value) {
  const double minutes = non_negative(Dimension::kTime)(value);
  if (!has_unit(value)) fail(value.position, "this time has no unit; write it like '30 d' or '12 h'");
  return minutes;
}

models::Point read_point(const Value& value) {
  const std::vector<double> numbers = read_numbers(value, {Dimension::kLength, -1e8, 1e8}, 2);
  return {numbers[0], numbers[1]};
}

void read_units(PlantDraft& draft, const Value& section) {
  const Value* defaults = draft.file.find("defaults");
  // Checked alone too, since a key that every unit overrides would otherwise go unread.
  const auto check_defaults = [&] {
    models::Unit unused;
    read_plain_values(Fields(draft.reading, *defaults, "defaults", kUnitKeys), unused);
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
