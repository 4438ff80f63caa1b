#pragma once

namespace natech::models {

/// Two numbers that differ by less than this share count as equal. It is some thousand times the rounding of
/// one operation on doubles, and far below any difference that a model means.
inline constexpr double kRounding = 1e-12;

}  // namespace natech::models
