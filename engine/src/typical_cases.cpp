#include "typical_cases.hpp"

#include <algorithm>

namespace natech::engine {

TypicalCases::TypicalCases(const std::vector<ByState>& marginals)
    : states_(marginals.size()), steps_(marginals.size()), probabilities_{1} {
  double combinations = 1;
  for (std::size_t node = 0; node < marginals.size(); ++node) {
    const ByState marginal = marginals[node];
    const std::size_t usual = std::ranges::max_element(marginal) - marginal.begin();
    states_[node].push_back(usual);
    for (std::size_t s = 0; s < marginal.size(); ++s) {
      if (s != usual && marginal[s] > 0) states_[node].push_back(s);
    }
    combinations *= static_cast<double>(states_[node].size());
  }
  is_complete_ = combinations < kManyCombinations;
  double odds = 0;
  for (std::size_t node = 0; node < marginals.size(); ++node) {
    const std::size_t before = steps_[node] = probabilities_.size();
    const double usual = marginals[node][states_[node].front()];
    for (std::size_t k = 1; k < states_[node].size(); ++k) {
      const double own = marginals[node][states_[node][k]];
      for (std::size_t i = 0; is_complete_ && i < before; ++i)
        probabilities_.push_back(probabilities_[i] * own);
      if (!is_complete_) odds += probabilities_.emplace_back(own / usual);
    }
    for (std::size_t i = 0; i < (is_complete_ ? before : 1); ++i) probabilities_[i] *= usual;
  }
  if (is_complete_) return;
  // The unusual cases share all that the likeliest leaves. With small odds that is their sum, to more digits.
  constexpr double kSmallOdds = 1e-6;
  const double share = odds < kSmallOdds ? 1 : (1 - probabilities_.front()) / odds;
  for (std::size_t i = 1; i < probabilities_.size(); ++i) probabilities_[i] *= share;
}

std::size_t TypicalCases::choice(std::size_t node, std::size_t index) const {
  const std::size_t count = states_[node].size();
  if (is_complete_) return index / steps_[node] % count;
  return index >= steps_[node] && index + 1 < steps_[node] + count ? index + 1 - steps_[node] : 0;
}

void TypicalCases::for_each_block(
    const std::function<void(std::size_t, std::size_t, const StateFill&)>& visit) const {
  for (std::size_t first = 0; first < probabilities_.size(); first += formula::Program::kBlock) {
    const std::size_t count = std::min(formula::Program::kBlock, probabilities_.size() - first);
    visit(first, count, [&](std::size_t node, double* states) {
      for (std::size_t i = 0; i < count; ++i)
        states[i] = static_cast<double>(states_[node][choice(node, first + i)]);
    });
  }
}

void TypicalCases::for_each_change(std::span<const double> values,
                                   const std::function<void(std::size_t, std::size_t, double)>& visit) const {
  for (std::size_t node = 0; node < states_.size(); ++node) {
    std::vector<double> changes(states_[node].size());
    double usual = 0;
    for (std::size_t i = 0; i < (is_complete_ ? values.size() : 1); ++i) {
      if (choice(node, i) > 0) continue;
      const double weight = is_complete_ ? probabilities_[i] : 1;
      usual += weight;
      for (std::size_t k = 1; k < changes.size(); ++k)
        changes[k] +=
            weight * (values[is_complete_ ? i + k * steps_[node] : steps_[node] + k - 1] - values[i]);
    }
    for (std::size_t k = 1; k < changes.size() && usual > 0; ++k)
      visit(node, states_[node][k], changes[k] / usual);
  }
}

}  // namespace natech::engine
