#include "formulas/decomposition.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "formulas/excerpt.hpp"
#include "natech/engine/control.hpp"
#include "natech/engine/junction_tree.hpp"

namespace natech::engine {
namespace {

using formula::Operation;
using formula::Program;
using formula::Slot;

/// The helpers of one program hold at most this many indices, which a count of 5,000 members nearly needs.
constexpr std::size_t kMostHelperIndices = std::size_t{1} << 25U;
/// A larger table is cut wherever that makes it smaller.
constexpr std::size_t kLargestUncutTable = 1 << 13;

double combinations_of(const Cardinalities& inputs) {
  return std::accumulate(inputs.begin(), inputs.end(), 1.0, [](double product, std::size_t states) {
    return product * static_cast<double>(states);
  });
}

/// A step's result for each combination of the variables that it depends on.
struct StepTable {
  Scope scope;
  std::vector<double> values;
};

/// Works out a table for each step that does not read the slice, and keeps it until its last use.
class Decomposer {
 public:
  Decomposer(const Program& program, std::span<const Slot> outputs, const Cardinalities& inputs, bool cuts)
      : program_(program),
        outputs_(outputs),
        is_narrow_(is_narrow(inputs)),
        cuts_(cuts),
        largest_(std::min(combinations_of(inputs), kLargestIndexMap)),
        chain_{inputs},
        cardinalities_(inputs),
        holders_(inputs.size()),
        tables_(program.steps().size()),
        uses_(tables_.size()),
        reads_slice_(tables_.size()) {
    for (const Slot output : outputs) ++uses_[output];
    for (Slot slot = 0; slot < tables_.size(); ++slot) {
      const Program::Step& step = program.steps()[slot];
      reads_slice_[slot] = step.operation == Operation::kInput && step.index == inputs.size();
      for (const Slot operand : step.reads()) {
        ++uses_[operand];
        if (reads_slice_[operand]) reads_slice_[slot] = true;
      }
    }
  }

  std::optional<Decomposition> run(std::size_t row_length) && {
    for (Slot slot = 0; slot < tables_.size(); ++slot) {
      if (!reads_slice_[slot] && uses_[slot] > 0 && !tabulate(slot)) return {};
    }
    // What is left is read by the outputs, or by steps that read the slice.
    Scope scope(is_narrow_ ? chain_.inputs.size() : 0);
    std::iota(scope.begin(), scope.end(), 0);
    for (const StepTable& table : tables_) {
      scope = united(scope, table.scope);
      if (table_size(scope, cardinalities_) > largest_) return {};
    }
    sort_into_rows(std::move(scope));
    Decomposition result;
    add_rest(result);
    result.chain = simplified(std::move(chain_), row_length);
    return result;
  }

 private:
  /// False if that takes too much room.
  bool tabulate(Slot slot) {
    checkpoint();
    const Program::Step& step = program_.steps()[slot];
    StepTable& table = tables_[slot];
    if (step.operation == Operation::kInput) {
      table = {{step.index}, std::vector<double>(cardinalities_[step.index])};
      std::iota(table.values.begin(), table.values.end(), 0.0);
    } else {
      for (const Slot operand : step.reads()) table.scope = united(table.scope, tables_[operand].scope);
      if (table_size(table.scope, cardinalities_) > largest_) return false;
      table.values = computed(step, table.scope);
    }
    for (const Slot operand : step.reads()) {
      if (--uses_[operand] > 0) continue;
      for (const VariableId v : tables_[operand].scope) --holders_[v];
      tables_[operand] = {};
    }
    if (cuts_) cut_if_it_pays(table);
    for (const VariableId v : table.scope) ++holders_[v];
    return helper_indices_ <= kMostHelperIndices;
  }

  [[nodiscard]] std::vector<double> spread(const StepTable& table, const Scope& scope) const {
    if (table.scope == scope) return table.values;
    const std::vector<std::uint32_t> places = places_in(table.scope, scope, cardinalities_);
    std::vector<double> values(places.size());
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = table.values[places[i]];
    return values;
  }

  [[nodiscard]] std::vector<double> computed(const Program::Step& step, const Scope& scope) const {
    if (step.is_known) return {step.value};
    std::array<std::vector<double>, 3> operands;
    const std::size_t count = step.reads().size();
    for (std::size_t i = 0; i < count; ++i) operands[i] = spread(tables_[step.operands[i]], scope);
    auto& [a, b, c] = operands;
    for (std::size_t i = 0; i < a.size(); ++i)
      a[i] = program_.compute(step, a[i], count > 1 ? b[i] : 0, count > 2 ? c[i] : 0);
    return std::move(a);
  }

  /// Replaces the table's variables by one helper, with a state for each of its distinct values. While other
  /// steps still read all of those variables, the helper stands beside them, so it must then be far smaller.
  void cut_if_it_pays(StepTable& table) {
    const std::size_t size = table.values.size();
    const bool is_urgent = size > kLargestUncutTable ||
                           std::ranges::any_of(table.scope, [&](VariableId v) { return holders_[v] == 0; });
    if (!is_urgent && table.scope.size() < 2) return;
    Numbering numbering(size);
    IndexMap helper{table.scope, 0, std::vector<std::uint32_t>(size)};
    for (std::size_t i = 0; i < size; ++i)
      helper.indices[i] = numbering(std::bit_cast<std::uint64_t>(table.values[i]));
    helper.count = numbering.keys().size();
    if (is_urgent ? helper.count == size : helper.count * helper.count > size) return;
    table = {{static_cast<VariableId>(cardinalities_.size())}, std::vector<double>(helper.count)};
    std::ranges::transform(numbering.keys(), table.values.begin(),
                           [](std::uint64_t bits) { return std::bit_cast<double>(bits); });
    cardinalities_.push_back(helper.count);
    holders_.push_back(0);
    helper_indices_ += size;
    chain_.helpers.push_back(std::move(helper));
  }

  void sort_into_rows(Scope scope) {
    const auto size = static_cast<std::size_t>(table_size(scope, cardinalities_));
    IndexMap& rows = chain_.result;
    rows = {std::move(scope), is_narrow_ ? size : 1, std::vector<std::uint32_t>(size)};
    if (is_narrow_) return std::iota(rows.indices.begin(), rows.indices.end(), 0);
    for (const StepTable& table : tables_) {
      if (table.scope.empty()) continue;
      const std::vector<double> values = spread(table, rows.scope);
      Numbering numbering(table.values.size());
      refine(rows, [&](std::size_t i) { return numbering(std::bit_cast<std::uint64_t>(values[i])); });
    }
  }

  void add_rest(Decomposition& result) const {
    const IndexMap& rows = chain_.result;
    std::vector<Slot> copies(tables_.size());
    for (Slot slot = 0; slot < tables_.size(); ++slot) {
      const Program::Step& step = program_.steps()[slot];
      const StepTable& table = tables_[slot];
      const auto [a, b, c] = step.operands;
      if (reads_slice_[slot]) {
        copies[slot] = step.operation == Operation::kInput
                           ? result.rest.input(1)
                           : copy_step(program_, step, {copies[a], copies[b], copies[c]}, result.rest);
      } else if (!table.scope.empty()) {
        const std::vector<double> values = spread(table, rows.scope);
        std::vector<double> by_row(rows.count);
        for (std::size_t i = 0; i < values.size(); ++i) by_row[rows.indices[i]] = values[i];
        copies[slot] = result.rest.lookup(result.rest.input(0), by_row);
      } else if (!table.values.empty()) {
        copies[slot] = result.rest.constant(table.values.front());
      }
    }
    result.outputs.reserve(outputs_.size());
    for (const Slot output : outputs_) result.outputs.push_back(copies[output]);
  }

  const Program& program_;
  std::span<const Slot> outputs_;
  bool is_narrow_;
  bool cuts_;
  double largest_;  ///< of a table
  Chain chain_;
  std::size_t helper_indices_ = 0;
  Cardinalities cardinalities_;
  std::vector<std::size_t> holders_;  ///< by variable: the kept tables that depend on it
  std::vector<StepTable> tables_;     ///< by slot
  std::vector<std::size_t> uses_;     ///< by slot: those still to come
  std::vector<bool> reads_slice_;
};

}  // namespace

bool is_narrow(const Cardinalities& inputs) {
  return inputs.size() <= 1 || combinations_of(inputs) <= kMostNarrowCombinations;
}

std::optional<Decomposition> decompose(const Program& program, std::span<const Slot> outputs,
                                       const Cardinalities& inputs, std::size_t row_length) {
  const auto attempt = [&](bool cuts) { return Decomposer(program, outputs, inputs, cuts).run(row_length); };
  if (is_narrow(inputs)) return attempt(false);
  std::optional<Decomposition> cut = attempt(true);
  const double combinations = combinations_of(inputs);
  if (combinations > kLargestIndexMap) return cut;
  // Several chains over the same few inputs can cost more than the one table that they replace.
  const bool pays = cut && JunctionTree(cut->chain.cardinalities(), cut->chain.scopes()).cost().entries <=
                               combinations * static_cast<double>(row_length);
  return pays ? std::move(cut) : attempt(false);
}

}  // namespace natech::engine
