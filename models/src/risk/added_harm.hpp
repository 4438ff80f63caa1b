#pragma once

#include "natech/engine/moments.hpp"
#include "risk/accidents.hpp"
#include "risk/casualties.hpp"

/// What the fires that spread add to the harm of sampled accidents.
namespace natech::models {

/// Turns sums over sampled accidents into figures for one year. Samples that were not added count as 0.
struct AnnualScale {
  double rate = 0;  ///< of the events that the samples stand for, per year
  double samples = 0;

  [[nodiscard]] double mean(const engine::Moments& sums) const { return rate * (sums.sum / samples); }
  [[nodiscard]] double standard_error(const engine::Moments& sums) const {
    return rate * std::sqrt(sums.variance_of_mean(samples));
  }
};

/// Places, in an order that finds those near a source quickly, and the kinds of air in which they are hit.
class Receptors {
 public:
  Receptors(const Plant& plant, std::vector<RiskStudy::Place> places, std::size_t wind_parts);

  [[nodiscard]] std::size_t size() const { return places_.size(); }
  /// The kind of air at a quantile of their shares.
  [[nodiscard]] std::size_t air_at(double quantile) const;
  [[nodiscard]] Threats::Outcome threat(SourceOutcome outcome, std::size_t air) const;
  /// The mean over the kinds of air of an outcome's lethality at each place.
  [[nodiscard]] std::vector<double> mean_lethalities(SourceOutcome outcome) const;
  /// How many places the escalated effects can reach, summed over the sources.
  [[nodiscard]] std::size_t in_reach() const;

 private:
  template <class Visit>
  void for_each_near(Point at, double reach, const Visit& visit) const;

  const Plant& plant_;
  std::vector<RiskStudy::Place> places_;
  std::vector<std::size_t> from_south_;
  std::vector<Air> air_;
  std::vector<double> rising_shares_;
};

/// Gathers accidents that come in order of their air, so that equal ones are weighed once and each footprint
/// is evaluated once for each kind of air.
class AccidentGroups {
 public:
  using Outcomes = std::vector<const Threats::Outcome*>;
  using Weigh =
      std::function<void(const Outcomes& direct, const Outcomes& escalated, const engine::Moments& weights)>;

  AccidentGroups(const Receptors& receptors, Weigh weigh) : receptors_(receptors), weigh_(std::move(weigh)) {}

  void add(const Accident& accident, double air, double weight);
  /// Weighs those that are still waiting.
  void flush();

 private:
  /// Leaves out the outcomes that reach no place.
  [[nodiscard]] Outcomes find(const std::vector<SourceOutcome>& outcomes);

  const Receptors& receptors_;
  Weigh weigh_;
  std::size_t air_ = 0;
  std::map<Accident, engine::Moments> groups_;
  std::map<SourceOutcome, Threats::Outcome> threats_;
};

/// Adds the rise in min(1, Σ V) at each place to `sums`.
[[nodiscard]] AccidentGroups::Weigh weigh_lethality(std::size_t places, std::vector<engine::Moments>& sums);

/// The rise in F/N, PLL and EV, and the change in each outcome's part of the PLL.
class AddedDeaths {
 public:
  explicit AddedDeaths(const RiskStudy& study);

  [[nodiscard]] AccidentGroups::Weigh weigher();
  void merge(const AddedDeaths& other);
  void add_to(SocietalRisk& risk, const AnnualScale& annual) const;

 private:
  void add_parts(const Casualties& casualties, double weight);
  void add_rise(double before, double after, const engine::Moments& weights);

  const RiskStudy& study_;
  DeathScale scale_;
  SocietalFigures<engine::Moments> sums_;
  ByOutcome parts_;
};

}  // namespace natech::models
