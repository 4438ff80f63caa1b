#pragma once

#include "natech/models/plant_result.hpp"
#include "natech/models/resilience/network_study.hpp"

/// Results, each with the model that it is about. None changes when its model is asked something else.
namespace natech::study {

using models::PlantResult;

struct NetworkResult {
  /// Shared among the results of many queries, so its own queries are not this result's.
  std::shared_ptr<const models::NetworkStudy> model;
  std::vector<engine::Query> queries;  ///< of the base, and then of each configuration
  models::NetworkAssessment assessment;

  /// A copy of the model with these queries in it, as the writers take it.
  [[nodiscard]] models::NetworkStudy study() const;
};

/// Of a study that has its queries in it.
[[nodiscard]] NetworkResult result_of(models::NetworkStudy study, models::NetworkAssessment assessment);

using RunResult = std::variant<PlantResult, NetworkResult>;

}  // namespace natech::study
