#include "compiled/row_propagation.hpp"

#include <bit>
#include <numeric>
#include <string>
#include <unordered_map>
#include <utility>

#include "natech/engine/control.hpp"
#include "propagation.hpp"

namespace natech::engine {
namespace {

/// Rows that are computed side by side, and the entries that a clique may have in all its lanes together.
constexpr std::size_t kMostLanes = 64;
constexpr std::size_t kFewestLanes = 8;
constexpr double kMostLaneEntries = 1 << 16;

/// The rows that a clique's message is computed for at once; 1 if the clique is too large for lanes to pay.
/// It depends on the clique alone, so that a row's bits do not depend on the other rows.
std::size_t lanes_of(const Clique& clique, const Cardinalities& cardinalities) {
  const auto fitting = static_cast<std::size_t>(kMostLaneEntries / table_size(clique.scope, cardinalities));
  return fitting < kFewestLanes ? 1 : std::min(std::bit_floor(fitting), kMostLanes);
}

struct RowBeliefs {
  std::vector<double> marginals;
  double least_log_total = 0;  ///< over the rows, in the part of the forest that has the target
};

template <class Number>
class RowPropagation {
 public:
  RowPropagation(const ConditionedGraph& graph, const JunctionTree& tree, const StateColumns& columns)
      : graph_(graph),
        tree_(tree),
        columns_(columns),
        cardinalities_(tree.cardinalities()),
        messages_(tree.cliques().size()),
        possible_(columns.rows, 1) {
    cardinalities_.push_back(1);
  }

  RowBeliefs run() {
    for (const FactorStack& scalar : graph_.scalars) {
      if (has_zero(scalar)) exclude_zeros(selected_tables(scalar, columns_), scalar.values->data());
    }
    // The other parts are d-separated from the target, so it only matters whether they are zero.
    const std::vector<Clique>& cliques = tree_.cliques();
    const std::size_t root = cliques.size() - 1;
    std::vector<std::size_t> root_of(cliques.size());
    std::vector<bool> may_be_zero(cliques.size());
    for (std::size_t c = cliques.size(); c-- > 0;) {
      root_of[c] = cliques[c].parent == Clique::kNone ? c : root_of[cliques[c].parent];
      for (const std::size_t f : cliques[c].factors) {
        if (has_zero(graph_.factors[f])) may_be_zero[root_of[c]] = true;
      }
    }
    for (std::size_t c = 0; c < root; ++c) {
      if (root_of[c] != root && !may_be_zero[root_of[c]]) continue;
      pass_up(c);
      if (root_of[c] != root) keep_only_zeros(messages_[c]);
      if (root_of[c] == c) exclude_zeros(messages_[c].tables, messages_[c].storage.data());
    }
    return normalised(messages_[cliques[root].children.front()]);
  }

 private:
  /// A factor or a message: some tables, and the one that each row takes.
  struct Stack {
    std::span<const VariableId> scope;
    std::size_t size = 1;
    RowPartition tables;
    const Number* values = nullptr;
    std::vector<Number> storage;
    std::vector<double> log_scales;  ///< of a message: ln of the factor by which each table is too large
  };

  static bool has_zero(const FactorStack& stack) {
    return std::ranges::find(*stack.values, 0.0) != stack.values->end();
  }

  template <class Value>
  void exclude_zeros(const RowPartition& tables, const Value* values) {
    for (std::size_t row = 0; row < columns_.rows; ++row) {
      if (values[tables[row]] == Value(0)) possible_[row] = 0;
    }
  }

  [[nodiscard]] Stack factor(std::size_t f) const {
    const FactorStack& source = graph_.factors[f];
    Stack stack{graph_.scopes[f], source.size, selected_tables(source, columns_)};
    if constexpr (std::is_same_v<Number, double>) {
      stack.values = source.values->data();
    } else {
      stack.storage = converted<Number>(*source.values);
      stack.values = stack.storage.data();
    }
    return stack;
  }

  void pass_up(std::size_t c) {
    const Clique& clique = tree_.cliques()[c];
    std::vector<Stack> inputs;
    inputs.reserve(clique.factors.size() + clique.children.size());
    for (const std::size_t f : clique.factors) inputs.push_back(factor(f));
    for (const std::size_t child : clique.children) inputs.push_back(std::move(messages_[child]));

    Stack& message = messages_[c];
    message.scope = clique.separator();
    message.size = static_cast<std::size_t>(table_size(message.scope, cardinalities_));
    for (const Stack& input : inputs) message.tables.refine(input.tables);
    const std::vector<std::size_t> rows = message.tables.first_rows();
    message.storage.resize(rows.size() * message.size);
    message.values = message.storage.data();
    const std::size_t lanes = lanes_of(clique, cardinalities_);
    if (message.tables.class_of.empty() || lanes == 1) {
      contract_singly(clique, inputs, rows, message);
    } else {
      contract_in_lanes(clique, inputs, rows, lanes, message);
    }

    message.log_scales.resize(rows.size());
    for (std::size_t t = 0; t < rows.size(); ++t) {
      const Number scale = rescale(std::span(message.storage).subspan(t * message.size, message.size));
      if (scale != Number(1)) message.log_scales[t] = log(Wide(scale));
      for (const Stack& input : inputs) {
        if (!input.log_scales.empty()) message.log_scales[t] += input.log_scales[input.tables[rows[t]]];
      }
    }
  }

  void contract_singly(const Clique& clique, const std::vector<Stack>& inputs,
                       const std::vector<std::size_t>& rows, Stack& message) const {
    std::vector<TableView<const Number>> views(inputs.size());
    for (std::size_t t = 0; t < rows.size(); ++t) {
      checkpoint();
      for (std::size_t i = 0; i < inputs.size(); ++i)
        views[i] = {inputs[i].scope, inputs[i].values + inputs[i].tables[rows[t]] * inputs[i].size};
      contract<Number>(cardinalities_, clique.scope, views,
                       {{message.scope, &message.storage[t * message.size]}}, Reduction::kSum);
    }
  }

  /// The lane is one more variable, the fastest, of every table that differs between rows.
  void contract_in_lanes(const Clique& clique, const std::vector<Stack>& inputs,
                         const std::vector<std::size_t>& rows, std::size_t lanes, Stack& message) {
    cardinalities_.back() = lanes;
    const auto with_lane = [&](std::span<const VariableId> scope) {
      Scope result(scope.begin(), scope.end());
      result.push_back(static_cast<VariableId>(cardinalities_.size() - 1));
      return result;
    };
    std::vector<Scope> scopes(inputs.size());
    std::vector<std::vector<Number>> gathered(inputs.size());
    std::vector<TableView<const Number>> views(inputs.size());
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      views[i] = {inputs[i].scope, inputs[i].values};
      if (inputs[i].tables.class_of.empty()) continue;
      scopes[i] = with_lane(inputs[i].scope);
      gathered[i].resize(inputs[i].size * lanes);
      views[i] = {scopes[i], gathered[i].data()};
    }
    const Scope scope = with_lane(clique.scope);
    const Scope separator = with_lane(message.scope);
    std::vector<Number> sums(message.size * lanes);
    const std::vector<TableView<Number>> outputs{{separator, sums.data()}};
    for (std::size_t first = 0; first < rows.size(); first += lanes) {
      checkpoint();
      const std::size_t used = std::min(lanes, rows.size() - first);
      for (std::size_t i = 0; i < inputs.size(); ++i) {
        const Stack& input = inputs[i];
        for (std::size_t lane = 0; lane < used && !gathered[i].empty(); ++lane) {
          const Number* table = input.values + input.tables[rows[first + lane]] * input.size;
          Number* to = gathered[i].data() + lane;
          for (std::size_t entry = 0; entry < input.size; ++entry) to[entry * lanes] = table[entry];
        }
      }
      std::ranges::fill(sums, Number(0));
      contract(cardinalities_, scope, views, outputs, Reduction::kSum);
      for (std::size_t lane = 0; lane < used; ++lane) {
        Number* table = &message.storage[(first + lane) * message.size];
        for (std::size_t entry = 0; entry < message.size; ++entry) table[entry] = sums[entry * lanes + lane];
      }
    }
  }

  /// Sets all other entries to 1, after which most tables are equal and are merged.
  static void keep_only_zeros(Stack& message) {
    std::unordered_map<std::string, std::uint32_t> known;
    std::vector<std::uint32_t> merged(message.tables.classes);
    std::string pattern(message.size, 0);
    for (std::size_t t = 0; t < merged.size(); ++t) {
      for (std::size_t i = 0; i < message.size; ++i)
        pattern[i] = message.storage[t * message.size + i] != Number(0);
      const auto [found, added] = known.try_emplace(pattern, known.size());
      merged[t] = found->second;
      for (std::size_t i = 0; added && i < message.size; ++i)
        message.storage[merged[t] * message.size + i] = Number(pattern[i] != 0 ? 1 : 0);
    }
    message.tables.classes = known.size();
    message.log_scales.clear();
    if (known.size() == 1) message.tables.class_of.clear();
    for (std::uint32_t& table : message.tables.class_of) table = merged[table];
  }

  [[nodiscard]] RowBeliefs normalised(const Stack& belief) const {
    RowBeliefs result{std::vector<double>(columns_.rows * belief.size, NAN)};
    std::vector<double> tables(belief.storage.size(), NAN);
    for (std::size_t t = 0; t < belief.tables.classes; ++t) {
      const Number* table = belief.values + t * belief.size;
      const Number total = std::accumulate(table, table + belief.size, Number(0));
      result.least_log_total = std::min(result.least_log_total, log(Wide(total)) - belief.log_scales[t]);
      for (std::size_t i = 0; i < belief.size && total != Number(0); ++i)
        tables[t * belief.size + i] = static_cast<double>(table[i] / total);
    }
    for (std::size_t row = 0; row < columns_.rows; ++row) {
      if (possible_[row] == 0) {
        result.least_log_total = -HUGE_VAL;  // an underflow may be the cause
      } else {
        std::copy_n(&tables[belief.tables[row] * belief.size], belief.size,
                    &result.marginals[row * belief.size]);
      }
    }
    return result;
  }

  const ConditionedGraph& graph_;
  const JunctionTree& tree_;
  const StateColumns& columns_;
  Cardinalities cardinalities_;  ///< the tree's, and then the lane's
  std::vector<Stack> messages_;
  std::vector<char> possible_;  ///< by row
};

}  // namespace

double bytes_per_row(const JunctionTree& tree) {
  const auto bytes = [&](std::size_t clique) {
    return (table_size(tree.cliques()[clique].separator(), tree.cardinalities()) + 2) * sizeof(double);
  };
  double waiting = 0;
  double peak = 0;
  for (std::size_t c = 0; c < tree.cliques().size(); ++c) {
    waiting += bytes(c);
    peak = std::max(peak, waiting);
    for (const std::size_t child : tree.cliques()[c].children) waiting -= bytes(child);
  }
  return peak;
}

double entries_per_row(const ConditionedGraph& graph, const JunctionTree& tree, const StateColumns& columns) {
  constexpr double kSpeedInLanes = 2;  // measured on the bnlearn networks
  std::vector<RowPartition> messages(tree.cliques().size());
  double entries = 0;
  for (std::size_t c = 0; c < messages.size(); ++c) {
    const Clique& clique = tree.cliques()[c];
    for (const std::size_t f : clique.factors) messages[c].refine(selected_tables(graph.factors[f], columns));
    for (const std::size_t child : clique.children) messages[c].refine(std::exchange(messages[child], {}));
    entries += static_cast<double>(messages[c].classes) * table_size(clique.scope, tree.cardinalities()) /
               (lanes_of(clique, tree.cardinalities()) > 1 ? kSpeedInLanes : 1);
  }
  return entries / static_cast<double>(columns.rows);
}

std::vector<double> propagate_rows(const ConditionedGraph& graph, const JunctionTree& tree,
                                   const StateColumns& columns) {
  const auto solve = [&]<class Number>(Number) { return RowPropagation<Number>(graph, tree, columns).run(); };
  return in_sufficient_range(graph.probabilities, solve,
                             [](const RowBeliefs& b) { return b.least_log_total; })
      .marginals;
}

}  // namespace natech::engine
