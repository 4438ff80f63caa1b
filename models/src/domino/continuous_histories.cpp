#include <algorithm>
#include <functional>

#include "domino/history_models.hpp"
#include "rounding.hpp"

namespace natech::models {
namespace {

constexpr double kStepRounding =
    1e-9;  ///< A fire that is this share of a step late still counts for that step.
constexpr double kShortestFailure = 1e-9;  ///< min; this keeps the rate of a dose finite

/// Each history runs from one ignition to the next: between them every dose grows at a steady rate.
class ContinuousHistories final : public Histories {
 public:
  explicit ContinuousHistories(const Scenario& scenario)
      : Histories(scenario),
        count_(scenario.units.size()),
        outgoing_(std::make_shared<const std::vector<std::vector<RadiationPath>>>(outgoing_paths(scenario))),
        races_(count_),
        heat_(count_),
        heated_(count_) {}

  [[nodiscard]] std::unique_ptr<Histories> clone() const override {
    return std::make_unique<ContinuousHistories>(*this);
  }

  void spread() override {
    std::ranges::fill(burning_, 0);
    std::ranges::fill(heated_, 0);
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      follow(lane, count_, fires_[lane]);
      for (const Ignition& fire : fires_[lane])
        burning_[step_of(fire) * count_ + fire.unit] |= Lanes{1} << lane;
      for (std::size_t u = 0; u < count_; ++u)
        heated_[u] |= static_cast<Lanes>(scenario_.units[u].vessel.exposed(heat_[u])) << lane;
    }
    for (std::size_t i = count_; i < burning_.size(); ++i) burning_[i] |= burning_[i - count_];
  }

  void list_fires(std::array<std::vector<Ignition>, kLanes>& fires) const override { fires = fires_; }

  LossChange vary(const Change& change) override {
    const std::size_t u = change.unit;
    Lanes affected = change.toggled == 0 ? burning(scenario_.study.steps, u) : 0;
    for_each_lane(change.toggled, [&](std::size_t b) { affected |= works(u, b) & heated_[u] & ~primary[u]; });
    LossChange loss;
    std::vector<Ignition> fires;
    fitted[u] ^= change.toggled;
    for_each_lane(affected, [&](std::size_t lane) {
      follow(lane, change.toggled == 0 ? u : count_, fires);
      if (fires == fires_[lane]) return;
      std::vector<Ignition> only;
      for (const bool added : {true, false}) {
        only.clear();
        std::ranges::set_difference(added ? fires : fires_[lane], added ? fires_[lane] : fires,
                                    std::back_inserter(only));
        for (const Ignition& fire : only) {
          for (std::size_t t = step_of(fire); t <= scenario_.study.steps; ++t)
            price(loss, t, fire.unit, added ? 0 : Lanes{1} << lane, added ? Lanes{1} << lane : 0);
        }
      }
    });
    fitted[u] ^= change.toggled;
    return loss;
  }

 private:
  /// A unit ignites if its dose of heat reaches 1 before the emergency response comes.
  struct Race {
    double response = 0;  ///< when the crew makes it safe
    double dose = 0;
    double rate = 0;  ///< of the dose, per minute; 0 until it is exposed
    double since = 0;
    bool burning = false;
  };

  [[nodiscard]] std::size_t step_of(const Ignition& fire) const {
    return static_cast<std::size_t>(
        std::max(0.0, std::ceil(fire.time / scenario_.study.step - kStepRounding)));
  }

  [[nodiscard]] Lanes burning_at(double time, std::size_t unit) const override {
    Lanes found = 0;
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const auto fire = std::ranges::find(fires_[lane], unit, &Ignition::unit);
      found |= static_cast<Lanes>(fire != fires_[lane].end() && fire->time <= time * (1 + kRounding)) << lane;
    }
    return found;
  }

  /// The fire of the unit `silent`, if there is such a unit, heats no other.
  void follow(std::size_t lane, std::size_t silent, std::vector<Ignition>& fires) {
    fires.clear();
    std::ranges::fill(heat_, 0);
    std::ranges::fill(races_, Race{});
    const double start = scenario_.study.ignition_delay();
    const auto ignite = [&](const Ignition& fire) {
      races_[fire.unit].burning = true;
      fires.push_back(fire);
      if (fire.unit == silent) return;
      for (const RadiationPath& path : (*outgoing_)[fire.unit]) heat_[path.receiver] += path.flux;
    };
    for (std::size_t u = 0; u < count_; ++u) {
      if ((primary[u] >> lane & 1U) != 0) ignite({start, u});
    }
    for (std::size_t u = 0; u < count_ && !fires.empty(); ++u) update(lane, u, start);
    while (!due_.empty()) {
      std::ranges::pop_heap(due_, std::greater<>());
      const Ignition next = due_.back();
      due_.pop_back();
      if (races_[next.unit].burning) continue;  // More heat has already lit it.
      ignite(next);
      if (next.unit == silent) continue;
      for (const RadiationPath& path : (*outgoing_)[next.unit]) update(lane, path.receiver, next.time);
    }
    std::ranges::sort(fires);
  }

  /// Finds when a unit is due to ignite, after the heat on it has risen.
  void update(std::size_t lane, std::size_t u, double now) {
    const Vessel& vessel = scenario_.units[u].vessel;
    Race& race = races_[u];
    if (!vessel.exposed(heat_[u]) || race.burning || (race.rate > 0 && now >= race.response)) return;
    Protection protection;
    for_each_lane(fitted[u], [&](std::size_t b) {
      if ((acting(u, b) >> lane & 1U) != 0) protection = protection.with(scenario_.barriers[b].protection);
    });
    const double flux = heat_[u] * protection.transmitted;
    if (!vessel.exposed(flux)) return;
    const auto& response = scenario_.study.response;
    if (race.rate == 0) {
      const double resistance = std::max(resistance_[u * kLanes + lane], kLeastResistance);
      race.response = response ? now + response->quantile(std::exp(-resistance)) : HUGE_VAL;
    }
    race.dose += race.rate * (now - race.since);
    race.since = now;
    race.rate = 1 / std::max(vessel.time_to_failure(flux) + protection.delay, kShortestFailure);
    const double due = now + std::max(0.0, 1 - race.dose) / race.rate;
    if (due >= race.response || due > scenario_.study.horizon()) return;
    due_.push_back({due, u});
    std::ranges::push_heap(due_, std::greater<>());
  }

  std::size_t count_;
  std::shared_ptr<const std::vector<std::vector<RadiationPath>>> outgoing_;
  std::array<std::vector<Ignition>, kLanes> fires_;
  std::vector<Race> races_;
  std::vector<double> heat_;
  std::vector<Lanes> heated_;  ///< where the unit would be exposed if it had no barriers
  std::vector<Ignition> due_;
};

}  // namespace

std::unique_ptr<Histories> continuous_histories(const Scenario& scenario) {
  return std::make_unique<ContinuousHistories>(scenario);
}

}  // namespace natech::models
