// The accessors of results. They stand apart from the solvers that fill the results, so that writers link
// without those.

#include <algorithm>
#include <cmath>
#include <numeric>

#include "natech/models/assessment.hpp"
#include "natech/models/spec/network.hpp"

namespace natech::models {

double UnitDamage::in_state(std::size_t state) const {
  return std::max(0.0, reaches[state] - (state + 1 < reaches.size() ? reaches[state + 1] : 0));
}

bool Damage::sampled() const {
  return std::ranges::any_of(units, [](const UnitDamage& unit) { return unit.standard_error.has_value(); });
}

std::vector<double> Damage::count_given_any() const {
  std::vector<double> given(count.begin() + 1, count.end());
  const double any = std::accumulate(given.begin(), given.end(), 0.0);
  for (double& probability : given) probability = any > 0 ? probability / any : 0;
  return given;
}

double Damage::rate_if_separate(const Fragility& fragility, std::size_t unit, std::size_t state) const {
  double any = 0;
  for (std::size_t m = 0; m < fragility.mechanisms.size(); ++m) {
    const std::vector<double>& own = units[unit].mechanisms[m];
    for (std::size_t c = 0; c < own.size(); ++c) {
      if (fragility.mechanisms[m].curves[c].first != state) continue;
      any += (1 - any) * *frequency * std::max(0.0, own[c] - (c + 1 < own.size() ? own[c + 1] : 0));
    }
  }
  return any;
}

Figure ResilienceCurve::loss_at(std::size_t step) const {
  return {loss[step], standard_error.empty() ? 0 : standard_error[step],
          damage_error.empty() ? 0 : damage_error[step]};
}

Figure ResilienceCurve::peak_loss() const {
  return loss_at(std::ranges::max_element(loss) - loss.begin());
}

Figure ResilienceCurve::mean_loss() const {
  return {trapezoid_mean(loss), mean_error, damage_error.empty() ? 0 : trapezoid_mean(damage_error)};
}

std::vector<std::size_t> Resilience::ranking() const {
  std::vector<std::size_t> order(curves.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](auto a, auto b) { return curves[a].area > curves[b].area; });
  return order;
}

double trapezoid_mean(const std::vector<double>& values) {
  if (values.size() == 1) return values.front();
  const double sum = std::accumulate(values.begin(), values.end(), 0.0);
  return (sum - (values.front() + values.back()) / 2) / static_cast<double>(values.size() - 1);
}

std::vector<UncertainConstant> Variant::uncertain_constants() const {
  std::vector<UncertainConstant> found;
  if (!spec || spec->inputs.empty()) return found;
  for (const auto& [constant, amount] : spec->constants) {
    const auto* number = std::get_if<spec::Number>(&amount.value);
    if (number && spec->parameters[number->index].uncertain && !replaced_constants.contains(constant.text) &&
        std::ranges::count(constants, constant.text, &std::pair<std::string, double>::first) > 0)
      found.push_back({constant.text, &spec->parameters[number->index]});
  }
  return found;
}

bool NetworkStudy::is_uncertain() const {
  const auto has_some = [](const Variant& variant) { return !variant.uncertain_constants().empty(); };
  return has_some(base) || std::ranges::any_of(configurations, has_some);
}

bool Variant::follows_time() const {
  return network.dynamic() || (network.time && network.time->is_unrolled);
}

std::size_t Variant::time_points() const {
  return network.time && network.time->is_unrolled ? network.slices : query.slices;
}

std::vector<double> Variant::series(const std::vector<double>& values, std::size_t formula) const {
  const std::span own = std::span(values).subspan(formula * time_points(), time_points());
  return {own.begin(), own.end()};
}

double Outcomes::percentile(double share) const {
  for (std::size_t i = 0; i < losses.size(); ++i) {
    share -= probabilities[i];
    if (share <= 1e-12) return losses[i];
  }
  return losses.back();
}

const SocietalRisk::Errors& SocietalRisk::errors() const {
  static const Errors none;
  return standard_errors ? *standard_errors : none;
}

bool SocietalRisk::exceeds(const RiskStudy::Criterion& criterion) const {
  for (std::size_t i = 0; i < deaths.size(); ++i) {
    if (frequencies[i] > criterion.frequency / std::pow(deaths[i], criterion.slope)) return true;
  }
  return false;
}

ByOutcome as_shares(ByOutcome values) {
  double total = 0;
  for (const std::vector<double>& own : values) total = std::accumulate(own.begin(), own.end(), total);
  if (total <= 0) return values;
  for (std::vector<double>& own : values) {
    for (double& value : own) value /= total;
  }
  return values;
}

double Risk::outcome_error(std::size_t source, std::size_t outcome) const {
  if (!outcome_errors.empty()) return outcome_errors[source][outcome];
  return domino && outcome + 1 == outcomes[source].size() ? domino->escalated_errors[source] : 0;
}

bool Risk::sampled() const {
  return domino || !outcome_errors.empty() || (societal && societal->standard_errors) ||
         std::ranges::any_of(points, [](const PointRisk& point) { return point.standard_error.has_value(); });
}

}  // namespace natech::models
