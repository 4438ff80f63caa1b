#include "time_slices.hpp"

#include "compile.hpp"
#include "natech/engine/control.hpp"
#include "propagation.hpp"
#include "slice_model.hpp"
#include "static_inference.hpp"

namespace natech::engine {
namespace {

constexpr std::size_t kMostNodesWorthUnrolling = 100'000;
/// A slice with so many clique entries takes a few hundredths of a second.
constexpr double kLargeSliceEntries = 1e7;

/// Passes along the slices of one piece.
template <class Number>
class SliceWalk {
 public:
  using Table = std::vector<Number>;

  SliceWalk(const Network& network, const SlicedPiece& piece, const Query& query)
      : network_(network),
        piece_(piece),
        query_(query),
        wanted_(piece.models().size()),
        targets_(piece.models().size()) {
    const auto in_piece = [&](NodeId n) { return piece.models().front().current[n] != SliceModel::kAbsent; };
    for (const Observation& observation : query.evidence) {
      if (in_piece(observation.node)) evidence_.push_back(&observation);
    }
    std::stable_sort(evidence_.begin(), evidence_.end(),
                     [](auto* a, auto* b) { return a->slice < b->slice; });
    for (std::size_t p = 0; p < piece.models().size(); ++p) {
      const SliceModel& model = piece.models()[p];
      tables_.push_back(std::make_unique<NumberTables<Number>>(model.graph.factors));
      propagations_.emplace_back(piece.trees()[p]);
      for (const Scope& scope : piece.trees()[p].scopes()) {
        ones_.resize(
            std::max(ones_.size(), static_cast<std::size_t>(table_size(scope, model.graph.cardinalities))),
            1);
      }
      for (std::size_t i = 0; i < query.targets.size(); ++i) {
        if (model.current[query.targets[i]] == SliceModel::kAbsent) continue;
        wanted_[p].variables.push_back(model.current[query.targets[i]]);
        targets_[p].push_back(i);
      }
    }
  }

  /// Writes the piece's marginals and returns ln P(evidence). After the last observation, smoothing and
  /// filtering agree, so beliefs are kept only up to there.
  double marginals(std::vector<std::vector<double>>& out) {
    const std::size_t smoothed = query_.filter || evidence_.empty() ? 0 : evidence_.back()->slice;
    std::vector<Table> beliefs;
    Table belief{1};
    Wide total = 1;
    const std::size_t rounds = query_.slices + (smoothed > 0 ? smoothed + 1 : 0);
    for (std::size_t t = 0; t < query_.slices; ++t) {
      const Stage stage(t, rounds);
      report_progress("Solving exactly", 0);
      total = total * collect(t, belief.data(), ones_.data(), Reduction::kSum);
      if (total == 0) return -HUGE_VAL;
      Table next = distribute(t, model(t).outgoing, t >= smoothed, out);
      if (t <= smoothed) beliefs.push_back(std::move(belief));
      belief = std::move(next);
    }
    Table future = ones_;
    for (std::size_t t = smoothed + 1; smoothed > 0 && t-- > 0;) {
      const Stage stage(rounds - 1 - t, rounds);
      report_progress("Solving exactly", 0);
      if (collect(t, beliefs[t].data(), future.data(), Reduction::kSum) == 0) return -HUGE_VAL;
      future = distribute(t, model(t).incoming, true, out);
      for (std::size_t i = 0; i < future.size(); ++i) {
        if (future[i] != Number(0)) future[i] = future[i] / beliefs[t][i];
      }
    }
    for (const std::size_t i : targets_.front()) {
      const Node& node = network_.nodes[query_.targets[i]];
      for (std::size_t t = 1; node.is_static && !query_.filter && t < query_.slices; ++t) {
        std::copy_n(out[i].begin(), node.states.size(), out[i].begin() + t * node.states.size());
      }
    }
    return evidence_.empty() ? 0 : log(total);
  }

  /// Viterbi's algorithm. Writes the piece's states and returns ln of their probability with the evidence.
  double most_probable(std::vector<std::vector<std::size_t>>& out) {
    std::vector<Table> best{Table{1}};
    Wide total = 1;
    for (std::size_t t = 0; t < query_.slices; ++t) {
      total = total * collect(t, best[t].data(), ones_.data(), Reduction::kMax);
      if (total == 0) return -HUGE_VAL;
      Table next = std::move(propagation(t).distribute({.factors = {model(t).outgoing}}).factors.front());
      const Number top = *std::max_element(next.begin(), next.end());
      for (Number& value : next) value = value / top;
      best.push_back(std::move(next));
    }
    Table chosen = ones_;
    for (std::size_t t = query_.slices; t-- > 0;) {
      const SliceModel& slice = model(t);
      collect(t, best[t].data(), chosen.data(), Reduction::kMax);
      const std::vector<std::size_t> states = propagation(t).trace_back();
      for (const NodeId n : piece_.nodes()) {
        const VariableId v = slice.current[n];
        if (v == SliceModel::kAbsent) continue;
        out[n][t] = slice.domains[v][states[v]];
        if (t == 0 && network_.nodes[n].is_static) out[n].assign(query_.slices, slice.domains[v][states[v]]);
      }
      std::size_t index = 0;
      for (const VariableId v : slice.graph.factors[slice.incoming].scope)
        index = index * slice.graph.cardinalities[v] + states[v];
      chosen.assign(best[t].size(), 0);
      chosen[index] = 1;
    }
    return log(total);
  }

 private:
  [[nodiscard]] const SliceModel& model(std::size_t t) const { return piece_.models()[piece_.phase(t)]; }
  Propagation<Number>& propagation(std::size_t t) { return propagations_[piece_.phase(t)]; }

  Wide collect(std::size_t t, const Number* incoming, const Number* outgoing, Reduction reduction) {
    const SliceModel& slice = model(t);
    std::vector<const Number*> tables = tables_[piece_.phase(t)]->pointers();
    for (std::size_t f = slice.incoming; f-- > 0 && slice.graph.factors[f].values->empty();)
      tables[f] = ones_.data();
    likelihoods_.resize(slice.incoming);
    auto next =
        std::partition_point(evidence_.begin(), evidence_.end(), [&](auto* o) { return o->slice < t; });
    for (; next != evidence_.end() && (*next)->slice == t; ++next) {
      const std::size_t slot = slice.slot[(*next)->node];
      const auto& domain = slice.domains[slice.current[(*next)->node]];
      Table& likelihood = likelihoods_[slot];
      likelihood.resize(domain.size());
      for (std::size_t i = 0; i < domain.size(); ++i)
        likelihood[i] = tables[slot][i] * Number((*next)->likelihood[domain[i]]);
      tables[slot] = likelihood.data();
    }
    tables[slice.incoming] = incoming;
    tables[slice.outgoing] = outgoing;
    return propagation(t).collect(std::move(tables), reduction);
  }

  /// Returns the marginal of one interface, and on request writes those of the targets.
  Table distribute(std::size_t t, std::size_t interface, bool with_targets,
                   std::vector<std::vector<double>>& out) {
    Wanted& wanted = wanted_[piece_.phase(t)];
    wanted.factors.assign(1, interface);
    auto result = propagation(t).distribute(with_targets ? wanted : Wanted{.factors = {interface}});
    for (std::size_t k = 0; k < result.variables.size(); ++k) {
      const std::size_t i = targets_[piece_.phase(t)][k];
      scatter(result.variables[k], model(t).domains[wanted.variables[k]],
              out[i].data() + t * network_.nodes[query_.targets[i]].states.size());
    }
    return std::move(result.factors.front());
  }

  const Network& network_;
  const SlicedPiece& piece_;
  const Query& query_;
  std::vector<const Observation*> evidence_;
  std::vector<std::unique_ptr<NumberTables<Number>>> tables_;
  std::vector<Propagation<Number>> propagations_;
  std::vector<Wanted> wanted_;
  std::vector<std::vector<std::size_t>>
      targets_;  ///< for each phase, the wanted variables' places in the query
  std::vector<Table> likelihoods_;
  Table ones_;
};

std::vector<SlicedPiece> plan(const Network& network, const Query& query, Reduction reduction,
                              const Settings& settings) {
  const Stopwatch stopwatch(settings.timings, &Timings::compile);
  const bool maximum = reduction == Reduction::kMax;
  std::vector<bool> observed(network.nodes.size());
  std::vector<bool> pinned(network.nodes.size());
  std::size_t stored = maximum ? query.slices : 0;
  for (const Observation& observation : query.evidence) {
    observed[observation.node] = true;
    if (observation.slice > 0 && network.nodes[observation.node].is_static) pinned[observation.node] = true;
    if (!query.filter) stored = std::max(stored, observation.slice);
  }
  for (const NodeId target : query.targets) {
    if (query.filter && network.nodes[target].is_static) pinned[target] = true;
  }
  std::vector<SlicedPiece> pieces;
  for (auto& nodes : connected_pieces(
           network, relevant_nodes(network, maximum ? all_nodes(network) : query.targets, query.evidence))) {
    pieces.emplace_back(network, std::move(nodes), observed, pinned, query.slices, reduction, settings.budget)
        .cost(stored)
        .require(settings.budget);
  }
  return pieces;
}

double slice_entries(const std::vector<SlicedPiece>& pieces) {
  double entries = 0;
  for (const SlicedPiece& piece : pieces) entries += piece.cost(0).entries;
  return entries;
}

/// Sums ln of what `walk` gives for each piece.
template <class Walk>
double over_pieces(const Network& network, const std::vector<SlicedPiece>& pieces, const Query& query,
                   const Settings& settings, const Walk& walk) {
  const Stopwatch stopwatch(settings.timings, &Timings::solve);
  double log_total = 0;
  for (const SlicedPiece& piece : pieces) {
    const Stage stage(static_cast<std::size_t>(&piece - pieces.data()), pieces.size());
    const auto solve = [&]<class Number>(Number) { return walk(SliceWalk<Number>(network, piece, query)); };
    log_total += in_sufficient_range(true, solve, [](double value) { return value; });
  }
  return log_total;
}

Posterior infer_by_slices(const Network& network, const std::vector<SlicedPiece>& pieces, const Query& query,
                          const Settings& settings) {
  Posterior result;
  for (const NodeId target : query.targets)
    result.marginals.emplace_back(query.slices * network.nodes[target].states.size());
  result.log_evidence = over_pieces(network, pieces, query, settings,
                                    [&](auto walk) { return walk.marginals(result.marginals); });
  if (!query.mpe || !std::isfinite(result.log_evidence)) return result;
  MostProbable& best = result.mpe.emplace();
  best.states.assign(network.nodes.size(), std::vector<std::size_t>(query.slices));
  best.log_probability = over_pieces(network, plan(network, query, Reduction::kMax, settings), query,
                                     settings, [&](auto walk) { return walk.most_probable(best.states); });
  return result;
}

Posterior smooth_unrolled(const Network& network, const Query& query, std::size_t slices,
                          const Settings& settings) {
  const Unrolled unrolled = unroll(network, slices);
  const Posterior flat = infer_static(unrolled.network, unrolled_query(network, unrolled, query), settings);
  Posterior result{.log_evidence = flat.log_evidence};
  if (!std::isfinite(flat.log_evidence)) return result;
  result.marginals = joined_slices(network, query, slices, flat.marginals);
  if (!flat.mpe) return result;
  result.mpe = {std::vector<std::vector<std::size_t>>(network.nodes.size()), flat.mpe->log_probability};
  for (const auto& ids : unrolled.ids) {
    for (std::size_t n = 0; n < ids.size(); ++n)
      result.mpe->states[n].push_back(flat.mpe->states[ids[n]].front());
  }
  return result;
}

Posterior infer_unrolled(const Network& network, Query query, const Settings& settings) {
  Posterior result = smooth_unrolled(network, query, query.slices, settings);
  if (!query.filter || !std::isfinite(result.log_evidence)) return result;
  query.mpe = false;
  std::size_t last = 0;
  for (const Observation& observation : query.evidence) last = std::max(last, observation.slice);
  for (std::size_t t = 0; t < last; ++t) {
    const Posterior so_far = smooth_unrolled(network, query, t + 1, settings);
    for (std::size_t i = 0; i < query.targets.size(); ++i) {
      const std::size_t start = t * network.nodes[query.targets[i]].states.size();
      std::copy(so_far.marginals[i].begin() + start, so_far.marginals[i].end(),
                result.marginals[i].begin() + start);
    }
  }
  return result;
}

}  // namespace

double dynamic_entries(const Network& network, const Query& query, const Budget& budget) try {
  return slice_entries(plan(network, query, Reduction::kSum, {.budget = budget})) *
         static_cast<double>(query.slices);
} catch (const TooLarge&) {
  return HUGE_VAL;
}

Posterior infer_dynamic(const Network& network, const Query& query, const Settings& settings) {
  const bool short_enough = query.slices * network.nodes.size() <= kMostNodesWorthUnrolling;
  std::vector<SlicedPiece> pieces;
  try {
    pieces = plan(network, query, Reduction::kSum, settings);
  } catch (const TooLarge&) {
    if (!short_enough) throw;
    return infer_unrolled(network, query, settings);
  }
  // A large interface often has states that the early slices cannot reach, which only unrolling removes.
  const double entries = slice_entries(pieces);
  if (entries > kLargeSliceEntries && short_enough && !query.filter) {
    Settings no_dearer = settings;
    no_dearer.budget.bytes = std::min(settings.budget.bytes, entries * static_cast<double>(query.slices) / 4);
    try {
      return infer_unrolled(network, query, no_dearer);
    } catch (const TooLarge&) {
      return infer_by_slices(network, pieces, query, settings);
    }
  }
  return infer_by_slices(network, pieces, query, settings);
}

}  // namespace natech::engine
