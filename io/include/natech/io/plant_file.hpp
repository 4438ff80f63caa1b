#pragma once

#include "natech/io/document.hpp"
#include "natech/models/plant.hpp"

namespace natech::models::spec {
struct Plant;
}

namespace natech::io {

struct PlantFile {
  std::shared_ptr<const models::spec::Plant> spec;
  /// By parameter, how a new plain value for it is read; empty where none can be.
  std::vector<std::function<double(const Value&)>> readers;
};

/// Throws with all the errors that it finds.
[[nodiscard]] PlantFile read_plant(Reading& reading, const Value& root);

/// The spec of the document `after`, where that differs from `before` only in plain numbers that are
/// parameters. Otherwise it is null, and `after` must be read. `file` was read from `before`.
[[nodiscard]] std::shared_ptr<const models::spec::Plant> with_changed_numbers(const PlantFile& file,
                                                                              const Value& before,
                                                                              const Value& after);

/// Adds an observation such as `T2(30)=burning` to the plant's resilience study. `option` is for messages.
void add_evidence(models::Plant& plant, std::string_view option, const std::string& observation);

}  // namespace natech::io
