#pragma once

#include "natech/engine/formula_rule.hpp"
#include "network/expansion.hpp"

namespace natech::models {

/// Whether any of a scope's inputs is a sampled value.
[[nodiscard]] bool reads_samples(const std::vector<engine::Parent>& inputs);

/// Enters a `when` in the physics if samples are to be counted for it. Returns whether its table is to be
/// learned from them, over the `listed` parents; one that reads only discrete nodes is exact.
bool add_limit_state(Expansion& expansion, const spec::Rule& rule, const Symbol& node,
                     const engine::FormulaRule& formulas, const std::vector<engine::Parent>& inputs,
                     const std::vector<engine::Parent>& listed);

[[nodiscard]] bool is_learned_limit_state(const Expansion& expansion, engine::NodeId node);

/// Gives the variant its physics, if anything is sampled.
void settle_physics(Expansion& expansion);

}  // namespace natech::models
