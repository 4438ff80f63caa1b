#include "weighted_cases.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "natech/engine/control.hpp"
#include "natech/engine/parallel.hpp"
#include "natech/engine/reduce.hpp"

namespace natech::engine {
namespace {

std::vector<SampledExpectation> sampled_expectations(const Network& network, const Query& query) {
  std::vector<SampledExpectation> made;
  made.reserve(query.expectations.size());
  for (const Expectation& expectation : query.expectations) made.emplace_back(network, expectation);
  return made;
}

}  // namespace

void SliceSums::raise_scale(double to) {
  if (to <= log_scale) return;
  const double shrink = std::exp(log_scale - to);
  all.rescale(shrink);
  for (Moments& state : states) state.rescale(shrink);
  for (WeightedMoments& own : expected) own.rescale(shrink);
  log_scale = to;
}

void SliceSums::merge(SliceSums& other) {
  raise_scale(other.log_scale);
  other.raise_scale(log_scale);
  all.merge(other.all);
  merge_each(states, other.states);
  merge_each(expected, other.expected);
  merge_each(drawn, other.drawn);
}

struct WeightedCases::Worker {
  ProposalChooser chooser;
  std::vector<std::uint64_t> samples;
  CaseBatch cases;
  std::array<double, kLargestBatch> weights{};
  std::array<double, kLargestBatch> values{};

  void weigh(std::span<const double> log_weights, double log_scale) {
    for (std::size_t i = 0; i < cases.size; ++i)
      weights[i] = std::isfinite(log_weights[i]) ? std::exp(log_weights[i] - log_scale) : 0;
  }
};

WeightedCases::WeightedCases(const Network& network, const Query& query, std::uint64_t seed)
    : network_(network),
      query_(query),
      seed_(seed),
      expectations_(sampled_expectations(network, query)),
      sampler_(network, asked_nodes(query), query.slices, query.evidence),
      proposal_(network, query, expectations_) {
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
  constexpr std::size_t kSumsBesideStates = 3;
  std::size_t in_slice = states_ + kSumsBesideStates;
  for (const SampledExpectation& expectation : expectations_) in_slice += expectation.terms().size();
  const std::size_t sums = in_slice * query.slices + causes_.size();
  most_parts_ = sums > kManySums ? kFewParts : kUsualParts;
}

std::size_t WeightedCases::parts_for(std::size_t count) const {
  return std::clamp<std::size_t>((count + sampler_.batch_size() - 1) / sampler_.batch_size(), 1, most_parts_);
}

template <class Visit>
void WeightedCases::draw_part(std::size_t part, std::uint64_t first, std::size_t count, Worker& worker,
                              const Visit& visit) const {
  const std::size_t size = sampler_.batch_size();
  const std::size_t parts = parts_for(count);
  for (std::size_t next = part; next < count;) {
    worker.samples.clear();
    for (; next < count && worker.samples.size() < size; next += parts)
      worker.samples.push_back(first + next);
    sampler_.draw(seed_, worker.samples, worker.cases, &worker.chooser);
    visit();
  }
}

std::span<const double> WeightedCases::log_weights(const Worker& worker, std::size_t slice) const {
  const std::size_t size = worker.cases.size;
  return std::span(worker.cases.log_weights)
      .subspan((query_.filter ? slice : query_.slices - 1) * size, size);
}

template <class Visit>
void WeightedCases::visit_targets(const Worker& worker, std::size_t slice, const Visit& visit) const {
  std::size_t first = 0;
  for (const NodeId target : query_.targets) {
    const std::uint32_t* states = worker.cases.of({target}, slice);
    for (std::size_t i = 0; i < worker.cases.size; ++i) visit(i, first + states[i]);
    first += network_.nodes[target].states.size();
  }
}

void WeightedCases::add_batch(Worker& worker, std::size_t slice, SliceSums& sums) const {
  const std::size_t size = worker.cases.size;
  const auto& weights = worker.weights;
  sums.raise_scale(std::ranges::max(log_weights(worker, slice)));
  worker.weigh(log_weights(worker, slice), sums.log_scale);
  for (std::size_t i = 0; i < size; ++i) sums.all.add(weights[i]);
  visit_targets(worker, slice, [&](std::size_t i, std::size_t state) { sums.states[state].add(weights[i]); });
  for (std::size_t e = 0; e < expectations_.size(); ++e) {
    if (!expectations_[e].exists_in(slice)) continue;
    expectations_[e].evaluate(worker.cases, slice, weights, worker.values);
    for (std::size_t i = 0; i < size; ++i) sums.expected[e].add(weights[i], worker.values[i]);
    if (!sums.drawn.empty())
      expectations_[e].note_drawn(worker.cases, slice, weights, worker.values, sums.drawn[e]);
  }
}

std::vector<SliceSums> WeightedCases::sum_cases(std::uint64_t first, std::size_t count, bool final) {
  struct Part {
    std::vector<SliceSums> slices;
    std::vector<CauseCounts> causes;
  };
  SliceSums empty{.states = std::vector<Moments>(states_),
                  .expected = std::vector<WeightedMoments>(expectations_.size())};
  for (std::size_t e = 0; final && e < expectations_.size(); ++e)
    empty.drawn.push_back(expectations_[e].nothing_drawn());
  std::atomic<std::size_t> done = 0;
  const auto sum_part = [&](std::size_t part) {
    Worker worker{ProposalChooser(proposal_)};
    if (final && !causes_.empty()) {
      worker.chooser.first_cause = &first_cause_;
      worker.chooser.causes.resize(causes_.size());
    }
    std::vector<SliceSums> slices(query_.slices, empty);
    draw_part(part, first, count, worker, [&] {
      for (std::size_t t = 0; t < query_.slices; ++t) add_batch(worker, t, slices[t]);
      if (!final) return;
      report_progress("Sampling the network",
                      static_cast<double>(done += worker.cases.size) / static_cast<double>(count));
    });
    return Part{std::move(slices), std::move(worker.chooser.causes)};
  };
  std::vector<SliceSums> totals;
  reduce_in_order({.parts = parts_for(count)}, sum_part, [&](Part& part) {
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

std::array<WeightedCases::Importances, kAims> WeightedCases::importances(
    std::uint64_t first, std::size_t count, const std::vector<SliceSums>& totals) const {
  std::array<Importances, kAims> found;
  found.fill(Importances(count));
  std::vector<Importances> by_expectation(expectations_.size(), Importances(count));
  const auto add_slice = [&](Worker& worker, std::size_t t) {
    const SliceSums& sums = totals[t];
    const auto& weights = worker.weights;
    worker.weigh(log_weights(worker, t), sums.log_scale);
    const auto sample = [&](std::size_t i) { return worker.samples[i] - first; };
    // Each rare state counts the same, however rare it is.
    visit_targets(worker, t, [&](std::size_t i, std::size_t state) {
      const double in_state = sums.states[state].sum;
      if (in_state > 0 && in_state < kRareTarget * sums.all.sum)
        found[kRareTargetAim][sample(i)] += weights[i] / in_state;
    });
    for (std::size_t e = 0; e < expectations_.size(); ++e) {
      if (!expectations_[e].exists_in(t)) continue;
      expectations_[e].evaluate(worker.cases, t, weights, worker.values);
      const double mean = sums.expected[e].mean(sums.all);
      for (std::size_t i = 0; i < worker.cases.size; ++i)
        by_expectation[e][sample(i)] += weights[i] / sums.all.sum * std::abs(worker.values[i] - mean);
    }
    if (t + 1 < query_.slices || query_.evidence.empty()) return;
    for (std::size_t i = 0; i < worker.cases.size; ++i)
      found[kEvidenceAim][sample(i)] = weights[i] / sums.all.sum;
  };
  parallel_for(parts_for(count), [&](std::size_t part) {
    Worker worker{ProposalChooser(proposal_)};
    draw_part(part, first, count, worker, [&] {
      for (std::size_t t = 0; t < query_.slices && totals[t].all.sum > 0; ++t) add_slice(worker, t);
    });
  });
  // So does each expectation, whatever its unit.
  for (const Importances& own : by_expectation) {
    const double total = std::accumulate(own.begin(), own.end(), 0.0);
    for (std::size_t i = 0; total > 0 && i < count; ++i) found[kExpectationAim][i] += own[i] / total;
  }
  return found;
}

void WeightedCases::fit(Aim aim, std::uint64_t first, const Importances& importances, Proposal& next) const {
  const double total = std::accumulate(importances.begin(), importances.end(), 0.0);
  if (!(total > 0)) return;
  // Systematic resampling, so that only the few samples that matter are drawn again.
  constexpr double kResampled = 400;  // samples
  std::vector<std::uint64_t> samples;
  std::vector<double> counted;
  double passed = 0.5;
  Moments weights;
  for (std::size_t i = 0; i < importances.size(); ++i) {
    const double before = std::floor(passed);
    passed += importances[i] / total * kResampled;
    if (std::floor(passed) == before) continue;
    samples.push_back(first + i);
    weights.add(counted.emplace_back((std::floor(passed) - before) / kResampled));
  }
  std::vector<PlaceCounts> counts(first_cause_.size());
  ProposalChooser chooser(proposal_);
  chooser.counts = &counts;
  CaseBatch cases;
  for (std::size_t done = 0; done < samples.size(); done += cases.size) {
    const std::size_t size = std::min(sampler_.batch_size(), samples.size() - done);
    chooser.counted_weights = std::span(counted).subspan(done, size);
    sampler_.draw(seed_, std::span(samples).subspan(done, size), cases, &chooser);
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
    const std::array<Importances, kAims> found = importances(first, count, sum_cases(first, count, false));
    Proposal next = proposal_;
    for (const Aim aim : {kEvidenceAim, kExpectationAim, kRareTargetAim}) fit(aim, first, found[aim], next);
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
