#include "formula_rows.hpp"

#include <cmath>
#include <limits>
#include <numeric>

#include "natech/base/match.hpp"
#include "natech/base/probability_row.hpp"

namespace natech::engine {
namespace {

using formula::Program;
using FaultKind = FormulaFault::Kind;

/// By how much rounding may carry a probability past 0 or 1.
constexpr double kProbabilityRounding = 1e-12;
/// The share by which a value may miss the number of a state.
constexpr double kNumberRounding = 1e-10;

bool is_rounded_probability(double p) {
  return p >= -kProbabilityRounding && p <= 1 + kProbabilityRounding;
}

/// The size against which a value is taken for 0.
double smallest_magnitude(const std::vector<double>& numbers) {
  double smallest = 1;
  for (const double number : numbers) {
    if (number != 0) smallest = std::min(smallest, std::abs(number));
  }
  return smallest;
}

}  // namespace

double table_entries(const Network& network, const Node& node, const Conditional& conditional) {
  auto entries = static_cast<double>(node.states.size());
  for (const Parent& parent : conditional.parents)
    entries *= static_cast<double>(network.nodes[parent.node].states.size());
  return entries;
}

FormulaRows::FormulaRows(const Network& network, const Node& node, const Conditional& conditional,
                         std::size_t slice)
    : network_(network),
      node_(node),
      conditional_(conditional),
      rule_(*std::get<Computed>(conditional.rule).formulas),
      rates_(std::get_if<FormulaRule::Rates>(&rule_.form)),
      slice_(static_cast<double>(std::get<Computed>(conditional.rule).slice.value_or(slice))) {
  if (!std::holds_alternative<FormulaRule::NoisyMax>(rule_.form)) return;
  order_ = mildest_first(rule_.numbers);
  cause_.resize(order_.size());
}

FormulaRows::Fault FormulaRows::first_case(const FormulaRule::Cases& cases, CaseResults results,
                                           std::span<double> row) const {
  const auto holds =
      std::ranges::find_if(cases.cases, [&](const auto& own) { return results[own.when] != 0; });
  if (holds == cases.cases.end()) return FormulaFault{FaultKind::kNoCase, &rule_.position};
  const auto& [when, probabilities, rest, position] = *holds;
  if (std::isnan(results[when])) return FormulaFault{FaultKind::kCondition, &position, results[when], when};
  double sum = 0;
  double roundings = -1;
  for (std::size_t s = 0; s < row.size(); ++s) {
    if (s == rest) continue;
    const double p = results[probabilities[s]];
    if (!is_rounded_probability(p))
      return FormulaFault{FaultKind::kProbability, &position, p, probabilities[s], s};
    sum += row[s] = p > 0 ? std::min(p, 1.0) : 0;
    roundings += p > 0 ? 1 : 0;
  }
  if (!rest) {
    if (rescale_row(row) > kRowTolerance) return FormulaFault{FaultKind::kSum, &position, sum};
    return {};
  }
  const double left = 1 - sum;
  if (!is_rounded_probability(left)) return FormulaFault{FaultKind::kRest, &position, left, 0, *rest};
  // What 0.7 + 0.2 + 0.1 leaves must not make a state possible.
  row[*rest] = left > roundings * std::numeric_limits<double>::epsilon() ? left : 0;
  return {};
}

FormulaRows::Fault FormulaRows::certain_state(formula::Slot slot, CaseResults results,
                                              std::span<double> row) const {
  const double value = results[slot];
  const std::vector<double>& numbers = rule_.numbers;
  auto found = std::ranges::find(numbers, value);
  if (found == numbers.end()) {
    found = std::ranges::min_element(numbers, {}, [&](double number) { return std::abs(number - value); });
    const double size = std::max(std::abs(*found), smallest_magnitude(numbers));
    if (!(std::abs(*found - value) / size <= kNumberRounding))
      return FormulaFault{FaultKind::kNoState, &rule_.position, value, slot};
  }
  std::ranges::fill(row, 0);
  row[found - numbers.begin()] = 1;
  return {};
}

FormulaRows::Fault FormulaRows::fill_row(CaseResults results, std::size_t previous, std::span<double> row) {
  return match(
      rule_.form, [&](const FormulaRule::Cases& cases) { return first_case(cases, results, row); },
      [&](const FormulaRule::Certain& certain) { return certain_state(certain.number, results, row); },
      [&](const FormulaRule::Rates& rates) -> Fault {
        jumps_.clear();
        for (const auto& [from, to, rate, position] : rates.transitions) {
          const double hazard = results[rate] * rates.step;
          if (!(results[rate] >= 0 && hazard <= kLargestHazard))
            return FormulaFault{FaultKind::kRate, &position, results[rate], rate, to, from};
          if (from != to && hazard > 0) jumps_.push_back({from, to, hazard});
        }
        markov_step(jumps_, previous, row);
        return {};
      },
      [&](const FormulaRule::NoisyMax& noisy) -> Fault {
        std::ranges::fill(row, 0);
        row[order_.front()] = 1;
        for (const FormulaRule::Cases& cause : noisy.causes) {
          if (Fault fault = first_case(cause, results, cause_)) return fault;
          combine_causes(row, cause_, order_);
        }
        for (double& p : row) p = std::min(p, 1.0);
        return {};
      });
}

void FormulaRows::block(const StateFill& fill, std::span<double> rows) {
  const std::size_t width = node_.states.size();
  const std::size_t parents = conditional_.parents.size();
  const FormulaBlock cases(rule_.program, parents, slice_, rows.size() / width, fill);
  std::array<double, Program::kBlock> previous;
  if (rates_) fill(rates_->previous, previous.data());
  for (std::size_t i = 0; i * width < rows.size(); ++i) {
    const std::size_t before = rates_ ? static_cast<std::size_t>(previous[i]) : 0;
    if (const Fault fault = fill_row(cases.results(i), before, rows.subspan(i * width, width)))
      report_fault(*fault, network_, node_, conditional_, cases.inputs(i));
  }
}

Values FormulaRows::table() {
  const std::size_t width = node_.states.size();
  const std::size_t parents = conditional_.parents.size();
  const double size = table_entries(network_, node_, conditional_);
  if (size > kLargestTable) {
    throw TooLarge(
        fmt::format("node '{}' would have to be written out as a table, and with {} parents that has {:.2g} "
                    "entries; let its "
                    "formulas read fewer nodes",
                    node_.name, parents, size));
  }
  const std::vector<std::size_t> extents = network_.extents(conditional_.parents);
  std::vector<std::size_t> strides(parents);
  std::exclusive_scan(extents.rbegin(), extents.rend(), strides.rbegin(), width, std::multiplies<>());
  // The node's previous state varies fastest, so that rows with the same rates follow one another.
  std::vector<std::size_t> axes(parents);
  std::iota(axes.rbegin(), axes.rend(), 0);
  if (rates_)
    std::stable_partition(axes.begin(), axes.end(),
                          [&](std::size_t axis) { return axis == rates_->previous; });

  std::vector<double> entries(static_cast<std::size_t>(size));
  std::vector<std::size_t> states(parents);
  std::vector<double> block_states(parents * Program::kBlock);
  std::vector<double> rows(width * Program::kBlock);
  std::array<std::size_t, Program::kBlock> places{};
  for (std::size_t left = entries.size() / width; left > 0;) {
    const std::size_t count = std::min(left, Program::kBlock);
    for (std::size_t i = 0; i < count; ++i) {
      places[i] = std::inner_product(states.begin(), states.end(), strides.begin(), std::size_t{0});
      for (std::size_t p = 0; p < parents; ++p)
        block_states[p * Program::kBlock + i] = static_cast<double>(states[p]);
      for (const std::size_t axis : axes) {
        if (++states[axis] < extents[axis]) break;
        states[axis] = 0;
      }
    }
    block([&](std::size_t p, double* out) { std::copy_n(&block_states[p * Program::kBlock], count, out); },
          std::span(rows).first(count * width));
    for (std::size_t i = 0; i < count; ++i) std::copy_n(&rows[i * width], width, &entries[places[i]]);
    left -= count;
  }
  return share(std::move(entries));
}

}  // namespace natech::engine
