#include "risk/added_harm.hpp"

#include <algorithm>
#include <numeric>

#include "natech/engine/reduce.hpp"

namespace natech::models {
namespace {

/// Bounds the memory of a large plant, whose accidents all differ.
constexpr std::size_t kMostGroups = 4096;

}  // namespace

Receptors::Receptors(const Plant& plant, std::vector<RiskStudy::Place> places, std::size_t wind_parts)
    : plant_(plant),
      places_(std::move(places)),
      from_south_(places_.size()),
      air_(kinds_of_air(*plant.risk, wind_parts)),
      rising_shares_(air_.size()) {
  std::iota(from_south_.begin(), from_south_.end(), 0);
  std::stable_sort(from_south_.begin(), from_south_.end(),
                   [&](std::size_t a, std::size_t b) { return places_[a].at.y < places_[b].at.y; });
  double sum = 0;
  for (std::size_t a = 0; a < air_.size(); ++a) rising_shares_[a] = sum += air_[a].share;
}

std::size_t Receptors::air_at(double quantile) const {
  return std::lower_bound(rising_shares_.begin(), rising_shares_.end() - 1, quantile) -
         rising_shares_.begin();
}

template <class Visit>
void Receptors::for_each_near(Point at, double reach, const Visit& visit) const {
  auto next = std::partition_point(from_south_.begin(), from_south_.end(),
                                   [&](std::size_t p) { return at.y - places_[p].at.y > reach; });
  for (; next != from_south_.end() && places_[*next].at.y - at.y <= reach; ++next) {
    if (std::abs(places_[*next].at.x - at.x) <= reach) visit(*next);
  }
}

Threats::Outcome Receptors::threat(SourceOutcome outcome, std::size_t air) const {
  const RiskSource& source = plant_.risk->sources[outcome.source];
  const Footprint& footprint = *effect_of(source, outcome.index)[air_[air].weather];
  const Point at = *plant_.units[source.unit].at;
  Threats::Outcome found{outcome.source, outcome.index};
  for_each_near(at, footprint.reach, [&](std::size_t p) {
    const double lethality = std::min(1.0, air_[air].lethality(footprint, at, places_[p].at));
    if (lethality > 0) found.lethalities.emplace_back(p, lethality);
    found.deaths += lethality * places_[p].people;
  });
  return found;
}

std::vector<double> Receptors::mean_lethalities(SourceOutcome outcome) const {
  std::vector<double> means(places_.size());
  for (std::size_t a = 0; a < air_.size(); ++a) {
    for (const auto& hit : threat(outcome, a).lethalities) means[hit.first] += air_[a].share * hit.second;
  }
  return means;
}

std::size_t Receptors::in_reach() const {
  std::size_t count = 0;
  for (const RiskSource& source : plant_.risk->sources) {
    if (!source.escalated.empty())
      for_each_near(*plant_.units[source.unit].at, escalated_reach(source), [&](std::size_t) { ++count; });
  }
  return count;
}

void AccidentGroups::add(const Accident& accident, double air, double weight) {
  if (const std::size_t kind = receptors_.air_at(air); kind != air_) {
    flush();
    threats_.clear();
    air_ = kind;
  }
  groups_[accident].add(weight);
  if (groups_.size() == kMostGroups) flush();
}

void AccidentGroups::flush() {
  for (const auto& [accident, weights] : groups_) {
    const Outcomes escalated = find(accident.escalated);
    if (!escalated.empty()) weigh_(find(accident.direct), escalated, weights);
  }
  groups_.clear();
}

AccidentGroups::Outcomes AccidentGroups::find(const std::vector<SourceOutcome>& outcomes) {
  Outcomes found;
  found.reserve(outcomes.size());
  for (const SourceOutcome outcome : outcomes) {
    const auto [entry, added] = threats_.try_emplace(outcome);
    if (added) entry->second = receptors_.threat(outcome, air_);
    if (!entry->second.lethalities.empty()) found.push_back(&entry->second);
  }
  return found;
}

AccidentGroups::Weigh weigh_lethality(std::size_t places, std::vector<engine::Moments>& sums) {
  return [&sums, before = std::vector<double>(places), more = std::vector<double>(places)](
             const AccidentGroups::Outcomes& direct, const AccidentGroups::Outcomes& escalated,
             const engine::Moments& weights) mutable {
    const auto for_each_hit = [](const AccidentGroups::Outcomes& outcomes, const auto& visit) {
      for (const Threats::Outcome* outcome : outcomes) {
        for (const auto& hit : outcome->lethalities) visit(hit.first, hit.second);
      }
    };
    for_each_hit(direct, [&](std::size_t p, double lethality) { before[p] += lethality; });
    for_each_hit(escalated, [&](std::size_t p, double lethality) { more[p] += lethality; });
    for_each_hit(escalated, [&](std::size_t p, double) {
      if (more[p] > 0 && before[p] < 1) sums[p].add(weights, std::min(more[p], 1 - before[p]));
      more[p] = 0;
    });
    for_each_hit(direct, [&](std::size_t p, double) { before[p] = 0; });
  };
}

AddedDeaths::AddedDeaths(const RiskStudy& study) : study_(study), scale_(study), sums_(scale_) {
  parts_.reserve(study.sources.size());
  for (const RiskSource& source : study.sources) parts_.emplace_back(source.footprints.size() + 1);
}

AccidentGroups::Weigh AddedDeaths::weigher() {
  return [this, casualties = Casualties(study_)](const AccidentGroups::Outcomes& direct,
                                                 const AccidentGroups::Outcomes& escalated,
                                                 const engine::Moments& weights) mutable {
    for (const Threats::Outcome* outcome : direct) casualties.push(*outcome);
    const double before = casualties.deaths();
    add_parts(casualties, -weights.sum);
    for (const Threats::Outcome* outcome : escalated) casualties.push(*outcome);
    add_parts(casualties, weights.sum);
    add_rise(before, casualties.deaths(), weights);
    while (!casualties.outcomes().empty()) casualties.pop();
  };
}

void AddedDeaths::add_parts(const Casualties& casualties, double weight) {
  double alone = 0;
  for (const Threats::Outcome* outcome : casualties.outcomes()) alone += outcome->deaths;
  if (alone == 0) return;
  for (const Threats::Outcome* outcome : casualties.outcomes())
    parts_[outcome->source][outcome->index] += weight * casualties.deaths() * (outcome->deaths / alone);
}

void AddedDeaths::add_rise(double before, double after, const engine::Moments& weights) {
  SocietalFigures<double> rises(scale_);
  for (const auto& [share, presence] : study_.periods) {
    const std::size_t end = scale_.reached(presence * after);
    for (std::size_t i = scale_.reached(presence * before); i < end; ++i) rises.frequencies[i] += share;
    rises.pll += share * presence * (after - before);
    rises.ev +=
        share * (std::pow(presence * after, study_.aversion) - std::pow(presence * before, study_.aversion));
  }
  sums_.pair_with(rises, [&](engine::Moments& sums, double rise) { sums.add(weights, rise); });
}

void AddedDeaths::merge(const AddedDeaths& other) {
  sums_.pair_with(other.sums_, [](engine::Moments& sums, const engine::Moments& more) { sums.merge(more); });
  for (std::size_t s = 0; s < parts_.size(); ++s) engine::merge_each(parts_[s], other.parts_[s]);
}

void AddedDeaths::add_to(SocietalRisk& risk, const AnnualScale& annual) const {
  if (!risk.standard_errors) risk.standard_errors = SocietalRisk::Errors{};
  SocietalRisk::Errors& errors = *risk.standard_errors;
  const auto raise = [&](const engine::Moments& sums, double& value, double& error) {
    value += annual.mean(sums);
    error = std::hypot(error, annual.standard_error(sums));
  };
  raise(sums_.pll, risk.pll, errors.pll);
  raise(sums_.ev, risk.ev, errors.ev);
  risk.deaths = scale_.thresholds;
  risk.frequencies.resize(risk.deaths.size());
  errors.frequencies.resize(risk.deaths.size());
  for (std::size_t i = 0; i < risk.deaths.size(); ++i) {
    raise(sums_.frequencies[i], risk.frequencies[i], errors.frequencies[i]);
    if (i == 0 || risk.frequencies[i] <= risk.frequencies[i - 1]) continue;
    // The true curve cannot rise, so this is noise.
    risk.frequencies[i] = risk.frequencies[i - 1];
    errors.frequencies[i] = std::max(errors.frequencies[i], errors.frequencies[i - 1]);
  }
  drop_empty_tail(risk);
  errors.frequencies.resize(risk.deaths.size());

  double presence = 0;
  for (const RiskStudy::Period& period : study_.periods) presence += period.share * period.presence;
  for (std::size_t s = 0; s < parts_.size(); ++s) {
    std::vector<double>& own = risk.pll_parts[s];
    own.resize(parts_[s].size());
    for (std::size_t o = 0; o < own.size(); ++o)
      own[o] = std::max(0.0, own[o] + annual.rate * presence * parts_[s][o] / annual.samples);
  }
}

}  // namespace natech::models
