#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace natech::io {

/// The length of a unit of time, in any of its usual spellings. A year is 8760 h, and a month a twelfth of
/// it.
[[nodiscard]] std::optional<double> minutes_per(std::string_view unit);

/// One spelling of each unit, for messages.
[[nodiscard]] std::string time_unit_choices();

}  // namespace natech::io
