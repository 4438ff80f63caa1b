#pragma once

#include <mutex>

#include "loaded_plant.hpp"
#include "natech/study/compiled_model.hpp"

namespace natech::study {

using Spec = std::variant<LoadedPlant, models::NetworkStudy>;

/// What a job does without, or supplies itself.
struct ReadOptions {
  bool slices_needed = true;  ///< whether a dynamic network without a number of slices is an error
  bool tables_optional = false;
  bool placing = false;  ///< barriers with a cost are to be placed, so none need be fitted
  std::function<std::vector<double>(const io::Value& node, std::size_t bins)> data_quantiles;
};

/// A file in any format, which is parsed when it is first needed and then kept. Several threads may read
/// specs from it at once.
class ModelFile {
 public:
  ModelFile(Origin origin, Use use);

  [[nodiscard]] const std::string& path() const { return origin_.path; }
  /// The spec under the job's changes and slices, without the job's query. The job's reading starts anew.
  [[nodiscard]] Spec read(Job& job, const ReadOptions& options = {});

 private:
  struct Parsed;
  [[nodiscard]] std::shared_ptr<const Parsed> parse(Job& job);
  [[nodiscard]] Spec read_spec(Job& job, const Parsed& parsed, const ReadOptions& options);

  Origin origin_;
  std::shared_ptr<io::KeptFiles> files_;
  PlantLoader plants_;
  std::mutex mutex_;
  std::shared_ptr<const Parsed> parsed_;
};

/// Adds the job's query to every variant of a study that is used once.
void add_query(Job& job, models::NetworkStudy& study);

/// Learns the tables that the study's physics defines, and gives the job the file's seed if it has none.
void simulate(Job& job, models::NetworkStudy& study, const engine::Settings& settings);

}  // namespace natech::study
