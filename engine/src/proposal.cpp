#include "proposal.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "likely_causes.hpp"
#include "natech/base/match.hpp"
#include "natech/engine/formula_rule.hpp"

namespace natech::engine {
namespace {

bool has_unlikely_states(const Node& node, const Conditional& conditional) {
  const auto unlikely = [&](double probability) { return is_unlikely(probability, node.states.size()); };
  return match(
      conditional.rule,
      [&](const ProbabilityTable& table) { return std::ranges::any_of(*table.entries, unlikely); },
      [](const Gate&) { return false; }, [](const NoisyOr&) { return true; },
      [](const Computed& computed) {
        return !std::holds_alternative<FormulaRule::Certain>(computed.formulas->form);
      });
}

}  // namespace

Proposal::Proposal(const Network& network, const Query& query,
                   const std::vector<SampledExpectation>& expectations)
    : even_(query.slices * network.nodes.size()),
      guessed_(likely_causes(network, query, expectations)),
      forcing_(even_.size()) {
  shares_.fill(1.0 / static_cast<double>(kParts));
  fitted_.fill(std::vector<double>(even_.size()));
  const std::vector<bool> drawn = with_ancestors(network, asked_nodes(query));
  for (std::size_t n = 0; n < network.nodes.size(); ++n) {
    const Node& node = network.nodes[n];
    if (!drawn[n]) continue;
    const Conditional* conditional = nullptr;
    bool unlikely = false;
    for (std::size_t t = 0; t < (node.is_static ? 1 : query.slices); ++t) {
      if (std::exchange(conditional, &node.at(t)) != &node.at(t))
        unlikely = has_unlikely_states(node, *conditional);
      // A node that is drawn once gets as much weight as all slices together of a node that is drawn in each.
      if (unlikely)
        even_[t * network.nodes.size() + n] =
            node.is_static || node.conditional_index(t) > 0 ? 1 : 1 / static_cast<double>(query.slices);
    }
  }
  const double sum = std::accumulate(even_.begin(), even_.end(), 0.0);
  for (double& share : even_) share = sum > 0 ? share / sum : 0;
  // The rare targets share one part. A sample that had the causes of them all would have too small a weight
  // to help any.
  constexpr double kMostCauses = 3;
  std::vector<double>& of_targets = guessed_[kRareTargetAim];
  const double causes = std::accumulate(of_targets.begin(), of_targets.end(), 0.0);
  for (double& share : of_targets) share *= kMostCauses / std::max(causes, kMostCauses);
  mix();
}

void Proposal::fit(Aim aim, const std::vector<PlaceCounts>& counts, double effective) {
  constexpr double kMostForced = 0.85;  // the probability of forcing one place
  constexpr double kSignificant = 4.5;  // ln of a likelihood ratio: three standard errors
  for (std::size_t place = 0; place < counts.size(); ++place) {
    const auto [offered, taken, expected] = counts[place];
    fitted_[aim][place] = 0;
    if (taken <= expected) continue;
    const double seen = std::min(taken / offered, 1 - 1e-9);
    const double usual = expected / offered;
    const double divergence = seen * std::log(seen / usual) + (1 - seen) * std::log((1 - seen) / (1 - usual));
    if (effective * offered * divergence > kSignificant)
      fitted_[aim][place] = std::min(kMostForced, (seen - usual) / (1 - usual));
  }
  mix();
}

void Proposal::finish() {
  // The plain share bounds the weights: forcing raises none above 1 / 0.3.
  shares_[kPlain] = 0.3;
  shares_[kFittedEvidence] = 0.33;
  shares_[kFittedAndFewBlind] = 0.07;
  shares_[kFittedAndSomeBlind] = 0.04;
  shares_[kGuessedEvidence] = 0.07;
  shares_[kManyBlind] = 0.02;
  shares_[kExpectations] = 0.07;
  shares_[kRareTargets] = 0.1;
}

void Proposal::mix() {
  // A guess may be wrong, so a place that is not fitted keeps its usual state in many samples.
  constexpr double kMostBlind = 0.5;
  constexpr double kMostGuessed = 0.6;
  for (std::size_t place = 0; place < forcing_.size(); ++place) {
    // With this probability at each place, a sample has about `count` places that are forced blindly.
    const auto blind = [&](double count) { return std::min(kMostBlind, count * even_[place]); };
    const auto guessed = [&](Aim aim) { return std::min(kMostGuessed, guessed_[aim][place]); };
    const double evidence = fitted_[kEvidenceAim][place];
    const auto aimed_at = [&](Aim aim) {
      return std::max({evidence, fitted_[aim][place], guessed(aim), blind(0.5)});
    };
    ByPart& forcing = forcing_[place];
    forcing[kPlain] = 0;
    forcing[kFittedEvidence] = evidence;
    forcing[kFittedAndFewBlind] = std::max(evidence, blind(1.5));
    forcing[kFittedAndSomeBlind] = std::max(evidence, blind(4));
    forcing[kGuessedEvidence] = std::max(guessed(kEvidenceAim), blind(1));
    forcing[kManyBlind] = blind(12);
    forcing[kExpectations] = aimed_at(kExpectationAim);
    forcing[kRareTargets] = aimed_at(kRareTargetAim);
  }
}

void ProposalChooser::start(std::span<Random> randoms) {
  courses_.clear();
  for (Random& random : randoms)
    courses_.emplace_back(Course{random.pick(proposal_.shares().data(), Proposal::kParts)}).ratios.fill(1);
}

std::size_t ProposalChooser::choose(std::size_t i, std::size_t place, std::span<const double> row,
                                    double total, Random& random) {
  const auto unlikely = [&](double p) { return is_unlikely(p, row.size(), total); };
  if (row.size() == 2 && (row[0] == 0 || row[1] == 0)) return row[0] == 0 ? 1 : 0;  // such as a gate
  Course& course = courses_[i];
  double choices = 0;
  for (const double p : row) choices += static_cast<double>(unlikely(p));
  const Proposal::ByPart& forcing = proposal_.forcing(place);
  const double forced = choices > 0 ? forcing[course.part] : 0;
  // One number decides whether to force, and what is left of it picks the state.
  const double uniform = random.uniform();
  std::size_t state = 0;
  if (uniform < forced) {
    auto skipped = static_cast<std::size_t>(std::min(uniform / forced * choices, choices - 1));
    while (!unlikely(row[state]) || skipped-- > 0) ++state;
  } else {
    // Counted without a branch, which the processor could not foresee.
    double left = (uniform - forced) * total;
    for (std::size_t s = 0; s + 1 < row.size(); ++s) state += (left -= row[s] * (1 - forced)) >= 0 ? 1 : 0;
    while (state > 0 && row[state] == 0) --state;  // after rounding
  }
  if (choices == 0) return state;
  // A part that forces with the probability q takes an unlikely state with (1 − q) p + q / choices.
  const bool taken = unlikely(row[state]);
  const double gain = static_cast<double>(taken) * total / std::max(choices * row[state], 1e-300) - 1;
  const Proposal::ByPart factors = forcing;  // a copy, which lets the loop be vectorised
  for (std::size_t part = 0; part < Proposal::kParts; ++part) course.ratios[part] *= 1 + factors[part] * gain;
  if ((course.growth *= 2 + gain) > 1 / kTiniest) {
    course.growth = 1;
    const double largest = std::ranges::max(course.ratios);
    for (double& ratio : course.ratios) ratio /= largest;
    course.log_scale += std::log(largest);
  }
  if (counts) {
    PlaceCounts& own = (*counts)[place];
    own.offered += counted_weights[i];
    own.taken += taken ? counted_weights[i] : 0;
    for (const double p : row) own.expected += unlikely(p) ? counted_weights[i] * p / total : 0;
  }
  if (first_cause && (*first_cause)[place] != kUnwatched) {
    CauseCounts* own = &causes[(*first_cause)[place]];
    own[state].drawn += 1;
    for (std::size_t s = 0; course.part == Proposal::kPlain && s < row.size(); ++s)
      own[s].prior += unlikely(row[s]) ? row[s] / total : 0;
  }
  return state;
}

double ProposalChooser::log_weight(std::size_t i) const {
  const Course& course = courses_[i];
  return -course.log_scale - std::log(std::inner_product(course.ratios.begin(), course.ratios.end(),
                                                         proposal_.shares().begin(), 0.0));
}

}  // namespace natech::engine
