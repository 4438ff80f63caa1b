#include "formulas/rule_table.hpp"

#include <fmt/core.h>

#include <numeric>
#include <utility>

#include "formula_rows.hpp"
#include "formulas/decomposition.hpp"
#include "formulas/excerpt.hpp"

namespace natech::engine {
namespace {

using formula::Operation;
using formula::Program;
using formula::Slot;

/// Of the rows that one table keeps for other users.
constexpr std::size_t kMostKeptBytes = 1 << 20;

/// Makes all cases depend on few steps: the number of the one that holds, and its probability of each state.
/// What the other cases would give then sets no rows apart.
void join_cases(Program& program, std::vector<FormulaRule::Case>& cases) {
  const auto number = [&](std::size_t c) { return program.constant(static_cast<double>(c)); };
  Slot holding = number(cases.size());
  for (std::size_t c = cases.size(); c-- > 0;)
    holding = program.apply(Operation::kIf, cases[c].when, number(c), holding);
  for (std::size_t c = 0; c < cases.size(); ++c)
    cases[c].when = program.apply(Operation::kEqual, holding, number(c));
  for (std::size_t s = 0; s < cases.front().probabilities.size(); ++s) {
    const auto varies = [&](const FormulaRule::Case& row) {
      return row.rest != s && !program.value(row.probabilities[s]);
    };
    Slot probability = program.constant(0);
    for (const FormulaRule::Case& row : cases) {
      if (varies(row))
        probability = program.apply(Operation::kIf, row.when, row.probabilities[s], probability);
    }
    for (FormulaRule::Case& row : cases) {
      if (varies(row)) row.probabilities[s] = probability;
    }
  }
}

void set_outputs(FormulaRule& rule, const std::vector<Slot>& slots) {
  auto next = slots.begin();
  for (Slot* slot : rule.outputs()) *slot = *next++;
}

/// The steps that the form of `part` needs, ready to be taken apart; the form then refers to none of them.
/// Rates have the node's earlier state as one more output. It is the last input, so that rows with equal
/// rates follow one another.
Excerpt prepared(const Program& whole, FormulaRule& part, const Cardinalities& extents,
                 std::optional<std::size_t> slice) {
  const Excerpt own(whole, std::as_const(part).outputs(), extents.size());
  const auto* rates = std::get_if<FormulaRule::Rates>(&part.form);
  const std::size_t last = extents.size() - 1;
  const auto exchanged = [&](std::size_t parent) {
    return !rates ? parent : parent == last ? rates->previous : parent == rates->previous ? last : parent;
  };
  Program program;
  std::vector<Slot> outputs = own.outputs;
  program.append(own.program, outputs, [&](const Program::Step& input) {
    if (input.index < own.inputs.size()) return program.input(exchanged(own.inputs[input.index]));
    return slice ? program.constant(static_cast<double>(*slice)) : program.input(extents.size());
  });
  set_outputs(part, outputs);
  auto* cases = std::get_if<FormulaRule::Cases>(&part.form);
  if (cases && cases->cases.size() > 1 && !is_narrow(extents)) join_cases(program, cases->cases);
  outputs = std::as_const(part).outputs();
  if (rates) outputs.push_back(program.input(last));
  Excerpt result(program, outputs, extents.size());
  for (std::size_t& input : result.inputs) input = exchanged(input);
  return result;
}

}  // namespace

RuleTable::RuleTable(const Family& family, const Cardinalities& extents, const FormulaRule::Cases* cause,
                     std::optional<std::size_t> slice, const Budget& budget)
    : states_(family.node->states.size()), budget_(budget) {
  const FormulaRule& whole = *std::get<Computed>(family.conditional->rule).formulas;
  FormulaRule part{.form = cause ? *cause : whole.form, .numbers = whole.numbers};
  const Excerpt steps = prepared(whole.program, part, extents, slice);
  if (!steps.reads_slice) slice_ = slice.value_or(0);
  parents_ = steps.inputs;
  Cardinalities inputs(parents_.size());
  std::ranges::transform(parents_, inputs.begin(), [&](std::size_t parent) { return extents[parent]; });

  if (std::optional<Decomposition> parts = decompose(steps.program, steps.outputs, inputs, states_)) {
    chain_ = std::make_shared<ChainFactors>(std::move(parts->chain));
    unreachable_.resize(chain_->chain().result.count);
    part.program = std::move(parts->rest);
    set_outputs(part, parts->outputs);
    if (std::holds_alternative<FormulaRule::Rates>(part.form)) previous_ = parts->outputs.back();
    by_row_.rule = Computed{std::make_shared<const FormulaRule>(std::move(part))};
  } else if (!cause && table_entries(*family.network, *family.node, *family.conditional) <= kLargestTable) {
    parents_.resize(extents.size());
    std::iota(parents_.begin(), parents_.end(), 0);
  } else {
    throw TooLarge(
        fmt::format("too wide for exact inference: node '{}' ties {} parents together, and the parts of its "
                    "formulas take "
                    "too many values",
                    family.node->name, parents_.size()));
  }
}

const Values& RuleTable::factor(const Family& family) {
  if (factor_) return factor_;
  if (!chain_) return factor_ = as_table(*family.network, *family.node, *family.conditional, slice_.value());
  std::vector<double> rows;
  work_out(family, slice_.value(), rows);
  std::vector<double> entries;
  entries.reserve(chain_->chain().result.indices.size() * states_);
  for (const std::size_t row : chain_->chain().result.indices)
    entries.insert(entries.end(), &rows[row * states_], rows.data() + (row + 1) * states_);
  return factor_ = share(std::move(entries));
}

std::uint32_t RuleTable::place_in_rows(std::size_t entry) const {
  const std::size_t row = chain_ ? chain_->chain().result.indices[entry / states_] : entry / states_;
  return static_cast<std::uint32_t>(row * states_ + entry % states_);
}

const std::vector<double>& RuleTable::rows(const Family& family, std::size_t slice) {
  const std::size_t bytes = sizeof(KeptRows) + unreachable_.size() * states_ * sizeof(double);
  const std::size_t place = chain_ && users_ > 1 ? slice % (kMostKeptBytes / bytes + 1) : 0;
  if (place >= kept_.size()) kept_.resize(place + 1);
  KeptRows& kept = kept_[place];
  if (kept.slice == slice) return kept.rows;
  kept.slice.reset();
  if (chain_) {
    work_out(family, slice, kept.rows);
  } else {
    kept.rows = *as_table(*family.network, *family.node, *family.conditional, slice);
  }
  kept.slice = slice;
  return kept.rows;
}

void RuleTable::work_out(const Family& family, std::size_t slice, std::vector<double>& rows) {
  const Program& program = std::get<Computed>(by_row_.rule).formulas->program;
  FormulaRows distributions(*family.network, *family.node, by_row_, slice);
  const std::size_t count = unreachable_.size();
  rows.resize(count * states_);
  std::vector<bool> faulty;
  for (std::size_t first = 0; first < count; first += Program::kBlock) {
    const std::size_t cases = std::min(count - first, Program::kBlock);
    const StateFill numbers = [&](std::size_t /*input*/, double* values) {
      std::iota(values, values + cases, static_cast<double>(first));
    };
    const FormulaBlock block(program, 1, static_cast<double>(slice), cases, numbers);
    for (std::size_t i = 0; i < cases; ++i) {
      const CaseResults results = block.results(i);
      const std::span row = std::span(rows).subspan((first + i) * states_, states_);
      if (!distributions.fill_row(results, previous_ ? static_cast<std::size_t>(results[*previous_]) : 0,
                                  row))
        continue;
      std::ranges::fill(row, 0.0);
      if (unreachable_[first + i]) continue;
      faulty.resize(count);
      faulty[first + i] = true;
    }
  }
  if (!faulty.empty()) require_unreachable(family, slice, faulty);
}

void RuleTable::require_unreachable(const Family& family, std::size_t slice, const std::vector<bool>& rows) {
  if (const auto witness = chain_->witness(rows, budget_)) {
    std::vector<std::size_t> states(family.conditional->parents.size());
    for (std::size_t i = 0; i < parents_.size(); ++i) states[parents_[i]] = (*witness)[i];
    std::vector<double> buffer;
    (void)conditional_row(*family.network, *family.node, *family.conditional, states, slice, buffer);
    throw std::logic_error("a rule and its decomposition disagree");
  }
  for (std::size_t row = 0; row < rows.size(); ++row) unreachable_[row] = unreachable_[row] || rows[row];
}

}  // namespace natech::engine
