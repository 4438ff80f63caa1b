#include "dynamic/time_slices.hpp"

#include "dynamic/slice_tables.hpp"
#include "natech/engine/control.hpp"

namespace natech::engine {
namespace {

/// Passes along the slices of one piece.
template <class Number>
class SliceWalk {
 public:
  using Table = std::vector<Number>;

  /// `evidence` is the piece's own, by slice.
  SliceWalk(const Network& network, const SlicedPiece& piece, const Query& query,
            const std::vector<const Observation*>& evidence)
      : network_(network),
        piece_(piece),
        query_(query),
        evidence_(evidence),
        tables_(network, piece, evidence),
        wanted_(piece.models().size()),
        targets_(piece.models().size()) {
    for (std::size_t p = 0; p < piece.models().size(); ++p) {
      const SliceModel& model = piece.models()[p];
      propagations_.emplace_back(piece.trees()[p]);
      for (std::size_t i = 0; i < query.targets.size(); ++i) {
        if (!piece.contains(query.targets[i])) continue;
        const VariableId variable = model.current[piece.place(query.targets[i])];
        if (variable == SliceModel::kAbsent) continue;
        wanted_[p].variables.push_back(variable);
        targets_[p].push_back(i);
      }
      for (const ProbeFactor& probe : model.probed) wanted_[p].factors.push_back(probe.factor);
      wanted_[p].factors.push_back(model.outgoing);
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
      total = total * collect(t, belief.data(), nullptr, Reduction::kSum);
      if (total == 0) return -HUGE_VAL;
      Table next = distribute(t, model(t).outgoing, t >= smoothed, out);
      if (t <= smoothed) beliefs.push_back(std::move(belief));
      belief = std::move(next);
    }
    Table future;
    for (std::size_t t = smoothed + 1; smoothed > 0 && t-- > 0;) {
      const Stage stage(rounds - 1 - t, rounds);
      report_progress("Solving exactly", 0);
      if (collect(t, beliefs[t].data(), t == smoothed ? nullptr : future.data(), Reduction::kSum) == 0)
        return -HUGE_VAL;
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
      total = total * collect(t, best[t].data(), nullptr, Reduction::kMax);
      if (total == 0) return -HUGE_VAL;
      Table next = std::move(propagation(t).distribute({.factors = {model(t).outgoing}}).factors.front());
      const Number top = *std::max_element(next.begin(), next.end());
      for (Number& value : next) value = value / top;
      best.push_back(std::move(next));
    }
    Table chosen;
    for (std::size_t t = query_.slices; t-- > 0;) {
      const SliceModel& slice = model(t);
      collect(t, best[t].data(), chosen.empty() ? nullptr : chosen.data(), Reduction::kMax);
      const std::vector<std::size_t> states = propagation(t).trace_back();
      for (const NodeId n : piece_.nodes()) {
        const VariableId v = slice.current[piece_.place(n)];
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

  /// Without `outgoing`, the future says nothing.
  Wide collect(std::size_t t, const Number* incoming, const Number* outgoing, Reduction reduction) {
    std::vector<const Number*> tables = tables_.at(t);
    tables[model(t).incoming] = incoming;
    if (outgoing) tables[model(t).outgoing] = outgoing;
    return propagation(t).collect(std::move(tables), reduction);
  }

  /// Returns the marginal of one interface, and on request writes those of the targets and probes.
  Table distribute(std::size_t t, std::size_t interface, bool with_targets,
                   std::vector<std::vector<double>>& out) {
    Wanted& wanted = wanted_[piece_.phase(t)];
    wanted.factors.back() = interface;
    auto result = propagation(t).distribute(with_targets ? wanted : Wanted{.factors = {interface}});
    for (std::size_t k = 0; k < result.variables.size(); ++k) {
      const std::size_t i = targets_[piece_.phase(t)][k];
      scatter(result.variables[k], model(t).domains[wanted.variables[k]],
              out[i].data() + t * network_.nodes[query_.targets[i]].states.size());
    }
    for (std::size_t k = 0; k + 1 < result.factors.size(); ++k) {
      const ProbeFactor& probe = model(t).probed[k];
      const std::span marginal(out[query_.targets.size() + probe.probe]);
      const std::size_t rows = marginal.size() / query_.slices;
      probe.write(result.factors[k], marginal.subspan(t * rows, rows));
    }
    return std::move(result.factors.back());
  }

  const Network& network_;
  const SlicedPiece& piece_;
  const Query& query_;
  const std::vector<const Observation*>& evidence_;
  SliceTables<Number> tables_;
  std::vector<Propagation<Number>> propagations_;
  std::vector<Wanted> wanted_;
  /// For each phase, the wanted variables' places in the query.
  std::vector<std::vector<std::size_t>> targets_;
};

/// Sums ln of what `walk` gives for each piece.
template <class Walk>
double over_pieces(const Network& network, std::vector<SlicedPiece> pieces, const Query& query,
                   const Probes& probes, const Settings& settings, const Walk& walk) {
  std::vector<std::size_t> piece_of(network.nodes.size());
  for (std::size_t p = 0; p < pieces.size(); ++p) {
    for (const NodeId node : pieces[p].nodes()) piece_of[node] = p;
  }
  std::vector<std::vector<const Observation*>> evidence(pieces.size());
  for (const Observation& observation : query.evidence)
    evidence[piece_of[observation.node]].push_back(&observation);
  double log_total = 0;
  for (std::size_t p = 0; p < pieces.size(); ++p) {
    const Stage stage(p, pieces.size());
    SlicedPiece piece = std::move(pieces[p]);  // whose tables are freed before the next one's are made
    timed(settings.timings, &Timings::compile, [&] { piece.complete(probes); });
    const Stopwatch stopwatch(settings.timings, &Timings::solve);
    std::ranges::stable_sort(evidence[p], {}, &Observation::slice);
    const auto solve = [&]<class Number>(Number) {
      return walk(SliceWalk<Number>(network, piece, query, evidence[p]));
    };
    log_total += in_sufficient_range(true, solve, [](double value) { return value; });
  }
  return log_total;
}

}  // namespace

std::vector<SlicedPiece> plan_slices(const Network& network, const Query& query, const Probes& probes,
                                     Reduction reduction, const Settings& settings) {
  const Stopwatch stopwatch(settings.timings, &Timings::compile);
  const bool maximum = reduction == Reduction::kMax;
  SliceNeeds needs{query.slices, std::vector<bool>(network.nodes.size()),
                   std::vector<bool>(network.nodes.size()), &probes};
  std::size_t stored = maximum ? query.slices : 0;
  for (const Observation& observation : query.evidence) {
    needs.observed[observation.node] = true;
    if (observation.slice > 0 && network.nodes[observation.node].is_static)
      needs.pinned[observation.node] = true;
    if (!query.filter) stored = std::max(stored, observation.slice);
  }
  for (const NodeId target : query.targets) {
    if (query.filter && network.nodes[target].is_static) needs.pinned[target] = true;
  }
  const std::vector<bool> relevant =
      relevant_nodes(network, maximum ? all_nodes(network) : asked_nodes(query, probes), query.evidence);
  FormulaFactors formulas(reduction, settings.budget);
  std::vector<SlicedPiece> pieces;
  for (std::vector<NodeId>& nodes : connected_pieces(network, relevant, probes)) {
    pieces.emplace_back(network, std::move(nodes), needs, formulas, settings.budget)
        .cost(stored)
        .require(settings.budget);
  }
  return pieces;
}

Posterior infer_by_slices(const Network& network, std::vector<SlicedPiece> pieces, const Query& query,
                          const Probes& probes, const Settings& settings) {
  Posterior result{.marginals = blank_marginals(network, query, probes)};
  result.log_evidence = over_pieces(network, std::move(pieces), query, probes, settings,
                                    [&](auto walk) { return walk.marginals(result.marginals); });
  if (!query.mpe || !std::isfinite(result.log_evidence)) return result;
  MostProbable& best = result.mpe.emplace();
  best.states.assign(network.nodes.size(), std::vector<std::size_t>(query.slices));
  best.log_probability =
      over_pieces(network, plan_slices(network, query, {}, Reduction::kMax, settings), query, {}, settings,
                  [&](auto walk) { return walk.most_probable(best.states); });
  return result;
}

}  // namespace natech::engine
