#pragma once

#include "natech/models/assessment.hpp"
#include "natech/study/job.hpp"

namespace natech::study {

/// Tells the user how far the sampled figures of a result can be trusted.
void note_sampling(Job& job, const models::NetworkStudy& study, const models::NetworkAssessment& result);
void note_sampling(Job& job, const models::Plant& plant, const models::Assessment& result);

}  // namespace natech::study
