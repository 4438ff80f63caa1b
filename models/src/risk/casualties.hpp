#pragma once

#include "risk/events.hpp"

namespace natech::models {

/// The outcomes that can kill anyone, in one kind of air.
struct Threats {
  struct Outcome {
    std::size_t source = 0;
    std::size_t index = 0;
    std::vector<std::pair<std::size_t, double>> lethalities;  ///< by place, where not zero
    double deaths = 0;                                        ///< alone, with everyone present
  };

  /// Leaves out the outcomes that no case of the barriers allows.
  Threats(const Plant& plant, const std::vector<BarrierCase>& cases, const Air& air);

  std::vector<std::vector<Outcome>> sources;  ///< only those that have any
};

/// The deaths of outcomes that come together, added and taken back one at a time.
class Casualties {
 public:
  explicit Casualties(const RiskStudy& study) : study_(study), loads_(study.places.size()) {}

  void push(const Threats::Outcome& outcome);
  void pop();

  /// Σ people · min(1, Σ V), with everyone present.
  [[nodiscard]] double deaths() const { return deaths_.back(); }
  [[nodiscard]] const std::vector<const Threats::Outcome*>& outcomes() const { return outcomes_; }

 private:
  const RiskStudy& study_;
  std::vector<double> loads_;
  std::vector<double> earlier_loads_;
  std::vector<double> deaths_{0};
  std::vector<const Threats::Outcome*> outcomes_;
};

/// The numbers of deaths at which F/N is given.
struct DeathScale {
  explicit DeathScale(const RiskStudy& study);

  /// How many of the thresholds `deaths` reaches. Rounding in a product such as 0.7 · 10 does not decide it.
  [[nodiscard]] std::size_t reached(double deaths) const;

  std::vector<double> thresholds;
};

/// One value for each figure of the societal risk.
template <class Value>
struct SocietalFigures {
  explicit SocietalFigures(const DeathScale& scale) : frequencies(scale.thresholds.size()) {}

  /// Calls `visit(own, other's)` for each figure.
  template <class Other, class Visit>
  void pair_with(const SocietalFigures<Other>& other, const Visit& visit) {
    for (std::size_t i = 0; i < frequencies.size(); ++i) visit(frequencies[i], other.frequencies[i]);
    visit(pll, other.pll);
    visit(ev, other.ev);
  }

  std::vector<Value> frequencies;  ///< F at each threshold
  Value pll{};
  Value ev{};
};

/// Ends F/N at the largest N that occurs, but not before 100.
void drop_empty_tail(SocietalRisk& risk);

/// Sums of F/N, PLL and EV over combinations of outcomes.
class Tally {
 public:
  explicit Tally(const RiskStudy& study);

  void add(const Casualties& casualties, double frequency);
  /// Adds the variance of a stratum of this frequency, from the deaths in its samples.
  void add_variance(const std::vector<double>& deaths, double frequency);
  void merge(const Tally& other);
  [[nodiscard]] SocietalRisk finish(bool sampled) const;

 private:
  const RiskStudy& study_;
  DeathScale scale_;
  std::vector<double> by_reached_;  ///< the frequency of the events that reach each number of thresholds
  double pll_ = 0;
  double ev_ = 0;
  SocietalFigures<double> variances_;
  ByOutcome parts_;
};

}  // namespace natech::models
