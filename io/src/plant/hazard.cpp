#include <algorithm>

#include "natech/base/text.hpp"
#include "plant/sections.hpp"

namespace natech::io {

const std::vector<std::pair<std::string, Dimension>>& known_intensities() {
  using enum Dimension;
  static const std::vector<std::pair<std::string, Dimension>> intensities{
      {"depth", kLength}, {"velocity", kSpeed},   {"pga", kAcceleration}, {"sa", kAcceleration},
      {"pgv", kSpeed},    {"wind_speed", kSpeed}, {"intensity", kNumber}};
  return intensities;
}

Dimension intensity_dimension(const std::string& name) {
  const auto found = std::ranges::find(known_intensities(), name, &std::pair<std::string, Dimension>::first);
  return found == known_intensities().end() ? Dimension::kNumber : found->second;
}

std::string read_intensity_name(const Value& value) {
  std::vector<std::string> names;
  for (const auto& intensity : known_intensities()) names.push_back(intensity.first);
  return names[read_choice(value, names)];
}

void read_hazard(PlantDraft& draft, const Value& section) {
  std::vector<std::string> keys{"type", "frequency", "of", "curve", "sources", "integration", "dependence"};
  for (const auto& intensity : known_intensities()) keys.push_back(intensity.first);
  const Fields fields(draft.reading, section, "the hazard", keys);
  models::Hazard& hazard = draft.plant.hazard;
  fields.required("type", hazard.type, read_name);
  fields.optional("frequency", hazard.frequency, positive(Dimension::kRate));
  for (const auto& intensity : known_intensities()) {
    fields.visit(intensity.first, [&](const Value& value) {
      const double number = hazard.intensities[intensity.first] = non_negative(intensity.second)(value);
      if (intensity.first == "pga" && number > 3) {
        draft.reading.warn(value.position,
                           fmt::format("a PGA of {} g is beyond almost any earthquake; if it is in "
                                       "m/s², write '{} m/s2'",
                                       rounded_text(number), rounded_text(number)));
      }
    });
  }
  fields.optional("of", hazard.of, read_intensity_name);
  if (!fields.find("of")) {
    for (const char* key : {"curve", "sources", "integration", "dependence"}) {
      if (fields.find(key))
        fail(fields.at(key).position,
             "'{}' is for an intensity that varies between events; name it, as in 'of: pga'", key);
    }
    return;
  }
  if (hazard.of.empty()) return;
  for (const std::string& key : {std::string("frequency"), hazard.of}) {
    if (fields.find(key))
      fail(fields.at(key).position, "with 'of', a curve or a source model gives the {}; remove one of them",
           key);
  }
  fields.optional("dependence", hazard.shared, [](const Value& value) {
    return read_choice(value, {"shared", "independent"}) == 0;
  });
  fields.optional("integration", hazard.by_levels, [](const Value& value) {
    return read_choice(value, {"exact", "levels"}) == 1;
  });
  const std::string form = fields.one_of({"curve", "sources"}, false);
  if (form == "sources" && hazard.by_levels)
    fail(fields.at("integration").position, "only a hazard curve has levels; remove this");
  // In place even if reading fails, so that the units do not add errors of their own.
  if (form == "curve") {
    hazard.curve.emplace();
    hazard.curve = read_hazard_curve(draft, fields.at(form));
  }
  if (form == "sources") {
    hazard.sources.emplace();
    hazard.sources = read_sources(draft, fields.at(form));
  }
}

}  // namespace natech::io
