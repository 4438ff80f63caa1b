#pragma once

#include <variant>

#include "natech/models/barriers/barrier.hpp"
#include "natech/models/resilience/network_study.hpp"
#include "natech/models/spec/parameters.hpp"

namespace natech::models::spec {

/// The probability that the `top` node of a network is true.
struct FaultTree {
  std::shared_ptr<const Variant> model;
  engine::NodeId top = 0;
  std::vector<engine::Intervention>
      forced;  ///< the network's own, and the events that have failed for certain
  Position position;
};

using FailureOnDemand = std::variant<Number, FaultTree>;

/// What the plant's hazard does to a barrier: a modification factor, or the values that change.
struct Degradation {
  BarrierLevel level = BarrierLevel::kNotAssessed;
  std::optional<Number> factor;
  std::optional<FailureOnDemand> pfd;
  std::optional<Number> effectiveness;
};

struct Barrier {
  std::string name;
  Position position;
  BarrierKind kind = BarrierKind::kActive;
  FailureOnDemand pfd;
  Number effectiveness;
  Degradation degradation;
  Number reduces_radiation;
  Number delays_failure;
  std::optional<Number> cost;
  bool shared = false;
};

}  // namespace natech::models::spec
