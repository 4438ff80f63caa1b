#include "natech/models/sensitivity/derivative.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

namespace natech::models {
namespace {

constexpr double kFirstStep = 1.0 / 16;  // as a share of x, or of 1 if x is 0
constexpr double kLastStep = 1e-13;      // as a share of x
constexpr double kLastStepFromZero = 1e-40;
constexpr double kSliver = 1e-5;
/// From one step to the next. It is irrational, so that the stairs of a `floor` cannot pass for a slope.
constexpr double kStepRatio = 1 + std::numbers::sqrt2;
constexpr double kLeap = 16;  // the same, while the steps are still far too long
constexpr std::size_t kHighestOrder = 6;
constexpr double kRoundingOfInference = 2e-14;  // relative, as extrapolation magnifies it
// These are relative errors of a slope.
constexpr double kConverged = 1e-10;
constexpr double kWantedPrecision = 1e-8;
constexpr double kAcceptable = 1e-6;

using Probability = std::function<std::optional<double>(double)>;

struct Slope {
  double value = 0;
  double error = HUGE_VAL;  ///< infinite if the difference quotients do not converge

  [[nodiscard]] bool exists() const { return std::isfinite(error); }
  [[nodiscard]] bool is_within(double share) const { return error <= share * std::abs(value); }
  [[nodiscard]] bool agrees_with(const Slope& other) const {
    return std::abs(value - other.value) <= 2 * (error + other.error) + kAcceptable * std::abs(value);
  }
};

/// Neville's scheme, which extends the polynomials through the latest quotients to a step of 0.
class Extrapolation {
 public:
  /// Gives the best estimate that uses this quotient. It needs two before it.
  Slope add(double step, double quotient) {
    std::vector<double> row{quotient};
    Slope best;
    for (std::size_t order = 1; order <= std::min(last_.size(), kHighestOrder); ++order) {
      const double longest = steps_[steps_.size() - order];
      row.push_back(row.back() + (row.back() - last_[order - 1]) * step / (longest - step));
      const double error = std::abs(row.back() - last_[order - 1]);
      if (order > 1 && error < best.error) best = {row.back(), error};
    }
    steps_.push_back(step);
    last_ = std::move(row);
    return best;
  }

 private:
  std::vector<double> steps_;
  std::vector<double> last_;
};

/// From ever shorter steps, which have the sign of the first. None if all lead out of the domain.
std::optional<Slope> slope_from(const Probability& probability, double x, double at_x, double first_step) {
  const double last_step = x == 0 ? kLastStepFromZero : kLastStep * std::abs(x);
  std::optional<Slope> best;
  Extrapolation extrapolation;
  double last_change = HUGE_VAL;
  double first_quotient = 0;
  for (double wanted = first_step; std::abs(wanted) > last_step; wanted /= kStepRatio) {
    const double step = (x + wanted) - x;
    const std::optional<double> there = probability(x + step);
    const double change = there ? *there - at_x : HUGE_VAL;
    const double rounding = kRoundingOfInference * std::max(at_x, there.value_or(0));
    if (there && !best) {
      // A check of the domain forgives rounding, and that sliver beyond a bound is no part of it.
      const bool is_sliver =
          std::abs(step) <
          kSliver * (std::abs(change) <= rounding ? std::max(1.0, std::abs(x)) : std::abs(x));
      if (wanted != first_step && is_sliver) return std::nullopt;
      best.emplace();
    }
    // Where the function is nearly linear, its change shrinks with the step.
    const bool too_long =
        !there || std::abs(change) > std::max(rounding, last_change / std::sqrt(kStepRatio));
    last_change = std::abs(change);
    if (too_long) {
      extrapolation = {};
      wanted /= kLeap;
      last_change /= std::sqrt(kLeap);
      continue;
    }
    if (first_quotient == 0) first_quotient = std::abs(change / step);
    Slope slope = extrapolation.add(step, change / step);
    const double noise = rounding / std::abs(step);
    // The first quotient gives a scale to a slope of 0, as that of x^1.5 at 0.
    const bool converged = slope.error <= noise || slope.is_within(kConverged) ||
                           (at_x == 0 && std::abs(slope.value) + slope.error <= kConverged * first_quotient);
    slope.error = std::max(slope.error, noise);
    if ((converged || slope.is_within(kAcceptable)) && slope.error < best->error) best = slope;
    if (converged || noise > best->error) break;
  }
  return best;
}

/// On the side of `sign`. A step in proportion to a tiny x may drown in rounding, and then longer ones serve.
std::optional<Slope> one_sided_slope(const Probability& probability, double x, double at_x, double sign) {
  const double first_step = kFirstStep * (x == 0 ? 1 : std::abs(x));
  const std::optional<Slope> near = slope_from(probability, x, at_x, sign * first_step);
  if (!near || !near->exists() || near->is_within(kWantedPrecision) || first_step >= kFirstStep) return near;
  const double growth = near->value == 0 ? HUGE_VAL : near->error / std::abs(near->value) / kConverged;
  const std::optional<Slope> far =
      slope_from(probability, x, at_x, sign * std::min(kFirstStep, first_step * growth));
  return far && far->error < near->error && far->agrees_with(*near) ? far : near;
}

}  // namespace

Derivative differentiate(const Probability& probability, double x, double at_x) {
  const std::optional<Slope> above = one_sided_slope(probability, x, at_x, 1);
  const std::optional<Slope> below = one_sided_slope(probability, x, at_x, -1);
  if (!above && !below) return {.why_none = "no value near this one is allowed"};
  const Slope right = above ? *above : *below;
  const Slope left = below ? *below : *above;
  if (!right.exists() || !left.exists())
    return {.why_none = "the probability jumps at this value, or has an infinite slope"};
  if (!right.agrees_with(left)) return {.why_none = "the slopes below and above this value differ"};
  const Slope& better = left.error < right.error ? left : right;
  return {std::abs(better.value) <= better.error ? 0 : better.value, better.error};
}

}  // namespace natech::models
