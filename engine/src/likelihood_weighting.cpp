#include <algorithm>
#include <cmath>

#include "natech/engine/sampling_error.hpp"
#include "possible_states.hpp"
#include "weighted_cases.hpp"

namespace natech::engine {
namespace {

constexpr std::size_t kDefaultSamples = 100'000;

/// Appends the standard errors of one target's `states`: √Σ w² (x − mean)² / Σ w, where x is 1 in the state
/// and 0 outside it. An error that rests on k samples is itself uncertain, and is widened by √(1 + 4 / k).
void add_state_errors(const Moments& all, std::span<const Moments> states, std::vector<double>& errors) {
  for (const Moments& own : states) {
    Moments rest{all.sum - own.sum, std::max(0.0, all.squares - own.squares)};
    if (own.sum > all.sum / 2) {  // A difference would lose the rare states.
      rest = {};
      for (const Moments& other : states) {
        if (&other != &own) rest.merge(other);
      }
    }
    const double hits = std::min(own.effective(), rest.effective());
    const double scatter =
        std::hypot(std::sqrt(own.squares) * rest.sum, std::sqrt(rest.squares) * own.sum) / all.sum;
    errors.push_back((hits > 0 ? scatter * std::sqrt(1 + kUndrawnHits / hits) : std::min(own.sum, rest.sum)) /
                     all.sum);
  }
}

/// Gives the states that are possible but were never drawn an error of half their bound, and widens the
/// errors of the cost by what they would add.
void allow_for_undrawn(const Network& network, const Query& query, const std::vector<SliceSums>& totals,
                       Posterior& result) {
  Posterior::Sampling& sampling = *result.sampling;
  PossibleStates possible;
  for (std::size_t t = 0; t < query.slices; ++t) {
    const double bound = std::max(undrawn_bound(totals[t].all.effective()),
                                  sampling.undrawn_cause ? sampling.undrawn_cause->bound : 0);
    double missed = 0;
    bool cost_varies = false;
    for (std::size_t i = 0; i < query.targets.size(); ++i) {
      const std::size_t count = network.nodes[query.targets[i]].states.size();
      const double* marginal = &result.marginals[i][t * count];
      double* errors = &sampling.errors[i][t * count];
      const std::size_t usual = std::max_element(marginal, marginal + count) - marginal;
      double largest_extra = 0;
      bool undrawn = false;
      for (std::size_t s = 0; s < count; ++s) {
        const double extra = query.costs.empty() ? 0 : std::abs(query.costs[i][s] - query.costs[i][usual]);
        cost_varies = cost_varies || (marginal[s] > 0 && extra > 0);
        if (marginal[s] > 0) continue;
        if (possible.empty()) possible = possible_states(network, query);
        if (!possible[t][query.targets[i]][s]) continue;
        errors[s] = bound / 2;
        largest_extra = std::max(largest_extra, extra);
        undrawn = true;
      }
      if (undrawn) errors[usual] = std::hypot(errors[usual], bound / 2);
      missed += largest_extra;
    }
    sampling.cost_errors[t] = std::hypot(cost_varies ? sampling.cost_errors[t] : 0, missed * bound / 2);
  }
}

}  // namespace

Posterior weigh_likelihood(const Network& network, const Query& query, const Settings& settings) {
  const Stopwatch stopwatch(settings.timings, &Timings::solve);
  const std::size_t samples = settings.samples.value_or(kDefaultSamples);
  WeightedCases cases(network, query, settings.seed_or());
  cases.adapt(samples);
  const std::vector<SliceSums> totals = cases.sum(samples);
  const SliceSums& last = totals.back();
  if (last.all.sum == 0) return {.log_evidence = -HUGE_VAL};

  const auto n = static_cast<double>(samples);
  Posterior result{.method = Method::kSample, .log_evidence = last.log_scale + std::log(last.all.sum / n)};
  Posterior::Sampling& sampling = result.sampling.emplace(Posterior::Sampling{});
  sampling.samples = samples;
  sampling.effective_samples = last.all.effective();
  if (!query.evidence.empty())
    sampling.log_evidence_error = std::sqrt(std::max(0.0, 1 / sampling.effective_samples - 1 / n));
  if (const auto cause = cases.undrawn_cause(samples, result.log_evidence);
      cause && cause->bound > kUndrawnHits / sampling.effective_samples)
    sampling.undrawn_cause = cause;
  result.marginals.resize(query.targets.size());
  sampling.errors.resize(query.targets.size());
  for (const SliceSums& sums : totals) {
    sampling.cost_errors.push_back(sums.cost.standard_error(sums.all));
    for (std::size_t i = 0, first = 0; i < query.targets.size(); ++i) {
      const std::size_t count = network.nodes[query.targets[i]].states.size();
      const std::span states = std::span(sums.states).subspan(first, count);
      for (const Moments& state : states) result.marginals[i].push_back(state.sum / sums.all.sum);
      add_state_errors(sums.all, states, sampling.errors[i]);
      first += count;
    }
  }
  allow_for_undrawn(network, query, totals, result);
  return result;
}

}  // namespace natech::engine
