#pragma once

#include "natech/models/chance.hpp"

/// How a fire fails its neighbours: Landucci et al. (2015), as given in Zeng et al. (2023), Table 2.
namespace natech::models {

enum class VesselType { kAtmospheric, kPressurised };

/// kW/m²
[[nodiscard]] double default_threshold(VesselType type);

struct Vessel {
  VesselType type = VesselType::kAtmospheric;
  double volume = 0;     ///< m³
  double threshold = 0;  ///< kW/m²

  /// Whether `flux` (kW/m²) reaches the threshold. Rounding in a sum such as 7.1 + 7.9 does not decide it.
  [[nodiscard]] bool exposed(double flux) const { return flux > 0 && flux >= threshold * (1 - 1e-12); }
  /// Minutes to failure under a steady `flux`.
  [[nodiscard]] double time_to_failure(double flux) const;
};

inline constexpr double kEscalationIntercept = 9.261;
inline constexpr double kEscalationSlope = 1.85;

/// Φ(9.261 − 1.85 ln ttf − 5), with the time to failure in minutes.
[[nodiscard]] Chance escalation(double time_to_failure);

/// Returns for how many exposed steps a delay protects. It does so while the exposure is strictly below it.
[[nodiscard]] std::size_t protected_steps(double delay, double step);

}  // namespace natech::models
