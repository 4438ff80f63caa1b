#pragma once

#include "network/network_sections.hpp"

/// Learned tables, failure modes and validation.
namespace natech::report {

[[nodiscard]] std::vector<std::string> learning_findings(const engine::Network& network,
                                                         const models::NetworkAssessment& result);
/// The tables for the terminal; empty if nothing was learned or validated.
[[nodiscard]] std::string learning_summary(const models::Variant& variant,
                                           const models::NetworkAssessment& result,
                                           const engine::OptionNames& names);
void add_failure_modes(Page& page, const models::Variant& variant, const models::NetworkAssessment& result);
void add_validation(Page& page, const std::vector<learn::Validation>& validations);
void add_sparse_rows(Page& page, const engine::Network& network, const learn::Learning& learning);

}  // namespace natech::report
