#pragma once

#include "natech/app/request.hpp"
#include "natech/study/jobs.hpp"

/// A request's words, checked and typed for the layer below.
namespace natech::app {

[[nodiscard]] engine::Settings read_settings(const Request& request);
[[nodiscard]] study::Options read_options(const Request& request);
[[nodiscard]] learn::Fitting read_fitting(const Request& request);
[[nodiscard]] double read_budget(const Request& request);
[[nodiscard]] models::Objective read_objective(const Request& request);

/// The options that can change a figure, as one text. Paths are left out, since files count by their
/// contents.
[[nodiscard]] std::string deciding_options(const Request& request);

}  // namespace natech::app
