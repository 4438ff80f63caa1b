#include "dynamic/unrolled_inference.hpp"

#include <algorithm>
#include <cmath>

#include "static_inference.hpp"

namespace natech::engine {
namespace {

/// Slices times unrolled nodes. Solving so many, one slice at a time, takes about ten seconds.
constexpr std::size_t kMostNodesSolvedApart = 5'000'000;

/// Whether anything is asked of a slice that the later ones do not depend on. If not, the last slice alone is
/// about as dear as all of them.
bool has_loose_ends(const Network& network, const Query& query, const Probes& probes) {
  std::vector<NodeId> lagged;
  for (const Node& node : network.nodes) {
    for (const Parent& parent : node.conditionals.front().parents) {
      if (parent.lag > 0) lagged.push_back(parent.node);
    }
  }
  const std::vector<bool> remembered = with_ancestors(network, std::move(lagged));
  return !probes.empty() || std::ranges::any_of(query.targets, [&](NodeId n) { return !remembered[n]; });
}

class UnrolledAnswer {
 public:
  UnrolledAnswer(const Network& network, const Query& query, const Probes& probes)
      : network_(network),
        query_(query),
        probes_(probes),
        unrolled_(unroll(network, query.slices)),
        result_{.marginals = blank_marginals(network, query, probes)} {}

  /// Fills in the marginals of these slices. Filtering takes the evidence up to the last of them.
  void solve(SliceRange slices, const Settings& settings) {
    if (!std::isfinite(result_.log_evidence)) return;
    const bool reaches_end = slices.last + 1 == query_.slices;
    Query flat{.mpe = query_.mpe && reaches_end};
    for (const Observation& seen : query_.evidence) {
      if (!query_.filter || seen.slice <= slices.last)
        flat.evidence.push_back({unrolled_.ids[seen.slice][seen.node], 0, seen.likelihood, seen.label});
    }
    std::vector<Copy> copies;
    add_targets(slices, flat, copies);
    const Probes probes = flat_probes(slices, flat.targets.size(), copies);
    const Posterior answer = infer_static(unrolled_.network, flat, probes, settings);
    if (reaches_end) result_.log_evidence = answer.log_evidence;
    if (!std::isfinite(answer.log_evidence)) return;
    for (const auto& [from, to, slice] : copies) {
      const std::vector<double>& marginal = answer.marginals[from];
      std::ranges::copy(marginal, &result_.marginals[to][slice * marginal.size()]);
    }
    if (answer.mpe) join(*answer.mpe);
  }

  Posterior result() && { return std::move(result_); }

 private:
  /// From a marginal of the unrolled network to one slice of a marginal of the result.
  struct Copy {
    std::size_t from = 0;
    std::size_t to = 0;
    std::size_t slice = 0;
  };

  void add_targets(SliceRange slices, Query& flat, std::vector<Copy>& copies) const {
    for (std::size_t i = 0; i < query_.targets.size(); ++i) {
      const NodeId target = query_.targets[i];
      for (std::size_t t = slices.first; t <= slices.last; ++t) {
        if (t == slices.first || !network_.nodes[target].is_static)
          flat.targets.push_back(unrolled_.ids[t][target]);
        copies.push_back({flat.targets.size() - 1, i, t});
      }
    }
  }

  Probes flat_probes(SliceRange slices, std::size_t targets, std::vector<Copy>& copies) const {
    Probes flat;
    for (std::size_t p = 0; p < probes_.size(); ++p) {
      for (std::size_t t = std::max(slices.first, largest_lag(probes_[p].reads)); t <= slices.last; ++t) {
        copies.push_back({targets + flat.size(), query_.targets.size() + p, t});
        for (Parent& read : flat.emplace_back(probes_[p]).reads)
          read = {unrolled_.ids[t - read.lag][read.node]};
      }
    }
    return flat;
  }

  void join(const MostProbable& flat) {
    MostProbable& best = result_.mpe.emplace();
    best = {std::vector<std::vector<std::size_t>>(network_.nodes.size()), flat.log_probability};
    for (const std::vector<NodeId>& ids : unrolled_.ids) {
      for (std::size_t n = 0; n < ids.size(); ++n) best.states[n].push_back(flat.states[ids[n]].front());
    }
  }

  const Network& network_;
  const Query& query_;
  const Probes& probes_;
  Unrolled unrolled_;
  Posterior result_;
};

}  // namespace

Posterior infer_unrolled(const Network& network, const Query& query, const Probes& probes,
                         const Settings& settings) {
  // From the last observation on, filtering and smoothing agree.
  SliceRange together{0, query.slices - 1};
  for (const Observation& observation : query.evidence) {
    if (query.filter) together.first = std::max(together.first, observation.slice);
  }
  UnrolledAnswer answer(network, query, probes);
  try {
    answer.solve(together, settings);
  } catch (const TooLarge& error) {
    const std::size_t count = query.slices - together.first;
    if (query.mpe || count == 1 || count * query.slices * network.nodes.size() > kMostNodesSolvedApart ||
        !has_loose_ends(network, query, probes)) {
      throw;
    }
    Settings share = settings;
    share.budget.bytes /= static_cast<double>(count);
    try {
      // The last slice is likely to be the dearest, so it comes first.
      for (std::size_t t = query.slices; t-- > together.first;) answer.solve({t, t}, share);
    } catch (const TooLarge&) {
      throw TooLarge(error.what());
    }
  }
  for (std::size_t t = 0; t < together.first; ++t) answer.solve({t, t}, settings);
  return std::move(answer).result();
}

}  // namespace natech::engine
