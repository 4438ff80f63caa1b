#include "contraction.hpp"

#include <algorithm>
#include <array>
#include <deque>

#include "natech/engine/parallel.hpp"
#include "wide.hpp"

namespace natech::engine {
namespace {

constexpr double kGroupFrom = 4096;          // clique entries from which small tables are combined first
constexpr double kLargestGroup = 1 << 17;    // stays in the second-level cache
constexpr std::size_t kSplitFrom = 1 << 17;  // clique entries that repay waking a thread
constexpr int kMostSplits = 4;
constexpr std::size_t kEntriesPerCopiedEntry = 16;  // with more copying, a split does not pay
constexpr std::size_t kLeastInnerEntries = 512;     // inside a split dimension, so that blocks stay whole

/// Halves the loops along one dimension. The second half writes to copies of the outputs that lack that
/// dimension, so the dimension with the fewest such entries is taken.
template <class Number>
void run_split(const LoopNest<Number>& nest, Reduction reduction, int splits_left) {
  const std::size_t size = nest.size();
  if (size < kSplitFrom || splits_left == 0) return run_blocks(nest, reduction);
  const std::size_t inputs = nest.inputs.size();
  std::size_t best = nest.extents.size();
  std::size_t least_copied = size / kEntriesPerCopiedEntry;
  for (std::size_t d = 0, inner = size; (inner /= nest.extents[d]) >= kLeastInnerEntries; ++d) {
    std::size_t copied = 0;
    for (std::size_t o = 0; o < nest.outputs.size(); ++o) {
      if (nest.strides_of(inputs + o)[d] == 0) copied += nest.output_sizes[o];
    }
    if (nest.extents[d] > 1 && copied < least_copied) {
      best = d;
      least_copied = copied;
    }
  }
  if (best == nest.extents.size()) return run_blocks(nest, reduction);

  std::array<LoopNest<Number>, 2> halves{nest, nest};
  const std::size_t first = halves[0].extents[best] = nest.extents[best] / 2;
  halves[1].extents[best] -= first;
  for (std::size_t i = 0; i < inputs; ++i) halves[1].inputs[i] += first * nest.strides_of(i)[best];
  std::vector<std::vector<Number>> copies(nest.outputs.size());
  for (std::size_t o = 0; o < copies.size(); ++o) {
    const std::size_t stride = nest.strides_of(inputs + o)[best];
    if (stride == 0) copies[o].resize(nest.output_sizes[o]);
    halves[1].outputs[o] = stride == 0 ? copies[o].data() : nest.outputs[o] + first * stride;
  }
  parallel_for(2, [&](std::size_t half) { run_split(halves[half], reduction, splits_left - 1); });
  for (std::size_t o = 0; o < copies.size(); ++o) {
    if (copies[o].empty()) continue;
    // Only the entries of this part: after an earlier split, the others are another thread's.
    LoopNest<Number> merge{.inputs = {copies[o].data()}, .outputs = {nest.outputs[o]}};
    for (int row = 0; row < 2; ++row) {
      for (std::size_t d = 0; d < nest.extents.size(); ++d) {
        const std::size_t stride = nest.strides_of(inputs + o)[d];
        if (stride != 0) merge.strides.push_back(stride);
        if (stride != 0 && row == 0) merge.extents.push_back(nest.extents[d]);
      }
    }
    run_blocks(merge, reduction);
  }
}

/// Appends a table's strides along `scope`, and returns its size.
std::size_t append_strides(const Cardinalities& cardinalities, std::span<const VariableId> scope,
                           std::span<const VariableId> table, std::vector<std::size_t>& strides) {
  const std::size_t row = strides.size();
  strides.resize(row + scope.size());
  std::size_t stride = 1;
  for (std::size_t i = table.size(); i-- > 0;) {
    if (cardinalities[table[i]] == 1) continue;
    strides[row + (std::find(scope.begin(), scope.end(), table[i]) - scope.begin())] = stride;
    stride *= cardinalities[table[i]];
  }
  return stride;
}

template <class Number>
void contract_directly(const Cardinalities& cardinalities, std::span<const VariableId> scope,
                       const std::vector<TableView<const Number>>& inputs,
                       const std::vector<TableView<Number>>& outputs, Reduction reduction) {
  thread_local LoopNest<Number> nest;
  nest.extents.clear();
  nest.inputs.clear();
  nest.outputs.clear();
  nest.output_sizes.clear();
  nest.strides.clear();
  for (const VariableId variable : scope) nest.extents.push_back(cardinalities[variable]);
  for (const auto& input : inputs) {
    nest.inputs.push_back(input.values);
    append_strides(cardinalities, scope, input.scope, nest.strides);
  }
  for (const auto& output : outputs) {
    nest.outputs.push_back(output.values);
    nest.output_sizes.push_back(append_strides(cardinalities, scope, output.scope, nest.strides));
  }
  run_split(nest, reduction, kMostSplits);
}

/// Tables that together span only a small part of the clique.
template <class Number>
struct Group {
  Scope scope;
  std::vector<TableView<Number>> members;
};

/// Each table costs a pass over the whole clique, and a group costs only one.
template <class Number>
std::vector<Group<Number>> group(const Cardinalities& cardinalities, std::span<const VariableId> scope,
                                 std::vector<TableView<Number>> tables) {
  const double limit = std::min(table_size(scope, cardinalities) / 4, kLargestGroup);
  std::stable_sort(tables.begin(), tables.end(), [&](const auto& a, const auto& b) {
    return table_size(a.scope, cardinalities) > table_size(b.scope, cardinalities);
  });
  const auto has = [](const auto& variables, VariableId v) {
    return std::find(variables.begin(), variables.end(), v) != variables.end();
  };
  std::vector<Group<Number>> groups;
  for (const auto& table : tables) {
    std::size_t best = groups.size();
    double best_size = limit;
    for (std::size_t g = 0; g < groups.size(); ++g) {
      double size = table_size(groups[g].scope, cardinalities);
      for (const VariableId v : table.scope) size *= has(groups[g].scope, v) ? 1 : cardinalities[v];
      if (size > best_size) continue;
      best = g;
      best_size = size;
    }
    if (best == groups.size()) groups.emplace_back();
    Scope joined;
    for (const VariableId v : scope) {
      if (has(groups[best].scope, v) || has(table.scope, v)) joined.push_back(v);
    }
    groups[best].scope = std::move(joined);
    groups[best].members.push_back(table);
  }
  return groups;
}

}  // namespace

template <class Number>
void contract(const Cardinalities& cardinalities, std::span<const VariableId> scope,
              const std::vector<TableView<const Number>>& inputs,
              const std::vector<TableView<Number>>& outputs, Reduction reduction) {
  if (table_size(scope, cardinalities) < kGroupFrom || inputs.size() + outputs.size() <= 2) {
    return contract_directly(cardinalities, scope, inputs, outputs, reduction);
  }
  std::deque<std::vector<Number>> storage;
  const auto allocate = [&](const Scope& variables) {
    return storage.emplace_back(static_cast<std::size_t>(table_size(variables, cardinalities))).data();
  };
  const auto input_groups = group(cardinalities, scope, inputs);
  std::vector<TableView<const Number>> factors;
  for (const auto& [variables, members] : input_groups) {
    if (members.size() == 1) {
      factors.push_back(members.front());
      continue;
    }
    Number* product = allocate(variables);
    contract<Number>(cardinalities, variables, members, {{variables, product}}, reduction);
    factors.push_back({variables, product});
  }
  const auto output_groups = group(cardinalities, scope, outputs);
  std::vector<TableView<Number>> results;
  results.reserve(output_groups.size());
  for (const auto& [variables, members] : output_groups) {
    results.push_back(members.size() == 1 ? members.front()
                                          : TableView<Number>{variables, allocate(variables)});
  }
  contract_directly(cardinalities, scope, factors, results, reduction);
  for (std::size_t g = 0; g < results.size(); ++g) {
    const auto& [variables, members] = output_groups[g];
    if (members.size() == 1) continue;
    contract<Number>(cardinalities, variables, {{variables, results[g].values}}, members, reduction);
  }
}

template void contract(const Cardinalities&, std::span<const VariableId>,
                       const std::vector<TableView<const double>>&, const std::vector<TableView<double>>&,
                       Reduction);
template void contract(const Cardinalities&, std::span<const VariableId>,
                       const std::vector<TableView<const Wide>>&, const std::vector<TableView<Wide>>&,
                       Reduction);

}  // namespace natech::engine
