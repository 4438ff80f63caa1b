#pragma once

#include "natech/study/job.hpp"

namespace natech::study {

/// Says that `what`, such as "the sensitivity", has the variant's uncertain constants at their means, if it
/// has any.
void warn_of_constants_at_means(Job& job, const models::Variant& variant, std::string_view what);

/// Says which parts of a result are at the means, and where the draws are too few for a figure.
void note_uncertainty(Job& job, const models::NetworkStudy& study, const models::NetworkAssessment& result);

}  // namespace natech::study
