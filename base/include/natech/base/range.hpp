#pragma once

#include <limits>
#include <string_view>

#include "natech/base/position.hpp"

namespace natech {

/// The values that a number may take.
struct Range {
  double least = -std::numeric_limits<double>::infinity();
  double most = std::numeric_limits<double>::infinity();
  bool excludes_least = false;
  bool is_share = false;  ///< so that 35 was probably meant as 35%
  bool is_whole = false;

  /// Throws unless it holds `number`, which the user wrote as `text`.
  void require(double number, std::string_view text, const Position& position) const;
};

}  // namespace natech
