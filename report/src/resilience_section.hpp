#pragma once

#include "page/page.hpp"

/// Resilience results, for plants and for networks written by hand alike.
namespace natech::report {

[[nodiscard]] std::vector<std::string> resilience_findings(const models::Resilience& resilience);
[[nodiscard]] Table ranking_table(const models::Resilience& resilience,
                                  const models::Uncertainty* uncertainty = nullptr);
void add_resilience(Page& page, const models::Resilience& resilience,
                    const models::Uncertainty* uncertainty = nullptr);

}  // namespace natech::report
