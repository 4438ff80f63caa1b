#include "weighted_cases.hpp"

#include <algorithm>
#include <cmath>

#include "natech/engine/control.hpp"
#include "natech/engine/parallel.hpp"
#include "natech/engine/reduce.hpp"

namespace natech::engine {

void SliceSums::raise_scale(double to) {
  if (to <= log_scale) return;
  const double shrink = std::exp(log_scale - to);
  all.rescale(shrink);
  for (Moments& state : states) state.rescale(shrink);
  cost.rescale(shrink);
  log_scale = to;
}

void SliceSums::merge(SliceSums& other) {
  raise_scale(other.log_scale);
  other.raise_scale(log_scale);
  all.merge(other.all);
  merge_each(states, other.states);
  cost.merge(other.cost);
}

struct WeightedCases::Worker {
  ProposalChooser chooser;
  std::vector<std::size_t> states;
  std::vector<double> log_weights;  ///< by slice, of the evidence that the slice is given
};

WeightedCases::WeightedCases(const Network& network, const Query& query, std::uint64_t seed)
    : network_(network),
      query_(query),
      seed_(seed),
      sampler_(network, query.targets, query.slices, query.evidence),
      proposal_(network, query) {
  for (const NodeId target : query.targets) states_ += network.nodes[target].states.size();
  std::vector<NodeId> observed;
  std::size_t slices = 0;
  for (const Observation& observation : query.evidence) {
    observed.push_back(observation.node);
    slices = std::max(slices, observation.slice + 1);
  }
  const std::vector<bool> explains = with_ancestors(network, std::move(observed));
  first_cause_.resize(query.slices * explains.size(), ProposalChooser::kUnwatched);
  for (std::size_t place = 0; place < slices * explains.size(); ++place) {
    if (!explains[place % explains.size()]) continue;
    first_cause_[place] = static_cast<std::uint32_t>(causes_.size());
    causes_.resize(causes_.size() + network.nodes[place % explains.size()].states.size());
  }
  // Each part has its own sums, so a query with very many gets few parts. The threads have no say in this.
  constexpr std::size_t kUsualParts = 16;
  constexpr std::size_t kFewParts = 2;
  constexpr std::size_t kManySums = 1'000'000;
  constexpr std::size_t kSumsBesideStates = 3;  // of the weight, the cost and its square
  const std::size_t sums = (states_ + kSumsBesideStates) * query.slices + causes_.size();
  parts_ = sums > kManySums ? kFewParts : kUsualParts;
}

void WeightedCases::draw(std::uint64_t sample, Worker& worker) const {
  checkpoint();
  Random random(seed_, Stream::kCases, sample);
  sampler_.draw(random, worker.states, worker.log_weights, &worker.chooser);
  if (!query_.filter) std::ranges::fill(worker.log_weights, double{worker.log_weights.back()});
}

template <class Visit>
void WeightedCases::draw_part(std::size_t part, std::uint64_t first, std::size_t count, Worker& worker,
                              const Visit& visit) const {
  for (std::size_t i = part; i < count; i += parts_) {
    draw(first + i, worker);
    visit(i);
  }
}

template <class Visit>
double WeightedCases::visit_targets(const Worker& worker, std::size_t slice, const Visit& visit) const {
  const std::size_t* states = &worker.states[slice * network_.nodes.size()];
  double cost = 0;
  std::size_t first = 0;
  for (std::size_t i = 0; i < query_.targets.size(); ++i) {
    const std::size_t state = states[query_.targets[i]];
    visit(first + state);
    first += network_.nodes[query_.targets[i]].states.size();
    if (!query_.costs.empty()) cost += query_.costs[i][state];
  }
  return cost;
}

void WeightedCases::add_case(const Worker& worker, std::vector<SliceSums>& slices) const {
  for (std::size_t t = 0; t < query_.slices && std::isfinite(worker.log_weights[t]); ++t) {
    SliceSums& sums = slices[t];
    sums.raise_scale(worker.log_weights[t]);
    const double weight = std::exp(worker.log_weights[t] - sums.log_scale);
    const double cost = visit_targets(worker, t, [&](std::size_t state) { sums.states[state].add(weight); });
    sums.all.add(weight);
    sums.cost.add(weight, cost);
  }
}

std::vector<SliceSums> WeightedCases::sum_cases(std::uint64_t first, std::size_t count, bool final) {
  constexpr std::size_t kSamplesBetweenReports = 256;
  struct Part {
    std::vector<SliceSums> slices;
    std::vector<CauseCounts> causes;
  };
  const SliceSums empty{.states = std::vector<Moments>(states_)};
  std::atomic<std::size_t> done = 0;
  const auto sum_part = [&](std::size_t part) {
    Worker worker{ProposalChooser(proposal_)};
    if (final && !causes_.empty()) {
      worker.chooser.first_cause = &first_cause_;
      worker.chooser.causes.resize(causes_.size());
    }
    std::vector<SliceSums> slices(query_.slices, empty);
    std::size_t drawn = 0;
    draw_part(part, first, count, worker, [&](std::size_t) {
      add_case(worker, slices);
      if (final && ++drawn % kSamplesBetweenReports == 0) {
        report_progress("Sampling the network",
                        static_cast<double>(done += kSamplesBetweenReports) / static_cast<double>(count));
      }
    });
    return Part{std::move(slices), std::move(worker.chooser.causes)};
  };
  std::vector<SliceSums> totals;
  reduce_in_order({.parts = parts_}, sum_part, [&](Part& part) {
    for (std::size_t i = 0; i < part.causes.size(); ++i) {
      causes_[i].prior += part.causes[i].prior;
      causes_[i].drawn += part.causes[i].drawn;
    }
    for (std::size_t t = 0; t < totals.size(); ++t) totals[t].merge(part.slices[t]);
    if (totals.empty()) totals = std::move(part.slices);
  });
  return totals;
}

std::vector<SliceSums> WeightedCases::sum(std::size_t samples) {
  return sum_cases(0, samples, true);
}

/// For each aim, the sample's weight times the factor by which the best proposal would favour the sample.
std::array<double, kAims> WeightedCases::importance(const Worker& worker,
                                                    const std::vector<SliceSums>& totals) const {
  std::array<double, kAims> found{};
  for (std::size_t t = 0; t < query_.slices && std::isfinite(worker.log_weights[t]); ++t) {
    const SliceSums& sums = totals[t];
    const double weight = std::exp(worker.log_weights[t] - sums.log_scale);
    const double share = weight / sums.all.sum;
    // Each rare state counts the same, however rare it is.
    const double cost = visit_targets(worker, t, [&](std::size_t state) {
      const double in_state = sums.states[state].sum;
      if (weight > 0 && in_state > 0 && in_state < kRareTarget * sums.all.sum)
        found[kRareTargetAim] += weight / in_state;
    });
    found[kCostAim] += share * std::abs(cost - sums.cost.mean(sums.all));
    if (t + 1 == query_.slices && !query_.evidence.empty()) found[kEvidenceAim] = share;
  }
  return found;
}

void WeightedCases::fit(Aim aim, std::uint64_t first,
                        const std::vector<std::array<double, kAims>>& importances, Proposal& next) const {
  double total = 0;
  for (const auto& own : importances) total += own[aim];
  if (!(total > 0)) return;
  // Systematic resampling, so that only the few samples that matter are drawn again.
  constexpr double kResampled = 400;  // samples
  std::vector<PlaceCounts> counts(first_cause_.size());
  Worker worker{ProposalChooser(proposal_)};
  worker.chooser.counts = &counts;
  double passed = 0.5;
  Moments weights;
  for (std::size_t i = 0; i < importances.size(); ++i) {
    const double before = std::floor(passed);
    passed += importances[i][aim] / total * kResampled;
    const double weight = worker.chooser.counted_weight = (std::floor(passed) - before) / kResampled;
    weights.add(weight);
    if (weight > 0) draw(first + i, worker);
  }
  next.fit(aim, counts, 1 / weights.squares);
}

void WeightedCases::adapt(std::size_t samples) {
  constexpr std::uint64_t kRounds = 3;
  // Each trial is drawn twice in each round, so the trials add about a fifth to the usual work.
  constexpr std::size_t kSamplesPerTrial = 32;
  constexpr std::size_t kFewestTrials = 300;  // in one round
  constexpr std::size_t kMostTrials = 30'000;
  const std::size_t count =
      std::clamp(samples / kSamplesPerTrial, std::min(samples, kFewestTrials), kMostTrials);
  for (std::uint64_t round = 1; round <= kRounds; ++round) {
    const std::uint64_t first = round << 60U;  // The samples that count have lower numbers.
    const std::vector<SliceSums> totals = sum_cases(first, count, false);
    std::vector<std::array<double, kAims>> importances(count);
    parallel_for(parts_, [&](std::size_t part) {
      Worker worker{ProposalChooser(proposal_)};
      draw_part(part, first, count, worker,
                [&](std::size_t i) { importances[i] = importance(worker, totals); });
    });
    Proposal next = proposal_;
    for (const Aim aim : {kEvidenceAim, kCostAim, kRareTargetAim}) fit(aim, first, importances, next);
    proposal_ = std::move(next);
  }
  proposal_.finish();
}

std::optional<UndrawnCause> WeightedCases::undrawn_cause(std::size_t samples, double log_evidence) const {
  std::optional<UndrawnCause> likeliest;
  double largest = 0;
  double sum = 0;
  for (std::size_t place = 0; place < first_cause_.size(); ++place) {
    if (first_cause_[place] == ProposalChooser::kUnwatched) continue;
    const auto node = static_cast<NodeId>(place % network_.nodes.size());
    for (std::size_t s = 0; s < network_.nodes[node].states.size(); ++s) {
      const auto [prior, drawn] = causes_[first_cause_[place] + s];
      if (drawn > 0) continue;
      sum += prior;
      if (prior > largest) likeliest = {node, place / network_.nodes.size(), s};
      largest = std::max(largest, prior);
    }
  }
  if (!likeliest) return likeliest;
  // At worst, these causes make the evidence certain.
  double log_prior = std::log(sum / (proposal_.shares()[Proposal::kPlain] * static_cast<double>(samples)));
  for (const Observation& observation : query_.evidence)
    log_prior += std::log(std::ranges::max(observation.likelihood));
  constexpr double kLargestExponent = 700;  // exp overflows from about 710 on
  likeliest->bound = 1 / (1 + std::exp(std::min(log_evidence - log_prior, kLargestExponent)));
  return likeliest;
}

}  // namespace natech::engine
