#include "natech/models/domino/weighted_histories.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "domino/lane_kernels.hpp"
#include "natech/engine/control.hpp"
#include "natech/engine/moments.hpp"
#include "natech/models/domino/work_estimates.hpp"
#include "rounding.hpp"

namespace natech::models {
namespace {

/// Rare damage is raised until a history has this many such units on average. Higher values would give more
/// histories with a fire, but also more uneven weights.
constexpr double kWantedPrimaries = 0.5;
constexpr double kWantedUnlit = 0.2;
constexpr double kWantedUpstream = 0.4;  ///< among the units that could have lit one that is seen burning
/// A path can help to light a unit if this many like it would reach the unit's threshold.
constexpr double kPathsThatLight = 3;

/// Raises the probabilities of a group in proportion, so that they sum to `wanted`. It leaves a group alone
/// that already has half of that.
void raise(const std::vector<std::size_t>& group, const std::vector<double>& real, double wanted,
           std::vector<double>& drawn) {
  double sum = 0;
  for (const std::size_t u : group) sum += real[u];
  if (sum == 0 || sum >= wanted / 2) return;
  for (const std::size_t u : group) drawn[u] = std::max(drawn[u], real[u] / sum * wanted);
}

/// If a unit burns, a fire started either there or in one of the widening rings of units that heat it.
void raise_upstream(const Scenario& scenario, std::size_t unit, const std::vector<double>& real,
                    std::vector<double>& drawn) {
  std::vector<std::size_t> group{unit};
  std::vector<bool> member(real.size());
  member[unit] = true;
  for (std::size_t first = 0; first < group.size();) {
    raise(group, real, kWantedUpstream, drawn);
    for (const std::size_t end = group.size(); first < end; ++first) {
      const Scenario::Target& target = scenario.units[group[first]];
      for (const RadiationPath& path : target.incoming) {
        if (member[path.fire] || path.flux < target.vessel.threshold / kPathsThatLight) continue;
        member[path.fire] = true;
        group.push_back(path.fire);
      }
    }
  }
}

/// For each unit, whether it is among the first fires, if the evidence leaves no doubt.
std::vector<std::optional<bool>> known_primaries(const Scenario& scenario) {
  std::vector<std::optional<bool>> known(scenario.units.size());
  const double start = scenario.study.ignition_delay();
  for (const FireObservation& seen : scenario.study.evidence) {
    if (seen.time < start * (1 - kRounding)) continue;
    if (!seen.burning) known[seen.unit] = false;
    if (seen.burning && (seen.time <= start * (1 + kRounding) || scenario.units[seen.unit].incoming.empty()))
      known[seen.unit] = true;
  }
  return known;
}

}  // namespace

/// The distribution of damage from which histories are drawn. A history's weight is exp(base + Σ `primary`
/// over its primary fires + Σ `unlit` over its other damaged units).
struct WeightedHistories::Proposal {
  Scenario scenario;  ///< with the probabilities that are drawn
  bool weighted = false;
  double log_scale = 0;
  double base = 0;
  std::vector<double> primary;
  std::vector<double> unlit;
  std::vector<float> values;  ///< as shares of the total
  std::vector<float> inventories;

  explicit Proposal(const Scenario& real) : scenario(real) {
    const auto known = known_primaries(real);
    const double total = real.total_value();
    std::vector<double> first;
    std::vector<double> other;
    for (const Scenario::Target& unit : real.units) {
      first.push_back(known[first.size()] ? 0 : unit.primary.yes);
      other.push_back(unit.damaged_unlit());
      values.push_back(static_cast<float>(unit.value / total));
      inventories.push_back(static_cast<float>(unit.inventory_value / total));
    }
    std::vector<double> drawn_first = first;
    std::vector<double> drawn_other = other;
    std::vector<std::size_t> all(first.size());
    std::iota(all.begin(), all.end(), 0);
    raise(all, first, kWantedPrimaries, drawn_first);
    raise(all, other, kWantedUnlit, drawn_other);
    for (const FireObservation& seen : real.study.evidence) {
      if (seen.burning && !known[seen.unit]) raise_upstream(real, seen.unit, first, drawn_first);
    }
    weighted = drawn_first != first || drawn_other != other;
    const auto log_ratio = [](double p, double q) { return p == q ? 0 : std::log(p / q); };
    for (const std::size_t u : all) {
      Scenario::Target& unit = scenario.units[u];
      if (known[u]) log_scale += std::log(*known[u] ? unit.primary.yes : unit.primary.no);
      const double not_first = log_ratio(1 - first[u], 1 - drawn_first[u]);
      const double intact = log_ratio(1 - other[u], 1 - drawn_other[u]);
      base += not_first + intact;
      primary.push_back(log_ratio(first[u], drawn_first[u]) - not_first - intact);
      unlit.push_back(log_ratio(other[u], drawn_other[u]) - intact);
      if (!known[u] && drawn_first[u] == first[u] && drawn_other[u] == other[u]) continue;
      unit.primary = Chance::of(known[u].value_or(false) ? 1 : drawn_first[u]);
      unit.damaged = Chance::of(unit.primary.yes + unit.primary.no * drawn_other[u]);
    }
    if (!std::isfinite(log_scale)) throw ImpossibleEvidence("the evidence is impossible");
  }
};

WeightedHistories::WeightedHistories(const Scenario& scenario)
    : proposal_(std::make_shared<const Proposal>(scenario)),
      histories_(Histories::of(proposal_->scenario)),
      rare_(proposal_->scenario),
      set_weights_(proposal_->weighted || !rare_.empty() ? kLanes / 8 : 0) {}

WeightedHistories::WeightedHistories(const WeightedHistories& other)
    : proposal_(other.proposal_),
      histories_(other.histories_->clone()),
      rare_(other.rare_),
      kept_(other.kept_),
      weights_(other.weights_),
      set_weights_(other.set_weights_) {}

std::unique_ptr<const Histories> WeightedHistories::extremes() const {
  std::unique_ptr<Histories> both = histories_->clone();
  both->draw_extremes();
  both->spread();
  return both;
}

void WeightedHistories::adapt(const engine::Settings& settings, engine::Stream stream) {
  constexpr int kRounds = 4;
  constexpr double kRoundWork = 3e7;   // ns, so that all rounds together take about a tenth of a second
  constexpr double kFewestBlocks = 8;  // in one round
  constexpr double kMostBlocks = 128;
  constexpr double kEnough = 0.02;  // effective histories for each one drawn
  if (proposal_->scenario.study.evidence.empty() || rare_.empty()) return;
  const double blocks =
      std::floor(std::clamp(settings.effort * kRoundWork / HistoryWork::of(proposal_->scenario).spread,
                            kFewestBlocks, kMostBlocks));
  const RareCauses unfitted = rare_;
  std::uint64_t block = std::uint64_t{1} << 36U;  // The blocks that count have lower numbers.
  // The cross-entropy method (Rubinstein 1997): force each cause as often as it occurs given the evidence.
  for (int round = 0; round < kRounds; ++round) {
    RareCauses::Counts counts;
    engine::Moments weights;
    for (const std::uint64_t end = block + static_cast<std::uint64_t>(blocks); block < end; ++block) {
      engine::checkpoint();
      run(settings.seed_or(), stream, block);
      for_each_lane(kept_, [&](std::size_t lane) {
        rare_.count(lane, weights_[lane], counts);
        weights.add(weights_[lane]);
      });
    }
    if (weights.squares == 0) continue;
    if (weights.effective() > kEnough * blocks * kLanes) return;
    for (auto& entry : counts) entry.second /= weights.sum;
    rare_ = unfitted.with_focus(counts);
  }
}

void WeightedHistories::run(std::uint64_t seed, engine::Stream stream, std::uint64_t block, Lanes used) {
  Histories& drawn = *histories_;
  drawn.draw(seed, stream, block, rare_);
  drawn.spread();
  kept_ = drawn.agreeing() & used;
  std::array<double, kLanes> logs{};
  for (std::size_t u = 0; proposal_->weighted && u < drawn.primary.size(); ++u) {
    for_each_lane(drawn.primary[u] & kept_, [&](std::size_t lane) { logs[lane] += proposal_->primary[u]; });
    for_each_lane(drawn.damaged[u] & ~drawn.primary[u] & kept_,
                  [&](std::size_t lane) { logs[lane] += proposal_->unlit[u]; });
  }
  weights_.fill(0);
  for_each_lane(kept_, [&](std::size_t lane) {
    weights_[lane] = (proposal_->weighted ? std::exp(proposal_->base + logs[lane]) : 1) * rare_.weight(lane);
  });
  const auto sets_of_four = [&](std::size_t first) {
    std::array<double, 16> sums{};
    for (unsigned set = 1; set < 16; ++set)
      sums[set] = sums[set & (set - 1)] + weights_[first + std::countr_zero(set)];
    return sums;
  };
  for (std::size_t byte = 0; kept_ != 0 && byte < set_weights_.size(); ++byte) {
    const std::array<double, 16> low = sets_of_four(8 * byte);
    const std::array<double, 16> high = sets_of_four(8 * byte + 4);
    double* sets = set_weights_[byte].data();
    for (std::size_t i = 0; i < 16; ++i) {
      for (std::size_t j = 0; j < 16; ++j) sets[16 * i + j] = high[i] + low[j];
    }
  }
}

void WeightedHistories::add_weights(std::span<const Lanes> masks, double* sums) const {
  if (set_weights_.empty()) return lanes::add_counts(masks, sums);
  for (std::size_t i = 0; i < masks.size(); ++i) {
    const Lanes mask = masks[i];
    if (mask == 0) continue;
    const auto pair = [&](std::size_t byte) {
      return set_weights_[byte][mask >> (8 * byte) & 255U] +
             set_weights_[byte + 1][mask >> (8 * byte + 8) & 255U];
    };
    sums[i] += (pair(0) + pair(2)) + (pair(4) + pair(6));
  }
}

double WeightedHistories::log_scale() const {
  return proposal_->log_scale;
}

const std::vector<std::array<float, kLanes>>& WeightedHistories::losses() {
  const Histories& drawn = *histories_;
  const std::size_t units = drawn.damaged.size();
  losses_.resize(proposal_->scenario.study.steps + 1);
  masks_.resize(2 * units + 1);
  amounts_.resize(masks_.size());
  std::array<float, kLanes> loss{};
  lanes::add_masked(drawn.damaged, proposal_->values.data(), loss.data());
  for (std::size_t t = 0; t < losses_.size(); ++t) {
    std::size_t used = 0;
    const auto add = [&](Lanes lanes, float amount) {
      masks_[used] = lanes;
      amounts_[used] = amount;
      used += lanes != 0 ? 1 : 0;
    };
    for (std::size_t u = 0; u < units; ++u) {
      const Lanes lit = drawn.lit(t, u);
      add(lit & drawn.damaged[u], proposal_->inventories[u]);
      add(lit & ~drawn.damaged[u], proposal_->inventories[u] + proposal_->values[u]);
    }
    lanes::add_masked({masks_.data(), used}, amounts_.data(), loss.data());
    losses_[t] = loss;
  }
  return losses_;
}

}  // namespace natech::models
