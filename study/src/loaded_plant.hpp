#pragma once

#include "natech/models/uncertainty/propagation.hpp"
#include "natech/study/job.hpp"

/// The one place where a document becomes a plant and its draws.
namespace natech::study {

/// A plant that has been read and checked.
class LoadedPlant {
 public:
  /// With its uncertain numbers at their means, and with the job's evidence.
  [[nodiscard]] models::Plant plant(const Job& job) const;
  /// None if no number is uncertain.
  [[nodiscard]] std::optional<models::UncertainPlant> uncertain(const engine::Settings& settings) const;

 private:
  friend class PlantLoader;

  std::shared_ptr<const io::Value> document_;
  models::Plant plant_;
};

/// Lives as long as a compiled model, so it can remember what one plant shares with the next. Several
/// threads may call it at once.
class PlantLoader {
 public:
  /// `title` stands in for a missing name. With `placing`, barriers with a cost need not be fitted anywhere.
  [[nodiscard]] LoadedPlant load(Job& job, std::shared_ptr<const io::Value> document,
                                 const std::string& title, bool placing);
};

}  // namespace natech::study
