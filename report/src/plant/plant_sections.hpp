#pragma once

#include "page/page.hpp"

/// The parts of a plant's report. A finding is a sentence that the page and the terminal both show.
namespace natech::report {

// `uncertainty` may be null.
[[nodiscard]] std::vector<std::string> damage_findings(const models::Plant& plant,
                                                       const models::Damage& damage);
[[nodiscard]] Table damage_table(const models::Plant& plant, const models::Damage& damage,
                                 const models::Uncertainty* uncertainty);
[[nodiscard]] Table release_table(const models::Plant& plant, const models::Damage& damage,
                                  const models::Uncertainty* uncertainty);
void add_damage(Page& page, const models::Plant& plant, const models::Damage& damage,
                const models::Uncertainty* uncertainty);
void add_hazard(Page& page, const models::Plant& plant, const models::IntensityCurves& curves);

void add_fire_spread(Page& page, const models::Plant& plant, const models::Assessment& result);
[[nodiscard]] std::vector<std::string> fire_findings(const models::Plant& plant,
                                                     const models::Assessment& result);
void add_origins(Page& page, const models::Plant& plant, const models::Assessment& result);
void add_rankings(Page& page, const models::Plant& plant, const models::Assessment& result);
void add_outcomes(Page& page, const models::Plant& plant, const models::Assessment& result);
void add_recovery(Page& page, const models::Plant& plant, const models::Assessment& result);
/// The units and the heat between them: a plan if all have positions, else a graph.
void add_escalation_graph(Page& page, const models::Plant& plant, const models::Assessment& result);

void add_barriers(Page& page, const models::Plant& plant, const models::Assessment& result);
void add_inputs(Page& page, const models::Plant& plant);
void add_method(Page& page, const models::Plant& plant, const models::Assessment& result);

}  // namespace natech::report
