#pragma once

#include "natech/io/prediction.hpp"
#include "natech/study/compiled_model.hpp"

namespace natech::study {

/// `compiled` has the variant's network, and the variant has the job's query.
[[nodiscard]] io::Prediction predict_cases(Job& job, const models::Variant& variant,
                                           engine::CompiledNetwork& compiled, const CaseTable& table,
                                           const std::string& target);

}  // namespace natech::study
