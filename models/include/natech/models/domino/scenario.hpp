#pragma once

#include "natech/base/error.hpp"
#include "natech/engine/settings.hpp"
#include "natech/models/plant.hpp"
#include "natech/models/uncertainty/mixture.hpp"

namespace natech::models {

/// What the working barriers of a unit do together.
struct Protection {
  double transmitted = 1;  ///< share of the heat that arrives
  double delay = 0;        ///< min

  [[nodiscard]] Protection with(const Protection& other) const {
    return {transmitted * other.transmitted, delay + other.delay};
  }
  auto operator<=>(const Protection&) const = default;
};

/// One plant under one configuration, reduced to what the spread of fire depends on.
struct Scenario {
  struct Fitting {
    std::size_t barrier = 0;
    Chance works;
    Protection protection;
    bool shared = false;
    Chance works_otherwise;  ///< as designed if `works` is degraded, and the reverse
  };
  struct Target {
    Vessel vessel;
    Chance damaged;
    Chance primary;  ///< damaged, and burning from the ignition delay on
    double value = 0;
    double inventory_value = 0;
    std::vector<RadiationPath> incoming;
    std::vector<Fitting> fittings;  ///< only barriers that act on fire

    /// kW/m² that arrive, before any barrier, from the units for which `burns(unit)` holds.
    template <class Burns>
    [[nodiscard]] double flux_from(const Burns& burns) const {
      double flux = 0;
      for (const RadiationPath& path : incoming) flux += burns(path.fire) ? path.flux : 0;
      return flux;
    }
    [[nodiscard]] double total_flux() const {
      return flux_from([](std::size_t) { return true; });
    }
    /// P(damaged | no primary fire). Later fires tell nothing more, since such damage does not spread.
    [[nodiscard]] double damaged_unlit() const;
    /// The outcomes of drawing the barriers, each with its probability. With `shared_states`, the shared
    /// barriers are not drawn: bit i says whether the i-th of them works.
    [[nodiscard]] std::map<Protection, double> protections(
        std::optional<std::size_t> shared_states = {}) const;
  };

  ResilienceStudy study;
  std::vector<Target> units;
  /// All that act on fire, fitted or not, in the same order under every configuration.
  std::vector<Fitting> barriers;

  [[nodiscard]] double total_value() const;
  /// The barriers on a unit, as bits of `barriers`.
  [[nodiscard]] unsigned fitted(std::size_t unit) const;
  void fit(std::size_t unit, unsigned bits);
};

/// `damage` has each unit's probability of damage by the event.
[[nodiscard]] Scenario make_scenario(const Plant& plant, const std::vector<Chance>& damage,
                                     const Configuration& configuration);

/// No history agrees with what was seen, or none that was drawn.
class ImpossibleEvidence : public InputError {
 public:
  using InputError::InputError;
};

/// The course of an accident, by unit and then by step 0 … horizon.
struct FireSpread {
  std::vector<std::vector<double>> burning;
  std::vector<std::vector<double>> damaged;  ///< and not burning
  std::vector<double> origin;                ///< by unit: P(it is among the first fires)

  /// The errors of the loss by step, and of its mean over the horizon. They are empty and 0 if it is exact.
  std::vector<double> standard_error;
  double mean_error = 0;
  std::size_t histories = 0;       ///< how many were drawn
  double effective_histories = 0;  ///< how many unweighted ones they are worth
  /// With 95% confidence, the most that the probability can be of all fires that are possible but were never
  /// drawn; 0 if there are none. The errors above allow for them.
  double undrawn_bound = 0;
  std::vector<std::size_t> undrawn;  ///< the units that can burn but never did, the most valuable first
  double log_evidence = 0;
  double entries = 0;       ///< how many entries of tables the exact solution visited
  std::string why_sampled;  ///< if the method was chosen automatically

  /// Expected share of the plant's value that is lost, by step.
  [[nodiscard]] std::vector<double> loss(const Scenario& scenario) const;
  [[nodiscard]] engine::Method method() const {
    return histories > 0 ? engine::Method::kSample : engine::Method::kExact;
  }
};

}  // namespace natech::models
