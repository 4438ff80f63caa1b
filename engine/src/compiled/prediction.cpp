#include "compiled/prediction.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>
#include <string>
#include <unordered_map>

#include "compile.hpp"
#include "compiled/row_propagation.hpp"
#include "exact_inference.hpp"
#include "natech/engine/control.hpp"
#include "natech/engine/parallel.hpp"

namespace natech::engine {
namespace {

constexpr std::uint16_t kBlankState = ObservedRows::kBlank;
/// A larger batch of rows shares more messages. Each thread has one batch at a time.
constexpr double kMostBatchRows = 8192;
constexpr double kMostBatchBytes = 64.0 * 1024 * 1024;
/// The work is estimated from this many rows.
constexpr std::size_t kTrialRows = 1024;
/// The search for a tree may take as long as a pass for each so many rows.
constexpr double kRowsPerSearchedPass = 64;
/// A longer dynamic network is solved slice by slice, one row at a time.
constexpr std::size_t kMostBatchNodes = 100'000;

using Rows = std::vector<std::size_t>;

/// One tree for some rows. The columns that they all fill are sliced out of the tables.
struct BatchPlan {
  ConditionedGraph graph;
  JunctionTree tree;
  VariableId target = 0;
  std::vector<std::size_t> columns;  ///< of the observed variables
  std::size_t batch_rows = 1;
  double entries_per_row = 0;
  double compiling_entries = 0;
};

class Prediction {
 public:
  Prediction(const Network& network, NodeInSlice target, const ObservedRows& cases, Query base,
             const Settings& settings)
      : network_(intervene(network, base.interventions)),
        target_(target),
        cases_(cases),
        base_{std::move(base.evidence), {}, {target.node}, base.filter ? target.slice + 1 : base.slices},
        exact_{.method = Method::kExact, .budget = settings.budget},
        states_(network.nodes[target.node].states.size()),
        result_(cases.rows * states_, NAN) {
    std::erase_if(base_.evidence, [&](const Observation& o) { return o.slice >= base_.slices; });
    scale_likelihoods(base_.evidence);
    for (std::size_t c = 0; c < cases.columns.size(); ++c) {
      if (cases.columns[c].slice < base_.slices && !same_variable(cases.columns[c], target))
        columns_.push_back(c);
    }
    if (sliced() && base_.slices * network_.nodes.size() <= kMostBatchNodes)
      unrolled_ = unroll(network_, base_.slices);
  }

  std::vector<double> run() && {
    Rows all(cases_.rows);
    std::iota(all.begin(), all.end(), 0);
    if (all.empty()) return {};
    if (sliced() && !unrolled_) {
      solve_afresh(all);
      return std::move(result_);
    }
    // Rows with the same blanks get a tree of their own where that saves more than it costs to build.
    const std::optional<BatchPlan> common = plan(all);
    const auto spared = [&](const Rows& rows) {
      return common &&
             static_cast<double>(rows.size() - 1) * common->entries_per_row <= common->compiling_entries;
    };
    std::vector<Rows> groups = grouped(all, [](std::uint16_t state) { return state == kBlankState; });
    if (groups.size() == 1) {
      solve(common, all);
      return std::move(result_);
    }
    Rows rest;
    for (const Rows& rows : groups) {
      if (spared(rows)) rest.insert(rest.end(), rows.begin(), rows.end());
    }
    std::erase_if(groups, spared);
    Stages stages({static_cast<double>(rest.size()), static_cast<double>(all.size() - rest.size())});
    stages([&] { solve(common, rest); });
    stages([&] {
      parallel_stages(kTask, groups.size(), [&](std::size_t g) {
        solve(groups[g].size() > 1 ? plan(groups[g]) : std::nullopt, groups[g]);
      });
    });
    return std::move(result_);
  }

 private:
  static constexpr std::string_view kTask = "Predicting";

  [[nodiscard]] bool sliced() const { return base_.slices > 1 || network_.dynamic(); }
  [[nodiscard]] bool same_variable(NodeInSlice a, NodeInSlice b) const {
    return a.node == b.node && (a.slice == b.slice || network_.nodes[a.node].is_static);
  }
  [[nodiscard]] NodeId flat_node(NodeInSlice at) const {
    return unrolled_ ? unrolled_->ids[at.slice][at.node] : at.node;
  }
  [[nodiscard]] std::uint16_t state(std::size_t row, std::size_t column) const {
    return cases_.states[row * cases_.columns.size() + column];
  }

  /// The rows in groups that agree on `feature` of every state.
  template <class Feature>
  [[nodiscard]] std::vector<Rows> grouped(const Rows& rows, const Feature& feature) const {
    std::vector<Rows> groups;
    std::unordered_map<std::u16string, std::size_t> known;
    std::u16string key(columns_.size(), 0);
    for (const std::size_t row : rows) {
      for (std::size_t i = 0; i < key.size(); ++i) key[i] = feature(state(row, columns_[i]));
      const auto [found, added] = known.try_emplace(key, groups.size());
      if (added) groups.emplace_back();
      groups[found->second].push_back(row);
    }
    return groups;
  }

  [[nodiscard]] Query query_of(std::size_t row) const {
    Query query = base_;
    for (const std::size_t c : columns_) {
      if (state(row, c) == kBlankState) continue;
      std::erase_if(query.evidence, [&](const Observation& o) {
        return same_variable({o.node, o.slice}, cases_.columns[c]);
      });
    }
    for (const std::size_t c : columns_) {
      if (state(row, c) == kBlankState) continue;
      const auto [node, slice] = cases_.columns[c];
      query.evidence.push_back({node, slice, std::vector<double>(network_.nodes[node].states.size())});
      query.evidence.back().likelihood[state(row, c)] = 1;
    }
    return query;
  }

  /// Nothing if the rows are better solved one by one.
  [[nodiscard]] std::optional<BatchPlan> plan(const Rows& rows) const try {
    const Network& network = unrolled_ ? unrolled_->network : network_;
    std::vector<std::size_t> filled(cases_.columns.size());
    for (const std::size_t row : rows) {
      for (const std::size_t c : columns_) filled[c] += state(row, c) != kBlankState ? 1 : 0;
    }
    std::vector<NodeId> asked{flat_node(target_)};
    std::multimap<NodeId, std::vector<double>> shared;
    for (const Observation& observation : base_.evidence) {
      asked.push_back(flat_node({observation.node, observation.slice}));
      shared.emplace(asked.back(), observation.likelihood);
    }
    std::vector<std::size_t> columns = columns_;
    std::erase_if(columns, [&](std::size_t c) { return filled[c] == 0; });
    for (const std::size_t c : columns) asked.push_back(flat_node(cases_.columns[c]));
    auto factors = NetworkFactors::filled(network, relevant_nodes(network, asked, {}), {}, exact_.budget);
    const double compiling = compiling_entries(factors.graph.cardinalities.size());

    Scope observed;
    for (const std::size_t c : columns) {
      const NodeId node = flat_node(cases_.columns[c]);
      const VariableId variable = factors.variable_of[node];
      const std::size_t states = factors.graph.cardinalities[variable];
      if (filled[c] == rows.size()) {
        observed.push_back(variable);
      } else {
        if (table_size(Scope{variable, variable}, factors.graph.cardinalities) > kLargestTable) return {};
        // What is observed is the cell, a variable with one more state. A blank leaves the shared evidence.
        observed.push_back(factors.graph.add_variable(states + 1));
        if (!shared.contains(node)) shared.emplace(node, std::vector(states, 1.0));
        for (auto [blank, end] = shared.equal_range(node); blank != end; ++blank) {
          std::vector<double> table(states * states);
          for (std::size_t s = 0; s < states; ++s) table[s * states + s] = 1;
          table.insert(table.end(), blank->second.begin(), blank->second.end());
          factors.graph.add_factor({observed.back(), variable}, std::move(table));
        }
      }
      shared.erase(node);
    }
    for (const auto& [node, likelihood] : shared)
      factors.graph.add_factor({factors.variable_of[node]}, likelihood);

    const VariableId target = factors.variable_of[flat_node(target_)];
    ConditionedGraph graph(std::move(factors.graph), observed);
    JunctionTree tree =
        brief_junction_tree(graph, target, 1 + static_cast<double>(rows.size()) / kRowsPerSearchedPass);
    tree.cost().require(exact_.budget);
    const double room = std::min(kMostBatchBytes, exact_.budget.bytes) / bytes_per_row(tree);
    const auto batch_rows = static_cast<std::size_t>(std::clamp(room, 1.0, kMostBatchRows));
    const auto trial = std::span(rows).first(std::min({rows.size(), batch_rows, kTrialRows}));
    const double entries = entries_per_row(graph, tree, state_columns(trial, columns));

    if (!beats_solving_afresh(entries, compiling, {network_, query_of(rows.front()), exact_.budget}))
      return {};
    return BatchPlan{std::move(graph), std::move(tree), target,   std::move(columns),
                     batch_rows,       entries,         compiling};
  } catch (const TooLarge&) {
    return {};
  }

  void solve(const std::optional<BatchPlan>& plan, const Rows& rows) {
    if (!plan) return solve_afresh(rows);
    const std::size_t size = plan->batch_rows;
    const std::size_t batches = (rows.size() + size - 1) / size;
    const auto solve_part = [&](std::size_t batch) {
      solve_batch(*plan, std::span(rows).subspan(batch * size, std::min(size, rows.size() - batch * size)));
    };
    if (bytes_per_row(plan->tree) <= kMostBatchBytes) return parallel_stages(kTask, batches, solve_part);
    // Several such rows at once could pass the budget, and their cliques are large enough for all threads.
    for (std::size_t batch = 0; batch < batches; ++batch) {
      const Stage stage(batch, batches);
      report_progress(kTask, 0);
      solve_part(batch);
    }
  }

  /// A blank is one more state, after the node's own.
  [[nodiscard]] StateColumns state_columns(std::span<const std::size_t> rows,
                                           const std::vector<std::size_t>& columns) const {
    StateColumns result{rows.size()};
    for (const std::size_t c : columns) {
      const std::size_t blank = network_.nodes[cases_.columns[c].node].states.size();
      std::vector<std::uint16_t>& states = result.states.emplace_back(rows.size());
      for (std::size_t i = 0; i < rows.size(); ++i)
        states[i] = static_cast<std::uint16_t>(std::min<std::size_t>(state(rows[i], c), blank));
    }
    return result;
  }

  void solve_batch(const BatchPlan& plan, std::span<const std::size_t> rows) {
    const std::vector<double> marginals =
        propagate_rows(plan.graph, plan.tree, state_columns(rows, plan.columns));
    const std::vector<std::size_t>& domain = plan.graph.domains[plan.target];
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (std::isnan(marginals[i * domain.size()])) continue;
      double* out = &result_[rows[i] * states_];
      std::fill_n(out, states_, 0.0);
      for (std::size_t s = 0; s < domain.size(); ++s) out[domain[s]] = marginals[i * domain.size() + s];
    }
  }

  void solve_afresh(const Rows& rows) {
    const std::vector<Rows> equal = grouped(rows, std::identity());
    parallel_stages(kTask, equal.size(), [&](std::size_t g) {
      const Posterior posterior = infer_exactly(network_, query_of(equal[g].front()), exact_);
      if (!std::isfinite(posterior.log_evidence)) return;
      for (const std::size_t row : equal[g])
        std::copy_n(&posterior.marginals.front()[target_.slice * states_], states_, &result_[row * states_]);
    });
  }

  Network network_;  ///< after the interventions
  NodeInSlice target_;
  const ObservedRows& cases_;
  Query base_;
  Settings exact_;
  std::size_t states_;
  std::vector<double> result_;
  std::vector<std::size_t> columns_;  ///< those that count as evidence
  std::optional<Unrolled> unrolled_;
};

void check_cases(const Network& network, NodeInSlice target, const ObservedRows& cases, std::size_t slices) {
  const auto check_place = [&](NodeInSlice at) {
    if (at.node >= network.nodes.size() || at.slice >= slices)
      throw InputError(fmt::format("the network has no node number {} in slice {}", at.node, at.slice));
  };
  check_place(target);
  if (cases.states.size() != cases.rows * cases.columns.size())
    throw InputError("the cases must have one state or blank for each row and column");
  std::set<NodeInSlice> seen;
  std::vector<std::size_t> limits;
  limits.reserve(cases.columns.size());
  for (const NodeInSlice column : cases.columns) {
    check_place(column);
    const Node& node = network.nodes[column.node];
    if (!seen.insert({column.node, node.is_static ? 0 : column.slice}).second)
      throw InputError(fmt::format("the cases have two columns for '{}'; remove one", node.name));
    limits.push_back(node.states.size());
  }
  for (std::size_t row = 0; row < cases.rows; ++row) {
    for (std::size_t c = 0; c < limits.size(); ++c) {
      const std::uint16_t state = cases.states[row * limits.size() + c];
      if (state < limits[c] || state == kBlankState) continue;
      throw InputError(fmt::format("row {}: '{}' has no state number {}", row + 1,
                                   network.nodes[cases.columns[c].node].name, state));
    }
  }
}

}  // namespace

std::vector<double> predict_rows(const Network& network, NodeInSlice target, const ObservedRows& cases,
                                 const Query& base, const Settings& settings) {
  const Stopwatch stopwatch(settings.timings, &Timings::solve);
  check_cases(network, target, cases, base.slices);
  return Prediction(network, target, cases, base, settings).run();
}

}  // namespace natech::engine
