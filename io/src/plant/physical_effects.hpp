#pragma once

#include "plant/effect_inputs.hpp"

namespace natech::io {

/// Of any kind of effect but the table of lethality.
[[nodiscard]] models::Footprint physical_footprint(EffectKind kind, const EffectInputs& inputs,
                                                   const models::Weather& weather,
                                                   models::RangeWarnings& warnings);

}  // namespace natech::io
