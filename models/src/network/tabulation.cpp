#include <algorithm>

#include "natech/engine/formula_rule.hpp"
#include "network/conditionals.hpp"

namespace natech::models {
namespace {

/// A larger table is made only if a solver asks for it.
constexpr double kSmallTable = 1 << 13;
/// Entries of the tables that are made here, for one network. Formulas beyond them stay formulas.
constexpr double kMostEntriesMade = 1 << 23;
/// Steps of formulas that are spent on trying them in every row and slice: about a tenth of a second.
constexpr double kMostTrialSteps = 5e7;

class Tabulation {
 public:
  Tabulation(Expansion& expansion, bool tries_formulas)
      : expansion_(expansion),
        network_(expansion.network),
        trial_steps_(tries_formulas ? kMostTrialSteps : -1) {}

  void settle(const spec::Node& written, const Symbol& symbol) {
    engine::Node& node = network_.nodes[symbol.node];
    for (std::size_t r = 0; r < node.conditionals.size(); ++r) {
      engine::Conditional& conditional = node.conditionals[r];
      const auto* computed = std::get_if<engine::Computed>(&conditional.rule);
      if (!computed) continue;
      const auto [entry, is_new] =
          tables_.try_emplace({computed->formulas, network_.extents(conditional.parents)});
      try {
        if (is_new) entry->second = tabulate_or_try(node, r, conditional);
      } catch (const LocatedError&) {
        // With its labels, the rule can name the formula in which a NaN arose.
        engine::Conditional labelled = compile_conditionals(expansion_, written, symbol, true)[r];
        labelled.not_before = conditional.not_before;
        trial_steps_ = kMostTrialSteps;
        (void)tabulate_or_try(node, r, labelled);
        throw;
      }
      const auto& form = computed->formulas->form;
      const bool is_fixed = std::holds_alternative<engine::FormulaRule::Certain>(form) ||
                            std::holds_alternative<engine::FormulaRule::NoisyMax>(form);
      if (entry->second) conditional.rule = engine::ProbabilityTable{entry->second, {}, is_fixed};
    }
  }

 private:
  /// Null if the formulas stay.
  engine::Values tabulate_or_try(const engine::Node& node, std::size_t index,
                                 const engine::Conditional& conditional) {
    const engine::FormulaRule& rule = *std::get<engine::Computed>(conditional.rule).formulas;
    const std::vector<std::size_t> extents = network_.extents(conditional.parents);
    double rows = 1;
    for (const std::size_t extent : extents) rows *= static_cast<double>(extent);
    const auto states = static_cast<double>(node.states.size());
    const std::size_t first = conditional.first_slice();
    if (!rule.reads_slice && rows * states <= std::min(kSmallTable, room_)) {
      room_ -= rows * states;
      return as_table(network_, node, conditional, first);
    }
    const std::size_t end = index > 0 ? node.conditionals[index - 1].first_slice() : network_.slices;
    if (trial_steps_ < 0 || (rule.reads_slice && end <= first)) return nullptr;
    const std::size_t last = rule.reads_slice ? end - 1 : first;
    const bool has_rates = std::holds_alternative<engine::FormulaRule::Rates>(rule.form);
    constexpr double kProductsInAnExponential = 30;
    const double steps = rows * static_cast<double>(last - first + 1) *
                         (static_cast<double>(rule.program.steps().size()) +
                          states * (has_rates ? kProductsInAnExponential * states : 1));
    if (steps <= trial_steps_) {
      trial_steps_ -= steps;
      for (std::size_t slice = first; slice <= last; ++slice)
        (void)as_table(network_, node, conditional, slice);
    } else {
      try_extremes(node, conditional, extents, {first, last});
    }
    return nullptr;
  }

  /// With all parents in their first states, and then in their last.
  void try_extremes(const engine::Node& node, const engine::Conditional& conditional,
                    std::vector<std::size_t> extents, engine::SliceRange slices) {
    const std::vector<std::size_t> lowest(extents.size());
    std::vector<std::size_t> highest = std::move(extents);
    for (std::size_t& state : highest) --state;
    std::vector<double> buffer;
    for (const std::size_t slice : std::set{slices.first, slices.last}) {
      (void)conditional_row(network_, node, conditional, lowest, slice, buffer);
      (void)conditional_row(network_, node, conditional, highest, slice, buffer);
    }
  }

  Expansion& expansion_;
  engine::Network& network_;
  std::map<std::pair<std::shared_ptr<const engine::FormulaRule>, std::vector<std::size_t>>, engine::Values>
      tables_;
  double room_ = kMostEntriesMade;
  double trial_steps_;
};

}  // namespace

void make_tables(Expansion& expansion, bool tries_formulas) {
  Tabulation tabulation(expansion, tries_formulas);
  for (const NodeTemplate& one : expansion.templates) {
    expansion.messages.attempt([&] {
      for (const Symbol& node : one.nodes) tabulation.settle(*one.written, node);
    });
  }
  expansion.messages.check();
}

}  // namespace natech::models
