#include "natech/models/hazard/site_case.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "natech/models/chance.hpp"

namespace natech::models {

double below_zero(const learn::Distribution& intensity) {
  return intensity.bin_probabilities({0}).front();
}

double normal_score(double below, double above) {
  if (below <= 0 || above <= 0) return below <= 0 ? -HUGE_VAL : HUGE_VAL;
  return below < above ? learn::normal_quantile(below) : -learn::normal_quantile(above);
}

std::vector<double> score_cuts(const std::vector<double>& probabilities) {
  std::vector<double> cuts;
  for (auto next = probabilities.begin() + 1; next < probabilities.end(); ++next) {
    cuts.push_back(normal_score(std::accumulate(probabilities.begin(), next, 0.0),
                                std::accumulate(next, probabilities.end(), 0.0)));
  }
  return cuts;
}

double intensity_at(const learn::Distribution& intensity, double score) {
  const double cut_off = below_zero(intensity);
  const double tail = (1 - cut_off) * normal_cdf(-std::abs(score));
  return std::max(0.0, score < 0 ? intensity.quantile(cut_off + tail) : intensity.upper_quantile(tail));
}

}  // namespace natech::models
