#pragma once

#include "natech/io/observed_cases.hpp"
#include "natech/io/prediction.hpp"
#include "natech/study/job.hpp"
#include "natech/study/results.hpp"

namespace natech::study {

/// Where a model comes from.
struct Origin {
  std::string path;
  std::shared_ptr<const SuppliedFiles> files;
  std::function<void(const std::filesystem::path&)> on_open;  ///< told of each file, even a missing one
  std::shared_ptr<const io::Value> document;                  ///< built in code; `path` then only names it
};

/// How much a model keeps from one call to the next.
enum class Use {
  kOnce,
  /// Files, specs and the tables of physics. Every answer has the same bits as that of a single call.
  kCases,
  /// Junction trees and their messages too. Exact answers may differ from a single call's in the last digits.
  kQueries,
};

/// The path of a CSV file of cases, or cases in memory.
using CaseTable = std::variant<std::string, io::Frame>;

class ModelFile;

/// A plant or a network, ready for calls. Its files are read at the first call, and never again. Nothing that
/// one call changes or observes reaches the next. Several threads may call it at once.
class CompiledModel {
 public:
  CompiledModel(Origin origin, Use use);
  ~CompiledModel();

  /// Everything that the file asks for.
  [[nodiscard]] RunResult run(Job& job);
  /// One query of a network, as it is declared or under the job's configuration.
  [[nodiscard]] NetworkResult infer(Job& job);
  /// The exact probabilities of `target`, which is `X` or `X(3)`, given each case and the job's evidence.
  [[nodiscard]] io::Prediction predict(Job& job, const CaseTable& cases, const std::string& target);

  /// For the jobs that change their own copy of the spec.
  [[nodiscard]] ModelFile& file();

 private:
  class Workspaces;
  std::unique_ptr<Workspaces> workspaces_;
};

}  // namespace natech::study
