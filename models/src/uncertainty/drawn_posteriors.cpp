#include "uncertainty/drawn_posteriors.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "natech/engine/parallel.hpp"

namespace natech::models {
namespace {

struct DrawAnswer {
  engine::Posterior posterior;
  /// Of the evidence that is known from each of the first slices on, for as long as it is possible.
  std::vector<Figure> log_evidence;
  std::string why_impossible;
  bool failed = false;  ///< only a probe may
};

/// The slices in which more evidence becomes known.
std::vector<std::size_t> first_slices(const engine::Query& query) {
  std::set<std::size_t> slices{0};
  for (const engine::Observation& observation : query.evidence) {
    if (query.filter) slices.insert(observation.slice);
  }
  return {slices.begin(), slices.end()};
}

engine::Query with_evidence_up_to(engine::Query query, std::size_t slice) {
  std::erase_if(query.evidence,
                [&](const engine::Observation& observation) { return observation.slice > slice; });
  return query;
}

/// Under a filter, a draw that later evidence rules out still counts in the slices before.
DrawAnswer answer_draw(const Variant& variant, const std::vector<std::size_t>& slices,
                       const engine::Settings& settings) {
  DrawAnswer answer;
  const auto solve = [&](const engine::Query& query) {
    engine::Posterior posterior = infer(variant.network, query, settings);
    answer.log_evidence.push_back(
        {posterior.log_evidence, posterior.sampling ? posterior.sampling->log_evidence_error : 0});
    return posterior;
  };
  const engine::Query& asked = variant.query;
  try {
    for (std::size_t s = 0; s + 1 < slices.size(); ++s) {
      solve(with_evidence_up_to(
          {.evidence = asked.evidence, .interventions = asked.interventions, .slices = slices[s] + 1},
          slices[s]));
    }
    answer.posterior = solve(asked);
  } catch (const engine::ImpossibleEvidence& error) {
    answer.why_impossible = error.what();
    if (!answer.log_evidence.empty()) {
      answer.posterior = infer(variant.network,
                               with_evidence_up_to(asked, slices[answer.log_evidence.size() - 1]), settings);
    }
  }
  return answer;
}

/// Bayes' rule for the evidence of one stretch of slices. Gives the logarithm of its probability too.
std::pair<Mixture, Figure> given_evidence(const Mixture& prior, const std::vector<DrawAnswer>& answers,
                                          std::size_t stretch) {
  const auto log_likelihood = [&](std::size_t d) {
    return stretch < answers[d].log_evidence.size() ? answers[d].log_evidence[stretch] : Figure{-HUGE_VAL};
  };
  const std::size_t count = prior.size() - prior.probes();
  double top = -HUGE_VAL;
  for (std::size_t d = 0; d < count; ++d) top = std::max(top, log_likelihood(d).value);
  if (std::isinf(top)) {
    throw engine::ImpossibleEvidence(
        fmt::format("{}\n(the evidence is impossible in all {} {} of the uncertain constants)",
                    answers.front().why_impossible, count, prior.is_drawn() ? "draws" : "cases"));
  }
  std::vector<double> likelihoods(prior.size());
  std::vector<double> errors(prior.size());
  for (std::size_t d = 0; d < prior.size(); ++d) {
    // A probe may be far likelier than any draw.
    constexpr double kLargestLog = 300;
    likelihoods[d] = std::exp(std::min(log_likelihood(d).value - top, kLargestLog));
    errors[d] = log_likelihood(d).error;
  }
  const Figure mean = prior([&](std::size_t d) {
    return Figure{likelihoods[d], likelihoods[d] * errors[d]};
  });
  return {prior.given(likelihoods, errors), {top + std::log(mean.value), mean.error / mean.value}};
}

}  // namespace

const Mixture& DrawWeights::at(std::size_t slice) const {
  return mixtures[std::ranges::upper_bound(first_slices, slice) - first_slices.begin() - 1];
}

DrawnPosteriors solve_draws(const Variant& variant, const ConstantDraws& draws, const KeepTables& keep_tables,
                            const engine::Settings& settings) {
  const Mixture& prior = draws.mixture();
  DrawnPosteriors drawn{.weights = {first_slices(variant.query), {}}};
  std::vector<DrawAnswer> answers(prior.size());
  engine::parallel_stages("Drawing the uncertain constants", answers.size(), [&](std::size_t d) {
    try {
      Variant changed = draws.variant_in(variant, d, keep_tables);
      ask_expectations(changed, true);
      changed.query.expectations.resize(
          variant.query.expectations.size());  // The base does not ask for the loss.
      changed.query.mpe = false;
      answers[d] = answer_draw(changed, drawn.weights.first_slices, draw_settings(settings, prior, d));
    } catch (const InputError& error) {
      if (prior.weight(d) > 0) draws.blame(variant, d, error);
      answers[d].failed = true;
    }
  });
  for (DrawAnswer& answer : answers) {
    if (answer.failed) answer = answers.front();
  }
  for (std::size_t stretch = 0; stretch < drawn.weights.first_slices.size(); ++stretch)
    std::tie(drawn.weights.mixtures.emplace_back(), drawn.log_evidence) =
        given_evidence(prior, answers, stretch);
  const std::size_t usual = drawn.weights.last().heaviest();
  drawn.posteriors.reserve(answers.size());
  for (std::size_t d = 0; d < answers.size(); ++d) {
    // A probe that the evidence rules out shows nothing.
    const bool is_idle_probe = prior.weight(d) == 0 && !answers[d].why_impossible.empty();
    drawn.posteriors.push_back(is_idle_probe ? drawn.posteriors[usual] : std::move(answers[d].posterior));
  }
  return drawn;
}

}  // namespace natech::models
