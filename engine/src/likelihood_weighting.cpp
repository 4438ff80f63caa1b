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

/// Gives the states that are possible but were never drawn an error of half their `bound`.
void allow_for_undrawn(const PossibleStates& possible, NodeId target, std::size_t slice, double bound,
                       std::span<const double> marginal, std::span<double> errors) {
  bool undrawn = false;
  for (std::size_t s = 0; s < marginal.size(); ++s) {
    if (marginal[s] > 0 || !possible.contains(target, slice, s)) continue;
    errors[s] = bound / 2;
    undrawn = true;
  }
  double& of_usual = errors[std::ranges::max_element(marginal) - marginal.begin()];
  if (undrawn) of_usual = std::hypot(of_usual, bound / 2);
}

}  // namespace

Posterior weigh_likelihood(const Network& network, const Query& query, const Settings& settings) {
  const Stopwatch stopwatch(settings.timings, &Timings::solve);
  const std::size_t samples =
      settings.samples.value_or(static_cast<std::size_t>(settings.effort * kDefaultSamples));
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
  result.expected.assign(query.expectations.size() * query.slices, NAN);
  sampling.expected_errors = result.expected;
  const PossibleStates possible(network, query);
  for (std::size_t t = 0; t < query.slices; ++t) {
    const SliceSums& sums = totals[t];
    const double bound = std::max(undrawn_bound(sums.all.effective()),
                                  sampling.undrawn_cause ? sampling.undrawn_cause->bound : 0);
    for (std::size_t i = 0, first = 0; i < query.targets.size(); ++i) {
      const std::size_t count = network.nodes[query.targets[i]].states.size();
      const std::span states = std::span(sums.states).subspan(first, count);
      for (const Moments& state : states) result.marginals[i].push_back(state.sum / sums.all.sum);
      add_state_errors(sums.all, states, sampling.errors[i]);
      allow_for_undrawn(possible, query.targets[i], t, bound, std::span(result.marginals[i]).last(count),
                        std::span(sampling.errors[i]).last(count));
      first += count;
    }
    for (std::size_t e = 0; e < query.expectations.size(); ++e) {
      const SampledExpectation& expectation = cases.expectations()[e];
      if (!expectation.exists_in(t)) continue;
      const DrawnValues& drawn = sums.drawn[e];
      const bool varies = drawn.whole.varies();
      result.expected[e * query.slices + t] = varies ? sums.expected[e].mean(sums.all) : drawn.whole.low;
      sampling.expected_errors[e * query.slices + t] =
          std::hypot(varies ? sums.expected[e].standard_error(sums.all) : 0,
                     expectation.undrawn_excess(drawn, t, possible) * bound / 2);
    }
  }
  return result;
}

}  // namespace natech::engine
