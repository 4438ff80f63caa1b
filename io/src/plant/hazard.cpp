#include "plant/sections.hpp"

namespace natech::io {

Dimension intensity_dimension(const std::string& name) {
  const Key* key = kIntensities.find(name);
  return key ? key->number()->dimension : Dimension::kNumber;
}

void read_hazard(PlantDraft& draft, const Value& section) {
  const Fields fields(draft.reading, section, kHazard);
  spec::Hazard& hazard = draft.plant.hazard;
  hazard.position = section.position;
  hazard.type = fields[kHazard.type];
  hazard.frequency = draft.numbers(fields, kHazard.frequency);
  for (const Key* intensity : kIntensities.keys()) {
    fields.visit(*intensity, [&](const Value& value) {
      spec::Number& number = hazard.intensities[std::string(intensity->name)];
      number = draft.numbers.read(value, *intensity->number());
    });
  }
  hazard.of = fields[kHazard.of].value_or("");
  if (!fields.find(kHazard.of)) {
    for (const Key* key : Keys{&kHazard.curve, &kHazard.sources, &kHazard.integration, &kHazard.dependence}) {
      if (fields.find(*key))
        fail(fields.at(*key).position,
             "'{}' is for an intensity that varies between events; name it, as in 'of: pga'", key->name);
    }
    return;
  }
  if (hazard.of.empty()) return;
  for (const Key* key : Keys{&kHazard.frequency, kIntensities.find(hazard.of)}) {
    if (fields.find(*key))
      fail(fields.at(*key).position, "with 'of', a curve or a source model gives the {}; remove one of them",
           key->name);
  }
  hazard.shared = fields[kHazard.dependence];
  hazard.by_levels = fields[kHazard.integration];
  const Key* form = fields.one_of(kHazard.variation);
  if (form == &kHazard.sources && hazard.by_levels)
    fail(fields.at(kHazard.integration).position, "only a hazard curve has levels; remove this");
  // In place even if reading fails, so that the units do not add errors of their own.
  if (form == &kHazard.curve) {
    hazard.curve.emplace();
    hazard.curve = read_hazard_curve(draft, fields.at(*form));
  }
  if (form == &kHazard.sources) {
    hazard.sources.emplace();
    hazard.sources = read_sources(draft, fields.at(*form));
  }
}

}  // namespace natech::io
