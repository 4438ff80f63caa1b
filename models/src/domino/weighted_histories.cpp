#include "natech/models/domino/weighted_histories.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "domino/lane_kernels.hpp"
#include "natech/engine/block_sum.hpp"
#include "natech/engine/control.hpp"
#include "natech/engine/sampling_error.hpp"

namespace natech::models {
namespace {

/// Raises the probabilities of a group in proportion, so that they sum to `wanted`, if they sum to under
/// half.
void raise(const std::vector<std::size_t>& group, const std::vector<double>& real, double wanted,
           std::vector<double>& drawn) {
  double sum = 0;
  for (const std::size_t u : group) sum += real[u];
  if (sum == 0 || sum >= wanted / 2) return;
  for (const std::size_t u : group) drawn[u] = std::max(drawn[u], real[u] / sum * wanted);
}

/// A unit that burns was lit from somewhere: itself, or the widening rings of units that heat it.
void raise_upstream(const Scenario& scenario, std::size_t unit, const std::vector<double>& real,
                    std::vector<double>& drawn) {
  std::vector<std::size_t> group{unit};
  std::vector<bool> member(real.size());
  member[unit] = true;
  for (std::size_t first = 0; first < group.size();) {
    raise(group, real, 0.4, drawn);
    for (const std::size_t end = group.size(); first < end; ++first) {
      const Scenario::Target& target = scenario.units[group[first]];
      for (const RadiationPath& path : target.incoming) {
        if (member[path.fire] || path.flux < target.vessel.threshold / 3) continue;
        member[path.fire] = true;
        group.push_back(path.fire);
      }
    }
  }
}

/// Where the evidence leaves no doubt whether a unit is among the first fires.
std::vector<std::optional<bool>> known_primaries(const Scenario& scenario) {
  std::vector<std::optional<bool>> known(scenario.units.size());
  const double start = scenario.study.ignition_delay();
  for (const FireObservation& seen : scenario.study.evidence) {
    if (seen.time < start * (1 - 1e-12)) continue;
    if (!seen.burning) known[seen.unit] = false;
    if (seen.burning && (seen.time <= start * (1 + 1e-12) || scenario.units[seen.unit].incoming.empty()))
      known[seen.unit] = true;
  }
  return known;
}

}  // namespace

/// A history's weight is exp(base + Σ the logs of its primary fires + Σ those of its other damaged units).
struct WeightedHistories::Tilt {
  Scenario scenario;  ///< with the probabilities that are drawn
  bool weighted = false;
  double log_scale = 0;
  double base = 0;
  std::vector<double> primary;
  std::vector<double> unlit;
  std::vector<float> values;  ///< as shares of the total
  std::vector<float> inventories;

  explicit Tilt(const Scenario& real) : scenario(real) {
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
    raise(all, first, 0.5, drawn_first);
    raise(all, other, 0.2, drawn_other);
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
    : tilt_(std::make_shared<const Tilt>(scenario)),
      histories_(Histories::of(tilt_->scenario)),
      rare_(tilt_->scenario),
      set_weights_(tilt_->weighted || !rare_.empty() ? kLanes / 8 : 0) {}

WeightedHistories::WeightedHistories(const WeightedHistories& other)
    : tilt_(other.tilt_),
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
  constexpr double kRoundWork = 3e7;  // ns
  constexpr double kEnough = 0.02;    // effective histories for each one drawn
  if (tilt_->scenario.study.evidence.empty() || rare_.empty()) return;
  const double blocks = std::floor(
      std::clamp(settings.effort * kRoundWork / HistoryWork::of(tilt_->scenario).spread, 8.0, 128.0));
  const RareCauses unfitted = rare_;
  std::uint64_t block = std::uint64_t{1} << 36U;  // beyond those that count
  // The cross-entropy method (Rubinstein 1997): force each cause as often as it occurs given the evidence.
  for (int round = 0; round < kRounds; ++round) {
    RareCauses::Counts counts;
    double sum = 0;
    double squares = 0;
    for (const std::uint64_t end = block + static_cast<std::uint64_t>(blocks); block < end; ++block) {
      engine::checkpoint();
      run(settings.seed_or(), stream, block);
      for_each_lane(kept_, [&](std::size_t lane) {
        rare_.count(lane, weights_[lane], counts);
        sum += weights_[lane];
        squares += weights_[lane] * weights_[lane];
      });
    }
    if (squares == 0) continue;
    if (sum * sum / squares > kEnough * blocks * kLanes) return;
    for (auto& entry : counts) entry.second /= sum;
    rare_ = unfitted.with_focus(counts);
  }
}

void WeightedHistories::run(std::uint64_t seed, engine::Stream stream, std::uint64_t block, Lanes used) {
  Histories& drawn = *histories_;
  drawn.draw(seed, stream, block, rare_);
  drawn.spread();
  kept_ = drawn.agreeing() & used;
  std::array<double, kLanes> logs{};
  for (std::size_t u = 0; tilt_->weighted && u < drawn.primary.size(); ++u) {
    for_each_lane(drawn.primary[u] & kept_, [&](std::size_t lane) { logs[lane] += tilt_->primary[u]; });
    for_each_lane(drawn.damaged[u] & ~drawn.primary[u] & kept_,
                  [&](std::size_t lane) { logs[lane] += tilt_->unlit[u]; });
  }
  weights_.fill(0);
  for_each_lane(kept_, [&](std::size_t lane) {
    weights_[lane] = (tilt_->weighted ? std::exp(tilt_->base + logs[lane]) : 1) * rare_.weight(lane);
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
  return tilt_->log_scale;
}

const std::vector<std::array<float, kLanes>>& WeightedHistories::losses() {
  const Histories& drawn = *histories_;
  const std::size_t units = drawn.damaged.size();
  losses_.resize(tilt_->scenario.study.steps + 1);
  masks_.resize(2 * units + 1);
  amounts_.resize(masks_.size());
  std::array<float, kLanes> loss{};
  lanes::add_masked(drawn.damaged, tilt_->values.data(), loss.data());
  for (std::size_t t = 0; t < losses_.size(); ++t) {
    std::size_t used = 0;
    const auto add = [&](Lanes lanes, float amount) {
      masks_[used] = lanes;
      amounts_[used] = amount;
      used += lanes != 0 ? 1 : 0;
    };
    for (std::size_t u = 0; u < units; ++u) {
      const Lanes lit = drawn.lit(t, u);
      add(lit & drawn.damaged[u], tilt_->inventories[u]);
      add(lit & ~drawn.damaged[u], tilt_->inventories[u] + tilt_->values[u]);
    }
    lanes::add_masked({masks_.data(), used}, amounts_.data(), loss.data());
    losses_[t] = loss;
  }
  return losses_;
}

HistoryMeans::HistoryMeans(const Scenario& scenario, std::size_t sums, Tally tally)
    : prototype_(scenario), tally_(std::move(tally)), sums_(sums + 4) {}

void HistoryMeans::extend(std::size_t histories, std::string_view task, const engine::Settings& settings,
                          engine::Stream stream) {
  if (histories_ == 0) prototype_.adapt(settings, stream);
  const auto make_summer = [&]() -> engine::BlockSummer {
    return [&, own = prototype_, tally = tally_](std::uint64_t block, std::vector<double>& sums) mutable {
      const std::size_t left = histories - block * kLanes;
      own.run(settings.seed_or(), stream, block, left < kLanes ? (Lanes{1} << left) - 1 : kAllLanes);
      if (own.kept() == 0) return;
      const auto add_totals = [&](Lanes lanes, double* totals) {
        for_each_lane(lanes, [&](std::size_t lane) {
          totals[0] += own.weight(lane);
          totals[1] += own.weight(lane) * own.weight(lane);
        });
      };
      const std::vector<Lanes>& primary = own.histories().primary;
      add_totals(std::reduce(primary.begin(), primary.end(), Lanes{0}, std::bit_or<>()),
                 &sums[sums.size() - 4]);
      add_totals(own.kept(), &sums[sums.size() - 2]);
      tally(own, sums.data());
    };
  };
  engine::sum_blocks(
      {task, histories_ / kLanes, (histories + kLanes - 1) / kLanes, make_summer, settings.cluster}, sums_);
  histories_ = histories;
}

double HistoryMeans::effective() const {
  const double total = sums_[sums_.size() - 2];
  return sums_.back() > 0 ? total * total / sums_.back() : 0;
}

double HistoryMeans::log_evidence() const {
  return prototype_.log_scale() + std::log(sums_[sums_.size() - 2] / static_cast<double>(histories_));
}

Figure HistoryMeans::estimate(std::size_t first) const {
  // Of a ratio of sums: variance = Σ w² (x − mean)² / (Σ w)².
  const double value = mean(first);
  const double scatter = engine::weighted_scatter(value, sums_.back(), sums_[first + 1], sums_[first + 2]);
  return {value, std::sqrt(scatter) / sums_[sums_.size() - 2]};
}

Figure HistoryMeans::estimate(std::size_t first, double range) const {
  const Figure plain = estimate(first);
  // Above this, some history differed from the rest: it is a little over the floor of `weighted_scatter`.
  const bool varied = plain.error * std::sqrt(effective()) > 1.1e-6 * std::abs(plain.value);
  if (varied) return plain;
  return {plain.value, range > 0 ? std::max(plain.error, range * undrawn_bound() / 2) : 0};
}

double HistoryMeans::undrawn_bound() const {
  const double* with_fire = &sums_[sums_.size() - 4];
  const double* totals = with_fire[1] > 0 ? with_fire : with_fire + 2;
  return std::min(1.0, engine::kUndrawnHits * totals[1] / totals[0] / with_fire[2]);
}

std::size_t side_histories(const Scenario& scenario, const FireSpread& main, const engine::Settings& settings,
                           double work) {
  constexpr double kMoment = 1e8;  // ns
  const double spread = HistoryWork::of(scenario).spread;
  const auto drawn = static_cast<double>(main.histories);
  // Evidence leaves few of the histories that are drawn, and only those cost work.
  const double kept = drawn > 0 ? main.effective_histories / drawn : std::exp(main.log_evidence);
  const double share = scenario.study.evidence.empty() ? 1 : std::clamp(kept, 1e-3, 1.0);
  const double time = std::max(kMoment * settings.effort, drawn / kLanes * spread / 2);
  const double blocks = std::max(4 / share, time / (spread + work * std::min(1.0, share * kLanes)));
  const double most =
      drawn > 0 ? drawn : static_cast<double>(settings.samples.value_or(100'000 * settings.effort / share));
  return static_cast<std::size_t>(std::min(std::ceil(blocks) * kLanes, std::ceil(most)));
}

}  // namespace natech::models
