#pragma once

#include <array>
#include <memory>

#include "natech/engine/random.hpp"
#include "natech/models/domino/scenario.hpp"

namespace natech::models {

/// One bit for each of the histories that are followed side by side.
using Lanes = std::uint64_t;
inline constexpr std::size_t kLanes = 64;
inline constexpr Lanes kAllLanes = ~Lanes{0};

template <class Visit>
void for_each_lane(Lanes lanes, const Visit& visit) {
  for (; lanes != 0; lanes &= lanes - 1) visit(static_cast<std::size_t>(__builtin_ctzll(lanes)));
}

struct Ignition {
  double time = 0;  ///< min
  std::size_t unit = 0;

  auto operator<=>(const Ignition&) const = default;
};

/// One change to the plant, with which the same histories are followed again.
struct Change {
  std::size_t unit = 0;
  /// The barriers to put on the unit or take off it, as bits of `Scenario::barriers`. With none, the unit's
  /// fire heats no other.
  unsigned toggled = 0;
};

/// By how much the loss of each history rises, as a share of the plant's value.
struct LossChange {
  std::array<double, kLanes> final{};
  std::array<double, kLanes> mean{};  ///< over the horizon

  /// For `lanes` that lose `share` more at one of the steps 0 … `steps`.
  void add(Lanes lanes, double share, std::size_t step, std::size_t steps);
};

class RareCauses;

/// 64 sampled accidents at a time, under either escalation model. Call `draw`, change the start if need be,
/// and call `spread`. Each thread works on its own `clone`.
class Histories {
 public:
  /// The uniform numbers of a unit. Each barrier has one, from `kBarriers` on, and the one after those
  /// decides on damage without fire.
  enum Number : std::uint8_t { kPrimary, kResistance, kBarriers };
  /// The lanes of `draw_extremes`.
  static constexpr Lanes kWorst = 1;
  static constexpr Lanes kBest = 2;

  /// The scenario must outlive the result and its clones.
  [[nodiscard]] static std::unique_ptr<Histories> of(const Scenario& scenario);
  virtual ~Histories() = default;
  [[nodiscard]] virtual std::unique_ptr<Histories> clone() const = 0;

  /// Draws all that is random in the histories from 64 · `block` on. Each unit and barrier has its own
  /// numbers, so all configurations of a plant meet the same accidents. `rare` then has their weights.
  void draw(std::uint64_t seed, engine::Stream stream, std::uint64_t block, RareCauses& rare);
  /// Replaces `draw`. In the lanes `worst`, everything fails that can fail. In the others, nothing does
  /// unless it must.
  void draw_extremes(Lanes worst = kWorst);
  virtual void spread() = 0;

  [[nodiscard]] Lanes burning(std::size_t step, std::size_t unit) const {
    return burning_[step * damaged.size() + unit];
  }
  /// Where the unit burns at this step and did not at the one before.
  [[nodiscard]] Lanes lit(std::size_t step, std::size_t unit) const {
    return burning(step, unit) & ~(step > 0 ? burning(step - 1, unit) : 0);
  }
  /// After `draw_extremes`: whether the unit can burn early enough to heat others before the horizon.
  [[nodiscard]] bool can_heat(std::size_t unit) const {
    return (burning(scenario_.study.steps - 1, unit) & kWorst) != 0;
  }
  /// The histories that agree with the study's evidence.
  [[nodiscard]] Lanes agreeing() const;
  /// The fires of each history within the horizon, earliest first.
  virtual void list_fires(std::array<std::vector<Ignition>, kLanes>& fires) const = 0;
  /// Follows the same histories again with one change, and then puts everything back.
  [[nodiscard]] virtual LossChange vary(const Change& change) = 0;

  std::vector<Lanes> damaged;    ///< by unit
  std::vector<Lanes> primary;    ///< by unit: burning from the ignition delay on
  std::vector<unsigned> fitted;  ///< by unit, as bits of `Scenario::barriers`
  /// Where `Scenario::barriers[barrier]` would work on a unit, if it were fitted.
  [[nodiscard]] Lanes& works(std::size_t unit, std::size_t barrier) {
    return works_[unit * scenario_.barriers.size() + barrier];
  }

 protected:
  explicit Histories(const Scenario& scenario);
  Histories(const Histories&) = default;

  [[nodiscard]] Lanes acting(std::size_t unit, std::size_t barrier) const {
    return (fitted[unit] >> barrier & 1U) != 0 ? works_[unit * scenario_.barriers.size() + barrier] : 0;
  }
  [[nodiscard]] virtual Lanes burning_at(double time, std::size_t unit) const = 0;
  /// Adds what it costs that a unit burns in `now`, where it burned in `before`.
  void price(LossChange& change, std::size_t step, std::size_t unit, Lanes before, Lanes now) const;

  const Scenario& scenario_;
  std::vector<Lanes> burning_;  ///< by step, then by unit
  /// By unit, then by lane: −ln of the one uniform number that decides whether and when heat lights the unit.
  std::vector<float> resistance_;

 private:
  std::vector<Lanes> works_;
  double total_value_;
};

}  // namespace natech::models
