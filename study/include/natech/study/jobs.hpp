#pragma once

#include "natech/io/explanation.hpp"
#include "natech/learn/fitting.hpp"
#include "natech/models/placement/optimum.hpp"
#include "natech/study/compiled_model.hpp"

/// The jobs that work on a copy of a model's spec.
namespace natech::study {

/// What a valid file holds.
struct Contents {
  bool is_plant = false;
  std::size_t units = 0;
  std::size_t barriers = 0;
  std::size_t configurations = 0;
  std::size_t nodes = 0;
};

/// Throws with all the faults of the model, and computes nothing.
[[nodiscard]] Contents check(CompiledModel& model, Job& job);

/// Draws `job.settings.samples` cases of a network, and hands them on as CSV, piece by piece.
void sample(CompiledModel& model, Job& job, const std::function<void(std::string_view)>& write);

/// The network, or the dynamic network of a plant, to be written to `output`. It is unrolled if the job names
/// a number of slices.
[[nodiscard]] models::NetworkStudy convert(CompiledModel& model, Job& job, const std::string& output);

/// The rules and the tables of `node`, which is `X`, or `X(3)` or `X(30 min)` for one slice.
[[nodiscard]] io::Explanation explain(CompiledModel& model, Job& job, const std::string& node);

struct OptimumResult {
  models::Plant plant;
  models::PlacementGoal goal;
  models::Optimum optimum;
};

/// The best barriers to add to those of the job's configuration.
[[nodiscard]] OptimumResult optimize(CompiledModel& model, Job& job, double budget,
                                     models::Objective objective);

struct LearnedNetwork {
  models::NetworkStudy study;  ///< the file, with the learned tables
  NetworkResult result;
};

/// Fits the tables of a network to the cases in the CSV file at `path`.
[[nodiscard]] LearnedNetwork learn_tables(CompiledModel& model, Job& job, const std::string& path,
                                          const learn::Fitting& fitting);

struct Scoring {
  std::vector<std::string> targets;  ///< `X` or `X=state`
  std::vector<std::string> given;    ///< what they are scored from; none means their ancestors
  std::optional<std::size_t> ahead;  ///< only slices this far before the target's are given
  std::size_t folds = 0;             ///< of a cross-validation; 0 scores the tables as they are
  learn::Fitting fitting;
};

/// Measures how well a network foretells the cases in the CSV file at `path`.
[[nodiscard]] NetworkResult validate(CompiledModel& model, Job& job, const std::string& path,
                                     const Scoring& scoring);

}  // namespace natech::study
