#include <algorithm>
#include <cmath>

#include "compile/compilation.hpp"

namespace natech::models {
namespace {

constexpr std::size_t kMostFireBarriers = 12;  // kinds; the exact solution lists every set of them

double checked_return_period(const Compilation& given, spec::Number number) {
  const Hazard& hazard = given.plant.hazard;
  const double years = given(number);
  if (!hazard.frequency) return years;
  double rarest = hazard.sources ? 0 : *hazard.frequency;
  const auto extend = [&](const std::optional<HazardCurve>& curve) {
    if (curve && !curve->rates.empty()) rarest = std::min(rarest, curve->rates.back());
  };
  extend(hazard.curve);
  for (const Unit& unit : given.plant.units) extend(unit.hazard_curve);
  if (1 / years > *hazard.frequency || 1 / years < rarest * (1 - 1e-12)) {
    fail(given.at(number), "the hazard covers return periods from {} to {} years; choose one of those",
         rounded_text(1 / *hazard.frequency), rounded_text(1 / rarest));
  }
  return years;
}

learn::Distribution compile_response(const Compilation& given, const std::optional<spec::Response>& written) {
  // This response makes the race give the probit: P(response > ttf) = Φ(4.261 − 1.85 ln ttf).
  if (!written) {
    return {learn::Distribution::Kind::kLognormal,
            {std::exp((kEscalationIntercept - 5) / kEscalationSlope), 1 / kEscalationSlope}};
  }
  learn::DistributionForm form = written->form;
  std::ranges::transform(written->numbers, form.numbers.begin(),
                         [&](spec::Number number) { return given(number); });
  learn::Distribution response = form.checked();
  if (response.quantile(0.01) < 0)
    fail(written->position, "over 1% of these response times are negative; use a lognormal distribution");
  return response;
}

/// The continuous model's first fires need not fall on a step.
void compile_ignition_delay(const Compilation& given, spec::Number delay, ResilienceStudy& study) {
  if (study.model == EscalationModel::kStepwise) {
    study.delay_steps = spec::whole_steps(given(delay), study.step, given.at(delay));
    return;
  }
  const double steps = std::clamp(std::ceil(given(delay) / study.step - 1e-9), 0.0, spec::kMostSteps + 1.0);
  study.delay_steps = static_cast<std::size_t>(steps);
  study.lead = std::max(0.0, steps * study.step - given(delay));
}

void check_fire_units(const Compilation& given) {
  const Plant& plant = given.plant;
  const std::vector<bool> heated = heated_units(plant);
  double total = 0;
  bool priced = false;
  for (std::size_t u = 0; u < plant.units.size(); ++u) {
    const spec::Unit& written = given.spec.units[u];
    const Unit& unit = plant.units[u];
    total += unit.value + unit.inventory_value;
    priced = priced || given.spec[written.value].is_given() || given.spec[written.inventory_value].is_given();
    const auto lacks = [&](std::string_view what) {
      given.messages.error(
          written.position,
          fmt::format("unit '{}' receives heat, and its time to failure depends on its {}", unit.name, what));
    };
    if (heated[u] && !unit.type) lacks("type; add 'type: atmospheric' or 'type: pressurised'");
    if (heated[u] && !unit.volume) lacks("size; add 'volume', in m³");
  }
  if (!priced) {
    given.messages.error(given.spec.resilience->position,
                         "performance is the share of the plant's value that is left; give the units a "
                         "'value' or an 'inventory_value'");
  }
  given.messages.check();
  if (total <= 0 || !std::isfinite(total))
    fail(given.spec.units_position, "the units' values add up to {}; give a positive, finite total", total);
}

void check_fire_barriers(const Compilation& given) {
  const ResilienceStudy& study = *given.plant.resilience;
  std::size_t acting = 0;
  for (const spec::Barrier& barrier : given.spec.barriers) {
    const double delay = given(barrier.delays_failure);
    acting += delay > 0 || given(barrier.reduces_radiation) > 0;
    if (study.model == EscalationModel::kContinuous || delay == 0 || protected_steps(delay, study.step) > 0)
      continue;
    given.messages.error(
        given.at(barrier.delays_failure),
        fmt::format("a delay of {} min would do nothing, since protection lasts only while the exposure is "
                    "below it and a step is {} min; use a shorter step",
                    delay, study.step));
  }
  if (acting > kMostFireBarriers) {
    given.messages.error(
        given.spec.barriers_position,
        fmt::format("{} barriers act on fire, and the limit is {}; merge some", acting, kMostFireBarriers));
  }
}

}  // namespace

void compile_resilience(Compilation& given, const spec::Resilience& section) {
  Messages& messages = given.messages;
  ResilienceStudy& study = given.plant.resilience.emplace(ResilienceStudy{
      .step = given(section.step), .ignition = given(section.ignition), .model = section.model});
  if (section.recovery)
    study.recovery = {given.count(section.recovery->crews), given(section.recovery->start)};
  if (section.ranking_samples) study.ranking_samples = given.count(*section.ranking_samples);
  if (section.crews_respond)
    messages.attempt([&] { study.response = compile_response(given, section.response); });
  if (section.return_period)
    messages.attempt([&] { study.return_period = checked_return_period(given, *section.return_period); });
  messages.attempt([&] {
    study.steps = spec::whole_steps(given(section.horizon), study.step, given.at(section.horizon));
  });
  compile_ignition_delay(given, section.ignition_delay, study);
}

void check_resilience(const Compilation& given) {
  check_fire_barriers(given);
  check_fire_units(given);
}

std::vector<bool> heated_units(const Plant& plant) {
  std::vector<bool> heated(plant.units.size());
  for (const RadiationPath& path : plant.radiation) heated[path.receiver] = true;
  return heated;
}

}  // namespace natech::models
