#include "natech/models/domino/rare_causes.hpp"

#include <algorithm>
#include <numeric>

#include "domino/lane_kernels.hpp"

namespace natech::models {
namespace {

// With these values the intervals have the coverage that docs/sampling.md gives.
constexpr double kRareBelow = 0.01;          ///< A plain sampler meets commoner causes often enough.
constexpr std::size_t kMostNeighbours = 12;  ///< of one focus
/// The shares of the histories whose focus is a unit, the evidence, and what `with_focus` adds. At least 0.2
/// is left to be drawn plainly, so no weight is above 5.
constexpr double kUnitShare = 0.2;
constexpr double kEvidenceShare = 0.3;
constexpr double kFittedShare = 0.3;

/// The sizes of nested tails at one end of a number, the largest first; none if nothing rare lies there.
using Tails = std::vector<double>;

Tails rare_among(Tails probabilities) {
  std::erase_if(probabilities, [](double p) { return p <= 0 || p >= kRareBelow; });
  std::ranges::sort(probabilities, std::greater<>());
  probabilities.erase(std::unique(probabilities.begin(), probabilities.end()), probabilities.end());
  return probabilities;
}

/// For an event whose probability depends on the history: adds tails so that one is a little larger than
/// any rare probability from `low` to `high`.
void add_ladder(double low, double high, Tails& tails) {
  constexpr double kRatio = 6;         // between one tail and the next
  constexpr double kSmallest = 1e-15;  // A draw has no digits below this.
  if (low >= kRareBelow) return;
  for (double size = std::min(high, kRareBelow); size >= std::max(low, kSmallest); size /= kRatio) {
    if (std::ranges::none_of(tails, [&](double known) { return known >= size && known < 2 * size; }))
      tails.push_back(size);
  }
  std::ranges::sort(tails, std::greater<>());
}

/// The chance that `flux` lights a unit: within one step, or in the continuous model before the response.
Chance lit_by(const ResilienceStudy& study, const Vessel& vessel, double flux, double delay) {
  const double minutes = vessel.time_to_failure(std::max({flux, vessel.threshold, 1e-9})) + delay;
  if (study.model == EscalationModel::kStepwise) return escalation(minutes);
  if (!study.response) return {1, 0};
  const std::vector<double> sides = study.response->bin_probabilities({std::min(minutes, study.horizon())});
  return {sides[1], sides[0]};
}

/// The tails in which the unit ignites, if `burning`, or else survives. They cover the heat from the weakest
/// to the strongest, behind each set of barriers.
Tails resistance_tails(const Scenario& scenario, const Scenario::Target& unit, bool burning) {
  constexpr std::size_t kMostSets = 32;  // beyond that, each further barrier is tried with all before it
  std::vector<Protection> sets{{}};
  for (const Scenario::Fitting& barrier : scenario.barriers) {
    for (std::size_t i = sets.size() < kMostSets ? 0 : sets.size() - 1, known = sets.size(); i < known; ++i)
      sets.push_back(sets[i].with(barrier.protection));
  }
  const ResilienceStudy& study = scenario.study;
  const double trials = study.model == EscalationModel::kStepwise ? static_cast<double>(study.steps) : 1;
  const double weakest = std::ranges::min(unit.incoming, {}, &RadiationPath::flux).flux;
  Tails tails;
  for (const auto& [transmitted, delay] : sets) {
    if (!unit.vessel.exposed(unit.total_flux() * transmitted)) continue;
    const Chance least = lit_by(study, unit.vessel, weakest * transmitted, delay);
    const Chance most = lit_by(study, unit.vessel, unit.total_flux() * transmitted, delay);
    add_ladder(burning ? least.yes : std::pow(most.no, trials), burning ? trials * most.yes : least.no,
               tails);
  }
  return tails;
}

/// A unit and the widening rings of units that heat it, the hottest first. Each has its nearness, which is
/// 1 / the number of units in its ring and within.
std::vector<std::pair<std::size_t, double>> neighbourhood(const Scenario& scenario, std::size_t unit,
                                                          std::size_t rings) {
  std::vector<std::pair<std::size_t, double>> near{{unit, 1}};
  for (std::size_t first = 0; rings > 0 && first < near.size(); --rings) {
    std::vector<RadiationPath> paths;
    for (; first < near.size(); ++first)
      std::ranges::copy(scenario.units[near[first].first].incoming, std::back_inserter(paths));
    std::ranges::stable_sort(paths, std::greater<>(), &RadiationPath::flux);
    for (const RadiationPath& path : paths) {
      const auto known = [&](const auto& entry) { return entry.first == path.fire; };
      if (near.size() <= kMostNeighbours && std::ranges::none_of(near, known))
        near.emplace_back(path.fire, 0);
    }
    for (std::size_t i = first; i < near.size(); ++i) near[i].second = 1 / static_cast<double>(near.size());
  }
  return near;
}

}  // namespace

/// Cause 2 n is the lower end of number n, and cause 2 n + 1 its upper end.
struct RareCauses::Mixture {
  /// By cause, how near it is to a focus.
  using Nearness = std::map<std::size_t, double>;
  struct Forcing {
    std::size_t index = 0;  ///< of a cause in a focus, or of a focus that has the cause
    double probability = 0;
  };
  struct Focus {
    std::vector<Forcing> causes;
    double unforced = 0;  ///< its share of the histories, times the probability that it forces nothing
  };

  std::size_t numbers_each;     ///< for each subject
  std::vector<Tails> tails;     ///< by cause
  std::vector<double> largest;  ///< of each cause's tails, or 0; apart from them, to be read quickly
  std::vector<std::vector<Forcing>> foci_of;
  std::vector<Focus> foci;
  std::vector<double> rising_shares;  ///< of the foci; the rest is drawn plainly
  double usual_density = 1;           ///< where no number is in a tail

  explicit Mixture(const Scenario& scenario)
      : numbers_each(Histories::kBarriers + scenario.barriers.size() + 1),
        tails(2 * numbers_each * (scenario.units.size() + 1)),
        foci_of(tails.size()) {
    Nearness seen;
    Nearness seen_close;
    Nearness seen_burning;
    for (const auto& [unit, time, burning] : scenario.study.evidence) {
      gather(scenario, unit, burning, kMostNeighbours, seen);
      gather(scenario, unit, burning, /*rings=*/0, seen_close);
      if (burning) gather(scenario, unit, burning, /*rings=*/1, seen_burning);
    }
    const auto observations = static_cast<double>(scenario.study.evidence.size());
    // It is not known how many rare causes the evidence needs, or how far away they are. Four foci try both.
    constexpr double kShare = kEvidenceShare / 4;
    add_focus(seen, kShare, /*forced=*/1.5);
    add_focus(seen, kShare, /*forced=*/2 + observations);
    add_focus(seen_close, kShare, /*forced=*/observations);
    add_focus(seen_burning, kShare, /*forced=*/1 + observations);
    const double total = scenario.total_value();
    const auto count = static_cast<double>(scenario.units.size());
    for (std::size_t u = 0; u < scenario.units.size(); ++u) {
      // Half of the effort follows the value at stake.
      const double value = scenario.units[u].value + scenario.units[u].inventory_value;
      const double share = kUnitShare * (total > 0 ? (1 / count + value / total) / 2 : 1 / count);
      Nearness close;
      gather(scenario, u, true, /*rings=*/1, close);
      add_focus(close, share / 2, /*forced=*/1);
      Nearness wide = seen;
      gather(scenario, u, true, kMostNeighbours, wide);
      add_focus(wide, share / 2, /*forced=*/3);
    }
    for (std::size_t cause = 0; cause < tails.size(); ++cause)
      largest.push_back(foci_of[cause].empty() ? 0 : tails[cause].front());
  }

  /// Adds the rare causes of a unit's loss, or of its staying safe.
  void gather(const Scenario& scenario, std::size_t focus, bool burning, std::size_t rings,
              Nearness& causes) {
    for (const auto& entry : neighbourhood(scenario, focus, rings)) {
      const Scenario::Target& unit = scenario.units[entry.first];
      const auto add = [&](std::size_t subject, std::size_t index, bool upper, const auto& find_tails) {
        const std::size_t cause = 2 * (subject * numbers_each + index) + (upper ? 1 : 0);
        if (tails[cause].empty()) tails[cause] = find_tails();
        // One focus cannot force a number to both ends.
        if (tails[cause].empty() || causes.contains(cause ^ 1U)) return;
        causes[cause] = std::max(causes[cause], entry.second);
      };
      add(entry.first, Histories::kPrimary, !burning,
          [&] { return rare_among({burning ? unit.primary.yes : unit.primary.no}); });
      if (entry.first == focus && burning)
        add(focus, numbers_each - 1, false, [&] { return rare_among({unit.damaged_unlit()}); });
      if (unit.primary.no == 0 || !unit.vessel.exposed(unit.total_flux())) continue;
      add(entry.first, Histories::kResistance, burning,
          [&] { return resistance_tails(scenario, unit, burning); });
      for (std::size_t b = 0; b < scenario.barriers.size(); ++b) {
        const Scenario::Fitting& barrier = scenario.barriers[b];
        add(barrier.shared ? scenario.units.size() : entry.first, Histories::kBarriers + b, burning, [&] {
          return burning ? rare_among({barrier.works.no, barrier.works_otherwise.no})
                         : rare_among({barrier.works.yes, barrier.works_otherwise.yes});
        });
      }
    }
  }

  /// A focus that forces about `forced` of its causes in each history, the nearest most often.
  void add_focus(Nearness causes, double share, double forced) {
    double sum = 0;
    for (const auto& entry : causes) sum += entry.second;
    for (auto& entry : causes) entry.second = std::min(forced / (forced + 1), forced * entry.second / sum);
    add_focus(causes, share);
  }

  void add_focus(const Counts& probabilities, double share) {
    if (probabilities.empty()) return;
    Focus focus{.unforced = share};
    for (const auto& [cause, probability] : probabilities) {
      focus.causes.push_back({cause, probability});
      focus.unforced *= 1 - probability;
      foci_of[cause].push_back({foci.size(), probability});
    }
    usual_density += focus.unforced - share;
    rising_shares.push_back(share + (foci.empty() ? 0 : rising_shares.back()));
    foci.push_back(std::move(focus));
  }
};

RareCauses::RareCauses(const Scenario& scenario) : RareCauses(std::make_shared<const Mixture>(scenario)) {}

RareCauses::RareCauses(std::shared_ptr<const Mixture> mixture)
    : mixture_(std::move(mixture)), forced_(mixture_->tails.size()), ratios_(mixture_->foci.size(), 1) {}

void RareCauses::count(std::size_t lane, double weight, Counts& counts) const {
  for (const Hit& hit : hits_[lane]) counts[hit.cause] += weight;
}

RareCauses RareCauses::with_focus(const Counts& shares) const {
  constexpr double kMostForced = 0.9;
  Counts probabilities;
  for (const auto& [cause, share] : shares) {
    if (share > 2 * kRareBelow && !probabilities.contains(cause ^ 1U))
      probabilities[cause] = std::min(share, kMostForced);
  }
  auto mixture = std::make_shared<Mixture>(*mixture_);
  mixture->add_focus(probabilities, kFittedShare);
  return RareCauses(std::move(mixture));
}

bool RareCauses::empty() const {
  return mixture_->foci.empty();
}

engine::Random RareCauses::random_for(std::size_t number) const {
  constexpr std::uint64_t kFirstSample = std::uint64_t{1} << 62U;  // Other draws use lower numbers.
  return {seed_, stream_, kFirstSample + block_ * forced_.size() + number};
}

void RareCauses::start(std::uint64_t seed, engine::Stream stream, std::uint64_t block) {
  seed_ = seed;
  stream_ = stream;
  block_ = block;
  if (empty()) return;
  std::ranges::fill(forced_, 0);
  engine::Random random = random_for(forced_.size() / 2);
  const std::vector<double>& shares = mixture_->rising_shares;
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    hits_[lane].clear();
    const double choice = random.uniform();
    if (choice >= shares.back()) continue;
    const Mixture::Focus& focus = mixture_->foci[std::ranges::upper_bound(shares, choice) - shares.begin()];
    for (const auto& [cause, probability] : focus.causes)
      forced_[cause] |= static_cast<Lanes>(random.uniform() < probability) << lane;
  }
}

std::span<const TailDraw> RareCauses::tails(std::size_t subject, std::size_t index,
                                            const engine::RandomWords& words) {
  const std::size_t number = subject * mixture_->numbers_each + index;
  if (mixture_->largest[2 * number] == 0 && mixture_->largest[2 * number + 1] == 0) return {};
  draws_.clear();
  engine::Random random = random_for(number);
  for (const bool upper : {false, true}) {
    const std::size_t cause = 2 * number + (upper ? 1 : 0);
    const double largest = mixture_->largest[cause];
    if (largest == 0) continue;
    const Lanes by_chance = upper ? ~lanes::happens(words, 1 - largest) : lanes::happens(words, largest);
    for_each_lane((by_chance & ~forced_[cause ^ 1U]) | forced_[cause], [&](std::size_t lane) {
      const Tails& sizes = mixture_->tails[cause];
      const auto count = static_cast<double>(sizes.size());
      const bool forced = (forced_[cause] >> lane & 1U) != 0;
      const double size = sizes[forced ? static_cast<std::size_t>(random.uniform() * count) : 0];
      const double distance = size * random.uniform();
      double density = 0;
      for (std::size_t i = 0; i < sizes.size() && distance <= sizes[i]; ++i)
        density += 1 / (count * sizes[i]);
      draws_.push_back({lane, upper, distance});
      hits_[lane].push_back({cause, density});
    });
  }
  return draws_;
}

double RareCauses::weight(std::size_t lane) {
  // A focus that forces a number with the probability q gives it the density 1 − q + q · the forced density.
  double density = mixture_->usual_density;
  for (const Hit& hit : hits_[lane]) {
    for (const auto& [focus, q] : mixture_->foci_of[hit.cause])
      ratios_[focus] *= 1 + q / (1 - q) * hit.density;
  }
  for (const Hit& hit : hits_[lane]) {
    for (const Mixture::Forcing& forcing : mixture_->foci_of[hit.cause]) {
      density += mixture_->foci[forcing.index].unforced * (ratios_[forcing.index] - 1);
      ratios_[forcing.index] = 1;
    }
  }
  return 1 / density;
}

}  // namespace natech::models
