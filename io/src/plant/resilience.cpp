#include "natech/base/text.hpp"
#include "network/distribution.hpp"
#include "plant/sections.hpp"

namespace natech::io {
namespace {

std::optional<spec::Number> read_return_period(PlantDraft& draft, const Fields& fields) {
  const bool varies = !draft.plant.hazard.of.empty();
  const Value* value = fields.find(kResilience.return_period);
  if (!varies && value)
    fail(value->position, "the hazard is one event, so there is no return period to choose; remove this");
  if (varies && !value) {
    fail(fields.position(),
         "resilience follows one event, and the hazard has many; choose one with 'return_period', in years");
  }
  return draft.numbers(fields, kResilience.return_period);
}

void read_response(PlantDraft& draft, const Value& value, spec::Resilience& study) {
  study.crews_respond = !kNoResponse.matches(value);
  if (study.crews_respond) {
    if (!value.is_map() || is_uncertain(value))
      fail(value.position,
           "write the response time like {{lognormal: {{median: 10, beta: 0.5}}}}, or 'none'");
    spec::Response& response = study.response.emplace(spec::Response{.position = value.position});
    response.form = read_distribution_form(
        draft.reading, value, Dimension::kTime, [&](const Value& number, const Number& type) {
          return draft.numbers
              .parameters[response.numbers.emplace_back(draft.numbers.read(number, type)).index]
              .value;
        });
  }
  if (study.model == models::EscalationModel::kStepwise)
    draft.reading.warn(value.position, "the stepwise model ignores the response; add 'model: continuous'");
}

/// Gives the section's time to each unit that has none of its own.
void pass_on_work_time(PlantDraft& draft, const Fields& fields, const Optional<Number>& key,
                       std::optional<spec::Number> spec::Unit::*time) {
  const std::optional<spec::Number> usual = draft.numbers(fields, key);
  std::vector<std::string> lacking;
  for (spec::Unit& unit : draft.plant.units) {
    if (!(unit.*time)) unit.*time = usual;
    if (!(unit.*time)) lacking.push_back(unit.name);
  }
  if (lacking.empty()) return;
  draft.reading.error(
      fields.position(),
      fmt::format("there is no {0} time for {1}; add one such as '{0}: 30 d', here or to each unit", key.name,
                  enumerate(lacking)));
}

spec::Recovery read_recovery(PlantDraft& draft, const Value& section) {
  const Fields fields(draft.reading, section, kRecovery);
  const spec::Recovery recovery{draft.numbers(fields, kRecovery.crews),
                                draft.numbers(fields, kRecovery.start)};
  pass_on_work_time(draft, fields, kRecovery.repair, &spec::Unit::repair_time);
  pass_on_work_time(draft, fields, kRecovery.rebuild, &spec::Unit::rebuild_time);
  return recovery;
}

}  // namespace

void read_resilience(PlantDraft& draft, const Value& section) {
  ParameterReader& numbers = draft.numbers;
  const Fields fields(draft.reading, section, kResilience);
  spec::Resilience& study = draft.plant.resilience.emplace(spec::Resilience{.position = section.position});
  study.ignition = numbers(fields, kResilience.ignition);
  study.model = fields[kResilience.model];
  fields.visit(kResilience.response, [&](const Value& value) { read_response(draft, value, study); });
  fields.visit(kResilience.recovery,
               [&](const Value& value) { study.recovery = read_recovery(draft, value); });
  study.ranking_samples = numbers(fields, kResilience.ranking_samples);
  draft.reading.attempt([&] { study.return_period = read_return_period(draft, fields); });
  study.step = numbers(fields, kResilience.step);
  study.horizon = numbers(fields, kResilience.horizon);
  study.ignition_delay = numbers(fields, kResilience.ignition_delay);
}

void add_evidence(models::Plant& plant, std::string_view option, const std::string& observation) {
  const Position position = option_position(option, observation);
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
  if (study.model == models::EscalationModel::kStepwise)
    (void)spec::whole_steps(seen.time, study.step, position);
  if (seen.burning && seen.time < study.ignition_delay() * (1 - 1e-12)) {
    fail(position, "no fire starts before the ignition delay, {} min; check the time",
         rounded_text(study.ignition_delay()));
  }
  study.evidence.push_back(seen);
}

}  // namespace natech::io
