#include "natech/models/uncertainty/draws.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "natech/engine/random.hpp"
#include "natech/models/domino/ensemble.hpp"

namespace natech::models {
namespace {

constexpr std::size_t kProbes = 6;
constexpr double kProbedTail = 1e-9;
constexpr double kLargestBelowOne = 1 - 0x1p-53;
constexpr double kDrawEffort = 0.04;  // a draw's sampling error is small beside the spread between the draws
constexpr double kListedEffort =
    8;  // whole runs' worth of samples, which the cases of discrete numbers share

/// The probes come in opposite pairs, so each input is at both its ends.
std::vector<double> draw_input(const std::vector<double>& masses, std::uint64_t input, std::size_t draws,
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

}  // namespace

Draws plan_draws(const std::vector<DrawnInput>& inputs, std::size_t count, std::uint64_t seed) {
  std::vector<std::vector<double>> places(inputs.size());
  std::vector<std::size_t> extents;
  double combinations = 1;
  for (const DrawnInput& input : inputs) {
    const std::size_t values = extents.emplace_back(input.masses.size());
    combinations *= values == 0 ? HUGE_VAL : static_cast<double>(values);
  }
  if (combinations > static_cast<double>(count)) {
    for (std::size_t i = 0; i < inputs.size(); ++i)
      places[i] = draw_input(inputs[i].masses, inputs[i].stream, count, seed);
    return {Mixture::drawn(std::vector<double>(count, 1), kProbes), std::move(places)};
  }
  std::vector<double> weights;
  std::vector<std::size_t> chosen(inputs.size());
  do {
    double weight = 1;
    for (std::size_t i = 0; i < inputs.size(); ++i) weight *= inputs[i].masses[chosen[i]];
    if (weight == 0) continue;
    weights.push_back(weight);
    for (std::size_t i = 0; i < inputs.size(); ++i) places[i].push_back(static_cast<double>(chosen[i]));
  } while (engine::next_combination(chosen, extents));
  return {Mixture::listed(std::move(weights)), std::move(places)};
}

std::vector<double> latin_strata(std::size_t draws, std::uint64_t seed, std::uint64_t input) {
  engine::Random random(seed, engine::Stream::kUncertainty, input);
  std::vector<double> probabilities(draws);
  for (std::size_t i = 0; i < draws; ++i) {
    probabilities[i] =
        std::min((static_cast<double>(i) + random.uniform()) / static_cast<double>(draws), kLargestBelowOne);
    std::swap(
        probabilities[i],
        probabilities[std::min(i, static_cast<std::size_t>(random.uniform() * static_cast<double>(i + 1)))]);
  }
  return probabilities;
}

engine::Settings draw_settings(const engine::Settings& settings, const Mixture& mixture, std::size_t draw) {
  if (mixture.size() == 1) return settings;
  engine::Settings own = share_of(settings, draw, 1);
  own.effort = mixture.is_drawn()
                   ? kDrawEffort
                   : std::clamp(kListedEffort / static_cast<double>(mixture.size()), kDrawEffort, 1.0);
  if (mixture.is_drawn()) own.tolerance.reset();
  return own;
}

}  // namespace natech::models
