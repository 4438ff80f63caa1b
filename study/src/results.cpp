#include "natech/study/results.hpp"

#include "variants.hpp"

namespace natech::study {

models::NetworkStudy NetworkResult::study() const {
  models::NetworkStudy asked = *model;
  for (std::size_t v = 0; v < queries.size(); ++v) variant_of(asked, v).query = queries[v];
  return asked;
}

NetworkResult result_of(models::NetworkStudy study, models::NetworkAssessment assessment) {
  std::vector<engine::Query> queries = take_queries(study);
  return {std::make_shared<const models::NetworkStudy>(std::move(study)), std::move(queries),
          std::move(assessment)};
}

}  // namespace natech::study
