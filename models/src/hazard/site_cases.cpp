#include "hazard/site_cases.hpp"

#include <algorithm>
#include <bit>
#include <boost/random/sobol.hpp>
#include <numeric>

#include "hazard/event_space.hpp"
#include "natech/engine/random.hpp"
#include "natech/models/fragility/shared_causes.hpp"
#include "rounding.hpp"

namespace natech::models {
namespace {

/// The combinations of the discrete causes are listed up to this number, and drawn beyond it. Beside drawn
/// causes the limit is lower, since each combination repeats the draws.
constexpr double kMostListed = 256;
constexpr double kMostListedBesideDraws = 16;
constexpr double kDrawnCases = 4096;       // a power of two, as Sobol' points need
constexpr double kFewestDrawnCases = 256;  // also under a hazard curve, where each case is an integral
constexpr double kLargestScore = 7.5;      // beyond it lies a probability of 3e-14

bool samples_physics(const Unit& unit) {
  return unit.network_fragility && unit.network_fragility->model->physics;
}

}  // namespace

void SiteCauses::Cause::put(double score, SiteCase& site) const {
  if (intensity) {
    site.intensities[name] = intensity_at(*intensity, score);
  } else {
    site.scores[name] = score;
  }
}

void SiteCauses::add_intensity(const std::string& name, const learn::Distribution& distribution) {
  bool used = false;
  std::vector<double> landmarks;
  for (const Unit& unit : plant_.units) {
    used = used || (unit.network_fragility && unit.network_fragility->reads(name));
    if (!unit.fragility) continue;
    for (const Mechanism& mechanism : unit.fragility->mechanisms) {
      if (mechanism.of != name) continue;
      used = true;
      for (const auto& own : mechanism.curves) own.second.add_landmarks(landmarks);
    }
  }
  if (!used) return;
  Cause& cause = causes_.emplace_back(Cause{name, &distribution, distribution.support.empty()});
  if (!cause.continuous) landmarks = distribution.support;
  const double cut_off = below_zero(distribution);
  for (const double landmark : landmarks) {
    if (landmark <= 0 || std::isinf(landmark)) continue;
    const std::vector<double> sides = distribution.bin_probabilities({landmark});
    cause.cuts.push_back(normal_score((sides[0] - cut_off) / (1 - cut_off), sides[1] / (1 - cut_off)));
  }
}

SiteCauses::SiteCauses(const Plant& plant) : plant_(plant) {
  for (const auto& [name, distribution] : plant.hazard.uncertain) add_intensity(name, distribution);
  const bool under_physics = std::ranges::any_of(plant.units, samples_physics);
  std::map<std::string, Cause> nodes;
  for (const Unit& unit : plant.units) {
    if (!unit.network_fragility) continue;
    const Variant& model = *unit.network_fragility->model;
    for (const engine::NodeId node : unit.network_fragility->shared) {
      Cause& cause = nodes[model.network.nodes[node].name];
      cause.name = model.network.nodes[node].name;
      const std::optional<std::vector<double>> cuts = state_cuts(model, node);
      cause.continuous = cause.continuous || !cuts;
      if (cuts) cause.cuts.insert(cause.cuts.end(), cuts->begin(), cuts->end());
    }
  }
  for (auto& node : nodes) causes_.push_back(std::move(node.second));

  double combinations = 1;
  std::size_t continuous = 0;
  for (Cause& cause : causes_) {
    std::erase_if(cause.cuts, [](double cut) { return std::isinf(cut); });
    std::ranges::sort(cause.cuts);
    const auto same = [](double a, double b) { return b - a < kRounding; };
    cause.cuts.erase(std::unique(cause.cuts.begin(), cause.cuts.end(), same), cause.cuts.end());
    if (!cause.continuous) combinations *= static_cast<double>(cause.cuts.size() + 1);
    if (cause.continuous) drawn_ = drawn_ || !cause.intensity || under_physics || ++continuous > 1;
  }
  if (combinations <= (drawn_ ? kMostListedBesideDraws : kMostListed)) return;
  drawn_ = true;
  for (Cause& cause : causes_) cause.continuous = true;
}

std::vector<SiteCase> SiteCauses::combinations() const {
  std::vector<SiteCase> cases(1);
  for (const Cause& cause : causes_) {
    if (cause.continuous) continue;
    std::vector<SiteCase> longer;
    for (std::size_t i = 0; i <= cause.cuts.size(); ++i) {
      const double low = i > 0 ? cause.cuts[i - 1] : -HUGE_VAL;
      const double high = i < cause.cuts.size() ? cause.cuts[i] : HUGE_VAL;
      const double share =
          low > 0 ? normal_cdf(-low) - normal_cdf(-high) : normal_cdf(high) - normal_cdf(low);
      for (SiteCase site : cases) {
        site.probability *= share;
        cause.put(normal_score(normal_cdf(low) + share / 2, normal_cdf(-high) + share / 2), site);
        longer.push_back(std::move(site));
      }
    }
    cases = std::move(longer);
  }
  return cases;
}

std::vector<SiteCase> SiteCauses::list(const std::function<std::vector<double>(const SiteCase&)>& figures,
                                       double effort) const {
  std::vector<SiteCase> discrete = combinations();
  const auto cause = std::ranges::find(causes_, true, &Cause::continuous);
  if (cause == causes_.end()) return discrete;
  // These tolerances are relative. The rough one serves a study that is repeated for many draws.
  constexpr double kRoughTolerance = 1e-3;
  constexpr double kFineTolerance = 1e-7;
  std::vector<SiteCase> cases;
  for (const SiteCase& fixed : discrete) {
    const auto at = [&](double score) {
      SiteCase site = fixed;
      cause->put(score, site);
      return site;
    };
    const auto integrand = [&](double score) { return figures(at(score)); };
    for (const auto& [score, probability] :
         EventSpace(cause->cuts).average(integrand, effort < 1 ? kRoughTolerance : kFineTolerance).nodes)
      cases.emplace_back(at(score)).probability *= probability;
  }
  return cases;
}

std::vector<SiteCase> SiteCauses::draw(std::size_t replicate, std::uint64_t seed, double effort) const {
  const std::vector<SiteCase> discrete = combinations();
  const double wanted =
      plant_.hazard.of.empty() ? kDrawnCases * effort / static_cast<double>(discrete.size()) : 0;
  const std::size_t points =
      std::bit_floor(static_cast<std::size_t>(std::max(wanted, kFewestDrawnCases))) / kReplicates;
  std::vector<const Cause*> axes;
  for (const Cause& cause : causes_) {
    if (cause.continuous) axes.push_back(&cause);
  }
  // Scores are drawn from a wider normal distribution, so that the tails are met. The weights of all axes
  // multiply, so each of many axes is widened less.
  constexpr double kWideningOfOneAxis = 1.5;
  const double widening = 1 + kWideningOfOneAxis / std::sqrt(static_cast<double>(axes.size()));
  // Sobol' points from the origin on, each axis with a random digital shift.
  boost::random::sobol sequence(axes.size());
  engine::Random random(seed, engine::Stream::kSiteCases, replicate);
  std::vector<std::uint64_t> shifts(axes.size());
  for (std::uint64_t& shift : shifts) shift = static_cast<std::uint64_t>(random.uniform() * 0x1p52);
  std::vector<SiteCase> cases;
  for (std::size_t point = 0; point < points; ++point) {
    const std::size_t first = cases.size();
    cases.insert(cases.end(), discrete.begin(), discrete.end());
    for (std::size_t a = 0; a < axes.size(); ++a) {
      const std::uint64_t bits = (point > 0 ? sequence() >> 12U : 0) ^ shifts[a];
      const double plain = learn::normal_quantile((static_cast<double>(bits) + 0.5) * 0x1p-52);
      const double score = widening * plain;
      for (std::size_t i = first; i < cases.size(); ++i) {
        cases[i].probability *= widening * std::exp((plain * plain - score * score) / 2);
        axes[a]->put(std::clamp(score, -kLargestScore, kLargestScore), cases[i]);
      }
    }
  }
  for (std::size_t i = 0; i < cases.size(); ++i) {
    cases[i].probability /= static_cast<double>(points);
    cases[i].drawn_among = cases.size() * kReplicates;
    cases[i].number = replicate * cases.size() + i;
  }
  return cases;
}

}  // namespace natech::models
