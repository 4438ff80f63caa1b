#pragma once

#include "natech/study/job.hpp"

namespace natech::study {

/// The importance measures and cut sets that the options, or the file's format, ask for.
[[nodiscard]] engine::TreeAnalysis examine_tree(Job& job, const models::NetworkStudy& study);

}  // namespace natech::study
