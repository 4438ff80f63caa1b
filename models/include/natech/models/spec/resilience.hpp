#pragma once

#include "natech/learn/distribution_form.hpp"
#include "natech/models/plant.hpp"
#include "natech/models/spec/parameters.hpp"

namespace natech::models::spec {

struct Response {
  learn::DistributionForm form;
  std::vector<Number> numbers;  ///< for those of `form`
  Position position;
};

struct Recovery {
  Number crews;
  Number start;
};

struct Resilience {
  Position position;
  Number step;
  Number horizon;
  Number ignition_delay;
  Number ignition;
  std::optional<Number> return_period;
  EscalationModel model = EscalationModel::kStepwise;
  bool crews_respond = true;
  std::optional<Response> response;  ///< none for the one that gives the probit
  std::optional<Recovery> recovery;
  std::optional<Number> ranking_samples;
};

inline constexpr std::size_t kMostSteps = 10'000;

/// Throws unless the time is a multiple of the step, and at most `kMostSteps` of them.
[[nodiscard]] std::size_t whole_steps(double minutes, double step, const Position& position);

}  // namespace natech::models::spec
