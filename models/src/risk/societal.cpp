#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <numeric>

#include "natech/engine/random.hpp"
#include "natech/engine/reduce.hpp"
#include "risk/casualties.hpp"

namespace natech::models {
namespace {

/// All combinations are listed if that takes this many steps, which is about a second. A caller that asks for
/// the exact method may wait a hundred times as long.
constexpr double kCheapWork = 1e9;
constexpr double kMostListingWork = 100 * kCheapWork;
constexpr std::size_t kDefaultSamples = 20'000;  ///< for all kinds of air together
/// Each kind of air has a range of sample numbers of its own, which is longer than any run.
constexpr std::uint64_t kSampleNumbersForAir = std::uint64_t{1} << 44U;
/// Events are sorted by their number of lethal outcomes: 0, 1, 2, 3, 4, and this many or more.
constexpr std::size_t kMany = 5;

/// The events of one kind of air: each class of strength, with each case of the shared barriers.
struct Events {
  const Plant& plant;
  const Damage& damage;
  const std::vector<BarrierCase>& cases;
  const Threats& threats;
  double frequency = 0;

  [[nodiscard]] std::size_t size() const { return damage.classes.size() * cases.size(); }
  [[nodiscard]] double rate(std::size_t event) const {
    return frequency * damage.classes[event / cases.size()].probability *
           cases[event % cases.size()].probability;
  }
  [[nodiscard]] double probability(std::size_t event, const Threats::Outcome& outcome) const {
    return damage.classes[event / cases.size()].units[plant.risk->sources[outcome.source].unit].yes *
           cases[event % cases.size()].outcomes[outcome.source][outcome.index];
  }
  /// The chance that one of `threats.sources` has a lethal outcome.
  [[nodiscard]] Chance active(std::size_t event, std::size_t source) const {
    double any = 0;
    for (const Threats::Outcome& outcome : threats.sources[source]) any += probability(event, outcome);
    return Chance::of(std::min(any, 1.0));
  }

  /// Steps that listing every combination would take.
  [[nodiscard]] double listing_work() const {
    // These are the rough steps for one outcome of one combination.
    constexpr double kForPlace = 3;  // for each place that the outcome reaches
    constexpr double kForEvent = 5;
    constexpr double kForTally = 50;
    constexpr double kMostCombinations = 1e100;  // This keeps the product finite.
    double combinations = 1;
    double work = 0;
    for (const auto& outcomes : threats.sources) {
      double steps = 0;
      for (const Threats::Outcome& outcome : outcomes)
        steps += kForPlace * outcome.lethalities.size() + kForEvent * size() + kForTally;
      work += combinations * steps;
      combinations = std::min(combinations * (outcomes.size() + 1.0), kMostCombinations);
    }
    return work;
  }
};

/// Visits every combination, depth first. Its deaths are found once for all events.
class Listing {
 public:
  Listing(const Events& events, Tally& tally)
      : events_(events),
        tally_(tally),
        casualties_(*events.plant.risk),
        rates_(events.threats.sources.size() + 1, std::vector<double>(events.size())) {
    for (std::size_t s = 0; s < events.threats.sources.size(); ++s) {
      auto& own = probabilities_.emplace_back(events.threats.sources[s].size() + 1,
                                              std::vector<double>(events.size()));
      for (std::size_t e = 0; e < events.size(); ++e) {
        for (std::size_t o = 0; o + 1 < own.size(); ++o)
          own[o][e] = events.probability(e, events.threats.sources[s][o]);
        own.back()[e] = events.active(e, s).no;
      }
    }
    for (std::size_t e = 0; e < events.size(); ++e) rates_[0][e] = events.rate(e);
  }

  void descend(std::size_t source) {
    if (source == probabilities_.size())
      return tally_.add(casualties_, std::accumulate(rates_[source].begin(), rates_[source].end(), 0.0));
    const auto& outcomes = events_.threats.sources[source];
    for (std::size_t o = 0; o <= outcomes.size(); ++o) {
      std::transform(rates_[source].begin(), rates_[source].end(), probabilities_[source][o].begin(),
                     rates_[source + 1].begin(), std::multiplies<>());
      if (o < outcomes.size()) casualties_.push(outcomes[o]);
      descend(source + 1);
      if (o < outcomes.size()) casualties_.pop();
    }
  }

 private:
  const Events& events_;
  Tally& tally_;
  Casualties casualties_;
  std::vector<std::vector<double>> rates_;  ///< by depth, then by event
  /// By source, then by outcome, of which the last is none, then by event.
  std::vector<std::vector<std::vector<double>>> probabilities_;
};

/// Single outcomes are summed exactly. Each larger number is a stratum whose frequency is exact, however
/// small, and in which only the choice of outcomes is sampled.
class StratifiedSampling {
 public:
  StratifiedSampling(const Events& events, Tally& tally)
      : events_(events),
        tally_(tally),
        casualties_(*events.plant.risk),
        count_(events.threats.sources.size()),
        rest_(count_ + 1),
        active_(count_) {}

  void run(double samples, std::uint64_t seed, std::uint64_t first_sample) {
    // A stratum gets samples by its frequency times its number of outcomes. Even a rare one gets a
    // twentieth, since it decides the tail of F/N, and enough for a variance.
    constexpr double kFewestSamples = 8;
    constexpr double kSamplesPerGuaranteed = 20;
    std::array<std::vector<double>, kMany + 1> rates;
    add_singles(rates);
    std::array<double, kMany + 1> totals{};
    double importance = 0;
    for (std::size_t k = 2; k <= kMany; ++k)
      importance +=
          static_cast<double>(k) * (totals[k] = std::accumulate(rates[k].begin(), rates[k].end(), 0.0));
    for (std::size_t k = 2; k <= kMany; ++k) {
      if (totals[k] == 0) continue;
      std::vector<double> deaths(
          static_cast<std::size_t>(std::max({kFewestSamples, samples / kSamplesPerGuaranteed,
                                             samples * static_cast<double>(k) * totals[k] / importance})));
      for (double& sample : deaths) {
        engine::Random random(seed, engine::Stream::kRisk, first_sample++);
        sample = draw(random.pick(rates[k].data(), rates[k].size(), totals[k]), k, random,
                      totals[k] / static_cast<double>(deaths.size()));
      }
      tally_.add_variance(deaths, totals[k]);
    }
  }

 private:
  /// For the sources from one on: the probability of exactly k, and of at least k, lethal outcomes.
  struct Rest {
    std::array<double, kMany + 1> exactly{1};
    std::array<double, kMany + 1> at_least{1};
  };

  void prepare(std::size_t event) {
    if (prepared_ == event) return;
    prepared_ = event;
    for (std::size_t s = count_; s-- > 0;) {
      const Chance own = active_[s] = events_.active(event, s);
      rest_[s].exactly[0] = own.no * rest_[s + 1].exactly[0];
      for (std::size_t k = 1; k <= kMany; ++k) {
        rest_[s].exactly[k] = own.no * rest_[s + 1].exactly[k] + own.yes * rest_[s + 1].exactly[k - 1];
        rest_[s].at_least[k] = own.no * rest_[s + 1].at_least[k] + own.yes * rest_[s + 1].at_least[k - 1];
      }
    }
  }

  /// Also finds each event's rate in each stratum.
  void add_singles(std::array<std::vector<double>, kMany + 1>& rates) {
    ByOutcome singles;
    for (const auto& outcomes : events_.threats.sources) singles.emplace_back(outcomes.size());
    for (std::size_t e = 0; e < events_.size(); ++e) {
      prepare(e);
      for (std::size_t k = 2; k <= kMany; ++k)
        rates[k].push_back(events_.rate(e) * (k < kMany ? rest_[0].exactly[k] : rest_[0].at_least[k]));
      double none_before = events_.rate(e);
      for (std::size_t s = 0; s < count_; none_before *= active_[s++].no) {
        for (std::size_t o = 0; o < singles[s].size(); ++o) {
          singles[s][o] +=
              none_before * events_.probability(e, events_.threats.sources[s][o]) * rest_[s + 1].exactly[0];
        }
      }
    }
    for (std::size_t s = 0; s < count_; ++s) {
      for (std::size_t o = 0; o < singles[s].size(); ++o) {
        casualties_.push(events_.threats.sources[s][o]);
        tally_.add(casualties_, singles[s][o]);
        casualties_.pop();
      }
    }
  }

  /// Draws outcomes given their number, tallies them with `frequency`, and returns the deaths.
  double draw(std::size_t event, std::size_t stratum, engine::Random& random, double frequency) {
    prepare(event);
    const auto ways = stratum < kMany ? &Rest::exactly : &Rest::at_least;
    std::size_t needed = stratum;
    for (std::size_t s = 0; s < count_ && (needed > 0 || stratum == kMany); ++s) {
      const std::size_t then = needed > 0 ? needed - 1 : 0;
      if (random.uniform() * (rest_[s].*ways)[needed] >= active_[s].yes * (rest_[s + 1].*ways)[then])
        continue;
      needed = then;
      weights_.clear();
      for (const Threats::Outcome& outcome : events_.threats.sources[s])
        weights_.push_back(events_.probability(event, outcome));
      casualties_.push(
          events_.threats.sources[s][random.pick(weights_.data(), weights_.size(), active_[s].yes)]);
    }
    const double deaths = casualties_.deaths();
    tally_.add(casualties_, frequency);
    while (!casualties_.outcomes().empty()) casualties_.pop();
    return deaths;
  }

  const Events& events_;
  Tally& tally_;
  Casualties casualties_;
  std::size_t count_;
  std::optional<std::size_t> prepared_;
  std::vector<Rest> rest_;
  std::vector<Chance> active_;
  std::vector<double> weights_;
};

}  // namespace

SocietalRisk societal_risk(const Plant& plant, const Damage& damage, const std::vector<BarrierCase>& cases,
                           const engine::Settings& settings) {
  const std::vector<Air> air = kinds_of_air(*plant.risk);
  std::atomic<bool> any_sampled = false;
  const auto sum_air = [&](std::size_t a) {
    const Threats threats(plant, cases, air[a]);
    const Events events{plant, damage, cases, threats, *damage.frequency * air[a].share};
    const double work = events.listing_work() * static_cast<double>(air.size());
    if (settings.method == engine::Method::kExact && work > kMostListingWork) {
      throw TooLarge(fmt::format(
          "listing every combination of outcomes would take {:.1g} steps; leave out {}, and they are sampled",
          work, settings.names().method_exact));
    }
    Tally tally(*plant.risk);
    if (settings.method == engine::Method::kSample ||
        (settings.method == engine::Method::kAuto && work > kCheapWork)) {
      any_sampled = true;
      const double samples = static_cast<double>(settings.samples.value_or(kDefaultSamples)) * air[a].share;
      StratifiedSampling(events, tally).run(samples, settings.seed_or(), a * kSampleNumbersForAir);
    } else {
      Listing(events, tally).descend(0);
    }
    return tally;
  };
  Tally total(*plant.risk);
  engine::reduce_in_order({"Societal risk", air.size()}, sum_air,
                          [&](const Tally& tally) { total.merge(tally); });
  return total.finish(any_sampled);
}

}  // namespace natech::models
