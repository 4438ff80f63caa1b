#pragma once

#include <span>

#include "natech/models/uncertainty/network_uncertainty.hpp"
#include "page/page.hpp"

namespace natech::report {

/// The columns of a table: evenly spaced slices, with the first and the last.
[[nodiscard]] std::vector<std::size_t> shown_slices(std::size_t slices, std::size_t most = 11);
/// `30 min`, or without a time axis the slice's number.
[[nodiscard]] std::string slice_text(const engine::Network& network, std::size_t slice);
/// The same as the heading of a column.
[[nodiscard]] std::string slice_heading(const engine::Network& network, std::size_t slice);
[[nodiscard]] std::string time_axis_label(const engine::Network& network);

/// Of a state that no sample had, though it may be possible; otherwise 0.
[[nodiscard]] double bound_if_undrawn(const engine::Posterior& posterior, std::size_t target, std::size_t at);

/// Beyond `most_rows`, a node with many states has only its likeliest, and one row for the rest.
[[nodiscard]] Table marginal_table(const models::Variant& variant, const engine::Posterior& posterior,
                                   std::size_t most_rows = SIZE_MAX);
/// Every probability of every variant, for CSV.
[[nodiscard]] Table long_marginal_table(const models::NetworkStudy& study,
                                        const models::NetworkAssessment& result);

/// More states than this are not all drawn.
inline constexpr std::size_t kMostShownStates = 8;
/// In their own order, the `most` states that reach the highest probabilities in any slice.
[[nodiscard]] std::vector<std::size_t> likeliest_states(std::span<const double> marginals, std::size_t states,
                                                        std::size_t most);

void add_slice_curves(Page& page, const models::Variant& variant, const engine::Posterior& posterior,
                      const engine::OptionNames& names);

/// What is observed and forced, and how the answer was found. `uncertainty` may be null.
[[nodiscard]] std::vector<std::string> query_findings(const models::Variant& variant,
                                                      const engine::Posterior& posterior,
                                                      const models::NetworkUncertainty* uncertainty);
[[nodiscard]] std::string probability_text(double log_probability);

/// The file's `expected`, in each configuration. It has no rows if there is none.
[[nodiscard]] Table expected_table(const models::NetworkStudy& study,
                                   const models::NetworkAssessment& result);
void add_expected(Page& page, const models::NetworkStudy& study, const models::NetworkAssessment& result);

/// The uncertain constants given the evidence, in the base and where a configuration has others.
[[nodiscard]] Table uncertain_constants_table(const models::NetworkStudy& study,
                                              const models::NetworkUncertainty& uncertainty);
[[nodiscard]] std::string uncertainty_finding(const models::NetworkUncertainty& uncertainty);

/// The largest sensitivities; of a row with two states, only the second, since the first mirrors it.
[[nodiscard]] Table sensitivity_table(const engine::Network& network, const engine::Sensitivity& sensitivity);
[[nodiscard]] Table constant_sensitivity_table(const models::NetworkAssessment& result);
[[nodiscard]] std::string sensitivity_title(const engine::Network& network,
                                            const engine::Sensitivity& sensitivity);

/// The targets and their arcs, each with its posterior (in the last slice) as bars.
void add_network_graph(Page& page, const models::Variant& variant, const engine::Posterior& posterior,
                       const engine::OptionNames& names);

}  // namespace natech::report
