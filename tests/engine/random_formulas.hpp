#pragma once

#include "engine/random_network.hpp"
#include "natech/engine/formula_rule.hpp"

namespace natech::test {

/// Random formulas over the states of some nodes, and perhaps over the slice.
class RandomFormulas {
 public:
  using Slot = formula::Slot;
  using enum formula::Operation;

  RandomFormulas(Dice& dice, formula::Program& program, const engine::Network& network,
                 const std::vector<engine::Parent>& reads, bool reads_slice)
      : dice_(dice), program_(program) {
    for (std::size_t i = 0; i < reads.size(); ++i) {
      const engine::Node& node = network.nodes[reads[i].node];
      std::vector<double> numbers(node.states.size());
      for (std::size_t s = 0; s < numbers.size(); ++s) numbers[s] = node.number(s);
      numbers_.push_back(program.lookup(program.input(i), numbers));
    }
    if (reads_slice) numbers_.push_back(program.input(reads.size()));
  }

  /// A sum of weighted numbers and of their products, which is at least 0.
  Slot amount() {
    Slot sum = program_.constant(dice_.chance(0.3) ? 0 : dice_.real());
    for (const Slot number : numbers_) {
      if (dice_.chance(0.2)) continue;
      Slot term = program_.apply(kMultiply, number, program_.constant(dice_.real()));
      if (dice_.chance(0.25))
        term = program_.apply(kMultiply, term, numbers_[dice_.between(0, numbers_.size() - 1)]);
      sum = program_.apply(kAdd, sum, term);
    }
    return sum;
  }
  Slot condition() {
    const Slot limit = program_.constant(dice_.real(0, 1.5));
    return program_.apply(kLess, limit, amount());
  }
  engine::FormulaRule::Cases cases(std::size_t states) {
    engine::FormulaRule::Cases made;
    for (std::size_t left = dice_.between(1, 3); left > 0; --left) {
      auto& row = made.cases.emplace_back();
      row.when = left == 1 ? program_.constant(1) : condition();
      row.rest = dice_.between(0, states - 1);
      for (std::size_t s = 0; s < states; ++s) {
        const Slot below_zero = program_.apply(kExpm1, program_.apply(kNegate, amount()));
        row.probabilities.push_back(
            program_.apply(kDivide, below_zero, program_.constant(1 - static_cast<double>(states))));
      }
    }
    return made;
  }

 private:
  Dice& dice_;
  formula::Program& program_;
  std::vector<Slot> numbers_;
};

/// Any form of rule for node `n` with these parents. It has rates only if one of them is the node itself.
inline engine::Computed random_formula_rule(Dice& dice, const engine::Network& network, engine::NodeId n,
                                            const std::vector<engine::Parent>& parents, bool reads_slice) {
  using engine::FormulaRule;
  const engine::Node& node = network.nodes[n];
  const std::size_t states = node.states.size();
  FormulaRule rule;
  for (std::size_t s = 0; s < states; ++s) rule.numbers.push_back(node.number(s));
  RandomFormulas formulas(dice, rule.program, network, parents, reads_slice);
  const auto previous = std::ranges::find(parents, engine::Parent{n, 1});
  if (previous != parents.end() && dice.chance(0.6)) {
    FormulaRule::Rates rates{.step = dice.real(0.1, 0.5),
                             .previous = static_cast<std::size_t>(previous - parents.begin())};
    for (std::size_t pair = 0; pair < states * states; ++pair) {
      if (pair / states != pair % states && dice.chance(0.6))
        rates.transitions.push_back({pair / states, pair % states, formulas.amount()});
    }
    rule.form = rates;
  } else if (dice.chance(0.25)) {
    formula::Slot number = rule.program.constant(rule.numbers[0]);
    for (std::size_t s = 1; s < states; ++s) {
      const formula::Slot condition = formulas.condition();
      number = rule.program.apply(formula::Operation::kIf, condition, rule.program.constant(rule.numbers[s]),
                                  number);
    }
    rule.form = FormulaRule::Certain{number};
  } else if (dice.chance(0.3)) {
    FormulaRule::NoisyMax noisy;
    for (std::size_t left = dice.between(1, 3); left > 0; --left)
      noisy.causes.push_back(formulas.cases(states));
    rule.form = noisy;
  } else {
    rule.form = formulas.cases(states);
  }
  return {std::make_shared<const FormulaRule>(folded(rule, parents.size()))};
}

/// As `random_network`, with values of states and with formulas for about half of the rules. With a
/// `most_lag` some of them read the slice, and some rules hold only from a later slice on.
inline engine::Network random_formula_network(Dice& dice, std::size_t nodes, std::size_t most_lag) {
  engine::Network network = random_network(dice, nodes, most_lag);
  network.declared_dynamic = most_lag > 0;
  for (engine::Node& node : network.nodes) {
    if (!dice.chance(0.3)) continue;
    node.values.resize(node.states.size());
    std::ranges::generate(node.values, [&] { return dice.real(0, 2); });
  }
  for (engine::NodeId n = 0; n < nodes; ++n) {
    std::vector<engine::Conditional>& conditionals = network.nodes[n].conditionals;
    const bool has_slices = network.has_slices(n);
    if (has_slices && dice.chance(0.25)) {
      engine::Conditional later = random_conditional(dice, network, n, conditionals.front().largest_lag());
      later.not_before = conditionals.front().first_slice() + dice.between(1, 2);
      conditionals.insert(conditionals.begin(), std::move(later));
    }
    for (engine::Conditional& conditional : conditionals) {
      if (dice.chance(0.5)) continue;
      const engine::Parent itself{n, 1};
      if (conditional.first_slice() > 0 && std::ranges::count(conditional.parents, itself) == 0 &&
          dice.chance(0.5))
        conditional.parents.push_back(itself);
      conditional.rule =
          random_formula_rule(dice, network, n, conditional.parents, has_slices && dice.chance(0.4));
    }
  }
  return network;
}

/// States and distributions, in all slices or in some.
inline std::vector<engine::Intervention> random_interventions(Dice& dice, const engine::Network& network,
                                                              std::size_t slices) {
  std::vector<engine::Intervention> interventions(dice.between(0, 2));
  for (engine::Intervention& forced : interventions) {
    forced.node = static_cast<engine::NodeId>(dice.between(0, network.nodes.size() - 1));
    const std::size_t states = network.nodes[forced.node].states.size();
    forced.state = dice.between(0, states - 1);
    if (dice.chance(0.4)) {
      forced.distribution.resize(states);
      forced.distribution.front() = dice.real();
      forced.distribution.back() = 1 - forced.distribution.front();
    }
    if (!network.has_slices(forced.node) || dice.chance(0.25)) continue;
    forced.slices.first = dice.between(0, slices - 1);
    if (dice.chance(0.7)) forced.slices.last = dice.between(forced.slices.first, slices - 1);
  }
  return interventions;
}

/// Σ weight · the position of a node's state.
inline engine::Expectation weighted_sum(const std::vector<engine::Parent>& reads,
                                        const std::vector<double>& weights) {
  using enum formula::Operation;
  auto program = std::make_shared<formula::Program>();
  formula::Slot sum = program->constant(0);
  for (std::size_t i = 0; i < reads.size(); ++i)
    sum = program->apply(kAdd, sum,
                         program->apply(kMultiply, program->input(i), program->constant(weights[i])));
  return {"sum", reads, std::move(program), sum};
}

/// A sum or a joint event over a few nodes, with lags up to `most_lag`.
inline engine::Expectation random_expectation(Dice& dice, const engine::Network& network,
                                              std::size_t most_lag) {
  engine::Expectation made{.name = "random"};
  for (std::size_t tries = dice.between(1, 4); tries > 0; --tries) {
    const auto node = static_cast<engine::NodeId>(dice.between(0, network.nodes.size() - 1));
    const engine::Parent read{node,
                              network.has_slices(node) && dice.chance(0.4) ? dice.between(0, most_lag) : 0};
    if (std::ranges::count(made.reads, read) == 0) made.reads.push_back(read);
  }
  auto program = std::make_shared<formula::Program>();
  RandomFormulas formulas(dice, *program, network, made.reads, network.dynamic() && dice.chance(0.3));
  made.result = dice.chance(0.3) ? formulas.condition() : formulas.amount();
  made.program = std::move(program);
  return made;
}

}  // namespace natech::test
