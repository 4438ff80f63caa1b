#pragma once

#include <algorithm>

#include "natech/base/match.hpp"
#include "natech/engine/formula_rule.hpp"
#include "natech/engine/network.hpp"

namespace natech::test {

/// The row of a formula rule by the textbook's definitions, to check the engine against: a Taylor series for
/// moderate rates, and all combinations of the causes for a noisy-MAX.
inline std::vector<double> plain_row(const engine::FormulaRule& rule, const std::vector<double>& inputs) {
  using engine::FormulaRule;
  std::vector<double> results;
  rule.program.evaluate(inputs, results);
  const std::size_t states = rule.numbers.size();
  const auto of_cases = [&](const FormulaRule::Cases& cases) {
    const auto& own = *std::ranges::find_if(cases.cases, [&](const auto& c) { return results[c.when] != 0; });
    std::vector<double> row(states);
    double left = 1;
    for (std::size_t s = 0; s < states; ++s)
      left -= row[s] = s == own.rest ? 0 : results[own.probabilities[s]];
    if (own.rest) row[*own.rest] = std::max(left, 0.0);
    return row;
  };
  const auto of_certain = [&](const FormulaRule::Certain& certain) {
    std::vector<double> row(states);
    row.at(std::ranges::find(rule.numbers, results[certain.number]) - rule.numbers.begin()) = 1;
    return row;
  };
  const auto of_rates = [&](const FormulaRule::Rates& rates) {
    constexpr int kParts = 16;
    constexpr int kTerms = 24;
    std::vector<double> row(states);
    row[static_cast<std::size_t>(inputs[rates.previous])] = 1;
    for (int part = 0; part < kParts; ++part) {
      std::vector<double> term = row;
      for (int k = 1; k < kTerms; ++k) {
        std::vector<double> next(states);
        for (const auto& transition : rates.transitions) {
          const double flow = term[transition.from] * results[transition.rate] * rates.step / (kParts * k);
          next[transition.from] -= flow;
          next[transition.to] += flow;
        }
        term = next;
        for (std::size_t s = 0; s < states; ++s) row[s] += term[s];
      }
    }
    return row;
  };
  const auto of_causes = [&](const FormulaRule::NoisyMax& noisy) {
    std::vector<std::vector<double>> causes(noisy.causes.size());
    std::ranges::transform(noisy.causes, causes.begin(), of_cases);
    std::vector<double> row(states);
    std::vector<std::size_t> drawn(causes.size());
    do {
      double probability = 1;
      for (std::size_t i = 0; i < causes.size(); ++i) probability *= causes[i][drawn[i]];
      row[std::ranges::max(drawn, {}, [&](std::size_t s) { return rule.numbers[s]; })] += probability;
    } while (engine::next_combination(drawn, std::vector(causes.size(), states)));
    return row;
  };
  return match(rule.form, of_cases, of_certain, of_rates, of_causes);
}

inline std::vector<double> plain_table(const engine::Network& network, const engine::Conditional& conditional,
                                       std::size_t slice = 0) {
  const auto& computed = std::get<engine::Computed>(conditional.rule);
  std::vector<double> entries;
  std::vector<std::size_t> states(conditional.parents.size());
  do {
    std::vector<double> inputs(states.begin(), states.end());
    inputs.push_back(static_cast<double>(computed.slice.value_or(slice)));
    std::ranges::copy(plain_row(*computed.formulas, inputs), std::back_inserter(entries));
  } while (engine::next_combination(states, network.extents(conditional.parents)));
  return entries;
}

/// A network without lags, with tables in place of its formulas.
inline engine::Network with_plain_tables(engine::Network network) {
  for (engine::Node& node : network.nodes) {
    engine::Conditional& conditional = node.conditionals.front();
    if (std::holds_alternative<engine::Computed>(conditional.rule))
      conditional.rule = engine::ProbabilityTable{engine::share(plain_table(network, conditional))};
  }
  return network;
}

}  // namespace natech::test
