#include "natech/io/descriptions.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "keys/hazard.hpp"
#include "natech/base/match.hpp"
#include "plant/sections.hpp"

namespace natech::io {

std::vector<double> by_slice(const std::vector<double>& values, const engine::Node& node, std::size_t state) {
  std::vector<double> series;
  for (std::size_t at = state; at < values.size(); at += node.states.size()) series.push_back(values[at]);
  return series;
}

std::vector<double> slice_times(const models::Variant& variant) {
  const double step = variant.network.time ? variant.network.time->step : 1;
  std::vector<double> times(variant.time_points());
  for (std::size_t t = 0; t < times.size(); ++t) times[t] = static_cast<double>(t) * step;
  return times;
}

std::vector<std::pair<std::string, std::string>> row_states(const engine::Network& network,
                                                            const std::vector<engine::Parent>& parents,
                                                            std::size_t row) {
  std::vector<std::pair<std::string, std::string>> given(parents.size());
  for (std::size_t p = parents.size(); p-- > 0;) {
    const auto& states = network.nodes[parents[p].node].states;
    given[p] = {network.parent_name(parents[p]), states[row % states.size()]};
    row /= states.size();
  }
  return given;
}

Parameter describe_parameter(const engine::Network& network, const engine::Sensitivity::Entry& entry) {
  const engine::Node& node = network.nodes[entry.node];
  const engine::Conditional& conditional = node.conditionals[entry.conditional];
  const auto& parents = conditional.parents;
  return match(
      conditional.rule,
      [&](const engine::ProbabilityTable&) {
        return Parameter{Parameter::Kind::kState, node.states[entry.index % node.states.size()],
                         row_states(network, parents, entry.index / node.states.size())};
      },
      [](const engine::Gate&) -> Parameter { throw std::logic_error("a gate has no parameters"); },
      [](const engine::Computed&) -> Parameter { throw std::logic_error("formulas have no parameters"); },
      [&](const engine::NoisyOr&) {
        return entry.index == parents.size()
                   ? Parameter{Parameter::Kind::kLeak, node.states[node.true_state]}
                   : Parameter{Parameter::Kind::kLink, network.parent_name(parents[entry.index])};
      });
}

std::string_view prior_name(const learn::Prior& prior) {
  switch (prior.kind) {
    case learn::Prior::Kind::kNone:
      return "none";
    case learn::Prior::Kind::kUniform:
      return "uniform";
    case learn::Prior::Kind::kTables:
      return "tables";
  }
  return "";
}

std::string_view what_was_used(const learn::SparseRow& row) {
  using enum learn::SparseRow::Source;
  switch (row.source) {
    case kCases:
      return "its few cases";
    case kPrior:
      return "the prior";
    case kEarlierTable:
      return "the file's row";
    case kOverall:
      return "the node's overall frequencies";
    case kEqual:
      return "equal shares";
  }
  return "";
}

std::vector<double> row_probabilities(const engine::Network& network, const learn::SparseRow& row) {
  const engine::Node& node = network.nodes[row.node];
  const auto start =
      as_table(network, node, node.conditionals[row.conditional])->begin() + row.row * node.states.size();
  return {start, start + node.states.size()};
}

std::string why_no_auc(const learn::Validation& validation) {
  return fmt::format("{} case has {} = {}, and a ROC curve needs both classes",
                     validation.positives == 0 ? "no" : "every", validation.target, validation.state);
}

std::string risk_method(const models::Risk& risk) {
  if (risk.sampled()) return "sampled";
  return std::ranges::any_of(risk.points,
                             [](const models::PointRisk& point) { return point.error.has_value(); })
             ? "approximate"
             : "exact";
}

std::vector<std::pair<std::string, std::string>> intensity_units() {
  std::vector<std::pair<std::string, std::string>> units;
  for (const Key* key : kIntensities.keys())
    units.emplace_back(key->name, default_unit(key->number()->dimension));
  return units;
}

}  // namespace natech::io
