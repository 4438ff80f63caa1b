

#include "natech/base/text.hpp"
#include "plant/sections.hpp"

namespace natech::io {

const std::vector<std::pair<std::string, Dimension>>& known_intensities() {
  static const auto intensities = [] {
    std::vector<std::pair<std::string, Dimension>> all;
    for (const Key* key : kIntensities.keys()) all.emplace_back(key->name, key->number()->dimension);
    return all;
  }();
  return intensities;
}

Dimension intensity_dimension(const std::string& name) {
  const Key* key = kIntensities.find(name);
  return key ? key->number()->dimension : Dimension::kNumber;
}

void read_hazard(PlantDraft& draft, const Value& section) {
  const Fields fields(draft.reading, section, kHazard);
  models::Hazard& hazard = draft.plant.hazard;
  hazard.type = fields[kHazard.type];
  hazard.frequency = fields[kHazard.frequency];
  for (const Key* intensity : kIntensities.keys()) {
    fields.visit(*intensity, [&](const Value& value) {
      const double number = (*intensity->number())(value);
      hazard.intensities[std::string(intensity->name)] = number;
      if (intensity == &kIntensities.pga && number > 3) {
        draft.reading.warn(value.position,
                           fmt::format("a PGA of {} g is beyond almost any earthquake; if it is in "
                                       "m/s², write '{} m/s2'",
                                       rounded_text(number), rounded_text(number)));
      }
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
