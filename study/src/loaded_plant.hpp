#pragma once

#include <mutex>

#include "natech/models/compile/compiled_plant.hpp"
#include "natech/study/job.hpp"

/// The one place where a document becomes a plant and its draws.
namespace natech::study {

/// A plant that has been read and compiled.
struct LoadedPlant {
  models::CompiledPlant compiled;
  std::string title;  ///< stands in for a missing name

  /// With its uncertain numbers at their means, and with the job's evidence.
  [[nodiscard]] models::Plant plant(const Job& job) const;
  /// None if no number is uncertain.
  [[nodiscard]] std::optional<models::UncertainPlant> uncertain(const engine::Settings& settings) const {
    return compiled.uncertain(settings.seed_or());
  }
};

/// Lives as long as a compiled model. Where a document differs from the last one only in numbers, it changes
/// those parameters of the last spec and reads nothing. Several threads may call it at once.
class PlantLoader {
 public:
  /// With `placing`, barriers with a cost need not be fitted anywhere.
  [[nodiscard]] LoadedPlant load(Job& job, std::shared_ptr<const io::Value> document,
                                 const std::string& title, bool placing);

 private:
  struct Read;

  std::mutex mutex_;
  std::shared_ptr<const Read> last_read_;
  std::optional<models::CompiledPlant> last_compiled_;
};

}  // namespace natech::study
