#pragma once

#include <string>

namespace natech::formula {

/// Throws InputError, or else aborts unless the formula keeps its value when it is printed and read again,
/// both with its labels and folded.
void require_round_trip(const std::string& text);

}  // namespace natech::formula
