#include "compile/compilation.hpp"

namespace natech::models {

HazardCurve compile_hazard_curve(const Compilation& given, const spec::HazardCurve& written) {
  const std::vector<spec::TableRow>& points = written.points;
  HazardCurve curve;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double level = given(points[i].key);
    const double rate = given(points[i].value);
    if (i > 0 && level <= given(points[i - 1].key))
      fail(points[i].position,
           "the intensities of a hazard curve must rise; put the points in order, intensity first");
    if (i > 0 && rate > given(points[i - 1].value)) {
      fail(points[i].position,
           "a stronger event cannot be exceeded more often; give annual rates of exceedance, not return "
           "periods");
    }
    if (rate == 0) continue;
    curve.levels.push_back(level);
    curve.rates.push_back(rate);
  }
  if (curve.rates.size() < points.size()) {
    given.messages.note(
        points[curve.rates.size()].position,
        "the rate is 0 from here on, so the curve ends before this point, and its rarest events "
        "count at its last level");
  }
  return curve;
}

void compile_hazard(Compilation& given) {
  constexpr double kStrongestShaking = 3;  // g
  constexpr double kLeastScatter = 0.02;   // of ln(intensity)
  const spec::Hazard& section = given.spec.hazard;
  Hazard& hazard = given.plant.hazard = {.type = section.type,
                                         .frequency = given(section.frequency),
                                         .of = section.of,
                                         .by_levels = section.by_levels,
                                         .shared = section.shared};
  for (const auto& [name, number] : section.intensities) {
    const double intensity = hazard.intensities[name] = given(number);
    if (name != "pga" || intensity <= kStrongestShaking) continue;
    given.messages.warn(
        given.at(number),
        fmt::format("a PGA of {0} g is beyond almost any earthquake; if it is in m/s², write '{0} m/s2'",
                    rounded_text(intensity)));
  }
  if (section.curve) hazard.curve = compile_hazard_curve(given, *section.curve);
  if (!section.sources) return;
  const double scatter = section.sources->log_base * given(section.sources->scatter);
  if (scatter > 0 && scatter < kLeastScatter)
    fail(given.at(section.sources->scatter), "this scatter is too small to integrate; use 0");
  hazard.sources = {section.sources->sources, scatter};
}

}  // namespace natech::models
