#pragma once

#include "network/scalars.hpp"

/// A network's outcomes and risk, which are checked but not computed.
namespace natech::io {

[[nodiscard]] std::vector<spec::Outcome> read_outcomes(const ScalarReader& scalars, const Value& list);

void check_risk(Reading& reading, const Value& section);

}  // namespace natech::io
