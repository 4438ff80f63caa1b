#include "risk/accidents.hpp"

#include <algorithm>

#include "barriers/working_state.hpp"
#include "natech/engine/control.hpp"

namespace natech::models {
namespace {

/// Keeps the numbers that start an event apart from those that `Histories` draws from the same stream.
constexpr std::uint64_t kStartSamples = std::uint64_t{1} << 63U;

/// The share of the samples that goes to the rare outcomes of one kind of choice.
constexpr double kRareShare = 0.1;
/// An outcome is rare if its probability is below this.
constexpr double kRareOutcome = 0.01;

/// A rare outcome is drawn with at least the probability `least`. Both are out of `total`.
double raised(double probability, double total, double least) {
  return probability > 0 && probability < kRareOutcome * total ? std::max(probability, least * total)
                                                               : probability;
}

/// An index in proportion to `probabilities`, except that the rare ones get about `share` among them.
std::size_t pick_raised(engine::Random& random, const std::vector<double>& probabilities, double total,
                        double share, double& weight) {
  thread_local std::vector<double> drawn;
  drawn.resize(probabilities.size());
  const auto possible = std::ranges::count_if(probabilities, [](double p) { return p > 0; });
  double sum = 0;
  for (std::size_t i = 0; i < drawn.size(); ++i)
    sum += drawn[i] = raised(probabilities[i], total, share / static_cast<double>(possible));
  const std::size_t index = random.pick(drawn.data(), drawn.size(), sum);
  if (drawn != probabilities) weight *= probabilities[index] / drawn[index] * (sum / total);
  return index;
}

void set_lane(Lanes& lanes, Lanes lane, bool on) {
  lanes = on ? lanes | lane : lanes & ~lane;
}

/// Its damage and primary fires are placeholders, since every sample brings its own.
Scenario annual_scenario(const Plant& plant, const Configuration& configuration) {
  Scenario scenario = make_scenario(plant, std::vector<Chance>(plant.units.size()), configuration);
  scenario.study.evidence.clear();  // what was seen of one accident says nothing of a year
  return scenario;
}

}  // namespace

AccidentSampler::AccidentSampler(const Plant& plant, const Damage& damage, const Configuration& configuration,
                                 const std::vector<BarrierCase>& cases)
    : plant_(plant),
      classes_(damage.classes),
      cases_(cases),
      scenario_(annual_scenario(plant, configuration)),
      histories_(Histories::of(scenario_)),
      rare_(scenario_) {
  std::vector<bool> heats(plant.units.size());
  for (const RadiationPath& path : plant.radiation) {
    if (path.flux > 0 && scenario_.study.delay_steps <= scenario_.study.steps) heats[path.fire] = true;
  }
  std::map<std::tuple<const EventTree*, std::vector<BarrierStates>, bool>, std::shared_ptr<const Branches>>
      known;
  branches_.resize(cases.size());
  for (std::size_t c = 0; c < cases.size(); ++c) {
    branches_[c].reserve(plant.risk->sources.size());
    for (const RiskSource& source : plant.risk->sources) {
      const std::vector<BarrierStates> states = barrier_states(plant, configuration, cases[c], source);
      const bool heating = heats[source.unit];
      std::shared_ptr<const Branches>& own = known[{source.tree.get(), states, heating}];
      if (!own) own = std::make_shared<const Branches>(solve_branches(source, states, heating));
      branches_[c].push_back(own);
    }
  }
  rates_.resize(classes_.size() * cases.size());
  std::vector<double> firsts;
  for (std::size_t e = 0; e < rates_.size(); ++e) {
    rate_ += rates_[e] = *damage.frequency * classes_[e / cases.size()].probability *
                         cases[e % cases.size()].probability * first_fires(e, firsts);
  }
  double sum = 0;
  for (const double rate : rates_)
    rising_rates_.push_back(sum += raised(rate, rate_, kRareShare / static_cast<double>(rates_.size())));
}

std::vector<bool> AccidentSampler::reachable() const {
  // A unit that starts burning hides whether others could light it, so each is also tried without its own
  // fire: in one lane, which it shares with few others.
  const std::vector<RiskSource>& sources = plant_.risk->sources;
  const std::unique_ptr<Histories> worst = histories_->clone();
  worst->draw_extremes(kAllLanes);
  std::vector<bool> always(sources.size(), true);
  for (std::size_t e = 0; e < rates_.size(); ++e) {
    for (std::size_t s = 0; rates_[e] > 0 && s < sources.size(); ++s) {
      const Chance damaged = classes_[e / cases_.size()].units[sources[s].unit];
      const Branches& branches = *branches_[e % cases_.size()][s];
      if (damaged.yes * branches.totals[Branches::kHeating] > 0)
        worst->primary[sources[s].unit] = ~(Lanes{1} << sources[s].unit % kLanes);
      if (damaged.no > 0 || branches.totals[Branches::kQuiet] > 0) always[s] = false;
    }
  }
  worst->spread();
  std::vector<bool> reached(sources.size());
  for (std::size_t s = 0; s < sources.size(); ++s) {
    const std::size_t u = sources[s].unit;
    reached[s] = !always[s] && !sources[s].escalated.empty() &&
                 (worst->burning(scenario_.study.steps, u) & ~worst->primary[u]) != 0;
  }
  return reached;
}

std::optional<std::size_t> AccidentSampler::on_heat(std::size_t barrier) const {
  const auto found = std::ranges::find(scenario_.barriers, barrier, &Scenario::Fitting::barrier);
  if (found == scenario_.barriers.end()) return std::nullopt;
  return static_cast<std::size_t>(found - scenario_.barriers.begin());
}

AccidentSampler::Branches AccidentSampler::solve_branches(const RiskSource& source,
                                                          const std::vector<BarrierStates>& states,
                                                          bool heats) const {
  Branches branches;
  std::vector<std::size_t> nodes;
  for (std::size_t n = 0; n < states.size(); ++n) {
    const std::optional<std::size_t> barrier = source.tree->barriers[n].second;
    if (!barrier || plant_.barriers[*barrier].shared) continue;
    if (const auto place = on_heat(*barrier)) {
      nodes.push_back(n);
      branches.barriers.push_back(*place);
    }
  }
  for (std::size_t working = 0; working < std::size_t{1} << nodes.size(); ++working) {
    std::vector<BarrierStates> given = states;
    double chance = 1;
    for (std::size_t i = 0; i < nodes.size() && chance > 0; ++i) {
      BarrierStates& own = given[nodes[i]];
      const bool works = (working >> i & 1U) != 0;
      const auto [unavailable, ineffective, working_share] = own;
      const double share = works ? working_share : unavailable + ineffective;
      chance *= share;
      if (share > 0)
        own = works ? BarrierStates{0, 0, 1} : BarrierStates{unavailable / share, ineffective / share, 0};
    }
    const std::vector<double> outcomes =
        chance > 0 ? solve_event_tree(*source.tree, given) : std::vector<double>(source.burns.size() + 1);
    for (std::size_t o = 0; o < outcomes.size(); ++o) {
      const Branches::Kind own =
          heats && o < source.burns.size() && source.burns[o] ? Branches::kHeating : Branches::kQuiet;
      for (const Branches::Kind kind : {Branches::kQuiet, Branches::kHeating, Branches::kAny}) {
        branches.probabilities[kind].push_back(kind == own || kind == Branches::kAny ? chance * outcomes[o]
                                                                                     : 0);
        branches.totals[kind] += branches.probabilities[kind].back();
      }
    }
  }
  return branches;
}

double AccidentSampler::first_fires(std::size_t event, std::vector<double>& probabilities) const {
  const auto& branches = branches_[event % cases_.size()];
  probabilities.resize(branches.size());
  double none = 1;
  double any = 0;
  for (std::size_t s = 0; s < branches.size(); ++s) {
    const Chance damaged = classes_[event / cases_.size()].units[plant_.risk->sources[s].unit];
    any += probabilities[s] = none * damaged.yes * branches[s]->totals[Branches::kHeating];
    none *= damaged.no + damaged.yes * branches[s]->totals[Branches::kQuiet];
  }
  return any;
}

double AccidentSampler::start(engine::Random& random, Lanes lane, Histories& histories,
                              Accident& accident) const {
  const std::size_t event = std::ranges::lower_bound(rising_rates_, random.uniform() * rising_rates_.back()) -
                            rising_rates_.begin();
  double weight = rates_[event] /
                  raised(rates_[event], rate_, kRareShare / static_cast<double>(rates_.size())) *
                  (rising_rates_.back() / rate_);
  for (const auto& [barrier, state] : cases_[event % cases_.size()].shared) {
    const auto place = on_heat(barrier);
    for (std::size_t u = 0; place && u < plant_.units.size(); ++u)
      set_lane(histories.works(u, *place), lane, state == kBarrierWorks);
  }
  thread_local std::vector<double> firsts;
  const double any = first_fires(event, firsts);
  const std::size_t first = pick_raised(random, firsts, any, kRareShare, weight);
  // The units divide their shares, so that the product of their weights stays near 1.
  double expected = 1;
  for (const Chance& unit : classes_[event / cases_.size()].units) expected += unit.yes;
  const double least_hit = kRareShare / static_cast<double>(firsts.size());
  accident.direct.clear();
  accident.escalated.clear();
  for (std::size_t s = 0; s < firsts.size(); ++s) {
    const RiskSource& source = plant_.risk->sources[s];
    const Branches& branches = *branches_[event % cases_.size()][s];
    const Branches::Kind kind = s < first    ? Branches::kQuiet
                                : s == first ? Branches::kHeating
                                             : Branches::kAny;
    const Chance damaged = classes_[event / cases_.size()].units[source.unit];
    const double hit = damaged.yes * branches.totals[kind];
    if (s != first) {
      if (hit == 0) continue;
      const double real = hit / (hit + damaged.no);
      const double drawn = raised(real, 1, least_hit);
      const bool spared = random.uniform() >= drawn;
      if (drawn != real) weight *= spared ? (1 - real) / (1 - drawn) : real / drawn;
      if (spared) continue;  // it keeps the barriers that `histories` drew
    }
    const std::size_t branch = pick_raised(random, branches.probabilities[kind], branches.totals[kind],
                                           2 * kRareShare / expected, weight);
    const std::size_t working = branch / (source.burns.size() + 1);
    const std::size_t outcome = branch % (source.burns.size() + 1);
    for (std::size_t i = 0; i < branches.barriers.size(); ++i)
      set_lane(histories.works(source.unit, branches.barriers[i]), lane, (working >> i & 1U) != 0);
    histories.damaged[source.unit] |= lane;
    if (outcome == source.burns.size()) continue;
    if (source.burns[outcome]) histories.primary[source.unit] |= lane;
    accident.direct.push_back({static_cast<std::uint32_t>(s), static_cast<std::uint32_t>(outcome)});
  }
  return weight;
}

void AccidentSampler::draw(std::uint64_t seed, std::size_t first, std::size_t end, std::size_t samples,
                           const Visit& visit) const {
  if (rate() == 0) return;
  const std::unique_ptr<Histories> histories = histories_->clone();
  std::array<Accident, kLanes> accidents;
  std::array<double, kLanes> air{};
  std::array<double, kLanes> weights{};
  RareCauses rare = rare_;
  for (; first < end; first += kLanes) {
    engine::checkpoint();
    histories->draw(seed, engine::Stream::kDominoRisk, first / kLanes, rare);
    std::ranges::fill(histories->damaged, 0);
    std::ranges::fill(histories->primary, 0);
    const std::size_t count = std::min(kLanes, end - first);
    for (std::size_t i = 0; i < count; ++i) {
      engine::Random random(seed, engine::Stream::kDominoRisk, kStartSamples + first + i);
      air[i] = (static_cast<double>(first + i) + random.uniform()) / static_cast<double>(samples);
      weights[i] = rare.weight(i) * start(random, Lanes{1} << i, *histories, accidents[i]);
    }
    histories->spread();
    for (std::size_t s = 0; s < plant_.risk->sources.size(); ++s) {
      const RiskSource& source = plant_.risk->sources[s];
      if (source.escalated.empty()) continue;
      const SourceOutcome escalated{static_cast<std::uint32_t>(s),
                                    static_cast<std::uint32_t>(source.burns.size())};
      for_each_lane(histories->burning(scenario_.study.steps, source.unit) & ~histories->primary[source.unit],
                    [&](std::size_t i) { accidents[i].escalated.push_back(escalated); });
    }
    for (std::size_t i = 0; i < count; ++i) {
      if (!accidents[i].escalated.empty()) visit(accidents[i], air[i], weights[i]);
    }
  }
}

}  // namespace natech::models
