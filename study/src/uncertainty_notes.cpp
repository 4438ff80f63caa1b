#include "uncertainty_notes.hpp"

#include <algorithm>

#include "natech/base/text.hpp"
#include "natech/models/uncertainty/network_uncertainty.hpp"
#include "variants.hpp"

namespace natech::study {
namespace {

/// Where evidence leaves fewer draws than this, and fewer than half, their errors cannot be trusted.
constexpr double kEnoughDraws = 100;
/// A relative error, as from ten equal draws.
constexpr double kErrorOfFewDraws = 0.3;

/// Of the figure in every `stride`th place from `first`: whether few draws carry it where it is largest.
bool rests_on_few_draws(const std::vector<double>& means, const std::vector<double>& errors,
                        std::size_t first, std::size_t stride) {
  const auto reach = [&](std::size_t at) { return std::abs(means[at]) + errors[at]; };
  std::size_t peak = first;
  for (std::size_t at = first; at < means.size(); at += stride) peak = reach(at) < reach(peak) ? peak : at;
  return errors[peak] > kErrorOfFewDraws * std::abs(means[peak]);
}

std::vector<std::string> thin_figures(const models::Variant& variant, const engine::Posterior& posterior) {
  std::vector<std::string> names;
  for (std::size_t f = 0; f * variant.time_points() < posterior.expected.size(); ++f) {
    if (rests_on_few_draws(variant.series(posterior.expected, f),
                           variant.series(posterior.sampling->expected_errors, f), 0, 1))
      names.push_back(f < variant.expected.size() ? "'" + variant.expected[f].first + "'" : "the loss");
  }
  for (std::size_t i = 0; i < posterior.marginals.size(); ++i) {
    const engine::Node& node = variant.network.nodes[variant.query.targets[i]];
    for (std::size_t s = 0; s < node.states.size(); ++s) {
      if (rests_on_few_draws(posterior.marginals[i], posterior.sampling->errors[i], s, node.states.size()))
        names.push_back(node.name + "=" + node.states[s]);
    }
  }
  return names;
}

}  // namespace

void warn_of_constants_at_means(Job& job, const models::Variant& variant, std::string_view what) {
  std::vector<std::string> names;
  for (const models::UncertainConstant& constant : variant.uncertain_constants())
    names.push_back("'" + constant.name + "'");
  if (names.empty()) return;
  job.warn(fmt::format("for {}, the uncertain {} at {}, and not drawn; choose {} with {}", what,
                       (names.size() == 1 ? "constant " : "constants ") + enumerate(names) +
                           (names.size() == 1 ? " is" : " are"),
                       names.size() == 1 ? "its mean" : "their means",
                       names.size() == 1 ? "another value" : "other values", job.names().set));
}

void note_uncertainty(Job& job, const models::NetworkStudy& study, const models::NetworkAssessment& result) {
  std::vector<std::string> parts;
  if (result.posterior.mpe) parts.emplace_back("the most probable explanation");
  if (result.sensitivity) parts.emplace_back("the sensitivity");
  if (!result.top_events.empty()) parts.emplace_back("the analysis of the fault tree");
  if (!result.modes.empty()) parts.emplace_back("the failure modes, with any curves and validation");
  if (!parts.empty()) warn_of_constants_at_means(job, study.base, enumerate(parts));
  const models::NetworkUncertainty& uncertainty = *result.uncertainty;
  const std::optional<std::size_t> twin = twin_of_base(study);
  for (std::size_t v = twin ? 1 : 0; uncertainty.drawn && v < variant_count(study); ++v) {
    const models::Variant& variant = variant_of(study, v);
    const engine::Posterior& posterior = v == 0 ? result.posterior : result.configurations[v - 1];
    if (!uncertainty.is_drawn(v)) continue;
    const std::string prefix = v == 0 ? "" : fmt::format("with '{}', ", variant.name);
    for (const models::ConstantEstimate& constant : uncertainty.variants[v].constants) {
      if (!constant.undrawn) continue;
      job.warn(fmt::format(
          "none of the {} draws had {} = {}, so the figures leave that value out; raise uncertainty.samples",
          uncertainty.draws, constant.name, rounded_text(*constant.undrawn)));
    }
    const double effective = uncertainty.variants[v].effective_draws;
    if (effective < std::min(kEnoughDraws, static_cast<double>(uncertainty.draws) / 2)) {
      job.warn(
          fmt::format("{}the evidence leaves the {} draws of the constants worth only {:.0f}, so the figures "
                      "and their errors "
                      "are unreliable; raise uncertainty.samples",
                      prefix, uncertainty.draws, effective));
    } else if (const auto thin =
                   posterior.sampling ? thin_figures(variant, posterior) : std::vector<std::string>();
               !thin.empty()) {
      job.warn(fmt::format(
          "{}few or none of the {} draws of the constants bear on {}, so those figures and their errors "
          "are unreliable; raise uncertainty.samples",
          prefix, uncertainty.draws, enumerate(thin, "or")));
    }
  }
}

}  // namespace natech::study
