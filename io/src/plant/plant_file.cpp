#include "natech/io/plant_file.hpp"

#include "plant/catalogue.hpp"
#include "plant/computed_radiation.hpp"
#include "plant/doubtful_inputs.hpp"
#include "plant/sections.hpp"
#include "plant/unit_table.hpp"

namespace natech::io {

std::shared_ptr<const Source> open_linked(PlantDraft& draft, const Value& path) {
  std::shared_ptr<const Source>& source = draft.sources[path.position.source->folder / read_name(path)];
  if (!source) source = draft.reading.open(path.text, path.position);
  return source;
}

models::Plant read_plant(Reading& reading, const Value& given, const PlantOptions& options) {
  Value root = given;
  for_each_uncertain(root, [](Value& value) {
    if (value.text.empty()) value.text = "mean";
  });
  if (Value* barriers = root.find(kPlant.barriers); barriers && barriers->is_map()) {
    for (Value& entry : barriers->items)
      reading.attempt([&] { entry = from_catalogue(kBarrierName, entry); });
  }
  if (Value* units = root.find(kPlant.units); units && units->is_text())
    *units = read_unit_table(reading, *units, root.find(kPlant.defaults));
  const Fields file(reading, root, kPlant);
  PlantDraft draft{reading, file, options, Names("unit", file.find(kPlant.units)),
                   Names("barrier", file.find(kPlant.barriers))};
  draft.networks = options.networks;
  read_heading(file, draft.plant.name, draft.plant.description);
  const auto section = [&](const Key& key, void (*read)(PlantDraft&, const Value&)) {
    file.visit(key, [&](const Value& value) { read(draft, value); });
  };
  section(kPlant.hazard, read_hazard);
  reading.attempt([&] { read_units(draft, file.at(kPlant.units)); });
  section(kPlant.radiation, read_radiation);
  section(kPlant.barriers, read_barriers);
  section(kPlant.configurations, read_configurations);
  section(kPlant.resilience, read_resilience);
  section(kPlant.risk, read_risk);
  if (!file.find(kPlant.risk))
    reading.attempt([&] { (void)read_risk_sources(draft, {{}}); });  // for their errors
  file.visit(kPlant.uncertainty, [&](const Value& value) {
    draft.plant.uncertainty_draws = Fields(reading, value, kUncertainty).get(kUncertainty.samples);
  });
  if (draft.plant.configurations.empty())
    draft.plant.configurations.push_back(draft.plant.without_barriers());
  if (draft.plant.resilience) check_resilience(draft);
  reading.check();
  warn_of_idle_layout_keys(draft);
  warn_of_idle_parts(draft);
  warn_of_doubtful_inputs(draft);
  warn_of_undeclared_causes(draft);
  return std::move(draft.plant);
}

}  // namespace natech::io
