#include "natech/engine/formula_rule.hpp"

#include <algorithm>
#include <bit>
#include <boost/container_hash/hash.hpp>
#include <numeric>

namespace natech::engine {
namespace {

/// Calls `visit(slot)` for each slot that the form reads, and `describe(word)` for all else that it consists
/// of, apart from positions.
template <class Rule, class Visit, class Describe>
void walk_form(Rule& rule, const Visit& visit, const Describe& describe) {
  const auto walk_cases = [&](auto& own) {
    describe(own.cases.size());
    for (auto& row : own.cases) {
      visit(row.when);
      describe(row.rest.value_or(row.probabilities.size()));
      for (std::size_t s = 0; s < row.probabilities.size(); ++s) {
        if (s != row.rest) visit(row.probabilities[s]);
      }
    }
  };
  describe(rule.form.index());
  if (auto* cases = std::get_if<FormulaRule::Cases>(&rule.form)) walk_cases(*cases);
  if (auto* certain = std::get_if<FormulaRule::Certain>(&rule.form)) visit(certain->number);
  if (auto* noisy = std::get_if<FormulaRule::NoisyMax>(&rule.form))
    std::ranges::for_each(noisy->causes, walk_cases);
  if (auto* rates = std::get_if<FormulaRule::Rates>(&rule.form)) {
    describe(std::bit_cast<std::uint64_t>(rates->step));
    describe(rates->previous);
    for (auto& transition : rates->transitions) {
      describe(transition.from);
      describe(transition.to);
      visit(transition.rate);
    }
  }
}

/// Two rules with equal programs are equal if these are.
std::vector<std::uint64_t> form_words(const FormulaRule& rule) {
  std::vector<std::uint64_t> words{rule.reads_slice ? 1U : 0U, rule.numbers.size()};
  const auto add = [&](std::uint64_t word) { words.push_back(word); };
  for (const double number : rule.numbers) add(std::bit_cast<std::uint64_t>(number));
  walk_form(rule, add, add);
  return words;
}

}  // namespace

std::vector<formula::Slot*> FormulaRule::outputs() {
  std::vector<formula::Slot*> slots;
  walk_form(
      *this, [&](formula::Slot& slot) { slots.push_back(&slot); }, [](std::uint64_t) {});
  return slots;
}

std::vector<formula::Slot> FormulaRule::outputs() const {
  std::vector<formula::Slot> slots;
  walk_form(
      *this, [&](formula::Slot slot) { slots.push_back(slot); }, [](std::uint64_t) {});
  return slots;
}

bool operator==(const FormulaRule& a, const FormulaRule& b) {
  return a.program == b.program && form_words(a) == form_words(b);
}

std::size_t hash(const FormulaRule& rule) {
  std::size_t seed = rule.program.hash();
  boost::hash_combine(seed, form_words(rule));
  return seed;
}

FormulaRule folded(const FormulaRule& rule, std::size_t parents) {
  FormulaRule result{.form = rule.form, .numbers = rule.numbers, .position = rule.position};
  std::vector<formula::Slot> slots = rule.outputs();
  result.program.append(rule.program, slots);
  result.program.finish();
  auto next = slots.begin();
  for (formula::Slot* slot : result.outputs()) *slot = *next++;
  result.reads_slice = std::ranges::binary_search(result.program.inputs_of(slots), parents);
  return result;
}

std::vector<std::size_t> mildest_first(std::span<const double> numbers) {
  std::vector<std::size_t> order(numbers.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t state) { return std::pair(numbers[state], state); });
  return order;
}

// Sums of products only: differences of cumulative probabilities would lose the small ones.
void combine_causes(std::span<double> row, std::span<const double> cause,
                    std::span<const std::size_t> order) {
  double row_milder = 0;
  double cause_milder = 0;
  for (const std::size_t s : order) {
    const double own = row[s];
    row[s] = own * (cause[s] + cause_milder) + row_milder * cause[s];
    row_milder += own;
    cause_milder += cause[s];
  }
}

}  // namespace natech::engine
