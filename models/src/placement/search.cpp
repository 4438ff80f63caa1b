#include <algorithm>
#include <bit>
#include <numeric>
#include <set>

#include "natech/engine/control.hpp"
#include "natech/models/domino/history_means.hpp"
#include "placement/problem.hpp"
#include "placement/tuning.hpp"
#include "rounding.hpp"

namespace natech::models {
namespace {

/// Barriers to add to one unit, or one to take off it.
struct Move {
  Change change;
  double price = 0;
  double worth = 0;  ///< the loss that the barriers spare

  [[nodiscard]] double yield() const {
    constexpr double kLeastPrice = 1e-100;  // Free barriers come first, in the order of their worth.
    return worth / std::max(price, kLeastPrice);
  }
};

struct Moves {
  std::vector<Move> additions;  ///< the best for their price first; none is worthless
  std::vector<Move> removals;   ///< the worst for their price first
};

class PlacementSearch {
 public:
  PlacementSearch(const PlacementProblem& problem, const engine::Settings& settings)
      : problem_(problem), settings_(settings) {
    const auto changes = static_cast<double>(changes_from(problem.nothing()).size());
    const HistoryWork work = HistoryWork::of(problem.existing);
    const double blocks = tuning::kSearchWork / tuning::kAllPasses /
                          (changes * work.vary + tuning::kPlacementsInPass * work.spread);
    histories_ =
        static_cast<std::size_t>(std::clamp(blocks, tuning::kFewestSearchBlocks, tuning::kMostSearchBlocks)) *
        kLanes;
    histories_ = std::min(histories_, settings.samples.value_or(histories_));
    choose_scenarios();
  }

  SearchResult run() {
    const std::vector<Placement> starts{grow(), prune(), most_valuable_first()};
    std::set<Placement> finalists(starts.begin(), starts.end());
    for (const Placement& start : starts) finalists.insert(exchange(start));
    finalists.insert(stages_.begin(), stages_.end());
    finalists.insert(problem_.nothing());
    return {{finalists.begin(), finalists.end()}, tried_};
  }

 private:
  /// A few scenarios stand for all draws and classes, and share out the histories.
  void choose_scenarios() {
    std::vector<const Scenario*> all;
    std::vector<double> weights;
    std::vector<double> damages;
    for (std::size_t d = 0; d < problem_.accidents.size(); ++d) {
      const Ensemble& ensemble = problem_.accidents[d];
      for (std::size_t i = 0; i < ensemble.scenarios.size(); ++i) {
        all.push_back(&ensemble.scenarios[i]);
        weights.push_back(problem_.mixture.weight(d) * ensemble.mixture.weight(i));
        damages.push_back(0);
        for (const Scenario::Target& unit : all.back()->units) damages.back() += unit.primary.yes;
      }
    }
    const std::size_t most = std::clamp<std::size_t>(histories_ / kLanes, 1, tuning::kMostSearchScenarios);
    const Mixture chosen = Mixture::listed(weights).thinned(damages, most, /*uniform=*/0.5);
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (chosen.weight(i) > 0) scenarios_.emplace_back(chosen.weight(i), all[i]);
    }
  }

  /// Pairs are tried too: two barriers can save a unit that neither saves alone.
  [[nodiscard]] std::vector<Change> changes_from(const Placement& placement) const {
    std::vector<Change> changes;
    for (std::size_t u = 0; u < placement.size(); ++u) {
      for_each_lane(problem_.open[u], [&](std::size_t b) { changes.push_back({u, 1U << b}); });
      const unsigned lacking = problem_.open[u] & ~placement[u];
      for (unsigned set = lacking; set != 0; set = (set - 1) & lacking) {
        if (std::popcount(set) == 2) changes.push_back({u, set});
      }
    }
    return changes;
  }

  /// Each sum of the tally, as a mean over the search's histories.
  std::vector<double> means_of(const Placement& placement, std::size_t sums,
                               const HistoryMeans::Tally& tally) {
    std::vector<double> values(sums);
    for (std::size_t s = 0; s < scenarios_.size(); ++s) {
      const Scenario scenario = problem_.fitted(*scenarios_[s].second, placement);
      HistoryMeans means(scenario, {.plain = sums}, tally);
      means.extend(histories_ / scenarios_.size(), "",
                   scenarios_.size() > 1 ? share_of(settings_, s, 1) : settings_);
      for (std::size_t i = 0; i < sums; ++i) values[i] += scenarios_[s].first * means.mean(i);
    }
    tried_ += sums;
    return values;
  }

  Moves moves_from(const Placement& placement) {
    engine::report_progress("Searching for the best barriers",
                            std::min(1.0, 1.0 * passes_++ / tuning::kAllPasses));
    const std::vector<Change> changes = changes_from(placement);
    const std::vector<double> rises =
        means_of(placement, changes.size(), [&](WeightedHistories& block, HistorySums& sums) {
          for (std::size_t c = 0; c < changes.size(); ++c) {
            const LossChange loss = block.histories().vary(changes[c]);
            const auto& rise = problem_.goal.objective == Objective::kArea ? loss.mean : loss.final;
            for_each_lane(block.kept(),
                          [&](std::size_t lane) { sums.plain[c] += block.weight(lane) * rise[lane]; });
          }
        });
    Moves moves;
    for (std::size_t c = 0; c < changes.size(); ++c) {
      const double price = problem_.price(changes[c].toggled);
      if ((placement[changes[c].unit] & changes[c].toggled) != 0) {
        moves.removals.push_back({changes[c], price, rises[c]});
      } else if (rises[c] < 0) {
        moves.additions.push_back({changes[c], price, -rises[c]});
      }
    }
    std::erase_if(moves.removals, [](const Move& move) { return move.price == 0; });
    std::ranges::stable_sort(moves.additions, std::greater<>(), &Move::yield);
    std::ranges::stable_sort(moves.removals, std::less<>(), &Move::yield);
    return moves;
  }

  double loss_of(const Placement& placement) {
    const auto [known, added] = losses_.emplace(placement, 0);
    if (!added) return known->second;
    return known->second = means_of(placement, 1, [&](WeightedHistories& block, HistorySums& sums) {
                             double& sum = sums.plain.front();
                             const auto& losses = block.losses();
                             const bool whole = problem_.goal.objective == Objective::kArea;
                             for (std::size_t t = whole ? 0 : losses.size() - 1; t < losses.size(); ++t) {
                               const double share = t == 0 || t + 1 == losses.size() ? 0.5 : 1;
                               for_each_lane(block.kept(), [&](std::size_t lane) {
                                 sum += share * block.weight(lane) * losses[t][lane];
                               });
                             }
                           }).front();
  }

  /// Makes the additions that can be paid for, one for each unit, until `enough` is spent. Returns whether it
  /// made any.
  bool buy(Placement& placement, const std::vector<Move>& additions, double enough) const {
    const double before = problem_.cost(placement);
    double spent = 0;
    std::set<std::size_t> changed;
    for (const auto& [change, price, worth] : additions) {
      if (!changed.empty() && spent + price > enough) break;
      if ((placement[change.unit] & change.toggled) != 0 || !problem_.affordable(before + spent + price))
        continue;
      if (!changed.insert(change.unit).second) continue;
      placement[change.unit] |= change.toggled;
      spent += price;
    }
    return !changed.empty();
  }

  /// Makes removals, one for each unit and none on the unit `spared`, until the cost is at most `most`.
  void sell(Placement& placement, std::span<const Move> removals, double most, std::size_t spared) const {
    double cost = problem_.cost(placement);
    std::set<std::size_t> changed{spared};
    for (const auto& [change, price, worth] : removals) {
      if (cost <= most * (1 + kRounding)) break;
      if ((placement[change.unit] & change.toggled) == 0 || !changed.insert(change.unit).second) continue;
      placement[change.unit] ^= change.toggled;
      cost -= price;
    }
  }

  /// Starts from nothing, and keeps adding what spares the most for its price. Its stages give the front.
  Placement grow() {
    Placement placement = problem_.nothing();
    const double portion =
        std::min(problem_.goal.budget, problem_.cost(problem_.open)) / tuning::kGreedyPasses;
    while (buy(placement, moves_from(placement).additions, portion)) stages_.push_back(placement);
    return placement;
  }

  /// Starts from everything, and keeps removing what is missed least. This keeps a firebreak that works only
  /// as a whole.
  Placement prune() {
    Placement placement = problem_.open;
    const double shrink =
        std::min(tuning::kMostKeptByPruning,
                 std::pow(problem_.goal.budget / problem_.cost(placement), 1.0 / tuning::kPruningPasses));
    while (!problem_.affordable(problem_.cost(placement))) {
      sell(placement, moves_from(placement).removals,
           std::max(problem_.goal.budget, shrink * problem_.cost(placement)), placement.size());
    }
    return placement;
  }

  /// Follows the rule of thumb, and puts every barrier on the most valuable units.
  [[nodiscard]] Placement most_valuable_first() const {
    std::vector<Move> additions;
    for (std::size_t u = 0; u < problem_.open.size(); ++u) {
      const Scenario::Target& unit = problem_.existing.units[u];
      additions.push_back(
          {{u, problem_.open[u]}, problem_.price(problem_.open[u]), unit.value + unit.inventory_value});
    }
    std::ranges::stable_sort(additions, std::greater<>(), &Move::worth);
    Placement placement = problem_.nothing();
    buy(placement, additions, HUGE_VAL);
    return placement;
  }

  /// Pays for a promising addition with the weakest barriers, and keeps the result if it is better as a
  /// whole.
  Placement exchange(Placement placement) {
    for (int pass = 0; pass < tuning::kExchangePasses; ++pass) {
      const Placement before = placement;
      const Moves moves = moves_from(placement);
      const std::size_t count =
          std::min(moves.additions.size(),
                   tuning::kExchangedAdditions + moves.removals.size() / tuning::kBarriersPerFurtherAddition);
      for (const Move& addition : std::span(moves.additions).first(count)) {
        std::vector<Move> removals = moves.removals;
        std::erase_if(removals, [&](const Move& move) {
          return (placement[move.change.unit] & move.change.toggled) == 0;
        });
        for (std::size_t kept = 0; kept < tuning::kWaysToPay && kept <= removals.size(); ++kept) {
          Placement trial = placement;
          trial[addition.change.unit] |= addition.change.toggled;
          // The first trial may swap one barrier of a unit for another.
          sell(trial, std::span(removals).subspan(kept), problem_.goal.budget,
               kept == 0 ? trial.size() : addition.change.unit);
          if (!problem_.affordable(problem_.cost(trial))) continue;
          buy(trial, moves.additions, HUGE_VAL);
          if (loss_of(trial) >= loss_of(placement)) continue;
          placement = std::move(trial);
          break;
        }
      }
      if (placement == before) break;
    }
    return placement;
  }

  const PlacementProblem& problem_;
  const engine::Settings& settings_;
  std::vector<std::pair<double, const Scenario*>> scenarios_;  ///< with their weights
  std::size_t histories_ = 0;
  std::size_t tried_ = 0;
  int passes_ = 0;
  std::vector<Placement> stages_;
  std::map<Placement, double> losses_;
};

}  // namespace

SearchResult search_placements(const PlacementProblem& problem, const engine::Settings& settings) {
  return PlacementSearch(problem, settings).run();
}

}  // namespace natech::models
