#include <algorithm>
#include <cmath>

#include "exchange/xml.hpp"
#include "natech/base/text.hpp"
#include "plant/sections.hpp"

namespace natech::io {
namespace {

using exchange::XmlFile;
using models::FragilityCurve;

double no_damage_limit(const XmlFile& file, pugi::xml_node levels) {
  return levels.attribute("noDamageLimit") ? file.attribute(levels, "noDamageLimit").weight() : 0;
}

/// NRML gives the mean and the standard deviation of the intensity itself, not of its logarithm.
FragilityCurve continuous_curve(const XmlFile& file, pugi::xml_node levels, pugi::xml_node parameters,
                                double factor) {
  const double mean = file.attribute(parameters, "mean").weight();
  const double deviation = file.attribute(parameters, "stddev").weight();
  if (mean == 0 || deviation == 0)
    fail(file.place(parameters).position(), "mean and stddev must be positive; correct them");
  const double spread = 1 + deviation * deviation / (mean * mean);
  FragilityCurve curve{
      FragilityCurve::Lognormal{factor * mean / std::sqrt(spread), std::sqrt(std::log(spread))}};
  if (levels.attribute("minIML")) curve.least = factor * file.attribute(levels, "minIML").weight();
  if (levels.attribute("maxIML")) curve.most = factor * file.attribute(levels, "maxIML").weight();
  curve.harmless = factor * no_damage_limit(file, levels);
  if (curve.least > curve.most) fail(file.place(levels).position(), "minIML is above maxIML; swap them");
  return curve;
}

FragilityCurve discrete_curve(const XmlFile& file, pugi::xml_node levels, pugi::xml_node exceedances,
                              double factor) {
  const std::vector<double> x = file.numbers(levels);
  const std::vector<double> p = file.numbers(exceedances);
  if (x.empty() || x.size() != p.size() || !std::is_sorted(x.begin(), x.end()) ||
      *std::max_element(p.begin(), p.end()) > 1) {
    fail(file.place(exceedances).position(),
         "expected a probability for each of the {} levels, which must rise; correct them", x.size());
  }
  const double limit = no_damage_limit(file, levels);
  FragilityCurve::Table table;
  if (limit < x.front()) table.push_back({factor * limit, 0});
  for (std::size_t i = 0; i < x.size(); ++i) table.push_back({factor * x[i], p[i]});
  return {.form = table,
          .harmless = std::nextafter(factor * limit, -1.0)};  // here the limit itself does harm
}

}  // namespace

spec::Mechanism read_nrml(PlantDraft& draft, const Value& path, const Value* id) {
  const auto source = open_linked(draft, path);
  const XmlFile file(source, "nrml");
  const pugi::xml_node model = file.required(file.root(), "fragilityModel");
  file.allow(model, {"description", "limitStates", "fragilityFunction"});
  std::vector<pugi::xml_node> functions;
  std::vector<std::string> ids;
  for (const pugi::xml_node function : model.children("fragilityFunction")) {
    functions.push_back(function);
    ids.emplace_back(file.attribute(function, "id").text);
  }
  if (!id && ids.size() != 1)
    fail(path.position, "the file has {}; choose one with 'id'", counted(ids.size(), "fragility function"));
  const pugi::xml_node function = functions[id ? Names("fragility function", ids)(*id) : 0];
  const std::string_view format = file.attribute(function, "format").text;
  const bool continuous = format == "continuous";
  if (continuous ? file.attribute(function, "shape").text != "logncdf" : format != "discrete") {
    fail(file.place(function).position(),
         "only discrete functions and continuous ones of shape logncdf are read; give this one as a table");
  }
  const char* element = continuous ? "params" : "poes";
  file.allow(function, {"imls", element});
  const pugi::xml_node levels = file.required(function, "imls");
  const std::string imt(file.attribute(levels, "imt").text);
  spec::Mechanism result;
  result.of = openquake_intensity(imt);
  const double factor = openquake_factor(draft, imt, result.of, file.place(levels).position());
  std::string states(file.text(file.required(model, "limitStates")).text);
  std::replace_if(
      states.begin(), states.end(), [](char c) { return c == ',' || c == '\n' || c == '\t'; }, ' ');
  for (const std::string_view word : split(states, ' ')) {
    if (word.empty()) continue;
    const std::string state(word);
    std::vector<pugi::xml_node> found;
    for (const pugi::xml_node child : function.children(element)) {
      if (file.attribute(child, "ls").text == state) found.push_back(child);
    }
    if (found.size() != 1)
      fail(file.place(function).position(), "the limit state '{}' needs exactly one <{}>; correct the file",
           state, element);
    FragilityCurve curve = (continuous ? continuous_curve : discrete_curve)(file, levels, found[0], factor);
    // OpenQuake raises an intensity to minIML before it looks at the limit, so a lower limit never applies.
    if (draft.plant.hazard.by_levels && curve.harmless < curve.least) curve.harmless = -1;
    result.states.push_back({{state}, {std::move(curve)}});
  }
  if (result.states.empty()) fail(file.place(model).position(), "there are no limit states; list them");
  return result;
}

}  // namespace natech::io
