#pragma once

#include "natech/models/spec/barriers.hpp"
#include "natech/models/spec/radiation.hpp"
#include "natech/models/spec/resilience.hpp"
#include "natech/models/spec/risk.hpp"
#include "natech/models/spec/units.hpp"

namespace natech::models::spec {

/// Every name in it is known and every number is in range. Rules between its numbers are not yet checked.
struct Plant {
  std::vector<Parameter> parameters;
  std::vector<UncertainInput> inputs;  ///< in the file's order

  std::string name;
  std::string description;
  Hazard hazard;
  std::vector<Unit> units;
  Position units_position;
  Radiation radiation;
  std::vector<Barrier> barriers;
  Position barriers_position;
  std::vector<Configuration> configurations;
  std::optional<Resilience> resilience;
  std::map<std::string, Substance> substances;
  std::map<std::string, EventTree> event_trees;
  std::optional<Risk> risk;
  std::optional<std::size_t> uncertainty_draws;

  [[nodiscard]] const Parameter& operator[](Number number) const { return parameters[number.index]; }
};

}  // namespace natech::models::spec
