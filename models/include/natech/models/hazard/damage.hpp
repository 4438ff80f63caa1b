#pragma once

#include "natech/models/hazard/event_classes.hpp"
#include "natech/models/plant.hpp"
#include "natech/models/uncertainty/mixture.hpp"

namespace natech::models {

/// All probabilities are given an event, of any intensity.
struct UnitDamage {
  Chance chance;
  std::optional<double> standard_error;         ///< if sampled
  std::vector<double> reaches;                  ///< by state of its fragility
  std::vector<std::vector<double>> mechanisms;  ///< each curve by itself
  double rate_error = 0;                        ///< the standard error of its annual rate

  /// Of ending in exactly this state.
  [[nodiscard]] double in_state(std::size_t state) const;
};

/// Annual rates of one size of release at one unit.
struct Release {
  std::size_t unit = 0;
  std::string size;
  double mechanical = 0;
  double hazard = 0;
  double error = 0;  ///< the standard error of their sum

  [[nodiscard]] double total() const { return mechanical + hazard; }
  [[nodiscard]] double hazard_share() const { return hazard > 0 ? hazard / total() : 0; }
};

struct Damage {
  std::vector<UnitDamage> units;
  std::optional<double> frequency;  ///< events per year
  double frequency_error = 0;

  std::vector<double> count;                  ///< probability that exactly 0 … n units are damaged
  std::vector<double> count_standard_errors;  ///< where they come from draws
  /// Where the intensity varies: the count under the dependence that was not chosen, and the largest
  /// relative error that the integration estimates for counts above 1e-30.
  std::vector<double> other_count;
  double count_error = 0;
  /// For a risk study: all events, under the hazard's dependence.
  std::vector<EventClass> classes;
  std::vector<Release> releases;  ///< of units with mechanical faults
  /// The one event that a resilience study follows, in each case of what the units share.
  std::vector<EventClass> design_event;
  std::vector<Figure> design_chances;  ///< each unit's probability of damage by it, over all cases

  [[nodiscard]] bool sampled() const;
  /// Probability of exactly 1 … n, given at least one; zeros if nothing can be damaged.
  [[nodiscard]] std::vector<double> count_given_any() const;
  /// The annual rate of a state if each mechanism had events of its own, joined as independent yearly
  /// probabilities (Gnesotto 2016). It counts twice an event that fails two mechanisms.
  [[nodiscard]] double rate_if_separate(const Fragility& fragility, std::size_t unit,
                                        std::size_t state) const;
};

/// The distribution of the number of independent events that happen. Nothing is subtracted, so the
/// smallest terms keep their digits.
[[nodiscard]] std::vector<double> count_distribution(const std::vector<Chance>& events);

[[nodiscard]] Damage assess_damage(const Plant& plant, const engine::Settings& settings);
/// With what `networks` knows already, and under its settings. An `effort` below 1 takes fewer cases of the
/// site.
[[nodiscard]] Damage assess_damage(const Plant& plant, NetworkFragilities& networks, double effort);

/// Probabilities are given an event, so each part counts in proportion to its frequency too.
[[nodiscard]] Damage mean_damage(const std::vector<const Damage*>& parts, const Mixture& mixture);

}  // namespace natech::models
