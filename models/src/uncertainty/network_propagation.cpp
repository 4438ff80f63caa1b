#include "natech/models/uncertainty/network_propagation.hpp"

#include <algorithm>
#include <set>

#include "natech/engine/control.hpp"
#include "natech/models/spec/network.hpp"
#include "natech/models/uncertainty/means.hpp"
#include "uncertainty/drawn_posteriors.hpp"

namespace natech::models {
namespace {

/// What is kept of a configuration's draws, for the percentiles of its resilience.
struct DrawnLosses {
  DrawWeights weights;
  std::vector<ResilienceCurve> curves;  ///< by draw, and empty where the evidence rules it out
  bool is_plain = false;                ///< it has no evidence, and all its draws are solved exactly
};

std::vector<ConstantEstimate> estimate_constants(const Variant& variant, const ConstantDraws& draws,
                                                 const Mixture& mixture) {
  std::vector<formula::NamedValues> values(mixture.size());
  for (std::size_t d = 0; d < values.size(); ++d) values[d] = draws.values(variant, d);
  std::vector<ConstantEstimate> estimates;
  for (const UncertainConstant& constant : variant.uncertain_constants()) {
    const auto value = [&](std::size_t d) { return values[d].at(constant.name); };
    estimates.push_back({constant.name, mixture(value), percentiles_of(mixture, value)});
    std::set<double> met;
    for (std::size_t d = 0; d + mixture.probes() < values.size(); ++d) met.insert(value(d));
    const spec::UncertainNumber& number = *constant.parameter->uncertain;
    for (std::size_t k = 0; k < number.values.size(); ++k) {
      if (variant.spec->inputs[number.input].masses[k] > 0 && !met.contains(number.values[k]))
        estimates.back().undrawn = number.values[k];
    }
  }
  return estimates;
}

DrawnLosses drawn_losses(const Variant& variant, const DrawnPosteriors& drawn) {
  DrawnLosses losses{drawn.weights, {}, variant.query.evidence.empty()};
  for (const engine::Posterior& posterior : drawn.posteriors) {
    losses.curves.push_back(posterior.expected.empty() ? ResilienceCurve() : loss_curve(variant, posterior));
    losses.is_plain = losses.is_plain && !posterior.sampling;
  }
  return losses;
}

/// Each against its own baseline. A configuration without a curve of its own in a draw has its mean there.
std::vector<Resilience> score_draws(const NetworkStudy& study, const std::vector<DrawnLosses>& losses,
                                    const NetworkAssessment& mean, std::size_t draws) {
  std::vector<Resilience> scored(draws);
  for (std::size_t d = 0; d < draws; ++d) {
    std::vector<ResilienceCurve> curves(losses.size());
    for (std::size_t c = 0; c < curves.size(); ++c) {
      const bool has_own = d < losses[c].curves.size() && !losses[c].curves[d].loss.empty();
      curves[c] = has_own ? losses[c].curves[d] : loss_curve(study.configurations[c], mean.configurations[c]);
    }
    const Figure baseline = baseline_loss(study, curves);
    scored[d] = score_resilience(std::move(curves), study.base.pricing->step, baseline);
  }
  return scored;
}

CurveSpread curve_spread(const std::vector<Resilience>& scored, std::size_t configuration,
                         const DrawWeights& weights) {
  const std::vector<double>& times = scored.front().time;
  const auto of = [&](const Mixture& mixture, const auto& figure) {
    return percentiles_of(mixture, [&](std::size_t d) { return figure(scored[d].curves[configuration]); });
  };
  CurveSpread spread{
      .mean_performance = of(weights.last(), [](auto& curve) { return 1 - curve.mean_loss().value; }),
      .area = of(weights.last(), [](auto& curve) { return curve.area; }),
      .lowest_performance = of(weights.last(), [](auto& curve) { return curve.performance[curve.lowest]; }),
      .time_of_lowest = of(weights.last(), [&](auto& curve) { return times[curve.lowest]; })};
  for (std::size_t t = 0; t < times.size(); ++t) {
    spread.performance.push_back(of(weights.at(t), [&](auto& curve) { return curve.performance[t]; }));
    spread.resilience.push_back(of(weights.at(t), [&](auto& curve) { return curve.resilience[t]; }));
  }
  return spread;
}

/// A loss and the baseline err together where they share their draws, so the error of their ratio is smaller.
void narrow_area_errors(const std::vector<Resilience>& scored, const std::vector<DrawnLosses>& losses,
                        const Mixture& mixture, Resilience& mean) {
  for (std::size_t b = 0; b < losses.size(); ++b) {
    if (!losses[b].is_plain || mean.curves[b].peak_loss().value != mean.baseline_loss) continue;
    const auto baselines = parts_of(
        scored, [&](const Resilience& draw) { return draw.curves[b].loss_at(mean.curves[b].lowest); });
    for (std::size_t c = 0; c < losses.size(); ++c) {
      if (!losses[c].is_plain) continue;
      const auto own = parts_of(scored, [&](const Resilience& draw) { return draw.curves[c].mean_loss(); });
      mean.curves[c].area_error = mean_area(own, baselines, mixture).error;
    }
    return;
  }
}

void add_resilience_spread(const NetworkStudy& study, const std::vector<DrawnLosses>& losses,
                           const Mixture& mixture, NetworkAssessment& mean, NetworkUncertainty& uncertainty) {
  const std::vector<Resilience> scored = score_draws(study, losses, mean, mixture.size());
  const DrawWeights prior{{0}, {mixture}};
  const auto weights = [&](std::size_t c) -> auto& {
    return losses[c].curves.size() > 1 ? losses[c].weights : prior;
  };
  for (std::size_t c = 0; c < losses.size(); ++c)
    uncertainty.curves.push_back(curve_spread(scored, c, weights(c)));
  const std::size_t* named = std::get_if<std::size_t>(&study.baseline);
  uncertainty.minimum_performance = percentiles_of(
      weights(named ? *named : 0).last(), [&](std::size_t d) { return scored[d].minimum_performance(); });
  if (!std::holds_alternative<double>(study.baseline))
    narrow_area_errors(scored, losses, mixture, *mean.resilience);
}

std::optional<NetworkAssessment> assess_at_means(NetworkStudy& study, const VariantSolver& solve) {
  try {
    return assess(study, solve);
  } catch (const engine::ImpossibleEvidence&) {
    if (study.base.query.mpe) throw;
    return std::nullopt;  // Other values of the constants may allow it.
  }
}

std::size_t figures_of(const Variant& variant) {
  std::size_t figures = variant.query.expectations.size();
  for (const engine::NodeId target : variant.query.targets)
    figures += variant.network.nodes[target].states.size();
  return figures * variant.query.slices;
}

}  // namespace

NetworkAssessment assess_uncertain(NetworkStudy& study, const VariantSolver& solve,
                                   const std::vector<KeepTables>& keep_tables,
                                   const engine::Settings& settings) {
  const ConstantDraws draws(study, settings.seed_or());
  const Mixture& mixture = draws.mixture();
  engine::Stages in_stage({1, static_cast<double>(mixture.size())});
  NetworkUncertainty uncertainty{.inputs = draws.inputs(),
                                 .draws = mixture.size() - mixture.probes(),
                                 .drawn = mixture.is_drawn(),
                                 .at_means = in_stage([&] { return assess_at_means(study, solve); }),
                                 .variants = std::vector<PosteriorSpread>(1 + study.configurations.size())};
  const std::optional<std::size_t> twin = twin_of_base(study);
  engine::Settings untimed = settings;
  untimed.timings = nullptr;
  std::vector<DrawnLosses> losses(study.configurations.size());
  const auto mix = [&](std::size_t number, const Variant& variant) {
    const auto at_means = [&] {
      const std::optional<NetworkAssessment>& known = uncertainty.at_means;
      if (!known) return solve(number, variant);
      return number == 0 ? known->posterior : known->configurations[number - 1];
    };
    const bool is_certain = variant.uncertain_constants().empty();
    if (!is_certain) require_room_for_draws(figures_of(variant), mixture.size());
    const DrawnPosteriors drawn =
        is_certain ? DrawnPosteriors{{at_means()}} : timed(settings.timings, &engine::Timings::solve, [&] {
          return solve_draws(variant, draws, keep_tables[number], untimed);
        });
    PosteriorSpread& spread = uncertainty.variants[number];
    engine::Posterior mean = mean_posterior(variant, drawn, spread);
    if (number > 0 && variant.pricing) losses[number - 1] = drawn_losses(variant, drawn);
    if (is_certain) return drawn.posteriors.front();
    spread.constants = estimate_constants(variant, draws, drawn.weights.last());
    if (variant.query.mpe) mean.mpe = at_means().mpe;
    return mean;
  };
  NetworkAssessment mean = in_stage([&] { return assess(study, mix); });
  if (twin) uncertainty.variants.front() = uncertainty.variants[1 + *twin];
  if (mean.resilience) add_resilience_spread(study, losses, mixture, mean, uncertainty);
  mean.uncertainty = std::make_shared<const NetworkUncertainty>(std::move(uncertainty));
  return mean;
}

}  // namespace natech::models
