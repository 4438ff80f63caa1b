#include "natech/models/hazard/damage.hpp"

#include <algorithm>
#include <numeric>

#include "hazard/event_space.hpp"
#include "hazard/site_cases.hpp"
#include "natech/engine/control.hpp"
#include "natech/engine/parallel.hpp"

namespace natech::models {
namespace {

/// The relative tolerances of the integrals over all events. The count has many values, so it gets less.
constexpr double kUnitTolerance = 1e-9;
constexpr double kCountTolerance = 1e-7;
/// Classes of events are merged down to these numbers, which bound the memory and the later work. The small
/// one serves a study that is repeated for many draws.
constexpr std::size_t kMostClasses = 4096;
constexpr std::size_t kFewClasses = 32;

/// A unit under the hazard. A network fragility has become a table of the intensity.
struct Exposure {
  /// The places in the list of `outcomes`. The states come last, and then the curves of each mechanism.
  enum Outcome : std::uint8_t { kDamaged, kSpared, kError, kStates };

  const Hazard& hazard;
  const HazardCurve* curve = nullptr;
  Chance fixed;  ///< without a fragility
  std::optional<Fragility> fragility;
  std::optional<FragilityCurve> error;

  /// `varying` is the value of the hazard's varying intensity; none if the event misses the unit.
  [[nodiscard]] double intensity(const Mechanism& mechanism, const std::optional<double>& varying) const {
    return mechanism.of == hazard.of ? varying.value_or(0) : hazard.intensities.at(mechanism.of);
  }

  [[nodiscard]] Chance reaches(std::size_t state, const std::optional<double>& varying) const {
    Chance any;
    for (const Mechanism& mechanism : fragility->mechanisms) {
      const Chance own = varying ? mechanism.reaches(state, intensity(mechanism, varying)) : Chance{};
      any = {any.yes + any.no * own.yes, any.no * own.no};
    }
    return any;
  }

  [[nodiscard]] Chance damaged(const std::optional<double>& varying) const {
    return fragility ? reaches(fragility->damage_from, varying) : fixed;
  }

  /// All that `unpack` reads, as one list to average.
  [[nodiscard]] std::vector<double> outcomes(const std::optional<double>& varying) const {
    const Chance chance = damaged(varying);
    std::vector<double> values{chance.yes, chance.no, error && varying ? (*error)(*varying).yes : 0};
    if (!fragility) return values;
    for (std::size_t state = 0; state < fragility->states.size(); ++state)
      values.push_back(reaches(state, varying).yes);
    for (const Mechanism& mechanism : fragility->mechanisms) {
      for (const auto& own : mechanism.curves)
        values.push_back(varying ? own.second(intensity(mechanism, varying)).yes : 0);
    }
    return values;
  }

  [[nodiscard]] UnitDamage unpack(const std::vector<double>& values) const {
    UnitDamage damage{{std::min(values[kDamaged], 1.0), std::min(values[kSpared], 1.0)},
                      error ? std::optional(values[kError]) : std::nullopt};
    if (!fragility) return damage;
    auto next = values.begin() + kStates + fragility->states.size();
    damage.reaches.assign(values.begin() + kStates, next);
    for (const Mechanism& mechanism : fragility->mechanisms) {
      damage.mechanisms.emplace_back(next, next + mechanism.curves.size());
      next += mechanism.curves.size();
    }
    return damage;
  }

  void add_landmarks(std::vector<double>& landmarks) const {
    if (!fragility) return;
    for (const Mechanism& mechanism : fragility->mechanisms) {
      for (const auto& own : mechanism.curves) own.second.add_landmarks(landmarks);
    }
  }
};

/// Where a network is sampled under a varying intensity: evenly in its logarithm.
std::vector<double> sampled_intensities(const Hazard& hazard, const HazardCurve* curve) {
  constexpr int kPoints = 150;
  // The points leave out only these shares of a source model's events.
  constexpr double kWeakest = 1e-6;
  constexpr double kStrongest = 1e-12;
  if (hazard.of.empty() || (curve && curve->levels.empty())) return {0};
  const double low =
      curve ? curve->levels.front() : hazard.sources->intensity(*hazard.frequency * (1 - kWeakest));
  const double high =
      curve ? curve->levels.back() : hazard.sources->intensity(*hazard.frequency * kStrongest);
  std::vector<double> intensities;
  intensities.reserve(kPoints);
  for (int i = 0; i < kPoints; ++i) intensities.push_back(low * std::pow(high / low, i / (kPoints - 1.0)));
  return intensities;
}

Exposure expose(const Hazard& hazard, const Unit& unit, std::size_t index, const SiteCase& site,
                NetworkFragilities& networks) {
  Exposure exposure{hazard,
                    unit.hazard_curve ? &*unit.hazard_curve
                    : hazard.curve    ? &*hazard.curve
                                      : nullptr,
                    Chance::of(unit.damage), unit.fragility};
  if (!unit.network_fragility) return exposure;
  // Under a varying intensity the network is sampled at many points, so each gets only a part of the samples.
  constexpr std::size_t kSampleDivisor = 20;
  formula::NamedValues values = named_values(unit, hazard.intensities);
  FragilityCurve::Table probabilities;
  FragilityCurve::Table errors;
  for (const double intensity : sampled_intensities(hazard, exposure.curve)) {
    if (!hazard.of.empty()) values[hazard.of] = intensity;
    const DamageEstimate estimate =
        networks(*unit.network_fragility, values, hazard.of.empty() ? 1 : kSampleDivisor, site, index);
    probabilities.push_back({intensity, estimate.probability});
    if (estimate.standard_error) errors.push_back({intensity, *estimate.standard_error});
  }
  exposure.fragility = {.states = {"damaged"},
                        .mechanisms = {{"network", hazard.of, {{0, {probabilities}}}}}};
  if (!errors.empty()) exposure.error = {errors};
  return exposure;
}

UnitDamage average_damage(const Exposure& exposure) {
  if (exposure.hazard.of.empty() || !exposure.fragility) return exposure.unpack(exposure.outcomes(0.0));
  std::vector<double> landmarks;
  exposure.add_landmarks(landmarks);
  const EventSpace space(exposure.hazard, {exposure.curve}, landmarks);
  return exposure.unpack(
      space
          .average([&](double place) { return exposure.outcomes(space.intensity(exposure.curve, place)); },
                   kUnitTolerance)
          .values);
}

/// The count when one event strikes all.
std::vector<double> shared_count(const Hazard& hazard, const std::vector<Exposure>& exposures,
                                 bool with_classes, Damage& damage) {
  constexpr std::size_t kEnoughLandmarks = 600;  // The integral refines itself where more are needed.
  std::vector<const HazardCurve*> curves;
  std::vector<double> landmarks;
  for (const Exposure& exposure : exposures) {
    if (exposure.curve && (curves.empty() || curves.back() != exposure.curve))
      curves.push_back(exposure.curve);
    if (landmarks.size() < kEnoughLandmarks) exposure.add_landmarks(landmarks);
  }
  std::sort(landmarks.begin(), landmarks.end());
  landmarks.erase(std::unique(landmarks.begin(), landmarks.end()), landmarks.end());
  const EventSpace space(hazard, curves, landmarks);
  const auto chances = [&](double place) {
    std::vector<Chance> units;
    units.reserve(exposures.size());
    for (const Exposure& exposure : exposures)
      units.push_back(exposure.fragility ? exposure.damaged(space.intensity(exposure.curve, place))
                                         : exposure.fixed);
    return units;
  };
  EventSpace::Integral integral =
      space.average([&](double place) { return count_distribution(chances(place)); }, kCountTolerance);
  damage.count_error = integral.error;
  if (with_classes) {
    damage.classes.clear();
    for (const auto& [place, probability] : integral.nodes)
      damage.classes.push_back({probability, chances(place)});
  }
  return std::move(integral.values);
}

void add_design_event(const Plant& plant, const std::vector<Exposure>& exposures, Damage& damage) {
  const Hazard& hazard = plant.hazard;
  const double rate = hazard.of.empty() ? 0 : 1 / plant.resilience->return_period;
  const double at_site = hazard.sources ? hazard.sources->intensity(rate) : 0;
  damage.design_event.resize(1);
  for (const Exposure& exposure : exposures) {
    const std::vector<double> outcomes =
        exposure.outcomes(exposure.curve ? exposure.curve->intensity(rate) : at_site);
    damage.design_event.front().units.push_back({outcomes[Exposure::kDamaged], outcomes[Exposure::kSpared]});
    damage.design_chances.push_back({outcomes[Exposure::kDamaged], outcomes[Exposure::kError]});
  }
}

void add_releases(const Unit& unit, std::size_t u, Damage& damage) {
  const std::size_t first = damage.releases.size();
  const auto release = [&](const std::string& size) -> Release& {
    const auto found = std::find_if(damage.releases.begin() + first, damage.releases.end(),
                                    [&](const Release& r) { return r.size == size; });
    return found == damage.releases.end() ? damage.releases.emplace_back(Release{u, size}) : *found;
  };
  for (const MechanicalFault& fault : unit.faults) {
    for (const auto& [size, share] : fault.sizes) release(size).mechanical += fault.rate * share;
  }
  const UnitDamage& own = damage.units[u];
  if (!unit.fragility && own.chance.yes > 0) {
    release("damaged").hazard = *damage.frequency * own.chance.yes;
    release("damaged").error = own.rate_error;
  }
  for (std::size_t s = 0; unit.fragility && s < own.reaches.size(); ++s)
    release(unit.fragility->states[s]).hazard = *damage.frequency * own.in_state(s);
}

Damage damage_given(const Plant& plant, const SiteCase& site, NetworkFragilities& networks) {
  Hazard hazard = plant.hazard;
  for (const auto& [name, value] : site.intensities) hazard.intensities[name] = value;
  std::vector<Exposure> exposures;
  exposures.reserve(plant.units.size());
  for (std::size_t u = 0; u < plant.units.size(); ++u)
    exposures.push_back(expose(hazard, plant.units[u], u, site, networks));
  Damage damage{std::vector<UnitDamage>(exposures.size()), hazard.frequency};
  engine::parallel_for(exposures.size(), [&](std::size_t u) {
    UnitDamage& own = damage.units[u] = average_damage(exposures[u]);
    own.rate_error = own.standard_error.value_or(0) * hazard.frequency.value_or(0);
  });

  std::vector<Chance> mean;
  mean.reserve(exposures.size());
  for (const UnitDamage& unit : damage.units) mean.push_back(unit.chance);
  damage.count = count_distribution(mean);
  damage.classes = {{1, mean}};
  if (!hazard.of.empty())
    damage.other_count = shared_count(hazard, exposures, plant.risk && hazard.shared, damage);
  if (!hazard.of.empty() && hazard.shared) std::swap(damage.count, damage.other_count);
  if (plant.resilience) add_design_event(plant, exposures, damage);
  for (std::size_t u = 0; u < plant.units.size(); ++u) {
    if (!plant.units[u].faults.empty()) add_releases(plant.units[u], u, damage);
  }
  return damage;
}

/// The parts' classes stay apart, and so keep the dependence between the units.
Damage mean_with_classes(const std::vector<Damage>& parts, const Mixture& mixture, std::size_t most) {
  std::vector<const Damage*> pointers(parts.size());
  std::ranges::transform(parts, pointers.begin(), [](const Damage& part) { return &part; });
  Damage damage = mean_damage(pointers, mixture);
  for (const auto classes : {&Damage::classes, &Damage::design_event}) {
    std::vector<EventClass> all;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      for (const EventClass& one : parts[i].*classes)
        all.push_back({one.probability * mixture.weight(i), one.units});
    }
    damage.*classes = merge_classes(all, most).classes;
  }
  return damage;
}

Damage damage_over(const Plant& plant, const std::vector<SiteCase>& cases, NetworkFragilities& networks,
                   std::size_t most_classes) {
  std::vector<Damage> parts(cases.size());
  std::vector<double> weights(cases.size());
  engine::parallel_stages("Damage", cases.size(), [&](std::size_t i) {
    weights[i] = cases[i].probability;
    parts[i] = damage_given(plant, cases[i], networks);
    parts[i].classes =
        merge_classes(parts[i].classes, std::max(kFewClasses, 2 * kMostClasses / cases.size())).classes;
  });
  return mean_with_classes(parts, Mixture::listed(weights), most_classes);
}

}  // namespace

Damage assess_damage(const Plant& plant, const engine::Settings& settings) {
  const engine::Stopwatch stopwatch(settings.timings, &engine::Timings::solve);
  NetworkFragilities networks(settings);
  return assess_damage(plant, networks, settings.effort);
}

Damage assess_damage(const Plant& plant, NetworkFragilities& networks, double effort) {
  const SiteCauses causes(plant);
  const std::size_t classes = effort < 1 ? kFewClasses : kMostClasses;
  if (!causes.drawn()) {
    const auto figures = [&](const SiteCase& site) {
      Damage damage = damage_given(plant, site, networks);
      for (const UnitDamage& unit : damage.units) {
        damage.count.push_back(unit.chance.yes);
        damage.count.insert(damage.count.end(), unit.reaches.begin(), unit.reaches.end());
      }
      for (const EventClass& event : damage.design_event) damage.count.push_back(event.expected_count());
      return damage.count;
    };
    const std::vector<SiteCase> cases = causes.list(figures, effort);
    return cases.size() == 1 ? damage_given(plant, cases.front(), networks)
                             : damage_over(plant, cases, networks, classes);
  }
  // A caller that asks for more samples than usual gets more cases too, up to a limit.
  constexpr double kUsualSamples = 250'000;
  constexpr double kMostEffort = 64;
  // A replicate keeps more classes than the result, so that little is lost by merging twice.
  constexpr std::size_t kSpareClasses = 8;
  effort *= std::clamp(static_cast<double>(networks.settings().samples.value_or(0)) / kUsualSamples, 1.0,
                       kMostEffort);
  std::vector<Damage> replicates;
  std::vector<double> weights;
  for (std::size_t r = 0; r < SiteCauses::kReplicates; ++r) {
    const engine::Stage stage(r, SiteCauses::kReplicates);
    const std::vector<SiteCase> cases = causes.draw(r, networks.settings().seed_or(), effort);
    replicates.push_back(damage_over(plant, cases, networks, kSpareClasses * classes));
    weights.push_back(0);
    for (const SiteCase& site : cases) weights.back() += site.probability;
  }
  return mean_with_classes(replicates, Mixture::drawn(weights), classes);
}

}  // namespace natech::models
