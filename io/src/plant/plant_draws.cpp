#include "natech/io/plant_draws.hpp"

#include <algorithm>
#include <numeric>

#include "natech/base/text.hpp"
#include "network/physics.hpp"
#include "plant/sections.hpp"

namespace natech::io {
namespace {

constexpr std::size_t kProbes = 6;
constexpr double kProbedTail = 1e-9;

/// A number's place in its file. Copies of it, by an alias or by `defaults`, so share their draws.
using Origin = std::tuple<const Source*, std::size_t, std::size_t>;

Origin origin_of(const Value& value) {
  const Position& position = value.keys.front().position;
  return {position.source.get(), position.line, position.column};
}

struct UncertainInput {
  Origin origin;
  std::size_t number = 0;  ///< among all of the file
  std::size_t copies = 0;
  std::vector<double> masses;  ///< of a discrete one, in the file's order
  /// By draw: the probability at which to take the quantile, or the index of the discrete value.
  std::vector<double> places;
};

const Value* discrete_values(const Value& number) {
  const Value* map = number.find(kUncertain.distribution)->find(kDistribution.discrete);
  return map && map->is_map() && !map->keys.empty() ? map : nullptr;
}

std::vector<UncertainInput> find_inputs(Value root) {
  std::vector<UncertainInput> inputs;
  std::map<Origin, std::size_t> numbers;
  for_each_uncertain(root, [&](const Value& value) {
    const auto [entry, added] = numbers.try_emplace(origin_of(value), inputs.size());
    if (added) inputs.push_back({entry->first, entry->second});
    UncertainInput& input = inputs[entry->second];
    ++input.copies;
    if (const Value* map = discrete_values(value); map && added)
      std::ranges::transform(map->items, std::back_inserter(input.masses), kProbability);
  });
  return inputs;
}

/// The probes come in opposite pairs, so each input is at both its ends.
void draw_input(UncertainInput& input, std::size_t draws, std::uint64_t seed) {
  input.places = models::latin_strata(draws, seed, input.number);
  std::vector<double> rising(input.masses.size());
  std::partial_sum(input.masses.begin(), input.masses.end(), rising.begin());
  for (double& place : input.places) {
    if (!rising.empty())
      place = static_cast<double>(std::ranges::lower_bound(rising, place * rising.back()) - rising.begin());
  }
  std::vector<std::size_t> rarest_first;
  for (std::size_t k = 0; k < input.masses.size(); ++k) {
    if (input.masses[k] > 0) rarest_first.push_back(k);
  }
  std::ranges::stable_sort(rarest_first, {}, [&](std::size_t k) { return input.masses[k]; });
  for (std::size_t probe = 0; probe < kProbes; ++probe) {
    const std::size_t side = (probe + (2 * input.number >> probe / 2)) % 2;
    input.places.push_back(rising.empty()
                               ? side == 0 ? kProbedTail : 1 - kProbedTail
                               : static_cast<double>(rarest_first[probe / 2 % rarest_first.size()]));
  }
}

/// Fills in the inputs' places.
models::Mixture plan_draws(std::vector<UncertainInput>& inputs, std::size_t draws, std::uint64_t seed) {
  double combinations = 1;
  for (const UncertainInput& input : inputs)
    combinations *= input.masses.empty() ? HUGE_VAL : static_cast<double>(input.masses.size());
  if (combinations > static_cast<double>(draws)) {
    for (UncertainInput& input : inputs) draw_input(input, draws, seed);
    return models::Mixture::drawn(std::vector<double>(draws, 1), kProbes);
  }
  std::vector<double> weights;
  std::vector<std::size_t> extents(inputs.size());
  std::ranges::transform(inputs, extents.begin(),
                         [](const UncertainInput& input) { return input.masses.size(); });
  std::vector<std::size_t> chosen(inputs.size());
  do {
    double weight = 1;
    for (std::size_t i = 0; i < inputs.size(); ++i) weight *= inputs[i].masses[chosen[i]];
    if (weight == 0) continue;
    weights.push_back(weight);
    for (std::size_t i = 0; i < inputs.size(); ++i)
      inputs[i].places.push_back(static_cast<double>(chosen[i]));
  } while (engine::next_combination(chosen, extents));
  return models::Mixture::listed(std::move(weights));
}

/// Reads one draw. The numbers that are not among the `inputs` stay at their means.
struct DrawReader {
  Value root;
  std::map<Origin, std::vector<double>> places;
  std::map<std::string, learn::Distribution> intensities;
  PlantOptions options;

  [[nodiscard]] models::Plant read(std::size_t draw) const {
    Value drawn = root;
    for_each_uncertain(drawn, [&](Value& value) {
      const auto found = places.find(origin_of(value));
      if (found == places.end()) return;
      if (const Value* map = discrete_values(value)) {
        value = Value(map->keys[static_cast<std::size_t>(found->second[draw])]);
      } else {
        value.text = exact_text(found->second[draw]);
      }
    });
    Reading reading;
    try {
      models::Plant plant = read_plant(reading, drawn, options);
      plant.hazard.uncertain = intensities;
      return plant;
    } catch (const LocatedError& error) {
      throw LocatedError(fmt::format("{}\n(in draw {} of the uncertain numbers; narrow their distributions)",
                                     error.what(), draw + 1));
    }
  }
};

models::PlantDraws draws_of(DrawReader reader, std::vector<UncertainInput> inputs, std::size_t draws,
                            std::uint64_t seed) {
  models::Mixture mixture = plan_draws(inputs, draws, seed);
  for (UncertainInput& input : inputs) reader.places[input.origin] = std::move(input.places);
  return {std::move(mixture), [shared = std::make_shared<const DrawReader>(std::move(reader))](
                                  std::size_t draw) { return shared->read(draw); }};
}

}  // namespace

std::optional<models::UncertainPlant> read_uncertain_plant(const Value& root, const models::Plant& at_means,
                                                           const engine::Settings& settings) {
  std::vector<UncertainInput> inputs = find_inputs(root);
  if (inputs.empty()) return std::nullopt;
  DrawReader reader{.root = root, .options = {.budget = settings.budget}};
  for (const models::Unit& unit : at_means.units) {
    if (unit.network_fragility)
      reader.options.networks[unit.network_fragility->path] = unit.network_fragility->model;
  }
  const std::size_t count = inputs.size();
  const Value* hazard = root.find(kPlant.hazard);
  for (const auto& [name, dimension] : known_intensities()) {
    const Value* value = hazard ? hazard->find(name) : nullptr;
    if (!value || !value->is_map()) continue;
    const auto input = std::ranges::find(inputs, origin_of(*value), &UncertainInput::origin);
    if (input->copies > 1) continue;  // it stands elsewhere too, and must be drawn with that
    Reading reading;
    reader.intensities[name] = read_distribution(reading, *value->find(kUncertain.distribution), dimension);
    inputs.erase(input);
  }
  const std::size_t draws = at_means.uncertainty_draws;
  const bool integrated = !reader.intensities.empty();
  return models::UncertainPlant{count,
                                draws_of(std::move(reader), std::move(inputs), draws, settings.seed_or()),
                                integrated ? draws : 0};
}

}  // namespace natech::io
