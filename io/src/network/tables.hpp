#pragma once

#include "natech/models/network/checks.hpp"
#include "network/probabilities.hpp"

namespace natech::io {

/// A `given`, by position or by name: for each of `parents`, the states that it allows. Absent, it allows
/// all.
[[nodiscard]] std::vector<std::vector<std::size_t>> read_given(const engine::Network& network,
                                                               const std::vector<engine::Parent>& parents,
                                                               const Value* given);

/// Calls `visit` with the number of each row that `allowed` matches.
template <class Visit>
void for_each_match(const std::vector<std::vector<std::size_t>>& allowed,
                    const std::vector<std::size_t>& extents, const Visit& visit) {
  std::vector<std::size_t> counts;
  counts.reserve(allowed.size());
  for (const auto& states : allowed) counts.push_back(states.size());
  std::vector<std::size_t> places(allowed.size());
  do {
    std::size_t row = 0;
    for (std::size_t i = 0; i < places.size(); ++i) row = row * extents[i] + allowed[i][places[i]];
    visit(row);
  } while (engine::next_combination(places, counts));
}

/// A distribution over the node's states: P(true state), a list, or a map by state. `given` is for
/// messages.
[[nodiscard]] std::vector<double> read_row(models::RowChecker& checker, ProbabilityReader& probabilities,
                                           const engine::Node& node, const Value& value,
                                           std::string_view given);

/// Rows in which the first match wins, and which must cover every combination.
[[nodiscard]] engine::ProbabilityTable read_table(Reading& reading, models::RowChecker& checker,
                                                  ProbabilityReader& probabilities,
                                                  const engine::Network& network, const engine::Node& node,
                                                  const std::vector<engine::Parent>& parents,
                                                  const Value& rows);

/// The rising numbers of the rows that any `given` in the list matches.
[[nodiscard]] std::vector<std::size_t> read_row_numbers(const engine::Network& network,
                                                        const std::vector<engine::Parent>& parents,
                                                        const Value& list);

/// Removes the spaces from a trailing `(t - 1)`.
[[nodiscard]] std::string tidy_lag(const std::string& parent);

}  // namespace natech::io
