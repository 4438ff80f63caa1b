#pragma once

#include "natech/app/answer.hpp"

namespace natech::app {

/// Does a command that has a result.
[[nodiscard]] Writers compute(const Request& request, study::CompiledModel& model, study::Job& job);

/// In the format that the path's extension names. What that has no place for is named in a warning.
void write_model(study::Job& job, const models::NetworkStudy& study, const std::filesystem::path& path);

void init(const Request& request, const Console& console);
void completion(const Request& request, const Console& console);

}  // namespace natech::app
