#pragma once

#include <optional>
#include <string>
#include <vector>

#include "natech/engine/settings.hpp"
#include "natech/models/uncertainty/mixture.hpp"

namespace natech::models {

inline constexpr double kDay = 1440;  // min

struct ResilienceCurve {
  std::string name;
  engine::Method method = engine::Method::kExact;
  std::vector<double> loss;            ///< expected share of the total value; performance is 1 − loss
  std::vector<double> standard_error;  ///< of the loss, and so of the performance; empty if exact
  double mean_error = 0;               ///< of the loss's mean over the horizon
  std::vector<double> damage_error;    ///< the part of `standard_error` that is the damage's; or empty

  // What `score_resilience` adds.
  std::vector<double> performance;
  std::vector<double> resilience;
  double area = 0;
  double area_error = 0;   ///< a standard error, if sampled
  std::size_t lowest = 0;  ///< the first step at which the performance is lowest
  std::optional<double> time_to_recover;
  bool still_falling = false;  ///< at the horizon, so fast that another would add 1% to the loss

  [[nodiscard]] Figure loss_at(std::size_t step) const;
  [[nodiscard]] Figure final_loss() const { return loss_at(loss.size() - 1); }
  [[nodiscard]] Figure peak_loss() const;
  [[nodiscard]] Figure mean_loss() const;
};

/// A time at which one configuration overtakes another.
struct Crossing {
  double time = 0;
  std::size_t ahead_before = 0;
  std::size_t ahead_after = 0;
};

struct Resilience {
  std::vector<double> time;
  std::string unit = "min";  ///< of all its times
  double baseline_loss = 0;  ///< 1 − m
  std::vector<ResilienceCurve> curves;
  std::vector<Crossing> crossings;  ///< earliest first, among the 32 best configurations
  ResilienceCurve baseline;         ///< of a plant: its losses without barriers

  [[nodiscard]] double minimum_performance() const { return 1 - baseline_loss; }
  /// Indices of `curves`, the largest area first.
  [[nodiscard]] std::vector<std::size_t> ranking() const;
};

/// Completes curves that have their `loss`, at evenly spaced times. Resilience is (performance − m) / (1 − m)
/// (Henry and Ramirez-Marquez 2012), formed from the losses so that a tiny one keeps its digits. A sampled
/// `baseline_loss` makes every curve a sampled one.
[[nodiscard]] Resilience score_resilience(std::vector<ResilienceCurve> curves, double step,
                                          const Figure& baseline_loss);

/// Returns the time from which the loss stays at or below a tenth of its peak, by linear interpolation.
/// There is none if the loss ends higher.
[[nodiscard]] std::optional<double> time_to_recover(const std::vector<double>& times,
                                                    const std::vector<double>& losses);

/// Returns a curve that has only the mean losses and their errors.
[[nodiscard]] ResilienceCurve mean_curve(const std::vector<const ResilienceCurve*>& parts,
                                         const Mixture& mixture);

/// 1 − mean loss / baseline loss, of the means over the parts. The sampling errors of the two move together,
/// so taking them as independent errs on the safe side.
[[nodiscard]] Figure mean_area(const std::vector<Figure>& mean_losses,
                               const std::vector<Figure>& baseline_losses, const Mixture& mixture);

/// The trapezoid mean of evenly spaced values.
[[nodiscard]] double trapezoid_mean(const std::vector<double>& values);

}  // namespace natech::models
