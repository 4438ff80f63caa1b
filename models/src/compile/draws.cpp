#include <algorithm>
#include <numeric>

#include "compile/compilation.hpp"

namespace natech::models {
namespace {

/// By input, and then by draw, as `UncertainNumber::at` takes them. An input that is not drawn has none.
using DrawnPlaces = std::vector<std::vector<double>>;

Plant compile_draw(const CompiledPlant::State& means, const DrawnPlaces& places, std::size_t draw) {
  Messages unheard;  // the plant at its means has given the warnings
  Compilation given{*means.spec, {}, unheard, means.options, &means};
  try {
    given.values.reserve(means.spec->parameters.size());
    for (const spec::Parameter& parameter : means.spec->parameters) {
      const spec::UncertainNumber* number = parameter.uncertain.get();
      const bool drawn = number && !places[number->input].empty();
      given.values.push_back(drawn ? number->at(places[number->input][draw], parameter.position)
                                   : parameter.value);
    }
    compile_sections(given);
  } catch (const LocatedError& error) {
    throw LocatedError(fmt::format("{}\n(in draw {} of the uncertain numbers; narrow their distributions)",
                                   error.what(), draw + 1));
  }
  return std::move(given.plant);
}

}  // namespace

std::optional<UncertainPlant> CompiledPlant::uncertain(std::uint64_t seed) const {
  const spec::Plant& spec = *state_->spec;
  if (spec.inputs.empty()) return std::nullopt;
  std::vector<std::size_t> drawn(spec.inputs.size());
  std::iota(drawn.begin(), drawn.end(), 0);
  std::map<std::string, learn::Distribution> integrated;
  for (const auto& [name, number] : spec.hazard.intensities) {
    const spec::UncertainNumber* intensity = spec[number].uncertain.get();
    // One that stands elsewhere too must be drawn with that.
    if (!intensity || spec.inputs[intensity->input].copies > 1) continue;
    integrated[name] = intensity->distribution;
    std::erase(drawn, intensity->input);
  }
  const auto places = std::make_shared<DrawnPlaces>(spec.inputs.size());
  const std::size_t draws = state_->plant.uncertainty_draws;
  std::vector<DrawnInput> inputs;
  inputs.reserve(drawn.size());
  for (const std::size_t input : drawn) inputs.push_back({spec.inputs[input].masses, input});
  Draws planned = plan_draws(inputs, draws, seed);
  for (std::size_t i = 0; i < drawn.size(); ++i) (*places)[drawn[i]] = std::move(planned.places[i]);
  const auto plant = [means = state_, places, integrated](std::size_t draw) {
    Plant own = compile_draw(*means, *places, draw);
    own.hazard.uncertain = integrated;
    return own;
  };
  return UncertainPlant{
      spec.inputs.size(), {std::move(planned.mixture), plant}, integrated.empty() ? 0 : draws};
}

}  // namespace natech::models
