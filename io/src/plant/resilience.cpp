#include <algorithm>
#include <cmath>

#include "natech/base/text.hpp"
#include "natech/io/limits.hpp"
#include "natech/io/plant_file.hpp"
#include "network/physics.hpp"
#include "plant/sections.hpp"

namespace natech::io {
namespace {

std::size_t in_steps(const Value& value, double step, const Quantity& quantity) {
  const double minutes = quantity(value);
  const double steps = std::round(minutes / step);
  if (steps > limits::kSteps) {
    fail(value.position, "this is {:.0f} steps, and the limit is {}; use a longer step", steps,
         limits::kSteps);
  }
  if (std::abs(minutes - steps * step) > 1e-9 * minutes) {
    fail(value.position, "{} min is not a multiple of the step, {} min; use {} min, or another step",
         rounded_text(minutes, 10), rounded_text(step, 10), rounded_text(std::max(1.0, steps) * step, 10));
  }
  return static_cast<std::size_t>(steps);
}

double read_return_period(const models::Plant& plant, const Fields& fields) {
  const models::Hazard& hazard = plant.hazard;
  const Value* value = fields.find(kResilience.return_period);
  if (hazard.of.empty() && value)
    fail(value->position, "the hazard is one event, so there is no return period to choose; remove this");
  if (hazard.of.empty()) return 0;
  if (!value)
    fail(fields.position(),
         "resilience follows one event, and the hazard has many; choose one with 'return_period', in years");
  const double years = kResilience.return_period(*value);
  if (!hazard.frequency) return years;
  double rarest = hazard.sources ? 0 : *hazard.frequency;
  const auto extend = [&](const std::optional<models::HazardCurve>& curve) {
    if (curve && !curve->rates.empty()) rarest = std::min(rarest, curve->rates.back());
  };
  extend(hazard.curve);
  for (const models::Unit& unit : plant.units) extend(unit.hazard_curve);
  if (1 / years > *hazard.frequency || 1 / years < rarest * (1 - 1e-12)) {
    fail(value->position, "the hazard covers return periods from {} to {} years; choose one of those",
         rounded_text(1 / *hazard.frequency), rounded_text(1 / rarest));
  }
  return years;
}

std::optional<learn::Distribution> read_response(Reading& reading, const Value& value) {
  if (kNoResponse.matches(value)) return std::nullopt;
  if (!value.is_map() || is_uncertain(value))
    fail(value.position, "write the response time like {{lognormal: {{median: 10, beta: 0.5}}}}, or 'none'");
  const learn::Distribution response = read_distribution(reading, value, Dimension::kTime);
  if (response.quantile(0.01) < 0)
    fail(value.position, "over 1% of these response times are negative; use a lognormal distribution");
  return response;
}

void read_model(const Fields& fields, models::ResilienceStudy& study) {
  study.model = fields[kResilience.model];
  // The response that makes the race give the probit: P(response > ttf) = Φ(4.261 − 1.85 ln ttf).
  study.response = {learn::Distribution::Kind::kLognormal,
                    {std::exp((models::kEscalationIntercept - 5) / models::kEscalationSlope),
                     1 / models::kEscalationSlope}};
  fields.visit(kResilience.response, [&](const Value& value) {
    study.response = read_response(fields.reading(), value);
    if (study.model == models::EscalationModel::kStepwise)
      fields.reading().warn(value.position,
                            "the stepwise model ignores the response; add 'model: continuous'");
  });
}

models::RecoveryStudy read_recovery(PlantDraft& draft, const Value& section) {
  const Fields fields(draft.reading, section, kRecovery);
  const models::RecoveryStudy recovery{fields[kRecovery.crews], fields[kRecovery.start]};
  for (const auto& [key, own, time] :
       {std::tuple(&kRecovery.repair, &kUnit.repair, &models::Unit::repair_time),
        std::tuple(&kRecovery.rebuild, &kUnit.rebuild, &models::Unit::rebuild_time)}) {
    const std::optional<double> usual = fields[*key];
    std::vector<std::string> lacking;
    for (std::size_t u = 0; u < draft.plant.units.size(); ++u) {
      if (draft.unit_entries[u].find(*own)) continue;
      draft.plant.units[u].*time = usual;
      if (!fields.find(*key)) lacking.push_back(draft.plant.units[u].name);
    }
    if (lacking.empty()) continue;
    draft.reading.error(
        section.position,
        fmt::format("there is no {0} time for {1}; add one such as '{0}: 30 d', here or to each unit",
                    key->name, enumerate(lacking)));
  }
  return recovery;
}

void check_units(const PlantDraft& draft) {
  const models::Plant& plant = draft.plant;
  std::vector<bool> heated(plant.units.size());
  for (const models::RadiationPath& path : plant.radiation) heated[path.receiver] = true;
  double total = 0;
  bool priced = false;
  for (std::size_t u = 0; u < plant.units.size(); ++u) {
    const Value& entry = draft.unit_entries[u];
    const models::Unit& unit = plant.units[u];
    total += unit.value + unit.inventory_value;
    priced = priced || entry.find(kUnit.value) || entry.find(kUnit.inventory_value);
    if (heated[u] && !unit.type && !entry.find(kUnit.type)) {
      draft.reading.error(entry.position,
                          fmt::format("unit '{}' receives heat, and its time to failure depends on its "
                                      "type; add 'type: atmospheric' or 'type: pressurised'",
                                      unit.name));
    }
    if (heated[u] && !unit.volume && !entry.find(kUnit.volume)) {
      draft.reading.error(entry.position,
                          fmt::format("unit '{}' receives heat, and its time to failure depends on its "
                                      "size; add 'volume', in m³",
                                      unit.name));
    }
  }
  if (!priced) {
    draft.reading.error(draft.file.at(kPlant.resilience).position,
                        "performance is the share of the plant's value that is left; give the units a "
                        "'value' or an 'inventory_value'");
  }
  draft.reading.check();
  if (total <= 0 || !std::isfinite(total)) {
    fail(draft.file.at(kPlant.units).position,
         "the units' values add up to {}; give a positive, finite total", total);
  }
}

void check_barriers(const PlantDraft& draft) {
  const double step = draft.plant.resilience->step;
  std::size_t acting = 0;
  for (const models::Barrier& barrier : draft.plant.barriers) {
    acting += barrier.delays_failure > 0 || barrier.reduces_radiation > 0;
    if (draft.plant.resilience->model == models::EscalationModel::kContinuous) continue;
    if (barrier.delays_failure == 0 || models::protected_steps(barrier.delays_failure, step) > 0) continue;
    const Value& entry = *draft.file.at(kPlant.barriers).find(barrier.name);
    const Value* delay = entry.find(kBarrier.delays_failure);
    draft.reading.error(
        (delay ? *delay : entry).position,
        fmt::format("a delay of {} min would do nothing, since protection lasts only while the exposure is "
                    "below it and a step is {} min; use a shorter step",
                    barrier.delays_failure, step));
  }
  if (acting > limits::kFireBarriers) {
    draft.reading.error(draft.file.at(kPlant.barriers).position,
                        fmt::format("{} barriers act on fire, and the limit is {}; merge some", acting,
                                    limits::kFireBarriers));
  }
}

}  // namespace

void read_resilience(PlantDraft& draft, const Value& section) {
  const Fields fields(draft.reading, section, kResilience);
  models::ResilienceStudy study;
  study.ignition = fields[kResilience.ignition];
  read_model(fields, study);
  fields.visit(kResilience.recovery,
               [&](const Value& value) { study.recovery = read_recovery(draft, value); });
  study.ranking_samples = fields[kResilience.ranking_samples];
  draft.reading.attempt([&] { study.return_period = read_return_period(draft.plant, fields); });
  if (!draft.reading.attempt([&] { study.step = fields.get(kResilience.step); })) return;
  draft.reading.attempt(
      [&] { study.steps = in_steps(fields.at(kResilience.horizon), study.step, kResilience.horizon); });
  fields.visit(kResilience.ignition_delay, [&](const Value& value) {
    const Quantity& time = kResilience.ignition_delay;
    if (study.model == models::EscalationModel::kStepwise) {
      study.delay_steps = in_steps(value, study.step, time);
      return;
    }
    const double steps = std::clamp(std::ceil(time(value) / study.step - 1e-9), 0.0, limits::kSteps + 1.0);
    study.delay_steps = static_cast<std::size_t>(steps);
    study.lead = std::max(0.0, steps * study.step - time(value));
  });
  draft.plant.resilience = study;
}

void add_evidence(models::Plant& plant, const std::string& observation) {
  const Position position = option_position("-e", observation);
  if (!plant.resilience) fail(position, "evidence on a plant is about its fires; add a 'resilience' section");
  models::ResilienceStudy& study = *plant.resilience;
  const std::size_t equals = observation.rfind('=');
  const std::string_view left = trim(std::string_view(observation).substr(0, equals));
  const std::size_t open = left.rfind('(');
  if (equals == std::string::npos || open == std::string_view::npos || !left.ends_with(')'))
    fail(position, "write an observation like 'T2(30)=burning' or 'T5(30)=safe', with the time in minutes");
  const auto part = [&](std::string_view text) {
    return Value{Value::Kind::kText, std::string(trim(text)), position};
  };
  std::vector<std::string> names;
  names.reserve(plant.units.size());
  for (const models::Unit& unit : plant.units) names.push_back(unit.name);
  const Value time = part(left.substr(open + 1, left.size() - open - 2));
  const Quantity minutes = non_negative(Dimension::kTime);
  const models::FireObservation seen{Names("unit", names)(part(left.substr(0, open))), minutes(time),
                                     kSeenBurning(part(observation.substr(equals + 1)))};
  if (seen.time > study.horizon() * (1 + 1e-12))
    fail(position, "this is past the horizon, {} min; use a longer horizon", rounded_text(study.horizon()));
  if (study.model == models::EscalationModel::kStepwise) (void)in_steps(time, study.step, minutes);
  if (seen.burning && seen.time < study.ignition_delay() * (1 - 1e-12)) {
    fail(position, "no fire starts before the ignition delay, {} min; check the time",
         rounded_text(study.ignition_delay()));
  }
  study.evidence.push_back(seen);
}

void check_resilience(const PlantDraft& draft) {
  check_barriers(draft);
  check_units(draft);
}

}  // namespace natech::io
