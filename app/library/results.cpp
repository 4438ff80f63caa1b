#include "parts.hpp"

namespace natech {
namespace {

Method method_of(engine::Method method) {
  return method == engine::Method::kSample ? Method::kSampled : Method::kExact;
}

/// The place of a node among the targets.
std::size_t target_named(const study::NetworkResult& result, const std::string& name) {
  return index_of(
      "target", name, result.queries.front().targets,
      [&](engine::NodeId node) -> const std::string& { return result.model->base.network.nodes[node].name; });
}

const engine::Node& target_node(const study::NetworkResult& result, std::size_t target) {
  return result.model->base.network.nodes[result.queries.front().targets[target]];
}

std::size_t configuration_named(const study::PlantResult& result, const std::string& name) {
  return index_of("configuration", name, result.plant.configurations, &models::Configuration::name);
}

const models::Resilience& resilience_of(const study::PlantResult& result) {
  if (!result.assessment.resilience)
    throw BadInput("the plant has no time steps; add a 'resilience' section");
  return *result.assessment.resilience;
}

const models::ResilienceCurve& curve_named(const study::PlantResult& result, const std::string& name) {
  return resilience_of(result).curves[configuration_named(result, name)];
}

const models::Risk& risk_named(const study::PlantResult& result, const std::string& name) {
  if (!result.plant.risk) throw BadInput("the plant has no risk to people; add a 'risk' section");
  return result.assessment.risks[configuration_named(result, name)];
}

template <class Named>
std::vector<std::string> names_of(const std::vector<Named>& items) {
  std::vector<std::string> names(items.size());
  std::ranges::transform(items, names.begin(), &Named::name);
  return names;
}

}  // namespace

std::vector<std::string> Posterior::nodes() const {
  std::vector<std::string> names(parts_->result.queries.front().targets.size());
  for (std::size_t t = 0; t < names.size(); ++t) names[t] = target_node(parts_->result, t).name;
  return names;
}

std::vector<std::string> Posterior::states(const std::string& node) const {
  return target_node(parts_->result, target_named(parts_->result, node)).states;
}

Figure Posterior::probability(const std::string& node, const std::string& state) const {
  const study::NetworkResult& result = parts_->result;
  if (result.model->base.network.has_slices(result.queries.front().targets[target_named(result, node)]))
    throw BadInput(printable(fmt::format("'{}' changes with time; use Posterior::probabilities", node)));
  return probabilities(node, state).back();
}

std::vector<Figure> Posterior::probabilities(const std::string& node, const std::string& state) const {
  const engine::Posterior& posterior = parts_->result.assessment.posterior;
  const std::size_t target = target_named(parts_->result, node);
  const std::vector<std::string>& states = target_node(parts_->result, target).states;
  const std::vector<double>& values = posterior.marginals[target];
  std::vector<Figure> by_slice;
  for (std::size_t at = index_of("state", state, states); at < values.size(); at += states.size()) {
    by_slice.push_back({values[at], posterior.sampling ? posterior.sampling->errors[target][at] : 0,
                        method_of(posterior.method)});
  }
  return by_slice;
}

std::vector<Figure> Posterior::expected(const std::string& name) const {
  const engine::Posterior& posterior = parts_->result.assessment.posterior;
  const auto& formulas = parts_->result.model->base.expected;
  const std::size_t formula =
      index_of("expected value", name, formulas, [](const auto& named) { return named.first; });
  std::vector<Figure> by_slice(posterior.expected.size() / formulas.size());
  for (std::size_t t = 0, at = formula * by_slice.size(); t < by_slice.size(); ++t, ++at) {
    by_slice[t] = {posterior.expected[at], posterior.sampling ? posterior.sampling->expected_errors[at] : 0,
                   method_of(posterior.method)};
  }
  return by_slice;
}

Figure Posterior::log_evidence() const {
  const engine::Posterior& posterior = parts_->result.assessment.posterior;
  return {posterior.log_evidence, posterior.sampling ? posterior.sampling->log_evidence_error : 0,
          method_of(posterior.method)};
}

const std::vector<std::string>& Posterior::warnings() const {
  return parts_->warnings;
}

std::vector<std::string> PlantResult::units() const {
  return names_of(parts_->result.plant.units);
}

std::vector<std::string> PlantResult::configurations() const {
  return names_of(parts_->result.plant.configurations);
}

Figure PlantResult::damage(const std::string& unit) const {
  const std::size_t place = index_of("unit", unit, parts_->result.plant.units, &models::Unit::name);
  const models::UnitDamage& own = parts_->result.assessment.damage.units[place];
  return {own.chance.yes, own.standard_error.value_or(0),
          own.standard_error ? Method::kSampled : Method::kExact};
}

std::vector<double> PlantResult::times() const {
  return resilience_of(parts_->result).time;
}

std::vector<Figure> PlantResult::performance(const std::string& configuration) const {
  const models::ResilienceCurve& curve = curve_named(parts_->result, configuration);
  std::vector<Figure> figures(curve.performance.size());
  for (std::size_t step = 0; step < figures.size(); ++step)
    figures[step] = {curve.performance[step], curve.loss_at(step).error, method_of(curve.method)};
  return figures;
}

Figure PlantResult::mean_performance(const std::string& configuration) const {
  const models::ResilienceCurve& curve = curve_named(parts_->result, configuration);
  const models::Figure loss = curve.mean_loss();
  return {1 - loss.value, loss.error, method_of(curve.method)};
}

Figure PlantResult::resilience_area(const std::string& configuration) const {
  const models::ResilienceCurve& curve = curve_named(parts_->result, configuration);
  return {curve.area, curve.area_error, method_of(curve.method)};
}

Figure PlantResult::individual_risk(const std::string& configuration, const std::string& point) const {
  const models::Risk& risk = risk_named(parts_->result, configuration);
  const models::PointRisk& own = risk.points[index_of("point", point, parts_->result.plant.risk->points,
                                                      [](const auto& named) { return named.first; })];
  const Method unsampled = own.error ? Method::kApproximate : Method::kExact;
  return {own.risk, own.standard_error.value_or(0), risk.sampled() ? Method::kSampled : unsampled};
}

Figure PlantResult::potential_loss_of_life(const std::string& configuration) const {
  const models::Risk& risk = risk_named(parts_->result, configuration);
  if (!risk.societal)
    throw BadInput("nobody lives around the plant; add a 'population' to its 'risk' section");
  return {risk.societal->pll, risk.societal->errors().pll,
          risk.sampled() ? Method::kSampled : Method::kExact};
}

const std::vector<std::string>& PlantResult::warnings() const {
  return parts_->warnings;
}

}  // namespace natech
