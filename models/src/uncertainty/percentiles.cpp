#include "natech/models/uncertainty/percentiles.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "natech/engine/parallel.hpp"

namespace natech::models {
namespace {

struct WeightedValue {
  double value = 0;
  double weight = 0;

  auto operator<=>(const WeightedValue&) const = default;
};

/// Of all the cases that there are: the smallest value that is not exceeded with the probability `share`.
double percentile_of_cases(const std::vector<WeightedValue>& rising, double share) {
  constexpr double kRoundingOfWeights = 1e-12;
  std::size_t i = 0;
  while (i + 1 < rising.size() && (share -= rising[i].weight) > kRoundingOfWeights) ++i;
  return rising[i].value;
}

/// Of random draws. Each stands at the middle of its weight, and straight lines join the draws.
double percentile_of_draws(const std::vector<WeightedValue>& rising, double share) {
  const double heaviest = std::ranges::max(rising, {}, &WeightedValue::weight).weight;
  const auto weight = [&](std::size_t i) { return rising[i].weight / heaviest; };
  double total = 0;
  for (std::size_t i = 0; i < rising.size(); ++i) total += weight(i);
  double left = std::max(0.0, share * total - weight(0) / 2);
  for (std::size_t i = 0; i + 1 < rising.size(); ++i) {
    const double gap = (weight(i) + weight(i + 1)) / 2;
    if (left < gap) return std::lerp(rising[i].value, rising[i + 1].value, left / gap);
    left -= gap;
  }
  return rising.back().value;
}

}  // namespace

Percentiles percentiles_of(const Mixture& mixture, const std::function<double(std::size_t)>& figure) {
  std::vector<WeightedValue> values;
  values.reserve(mixture.size());
  for (std::size_t d = 0; d < mixture.size(); ++d) {
    if (mixture.weight(d) > 0) values.push_back({figure(d), mixture.weight(d)});
  }
  std::sort(values.begin(), values.end());
  const auto percentile = mixture.is_drawn() ? percentile_of_draws : percentile_of_cases;
  return {.p5 = percentile(values, 0.05), .p50 = percentile(values, 0.5), .p95 = percentile(values, 0.95)};
}

void require_room_for_draws(std::size_t figures, std::size_t draws) {
  constexpr std::size_t kMostFigures = 400'000'000;  // 3 GiB, at 8 bytes each
  if (figures * draws > kMostFigures)
    throw InputError("the results of all draws would pass 3 GiB; lower uncertainty.samples");
}

Uncertainty summarise_spread(const UncertainPlant& plant, Spread spread, const FigureListing& listing) {
  Uncertainty result{.inputs = plant.inputs,
                     .draws = spread.mixture.size() - spread.mixture.probes(),
                     .drawn = plant.draws.mixture.is_drawn(),
                     .integrated = plant.intensity_draws > 0,
                     .at_means = std::move(spread.at_means)};
  std::vector<std::vector<double>> by_draw(result.draws);
  // A draw is freed once it is read, so that its figures are not held twice.
  engine::parallel_for(result.draws,
                       [&](std::size_t d) { by_draw[d] = listing.read(std::exchange(spread.draws[d], {})); });
  std::size_t figure = 0;
  for (const FigureListing::Entry& entry : listing.entries) {
    std::vector<Percentiles>& found = result.percentiles[entry.path];
    for (std::size_t i = 0; i < entry.figures; ++i, ++figure)
      found.push_back(percentiles_of(spread.mixture, [&](std::size_t d) { return by_draw[d][figure]; }));
  }
  return result;
}

}  // namespace natech::models
