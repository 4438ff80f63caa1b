#pragma once

#include <map>

#include "natech/models/hazard/hazard.hpp"
#include "natech/models/spec/parameters.hpp"

namespace natech::models::spec {

struct HazardCurve {
  std::vector<TableRow> points;  ///< intensities with their annual rates of exceedance
};

struct SourceModel {
  std::vector<models::SourceModel::Source> sources;
  Number scatter;
  double log_base = 1;  ///< ln of the base of the logarithm that `scatter` is of
};

struct Hazard {
  std::string type;
  std::optional<Number> frequency;
  std::map<std::string, Number> intensities;
  std::string of;
  std::optional<HazardCurve> curve;
  std::optional<SourceModel> sources;
  bool by_levels = false;
  bool shared = true;
  Position position;
};

}  // namespace natech::models::spec
