#include "compile/compilation.hpp"

namespace natech::models {

void compile_sections(Compilation& given) {
  const spec::Plant& spec = given.spec;
  Plant& plant = given.plant;
  Messages& messages = given.messages;
  plant.name = spec.name;
  plant.description = spec.description;
  plant.configurations = spec.configurations;
  plant.uncertainty_draws = spec.uncertainty_draws.value_or(plant.uncertainty_draws);

  messages.attempt([&] { compile_hazard(given); });
  messages.attempt([&] { compile_units(given); });
  messages.attempt([&] { compile_radiation(given); });
  compile_barriers(given);
  if (spec.resilience) messages.attempt([&] { compile_resilience(given, *spec.resilience); });
  if (spec.risk) messages.attempt([&] { compile_risk(given, *spec.risk); });
  if (plant.configurations.empty()) plant.configurations.push_back(plant.without_barriers());
  if (plant.resilience) check_resilience(given);
  messages.check();
}

CompiledPlant::CompiledPlant(std::shared_ptr<const spec::Plant> spec, Messages& messages,
                             const CompileOptions& options, const CompiledPlant* earlier) {
  Compilation given{*spec, {}, messages, options, earlier ? earlier->state_.get() : nullptr};
  given.values.reserve(spec->parameters.size());
  for (const spec::Parameter& parameter : spec->parameters) given.values.push_back(parameter.value);
  warn_of_doubtful_substances(given);
  compile_sections(given);
  if (!spec->risk) (void)compile_risk_sources(given, {{}});  // for their errors
  messages.check();
  warn_of_idle_parts(given);
  warn_of_doubtful_inputs(given);
  state_ = std::make_shared<const State>(
      State{std::move(spec), options, std::move(given.plant), std::move(given.parts)});
}

const Plant& CompiledPlant::at_means() const {
  return state_->plant;
}

}  // namespace natech::models
