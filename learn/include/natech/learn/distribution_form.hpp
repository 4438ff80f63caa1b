#pragma once

#include "natech/base/position.hpp"
#include "natech/learn/distribution.hpp"

namespace natech::learn {

/// A distribution as a user gives it. Each number is in range, but they may not yet agree with each other.
struct DistributionForm {
  Distribution::Kind kind = Distribution::Kind::kUniform;
  /// The parameters, in the order of `Distribution::Kind`; of a discrete one, the masses.
  std::vector<double> numbers;
  std::vector<double> values;  ///< of a discrete one; distinct, in any order
  /// A lognormal one may give its mean for its median, and its 5th and 95th percentiles for its beta.
  bool by_mean = false;
  bool by_percentiles = false;
  Position position;

  /// Throws where the numbers do not agree.
  [[nodiscard]] Distribution checked() const;
};

}  // namespace natech::learn
