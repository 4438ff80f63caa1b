// The rules of all nodes: shared among like members, and with the slices that each holds for.

#include <algorithm>
#include <cmath>

#include "natech/base/text.hpp"
#include "natech/engine/formula_rule.hpp"
#include "network/conditionals.hpp"

namespace natech::models {
namespace {

constexpr std::size_t kMostEntriesInAll = std::size_t{1} << 28U;

/// Gives equal rules one copy.
class SharedRules {
 public:
  /// Adds the entries of the tables that are new to `entries`.
  void share(engine::Conditional& conditional, std::size_t& entries) {
    if (auto* computed = std::get_if<engine::Computed>(&conditional.rule)) {
      computed->formulas = *formulas_
                                .insert(std::make_shared<const engine::FormulaRule>(
                                    folded(*computed->formulas, conditional.parents.size())))
                                .first;
    } else if (auto* table = std::get_if<engine::ProbabilityTable>(&conditional.rule);
               table && table->entries) {
      const auto [kept, added] = tables_.insert(table->entries);
      table->entries = *kept;
      if (added) entries += table->entries->size();
    }
  }

 private:
  using Formulas = std::shared_ptr<const engine::FormulaRule>;
  struct SameFormulas {
    std::size_t operator()(const Formulas& rule) const { return hash(*rule); }
    bool operator()(const Formulas& a, const Formulas& b) const { return *a == *b; }
  };
  struct TableOrder {
    bool operator()(const engine::Values& a, const engine::Values& b) const { return *a < *b; }
  };

  std::unordered_set<Formulas, SameFormulas, SameFormulas> formulas_;
  std::set<engine::Values, TableOrder> tables_;
};

[[noreturn]] void ask_for_initial(const engine::Node& node, std::size_t lag, const Position& position) {
  fail(position, "node '{}' has a lagged parent, which does not exist in the first {}; add 'initial: {}'",
       node.name, lag == 1 ? "slice" : counted(lag, "slice"),
       node.states.size() == 2 ? "{probability: 0}" : node.states.front());
}

/// A modeler who thinks in minutes writes `X(t-10)` for the step before.
void warn_of_long_lag(Expansion& expansion, const engine::Node& node, std::size_t lag,
                      const Position& position) {
  constexpr std::size_t kShortestDoubtful = 5;
  const std::optional<engine::TimeAxis>& time = expansion.spec.time;
  if (!time || time->step <= 1 || lag == 1) return;
  const double steps = static_cast<double>(lag) / time->step;
  if (lag < expansion.network.slices && (lag < kShortestDoubtful || steps != std::round(steps))) return;
  expansion.messages.warn(
      position, fmt::format("a lag counts slices, so '{}' looks back {} {}, and follows its 'initial' until "
                            "then; for one step of {} {}, write t-1",
                            node.name, rounded_text(static_cast<double>(lag) * time->step), time->unit,
                            rounded_text(time->step), time->unit));
}

/// All members change rules in the same slices, even one that lacks the links through which the others look
/// back.
void settle_slices(Expansion& expansion, const NodeTemplate& one) {
  const std::vector<spec::Rule>& rules = one.written->rules;
  const engine::Node& example = expansion.network.nodes[one.nodes.front().node];
  const bool needs_no_lag =
      !example.is_static &&
      (one.nodes.front().owner != kFile || (expansion.spec.time && !expansion.spec.time->is_unrolled));
  std::size_t later = 0;
  for (std::size_t r = 0; r < rules.size(); ++r) {
    std::size_t first = 0;
    for (const Symbol& node : one.nodes)
      first = std::max(first, expansion.network.nodes[node.node].conditionals[r].largest_lag());
    const bool is_last = r + 1 == example.conditionals.size();
    if (first == 0 && !is_last && (!needs_no_lag || later == 1)) {
      fail(rules[r + 1].position,
           "node '{}' has no lagged parent here, so 'initial' would never apply; remove it", example.name);
    }
    if (!is_last) first = std::max<std::size_t>(first, 1);
    if (r > 0 && first >= later) {
      fail(rules[r].position,
           "'initial' is for the slices before lag {} exists, so it cannot use it; give it other parents",
           first);
    }
    if (r == 0 && first > 0) warn_of_long_lag(expansion, example, first, rules[r].position);
    if (is_last && first > 0) ask_for_initial(example, first, rules[r].position);
    for (const Symbol& node : one.nodes) {
      engine::Conditional& conditional = expansion.network.nodes[node.node].conditionals[r];
      if (conditional.largest_lag() < first) conditional.not_before = first;
    }
    later = first;
  }
}

}  // namespace

void expand_rules(Expansion& expansion) {
  std::size_t entries = 0;
  std::vector<Position> positions(expansion.network.nodes.size(), expansion.spec.position);
  for (const NodeTemplate& one : expansion.templates) {
    // The first member with an error stands for all, or one slip would fill the screen.
    expansion.messages.attempt([&] {
      SharedRules shared;
      for (const Symbol& node : one.nodes) {
        positions[node.node] = one.written->name.position;
        std::vector<engine::Conditional> conditionals =
            compile_conditionals(expansion, *one.written, node, false);
        for (engine::Conditional& conditional : conditionals) shared.share(conditional, entries);
        expansion.network.nodes[node.node].conditionals = std::move(conditionals);
        if (node.owner != kFile && entries > kMostEntriesInAll)
          fail(positions[node.node],
               "the members' tables pass the limit of {} entries in all; use fewer parents",
               kMostEntriesInAll);
      }
      settle_slices(expansion, one);
    });
  }
  expansion.messages.check();
  check_structure(expansion.messages, expansion.network, positions);
  bind_true_states(expansion.network);
}

}  // namespace natech::models
