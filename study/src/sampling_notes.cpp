#include "sampling_notes.hpp"

#include <algorithm>
#include <cmath>

#include "natech/base/text.hpp"
#include "natech/engine/sampling_error.hpp"
#include "natech/models/uncertainty/network_uncertainty.hpp"

namespace natech::study {
namespace {

/// An error above this share of its figure rests on about ten samples or fewer, and may itself be far off.
constexpr double kUnreliableError = 0.35;
/// Fewer independent samples than this give no trustworthy error.
constexpr double kEnoughSamples = 100;
/// Merged cases are mentioned if they may move a figure by more than this share of it.
constexpr double kNoticeableMerging = 1e-3;

/// Says whether it warned.
bool warn_of_few_samples(Job& job, double effective) {
  if (effective >= kEnoughSamples) return false;
  job.warn(
      fmt::format("the samples are worth only {:.0f} independent ones, so the figures and their errors are "
                  "unreliable; use more {}",
                  effective, job.names().samples));
  return true;
}

/// `figure` is the subject of the sentence.
void warn_if_unreliable(Job& job, const std::string& figure, double value, double error) {
  if (error <= kUnreliableError * value) return;
  job.warn(
      fmt::format("{} is {} ± {}: it depends on rare events that were seldom or never drawn; use more {}",
                  figure, rounded_text(value, 2), rounded_text(error, 2), job.names().samples));
}

std::string state_name(const models::Variant& variant, engine::NodeId id, std::size_t slice,
                       std::size_t state) {
  const engine::Node& node = variant.network.nodes[id];
  const bool timed = variant.network.has_slices(id);
  return fmt::format("{}{}={}", node.name, timed ? fmt::format("({})", slice) : "", node.states[state]);
}

/// Over time, the largest error is compared with the largest value.
void warn_of_unreliable_means(Job& job, const models::Variant& variant, const engine::Posterior& posterior,
                              const std::string& prefix) {
  const auto largest = [](const std::vector<double>& values) {
    double found = 0;
    for (const double value : values) found = std::fmax(found, std::abs(value));
    return found;
  };
  std::vector<std::string> names;
  for (std::size_t e = 0; e < variant.expected.size(); ++e) {
    if (largest(variant.series(posterior.sampling->expected_errors, e)) >
        kUnreliableError * largest(variant.series(posterior.expected, e)))
      names.push_back(fmt::format("'{}'", variant.expected[e].first));
  }
  if (names.empty()) return;
  job.warn(fmt::format(
      "{}the error of the expected {} is large beside its value: it is near 0, or depends on rare "
      "events that were seldom or never drawn; use more {}",
      prefix, enumerate(names), job.names().samples));
}

/// `prefix` names the configuration. Where constants are `drawn`, more samples are not the remedy for a large
/// error.
void note_sampling(Job& job, const models::Variant& variant, const engine::Posterior& posterior,
                   const std::string& prefix, bool drawn) {
  if (!posterior.sampling) return;
  const engine::Posterior::Sampling& sampling = *posterior.sampling;
  if (!sampling.reason.empty())
    job.note(fmt::format("sampled, with standard errors, since the network is {}", sampling.reason));
  if (const auto& cause = sampling.undrawn_cause) {
    job.warn(fmt::format(
        "{}no sample had {}, and rare states like it could explain the evidence with a probability of up to "
        "{}, which would change every figure; use more {}",
        prefix, state_name(variant, cause->node, cause->slice, cause->state), rounded_text(cause->bound, 2),
        job.names().samples));
  }
  if (drawn || warn_of_few_samples(job, sampling.effective_samples)) return;
  warn_of_unreliable_means(job, variant, posterior, prefix);
  std::vector<std::string> thin;
  for (std::size_t i = 0; i < posterior.marginals.size(); ++i) {
    const engine::NodeId node = variant.query.targets[i];
    const std::size_t count = variant.network.nodes[node].states.size();
    for (std::size_t at = 0; at < posterior.marginals[i].size(); ++at) {
      const double probability = posterior.marginals[i][at];
      if (probability == 0 || sampling.errors[i][at] <= kUnreliableError * probability) continue;
      thin.push_back(state_name(variant, node, at / count, at % count));
      break;
    }
  }
  if (thin.empty()) return;
  job.warn(
      fmt::format("{}few samples had {}, so {} unreliable; use more {}, or fewer nodes with {}", prefix,
                  enumerate(thin, "or"),
                  thin.size() == 1 ? "its probability and error are" : "their probabilities and errors are",
                  job.names().samples, job.names().target));
}

void note_sampling(Job& job, const models::Plant& plant, const models::ResilienceCurve& curve,
                   const models::FireSpread& fire) {
  if (fire.histories == 0) return;
  const double error = *std::ranges::max_element(fire.standard_error);
  if (job.settings.tolerance && error > *job.settings.tolerance) {
    job.warn(fmt::format("after {} histories the standard error is {:.2g}, above the tolerance; use more {}",
                         fire.histories, error, job.names().samples));
  }
  if (warn_of_few_samples(job, fire.effective_histories)) return;
  const std::string undrawn = fire.undrawn.empty() ? ""
                                                   : fmt::format(", where no history had a fire at {},",
                                                                 plant.units[fire.undrawn.front()].name);
  warn_if_unreliable(job, fmt::format("the share of the value that is lost with '{}'{}", curve.name, undrawn),
                     curve.loss.back(), fire.standard_error.back());
}

void note_sampling(Job& job, const models::Plant& plant, const std::string& configuration,
                   const models::Risk& risk) {
  if (!risk.domino) return;
  std::vector<std::string> undrawn;
  double bound = 0;
  for (std::size_t s = 0; s < risk.outcomes.size(); ++s) {
    if (risk.outcomes[s].back() > 0 || risk.domino->escalated_errors[s] == 0) continue;
    undrawn.push_back(plant.units[plant.risk->sources[s].unit].name);
    bound = std::max(bound, 2 * risk.domino->escalated_errors[s]);
  }
  if (!undrawn.empty()) {
    job.note(fmt::format("with '{}', fire spread to {} in no sample; it can, at a rate below {} a year",
                         configuration, enumerate(undrawn, "or"), rounded_text(bound, 2)));
  }
  for (std::size_t p = 0; p < risk.points.size(); ++p) {
    warn_if_unreliable(job,
                       fmt::format("the risk at '{}' with '{}'", plant.risk->points[p].first, configuration),
                       risk.points[p].risk, risk.points[p].standard_error.value_or(0));
  }
  if (risk.societal && risk.societal->standard_errors) {
    warn_if_unreliable(job, fmt::format("the potential loss of life with '{}'", configuration),
                       risk.societal->pll, risk.societal->standard_errors->pll);
  }
}

/// Only where it matters beside the sampling error.
void note_merging(Job& job, const models::Assessment& result) {
  const models::Figure loss = result.resilience->curves.front().mean_loss();
  if (result.merging_error <= kNoticeableMerging || result.merging_error * loss.value < loss.error / 2)
    return;
  job.note(fmt::format(
      "the cases of what the units share were merged, which may move the losses by {:.1g} of their values",
      result.merging_error));
}

void note_unseen_modes(Job& job, const models::Variant& variant, const models::NetworkAssessment& result) {
  std::vector<std::string> unseen;
  for (const learn::FailureMode& mode : result.modes) {
    const bool forced =
        std::ranges::count(variant.query.interventions, mode.node, &engine::Intervention::node) > 0;
    if (mode.frequency.value == 0 && !forced) unseen.push_back(variant.network.nodes[mode.node].name);
  }
  if (unseen.empty() || !variant.physics) return;
  const auto samples = static_cast<double>(variant.physics->samples);
  job.note(
      fmt::format("none of {} samples failed by {}, which shows only that the probability is below {}; more "
                  "{} would lower that bound",
                  variant.physics->samples, enumerate(unseen, "or"),
                  rounded_text(std::min(1.0, engine::kUndrawnHits / samples), 2), job.names().samples));
}

}  // namespace

void note_sampling(Job& job, const models::NetworkStudy& study, const models::NetworkAssessment& result) {
  note_unseen_modes(job, study.base, result);
  const auto drawn = [&](std::size_t variant) {
    return result.uncertainty && result.uncertainty->is_drawn(variant);
  };
  note_sampling(job, study.base, result.posterior, "", drawn(0));
  for (std::size_t c = 0; c < result.configurations.size(); ++c) {
    note_sampling(job, study.configurations[c], result.configurations[c],
                  fmt::format("with '{}', ", study.configurations[c].name), drawn(1 + c));
    if (!result.resilience || !result.configurations[c].sampling || drawn(1 + c)) continue;
    const models::ResilienceCurve& curve = result.resilience->curves[c];
    warn_if_unreliable(job, fmt::format("the share of the value that is lost with '{}'", curve.name),
                       std::abs(curve.loss.back()), curve.standard_error.back());
  }
}

void note_sampling(Job& job, const models::Plant& plant, const models::Assessment& result) {
  for (std::size_t c = 0; c < result.fires.size(); ++c)
    note_sampling(job, plant, result.resilience->curves[c], result.fires[c]);
  for (std::size_t c = 0; c < result.risks.size(); ++c)
    note_sampling(job, plant, plant.configurations[c].name, result.risks[c]);
  if (result.resilience) note_merging(job, result);
  if (result.damage.count_error > kNoticeableMerging)
    job.warn(fmt::format(
        "the distribution of the number of damaged units may be off by up to {:.1g} of its values",
        result.damage.count_error));
}

}  // namespace natech::study
