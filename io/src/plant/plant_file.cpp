#include "natech/io/plant_file.hpp"

#include "plant/catalogue.hpp"
#include "plant/sections.hpp"
#include "plant/unit_table.hpp"

namespace natech::io {

std::shared_ptr<const Source> open_linked(PlantDraft& draft, const Value& path) {
  std::shared_ptr<const Source>& source = draft.sources[path.position.source->folder / read_name(path)];
  if (!source) source = draft.reading.open(path.text, path.position);
  return source;
}

spec::Point read_point(PlantDraft& draft, const Value& value) {
  constexpr Coordinates kType;
  const std::vector<Value>& pair = read_number_list(value, kType.count);
  return {draft.numbers.read(pair.front(), kType.item), draft.numbers.read(pair.back(), kType.item),
          value.position};
}

std::optional<spec::Name> read_placed_name(const Fields& fields, const Optional<Name>& key) {
  const std::optional<std::string> name = fields[key];
  return name ? std::optional(spec::Name{*name, fields.at(key).position}) : std::nullopt;
}

PlantFile read_plant(Reading& reading, const Value& given) {
  ParameterReader numbers(given);
  Value root = given;
  if (Value* barriers = root.find(kPlant.barriers); barriers && barriers->is_map()) {
    for (Value& entry : barriers->items)
      reading.attempt([&] { entry = from_catalogue(kBarrierName, entry); });
  }
  if (Value* units = root.find(kPlant.units); units && units->is_text())
    *units = read_unit_table(reading, *units, root.find(kPlant.defaults));
  const Fields file(reading, root, kPlant);
  PlantDraft draft{reading, file, numbers, Names("unit", file.find(kPlant.units)),
                   Names("barrier", file.find(kPlant.barriers))};
  read_heading(file, draft.plant.name, draft.plant.description);
  const auto section = [&](const Key& key, void (*read)(PlantDraft&, const Value&)) {
    file.visit(key, [&](const Value& value) { read(draft, value); });
  };
  section(kPlant.hazard, read_hazard);
  reading.attempt([&] { read_units(draft, file.at(kPlant.units)); });
  read_radiation(draft);
  section(kPlant.barriers, read_barriers);
  section(kPlant.configurations, read_configurations);
  section(kPlant.resilience, read_resilience);
  section(kPlant.risk, read_risk);
  read_substances(draft);
  read_event_trees(draft);
  file.visit(kPlant.uncertainty, [&](const Value& value) {
    const Fields fields(reading, value, kUncertainty);
    draft.plant.uncertainty_draws =
        numbers.count_now(reading, fields.at(kUncertainty.samples), kUncertainty.samples);
  });
  reading.check();
  warn_of_undeclared_causes(draft);
  draft.plant.parameters = std::move(numbers.parameters);
  draft.plant.inputs = std::move(numbers.inputs);
  return {std::make_shared<const spec::Plant>(std::move(draft.plant)), std::move(numbers.readers)};
}

}  // namespace natech::io
