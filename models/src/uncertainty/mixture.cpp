#include "natech/models/uncertainty/mixture.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "natech/engine/sampling_error.hpp"

namespace natech::models {
namespace {

/// Up to the rounding of sums that were formed in another order.
bool agree(double a, double b) {
  constexpr double kRoundingOfSums = 1e-13;
  return std::abs(a - b) <= kRoundingOfSums * std::abs(a);
}

}  // namespace

Mixture Mixture::listed(std::vector<double> weights) {
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight /= total;
  Mixture mixture;
  mixture.weights_ = std::move(weights);
  return mixture;
}

Mixture Mixture::drawn(std::vector<double> weights, std::size_t probes) {
  weights.resize(weights.size() + probes);
  Mixture mixture = listed(std::move(weights));
  mixture.probes_ = probes;
  mixture.drawn_ = true;
  return mixture;
}

std::size_t Mixture::heaviest() const {
  return std::ranges::max_element(weights_) - weights_.begin();
}

Mixture Mixture::without_probes() const {
  Mixture mixture = *this;
  mixture.weights_.resize(size() - probes_);
  mixture.probes_ = 0;
  return mixture;
}

Mixture Mixture::given(const std::vector<double>& likelihoods, std::vector<double> relative_errors) const {
  std::vector<double> weights = weights_;
  for (std::size_t i = 0; i < size(); ++i) weights[i] *= likelihoods[i];
  Mixture mixture = *this;
  mixture.weights_ = listed(std::move(weights)).weights_;
  mixture.weight_errors_ = std::move(relative_errors);
  return mixture;
}

Mixture Mixture::thinned(const std::vector<double>& sizes, std::size_t most, double uniform) const {
  Mixture kept = *this;
  kept.probes_ = 0;
  if (size() - probes_ <= most) return kept;
  // Systematic sampling along the sizes, so that the parts which are kept span them.
  std::vector<std::size_t> order(size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return sizes[i]; });
  const double mean_size = std::inner_product(weights_.begin(), weights_.end(), sizes.begin(), 0.0);
  std::vector<double> weights(size());
  double place = uniform;
  for (const std::size_t i : order) {
    // Half of the choice goes by weight alone, so that a part of size 0 can be kept too.
    const double boost = mean_size > 0 ? (1 + sizes[i] / mean_size) / 2 : 1;
    const double before = std::floor(place);
    place += static_cast<double>(most) * weights_[i] * boost;
    weights[i] = (std::floor(place) - before) / boost;
  }
  return drawn(std::move(weights));
}

Figure Mixture::mean(const std::vector<Figure>& figures) const {
  const double usual = figures[heaviest()].value;
  Figure mean;
  bool constant = true;
  double count = 0;
  for (std::size_t i = 0; i < size(); ++i) {
    if (weights_[i] == 0) continue;
    mean.value += weights_[i] * figures[i].value;
    mean.common += weights_[i] * figures[i].common;
    constant = constant && agree(usual, figures[i].value);
    ++count;
  }
  if (constant) mean.value = usual;

  double within = 0;
  double between = 0;
  for (std::size_t i = 0; i < size(); ++i) {
    const auto& [value, error, common] = figures[i];
    const double deviation = constant ? 0 : weights_[i] * (value - mean.value);
    within += weights_[i] * weights_[i] * std::max(0.0, error * error - common * common);
    if (!weight_errors_.empty()) within += std::pow(deviation * weight_errors_[i], 2);
    // Draws count as independent: a Latin hypercube does at least as well (Owen 1997). With n − 3 for n − 1
    // this is the variance of Student's t, which allows for the error of the scatter itself.
    if (drawn_) between += deviation * deviation * count / std::max(count - 3, 1.0);
  }
  // What no draw met has half its bound as an error.
  for (std::size_t i = size() - probes_; constant && i < size(); ++i) {
    if (!agree(usual, figures[i].value))
      between = std::max(between, std::pow((figures[i].value - usual) * engine::kUndrawnHits / 2 / count, 2));
  }
  // The draws' scatter includes their own errors.
  mean.error = std::sqrt(std::max(within, between) + mean.common * mean.common);
  return mean;
}

}  // namespace natech::models
