#include "natech/learn/roc.hpp"

#include <algorithm>
#include <cmath>

#include "natech/engine/moments.hpp"

namespace natech::learn {
namespace {

/// Scores that differ by less than this share differ only by rounding.
constexpr double kTiedScores = 1e-13;

std::vector<Scored> merge_ties(std::vector<Scored> scores) {
  std::sort(scores.begin(), scores.end(), [](const Scored& a, const Scored& b) { return a.score > b.score; });
  std::vector<Scored> distinct;
  for (const Scored& scored : scores) {
    if (distinct.empty() || scored.score < distinct.back().score * (1 - kTiedScores))
      distinct.push_back({scored.score});
    distinct.back().positives += scored.positives;
    distinct.back().negatives += scored.negatives;
  }
  return distinct;
}

/// The area is P(a positive outscores a negative), a tie counting half. Its variance comes from each case's
/// own share of such pairs (DeLong, DeLong and Clarke-Pearson 1988).
void trace_roc(Validation& result) {
  const double positives = result.positives;
  const double negatives = result.negatives;
  Confusion so_far{.true_negatives = negatives, .false_negatives = positives};
  engine::Moments of_positives;  // each has the share of the negatives that it outscores
  engine::Moments of_negatives;  // each has the share of the positives that outscore it
  double best_gain = -1;
  result.roc.push_back({0, 0});
  for (const Scored& scored : result.scores) {
    const double outscored = (so_far.true_negatives - scored.negatives / 2) / negatives;
    const double outscoring = (so_far.true_positives + scored.positives / 2) / positives;
    of_positives.add({scored.positives, scored.positives}, outscored);
    of_negatives.add({scored.negatives, scored.negatives}, outscoring);
    so_far = {scored.score, so_far.true_positives + scored.positives,
              so_far.false_positives + scored.negatives, so_far.true_negatives - scored.negatives,
              so_far.false_negatives - scored.positives};
    const double false_rate = so_far.false_positives / negatives;
    const double true_rate = so_far.true_positives / positives;
    result.roc.push_back({false_rate, true_rate});
    if (const double gain = true_rate - false_rate; gain > best_gain) {
      best_gain = gain;
      result.best = so_far;
    }
  }
  const double area = of_positives.sum / positives;
  result.auc = area;
  if (positives < 2 || negatives < 2) return;
  const double variance = (of_positives.squares / positives - area * area) / (positives - 1) +
                          (of_negatives.squares / negatives - area * area) / (negatives - 1);
  constexpr double kNormalQuantile = 1.959963984540054;  // at 0.975, for an interval of 95%
  const double margin = kNormalQuantile * std::sqrt(std::max(0.0, variance));
  result.auc_interval = {std::max(0.0, area - margin), std::min(1.0, area + margin)};
}

}  // namespace

Validation summarise(std::string target, std::string state, std::vector<Scored> scores) {
  Validation result{std::move(target), std::move(state)};
  for (const Scored& scored : scores) {
    if (scored.impossible) result.impossible_cases += scored.positives + scored.negatives;
  }
  result.scores = merge_ties(std::move(scores));
  std::array<Validation::Calibration, 10> tenths{};
  for (const auto& [value, positives, negatives, impossible] : result.scores) {
    result.positives += positives;
    result.negatives += negatives;
    const bool called = value >= 0.5 - kTiedScores;
    (called ? result.at_half.true_positives : result.at_half.false_negatives) += positives;
    (called ? result.at_half.false_positives : result.at_half.true_negatives) += negatives;
    result.brier += positives * (1 - value) * (1 - value) + negatives * value * value;
    Validation::Calibration& tenth = tenths[std::min<std::size_t>(9, static_cast<std::size_t>(value * 10))];
    tenth = {tenth.mean_score + value * (positives + negatives), tenth.frequency + positives,
             tenth.cases + positives + negatives};
  }
  result.brier /= result.positives + result.negatives;
  for (const auto& [sum, positives, cases] : tenths) {
    if (cases > 0) result.calibration.push_back({sum / cases, positives / cases, cases});
  }
  if (result.positives > 0 && result.negatives > 0) trace_roc(result);
  return result;
}

Scored score(const engine::Network& network, engine::NodeId target, std::size_t state,
             const std::vector<engine::Intervention>& given, const engine::Settings& settings) {
  engine::Query query{.targets = {target}};
  for (const auto& [node, observed, distribution, range] : given) {
    query.evidence.push_back({node, 0, std::vector<double>(network.nodes[node].states.size())});
    query.evidence.back().likelihood[observed] = 1;
  }
  const engine::Settings exact{.method = engine::Method::kExact, .budget = settings.budget};
  try {
    return {infer(network, query, exact).marginals[0][state]};
  } catch (const engine::ImpossibleEvidence&) {
    return {.score = infer(network, {.targets = {target}}, exact).marginals[0][state], .impossible = true};
  }
}

}  // namespace natech::learn
