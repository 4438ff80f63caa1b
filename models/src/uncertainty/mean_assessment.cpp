#include <algorithm>

#include "natech/models/domino/ensemble.hpp"
#include "natech/models/uncertainty/means.hpp"

namespace natech::models {
namespace {

void add_mean_resilience(const std::vector<Assessment>& parts, const Mixture& mixture, Assessment& mean) {
  const Resilience& usual = *parts.front().resilience;
  if (!std::ranges::all_of(parts,
                           [&](const Assessment& part) { return part.resilience->time == usual.time; }))
    throw InputError(
        "curves are averaged time by time, so the step and the horizon cannot be uncertain; give numbers");
  std::vector<ResilienceCurve> curves;
  for (std::size_t c = 0; c < usual.curves.size(); ++c) {
    curves.push_back(
        mean_curve(parts_of(parts, [&](auto& part) { return &part.resilience->curves[c]; }), mixture));
    mean.fires.push_back(
        mean_fire(parts_of(parts, [&](auto& part) { return &part.fires[c]; }), mixture, curves.back()));
    if (!parts.front().recoveries.empty())
      mean.recoveries.push_back(
          mean_recovery(parts_of(parts, [&](auto& part) { return &part.recoveries[c]; }), mixture));
  }
  score_plant(std::move(curves),
              mean_curve(parts_of(parts, [](auto& part) { return &part.resilience->baseline; }), mixture),
              usual.time[1], mean);
  const auto baselines = parts_of(parts, [](auto& part) { return part.resilience->baseline.final_loss(); });
  for (std::size_t c = 0; c < usual.curves.size(); ++c) {
    const auto losses = parts_of(parts, [&](auto& part) { return part.resilience->curves[c].mean_loss(); });
    mean.resilience->curves[c].area_error = mean_area(losses, baselines, mixture).error;
  }
  mean.merging_error = mixture([&](std::size_t i) { return parts[i].merging_error; }).value;
}

}  // namespace

void score_plant(std::vector<ResilienceCurve> curves, ResilienceCurve baseline, double step,
                 Assessment& result) {
  result.resilience = score_resilience(std::move(curves), step, baseline.peak_loss());
  result.resilience->baseline = std::move(baseline);
  for (std::size_t c = 0; c < result.recoveries.size(); ++c) {
    std::vector<double> losses = result.recoveries[c].performance;
    for (double& loss : losses) loss = 1 - loss;
    if (const auto days = time_to_recover(result.recoveries[c].days, losses))
      result.resilience->curves[c].time_to_recover = *days * kDay;
  }
}

Assessment mean_assessment(const std::vector<Assessment>& parts, const Mixture& mixture) {
  const Assessment& usual = parts.front();
  Assessment mean{mean_damage(parts_of(parts, [](auto& part) { return &part.damage; }), mixture)};
  for (std::size_t b = 0; b < usual.barriers.size(); ++b) {
    mean.barriers.push_back({mixture([&](std::size_t i) { return parts[i].barriers[b].pfd; }),
                             mixture([&](std::size_t i) { return parts[i].barriers[b].effectiveness; })});
  }
  if (usual.resilience) add_mean_resilience(parts, mixture, mean);
  for (std::size_t c = 0; c < usual.risks.size(); ++c) {
    mean.risks.push_back(mean_risk(parts_of(parts, [&](auto& part) { return &part.risks[c]; }), mixture,
                                   usual.damage.sampled()));
  }
  return mean;
}

}  // namespace natech::models
