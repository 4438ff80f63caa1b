#pragma once

#include "natech/learn/fitting.hpp"
#include "natech/study/compiled_model.hpp"

/// What learning and validation share.
namespace natech::study {

/// A network with cases of it.
struct CaseStudy {
  std::shared_ptr<const Source> source;  ///< of the cases
  models::NetworkStudy study;
  learn::Cases cases;
};

/// With `learning`, the network needs no tables, and its bins may come from the data.
[[nodiscard]] CaseStudy read_case_study(CompiledModel& model, Job& job, const std::string& path,
                                        bool learning);

/// Leaves the network alone, over the slices that the cases have.
void drop_queries(CaseStudy& data);

void warn_unless_converged(Job& job, bool converged, const learn::Fitting& fitting);

/// Times `work`, and gives an impossible case its place in the file.
template <class Work>
auto solve_cases(Job& job, const CaseStudy& data, const Work& work) {
  try {
    return timed(job.settings.timings, &engine::Timings::solve, work);
  } catch (const learn::ImpossibleCase& error) {
    fail({data.source, error.line, 1}, "{}", error.what());
  }
}

}  // namespace natech::study
