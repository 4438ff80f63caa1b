#include "risk/casualties.hpp"

#include <algorithm>
#include <numeric>

#include "natech/engine/moments.hpp"
#include "natech/engine/reduce.hpp"
#include "rounding.hpp"

namespace natech::models {
namespace {

/// F/N is given at every whole number of deaths up to this, and beyond it at even steps of the logarithm.
constexpr std::size_t kWholeDeaths = 100;
constexpr double kThresholdsPerDecade = 20;

}  // namespace

Threats::Threats(const Plant& plant, const std::vector<BarrierCase>& cases, const Air& air) {
  const RiskStudy& study = *plant.risk;
  for (std::size_t s = 0; s < study.sources.size(); ++s) {
    const RiskSource& source = study.sources[s];
    std::vector<Outcome> own;
    for (std::size_t o = 0; o < source.footprints.size(); ++o) {
      if (std::ranges::all_of(cases, [&](const BarrierCase& one) { return one.outcomes[s][o] == 0; }))
        continue;
      Outcome outcome{s, o};
      for (std::size_t p = 0; p < study.places.size(); ++p) {
        const double lethality =
            std::min(1.0, air.lethality(*source.footprints[o][air.weather], *plant.units[source.unit].at,
                                        study.places[p].at));
        if (lethality > 0) outcome.lethalities.emplace_back(p, lethality);
        outcome.deaths += lethality * study.places[p].people;
      }
      if (outcome.deaths > 0) own.push_back(std::move(outcome));
    }
    if (!own.empty()) sources.push_back(std::move(own));
  }
}

void Casualties::push(const Threats::Outcome& outcome) {
  double added = 0;
  earlier_loads_.resize(earlier_loads_.size() + outcome.lethalities.size());
  double* earlier = &*(earlier_loads_.end() - outcome.lethalities.size());
  for (const auto& [place, lethality] : outcome.lethalities) {
    const double load = *earlier++ = loads_[place];
    const double more = std::min(lethality, 1 - load);
    loads_[place] = load + more;
    added += more * study_.places[place].people;
  }
  deaths_.push_back(deaths() + added);
  outcomes_.push_back(&outcome);
}

void Casualties::pop() {
  const auto& lethalities = outcomes_.back()->lethalities;
  const std::size_t start = earlier_loads_.size() - lethalities.size();
  for (std::size_t i = 0; i < lethalities.size(); ++i)
    loads_[lethalities[i].first] = earlier_loads_[start + i];
  earlier_loads_.resize(start);
  deaths_.pop_back();
  outcomes_.pop_back();
}

DeathScale::DeathScale(const RiskStudy& study) : thresholds(kWholeDeaths) {
  double people = 0;
  for (const RiskStudy::Place& place : study.places) people += place.people;
  std::iota(thresholds.begin(), thresholds.end(), 1);
  for (int step = 1; thresholds.back() < people; ++step)
    thresholds.push_back(std::round(kWholeDeaths * std::pow(10, step / kThresholdsPerDecade)));
}

std::size_t DeathScale::reached(double deaths) const {
  deaths *= 1 + kRounding;
  return deaths < kWholeDeaths
             ? static_cast<std::size_t>(deaths)
             : std::upper_bound(thresholds.begin(), thresholds.end(), deaths) - thresholds.begin();
}

void drop_empty_tail(SocietalRisk& risk) {
  while (risk.deaths.size() > kWholeDeaths && risk.frequencies.back() == 0) {
    risk.deaths.pop_back();
    risk.frequencies.pop_back();
  }
}

Tally::Tally(const RiskStudy& study)
    : study_(study), scale_(study), by_reached_(scale_.thresholds.size() + 1), variances_(scale_) {
  for (const RiskSource& source : study.sources) parts_.emplace_back(source.footprints.size());
}

void Tally::add(const Casualties& casualties, double frequency) {
  double expected = 0;
  for (const auto& [share, presence] : study_.periods) {
    const double deaths = presence * casualties.deaths();
    by_reached_[scale_.reached(deaths)] += frequency * share;
    expected += frequency * share * deaths;
    ev_ += frequency * share * (study_.aversion == 2 ? deaths * deaths : std::pow(deaths, study_.aversion));
  }
  pll_ += expected;
  double alone = 0;
  for (const Threats::Outcome* outcome : casualties.outcomes()) alone += outcome->deaths;
  for (const Threats::Outcome* outcome : casualties.outcomes())
    parts_[outcome->source][outcome->index] += expected * (outcome->deaths / alone);
}

void Tally::add_variance(const std::vector<double>& deaths, double frequency) {
  SocietalFigures<engine::Moments> sums(scale_);
  for (const double all_present : deaths) {
    SocietalFigures<double> values(scale_);
    for (const auto& [share, presence] : study_.periods) {
      for (std::size_t i = scale_.reached(presence * all_present); i-- > 0;) values.frequencies[i] += share;
      values.pll += share * presence * all_present;
      values.ev += share * std::pow(presence * all_present, study_.aversion);
    }
    sums.pair_with(values, [](engine::Moments& moments, double value) { moments.add(value); });
  }
  variances_.pair_with(sums, [&](double& variance, const engine::Moments& moments) {
    variance += moments.variance_of_mean(static_cast<double>(deaths.size()), frequency);
  });
}

void Tally::merge(const Tally& other) {
  engine::merge_each(by_reached_, other.by_reached_);
  pll_ += other.pll_;
  ev_ += other.ev_;
  variances_.pair_with(other.variances_, [](double& variance, double more) { variance += more; });
  for (std::size_t s = 0; s < parts_.size(); ++s) engine::merge_each(parts_[s], other.parts_[s]);
}

SocietalRisk Tally::finish(bool sampled) const {
  SocietalRisk risk{scale_.thresholds, std::vector<double>(scale_.thresholds.size()), pll_, ev_, parts_};
  std::partial_sum(by_reached_.rbegin(), by_reached_.rend() - 1, risk.frequencies.rbegin());
  drop_empty_tail(risk);
  if (!sampled) return risk;
  risk.standard_errors = {{}, std::sqrt(variances_.pll), std::sqrt(variances_.ev)};
  for (std::size_t i = 0; i < risk.deaths.size(); ++i)
    risk.standard_errors->frequencies.push_back(std::sqrt(variances_.frequencies[i]));
  return risk;
}

}  // namespace natech::models
