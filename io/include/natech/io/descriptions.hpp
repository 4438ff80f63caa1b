#pragma once

#include "natech/models/resilience/network_study.hpp"
#include "natech/models/risk/risk.hpp"

/// Names and views of the parts of a result, which the JSON and the report have in common.
namespace natech::io {

/// One state's values in each slice, from a node's states laid out slice after slice.
[[nodiscard]] std::vector<double> by_slice(const std::vector<double>& values, const engine::Node& node,
                                           std::size_t state);

/// The time of each slice, in the network's unit. Without a time axis, the numbers of the slices.
[[nodiscard]] std::vector<double> slice_times(const models::Variant& variant);

/// Each parent's name and state in a row of a table.
[[nodiscard]] std::vector<std::pair<std::string, std::string>> row_states(
    const engine::Network& network, const std::vector<engine::Parent>& parents, std::size_t row);

/// Which number of a conditional a sensitivity is about.
struct Parameter {
  enum class Kind { kState, kLink, kLeak };  ///< a state in a table, or a link or the leak of a noisy-OR
  Kind kind = Kind::kState;
  std::string name;  ///< the state, or the cause
  std::vector<std::pair<std::string, std::string>> given;
};
[[nodiscard]] Parameter describe_parameter(const engine::Network& network,
                                           const engine::Sensitivity::Entry& entry);

[[nodiscard]] std::string_view prior_name(const learn::Prior& prior);
[[nodiscard]] std::string_view what_was_used(const learn::SparseRow& row);
[[nodiscard]] std::vector<double> row_probabilities(const engine::Network& network,
                                                    const learn::SparseRow& row);
[[nodiscard]] std::string why_no_auc(const learn::Validation& validation);

/// `exact`, `sampled`, or `approximate` where only a point's sum was rounded.
[[nodiscard]] std::string risk_method(const models::Risk& risk);

/// The intensities that a hazard can have, such as depth, each with the unit that results are in.
[[nodiscard]] std::vector<std::pair<std::string, std::string>> intensity_units();

}  // namespace natech::io
