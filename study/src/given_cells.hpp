#pragma once

#include "natech/study/jobs.hpp"

/// What a validation scores its targets from.
namespace natech::study {

/// The nodes of `scoring.given`, or else the target's ancestors, as far as `scoring.ahead` allows and any
/// case shows them. Notes what a reader of the score might not expect.
[[nodiscard]] std::vector<learn::Cell> choose_given(Job& job, const Scoring& scoring,
                                                    const engine::Network& network, const learn::Cases& cases,
                                                    const learn::Target& target);

/// Sorted cells as `X`, `Y(3)` and `Z(0..9)`.
[[nodiscard]] std::vector<std::string> cell_names(const engine::Network& network,
                                                  const std::vector<learn::Cell>& cells);

}  // namespace natech::study
