#include <algorithm>
#include <cmath>
#include <numeric>

#include "compile/compilation.hpp"

namespace natech::models {
namespace {

constexpr std::size_t kProbes = 6;
constexpr double kProbedTail = 1e-9;

/// By input, and then by draw, as `UncertainNumber::at` takes them. An input that is not drawn has none.
using DrawnPlaces = std::vector<std::vector<double>>;

/// The probes come in opposite pairs, so each input is at both its ends.
std::vector<double> draw_input(const std::vector<double>& masses, std::size_t input, std::size_t draws,
                               std::uint64_t seed) {
  std::vector<double> places = latin_strata(draws, seed, input);
  std::vector<double> rising(masses.size());
  std::partial_sum(masses.begin(), masses.end(), rising.begin());
  for (double& place : places) {
    if (!rising.empty())
      place = static_cast<double>(std::ranges::lower_bound(rising, place * rising.back()) - rising.begin());
  }
  std::vector<std::size_t> rarest_first;
  for (std::size_t k = 0; k < masses.size(); ++k) {
    if (masses[k] > 0) rarest_first.push_back(k);
  }
  std::ranges::stable_sort(rarest_first, {}, [&](std::size_t k) { return masses[k]; });
  for (std::size_t probe = 0; probe < kProbes; ++probe) {
    const bool low = (probe + (2 * input >> probe / 2)) % 2 == 0;
    if (masses.empty()) places.push_back(low ? kProbedTail : 1 - kProbedTail);
    if (!masses.empty()) places.push_back(static_cast<double>(rarest_first[probe / 2 % rarest_first.size()]));
  }
  return places;
}

/// Fills in the places of the inputs that are `drawn`.
Mixture plan_draws(const spec::Plant& spec, const std::vector<std::size_t>& drawn, std::size_t draws,
                   std::uint64_t seed, DrawnPlaces& places) {
  std::vector<std::size_t> extents;
  double combinations = 1;
  for (const std::size_t input : drawn) {
    const std::size_t values = extents.emplace_back(spec.inputs[input].masses.size());
    combinations *= values == 0 ? HUGE_VAL : static_cast<double>(values);
  }
  if (combinations > static_cast<double>(draws)) {
    for (const std::size_t input : drawn)
      places[input] = draw_input(spec.inputs[input].masses, input, draws, seed);
    return Mixture::drawn(std::vector<double>(draws, 1), kProbes);
  }
  std::vector<double> weights;
  std::vector<std::size_t> chosen(drawn.size());
  do {
    double weight = 1;
    for (std::size_t i = 0; i < drawn.size(); ++i) weight *= spec.inputs[drawn[i]].masses[chosen[i]];
    if (weight == 0) continue;
    weights.push_back(weight);
    for (std::size_t i = 0; i < drawn.size(); ++i) places[drawn[i]].push_back(static_cast<double>(chosen[i]));
  } while (engine::next_combination(chosen, extents));
  return Mixture::listed(std::move(weights));
}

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
  Mixture mixture = plan_draws(spec, drawn, draws, seed, *places);
  const auto plant = [means = state_, places, integrated](std::size_t draw) {
    Plant own = compile_draw(*means, *places, draw);
    own.hazard.uncertain = integrated;
    return own;
  };
  return UncertainPlant{spec.inputs.size(), {std::move(mixture), plant}, integrated.empty() ? 0 : draws};
}

}  // namespace natech::models
