#include "formulas/formula_factors.hpp"

#include <fmt/core.h>

#include "formulas/decomposition.hpp"

namespace natech::engine {
namespace {

/// So many entries, 32 MiB, may be made before the cost of a solution is known.
constexpr double kMostEarlyEntries = 1 << 22;

Values larger_draw_table(const std::vector<double>& numbers) {
  IndexMap larger{.count = numbers.size()};
  larger.indices.reserve(numbers.size() * numbers.size());
  for (std::uint32_t a = 0; a < numbers.size(); ++a) {
    for (std::uint32_t b = 0; b < numbers.size(); ++b)
      larger.indices.push_back(std::pair(numbers[a], a) < std::pair(numbers[b], b) ? b : a);
  }
  return dense(larger);
}

}  // namespace

void FormulaFactors::add_rule(GraphDraft& draft, const Family& family, std::optional<std::size_t> slice,
                              const Scope& parents, VariableId child) {
  Parts& parts = parts_of(family, slice);
  if (parts.tables.size() == 1) return add_table(draft, family, parts.tables.front(), parents, child);
  const std::vector<double>& numbers = std::get<Computed>(family.conditional->rule).formulas->numbers;
  std::optional<VariableId> largest;
  for (const std::shared_ptr<RuleTable>& cause : parts.tables) {
    const VariableId draw = draft.graph.add_variable(numbers.size());
    add_table(draft, family, cause, parents, draw);
    if (!largest) {
      largest = draw;
      continue;
    }
    const VariableId next = cause == parts.tables.back() ? child : draft.graph.add_variable(numbers.size());
    Scope scope{*largest, draw, next};
    require_room(draft, table_size(scope, draft.graph.cardinalities), family.node->name);
    add(draft, std::move(scope), *parts.larger != nullptr, [kept = parts.larger, &numbers] {
      if (!*kept) *kept = larger_draw_table(numbers);
      return *kept;
    });
    largest = next;
  }
}

Scope FormulaFactors::add_chain(GraphDraft& draft, const std::shared_ptr<ChainFactors>& chain, Scope inputs,
                                std::string_view name) {
  require_room(draft, chain->chain().helper_entries(), name);
  Scope variables = std::move(inputs);
  const auto in_graph = [&](Scope scope) {
    for (VariableId& v : scope) v = variables[v];
    return scope;
  };
  const std::vector<IndexMap>& helpers = chain->chain().helpers;
  variables.reserve(variables.size() + helpers.size());
  for (std::size_t h = 0; h < helpers.size(); ++h) {
    variables.push_back(draft.graph.add_variable(helpers[h].count));
    Scope scope = in_graph(helpers[h].scope);
    scope.push_back(variables.back());
    add(draft, std::move(scope), chain->is_made(h), [chain, h] { return chain->helper(h); });
  }
  return in_graph(chain->chain().result.scope);
}

auto FormulaFactors::parts_of(const Family& family, std::optional<std::size_t> slice) -> Parts& {
  const auto& computed = std::get<Computed>(family.conditional->rule);
  const FormulaRule& rule = *computed.formulas;
  if (computed.slice) slice = computed.slice;
  const Cardinalities extents = family.network->extents(family.conditional->parents);
  Parts& parts = parts_[{&rule, rule.reads_slice ? slice : 0, extents}];
  if (!parts.tables.empty()) return parts;
  // Maximising over the draws would explain something else than the nodes alone.
  const auto* noisy = std::get_if<FormulaRule::NoisyMax>(&rule.form);
  if (!noisy || noisy->causes.size() < 2 || reduction_ == Reduction::kMax || is_narrow(extents)) {
    parts.tables = {std::make_shared<RuleTable>(family, extents, nullptr, slice, budget_)};
    return parts;
  }
  std::vector<std::shared_ptr<RuleTable>> tables;
  tables.reserve(noisy->causes.size());
  for (const FormulaRule::Cases& cause : noisy->causes)
    tables.push_back(std::make_shared<RuleTable>(family, extents, &cause, slice, budget_));
  parts.tables = std::move(tables);
  return parts;
}

void FormulaFactors::add_table(GraphDraft& draft, const Family& family,
                               const std::shared_ptr<RuleTable>& table, const Scope& parents,
                               VariableId child) {
  Scope scope;
  scope.reserve(table->parents().size() + 1);
  for (const std::size_t parent : table->parents()) scope.push_back(parents[parent]);
  if (table->chain()) scope = add_chain(draft, table->chain(), std::move(scope), family.node->name);
  scope.push_back(child);
  require_room(draft, table_size(scope, draft.graph.cardinalities), family.node->name);
  if (table->changes()) {
    table->add_user();
    draft.changing.push_back({draft.add_slot(std::move(scope)), family, table});
  } else {
    add(draft, std::move(scope), table->is_made(), [table, family] { return table->factor(family); });
  }
}

void FormulaFactors::add(GraphDraft& draft, Scope scope, bool is_made, std::function<Values()> make) {
  const double entries = is_made ? 0 : table_size(scope, draft.graph.cardinalities);
  if (made_entries_ + entries > kMostEarlyEntries) {
    draft.postponed.emplace_back(draft.add_slot(std::move(scope)), std::move(make));
    return;
  }
  made_entries_ += entries;
  draft.graph.factors.push_back({std::move(scope), make()});
}

void FormulaFactors::require_room(GraphDraft& draft, double entries, std::string_view name) const {
  draft.formula_entries += entries;
  const double bytes = draft.formula_entries * sizeof(double);
  if (draft.formula_entries <= kMostEarlyEntries || bytes <= budget_.bytes) return;
  throw TooLarge(fmt::format(
      "too wide for exact inference: with those of '{}', the tables of formulas need {} of memory, where {} "
      "allows {}",
      name, format_bytes(bytes), budget_.names->memory, format_bytes(budget_.bytes)));
}

}  // namespace natech::engine
