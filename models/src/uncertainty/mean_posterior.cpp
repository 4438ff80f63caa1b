#include <algorithm>
#include <cmath>

#include "uncertainty/drawn_posteriors.hpp"

namespace natech::models {
namespace {

using engine::Posterior;

/// Kish's effective number, where part i is worth `worth(i)` independent samples.
template <class Worth>
double effective_number(const Mixture& mixture, const Worth& worth) {
  double squares = 0;
  for (std::size_t d = 0; d < mixture.size(); ++d) {
    if (mixture.weight(d) > 0) squares += mixture.weight(d) * mixture.weight(d) / worth(d);
  }
  return 1 / squares;
}

/// The means, errors and percentiles of a list of figures.
struct FigureLists {
  std::vector<double>& means;
  std::vector<double>& errors;
  std::vector<Percentiles>& spreads;

  template <class Get>
  void add(const Mixture& mixture, const Get& figure) const {
    // A formula whose lag does not exist yet has no mean, in any draw.
    const bool exists = !std::isnan(figure(mixture.heaviest()).value);
    const Figure mean = exists ? mixture(figure) : Figure{NAN, NAN};
    means.push_back(mean.value);
    errors.push_back(mean.error);
    spreads.push_back(exists ? percentiles_of(mixture, [&](std::size_t d) { return figure(d).value; })
                             : Percentiles{NAN, NAN, NAN});
  }
};

/// Adds what the parts' own sampling says, and returns whether there was any.
bool add_own_sampling(const DrawnPosteriors& drawn, Posterior::Sampling& sampling) {
  const Mixture& mixture = drawn.weights.last();
  bool sampled = false;
  for (std::size_t d = 0; d < mixture.size(); ++d) {
    const std::optional<Posterior::Sampling>& own = drawn.posteriors[d].sampling;
    if (!own || mixture.weight(d) == 0) continue;
    sampled = true;
    sampling.samples += own->samples;
    if (sampling.reason.empty()) sampling.reason = own->reason;
    if (!own->undrawn_cause) continue;
    if (!sampling.undrawn_cause) sampling.undrawn_cause.emplace(*own->undrawn_cause).bound = 0;
    sampling.undrawn_cause->bound += mixture.weight(d) * own->undrawn_cause->bound;
  }
  sampling.effective_samples = effective_number(mixture, [&](std::size_t d) {
    return drawn.posteriors[d].sampling ? drawn.posteriors[d].sampling->effective_samples : HUGE_VAL;
  });
  return sampled;
}

}  // namespace

Posterior mean_posterior(const Variant& variant, const DrawnPosteriors& drawn, PosteriorSpread& spread) {
  const std::vector<Posterior>& parts = drawn.posteriors;
  const Mixture& last = drawn.weights.last();
  const Posterior& usual = parts[last.heaviest()];
  Posterior mean{.marginals = std::vector<std::vector<double>>(usual.marginals.size()),
                 .log_evidence = drawn.log_evidence.value};
  Posterior::Sampling sampling{.errors = mean.marginals, .log_evidence_error = drawn.log_evidence.error};
  spread.marginals.resize(usual.marginals.size());
  for (std::size_t i = 0; i < usual.marginals.size(); ++i) {
    const FigureLists lists{mean.marginals[i], sampling.errors[i], spread.marginals[i]};
    const std::size_t states = variant.network.nodes[variant.query.targets[i]].states.size();
    for (std::size_t at = 0; at < usual.marginals[i].size(); ++at) {
      lists.add(drawn.weights.at(at / states), [&](std::size_t d) {
        return Figure{parts[d].marginals[i][at], parts[d].sampling ? parts[d].sampling->errors[i][at] : 0};
      });
    }
  }
  const FigureLists lists{mean.expected, sampling.expected_errors, spread.expected};
  for (std::size_t at = 0; at < usual.expected.size(); ++at) {
    lists.add(drawn.weights.at(at % variant.query.slices), [&](std::size_t d) {
      return Figure{parts[d].expected[at], parts[d].sampling ? parts[d].sampling->expected_errors[at] : 0};
    });
  }
  spread.effective_draws = HUGE_VAL;
  for (const Mixture& mixture : drawn.weights.mixtures)
    spread.effective_draws =
        std::min(spread.effective_draws, effective_number(mixture, [](std::size_t) { return 1.0; }));

  const bool sampled = add_own_sampling(drawn, sampling);
  const auto has_error = [](const std::vector<double>& errors) {
    return std::ranges::any_of(errors, [](double error) { return error > 0; });
  };
  if (!sampled && sampling.log_evidence_error == 0 && !has_error(sampling.expected_errors) &&
      std::ranges::none_of(sampling.errors, has_error))
    return mean;
  if (last.is_drawn()) {
    sampling.samples = last.size() - last.probes();
    sampling.effective_samples = spread.effective_draws;
  }
  mean.method = engine::Method::kSample;
  mean.sampling = std::move(sampling);
  return mean;
}

}  // namespace natech::models
