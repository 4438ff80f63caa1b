#include "simulations.hpp"

#include <algorithm>

namespace natech::study {
namespace {

/// Enough for a few configurations under a few interventions each. One holds little more than its tables.
constexpr std::size_t kKeptSimulations = 32;

// Each comparison names all the fields of its type, so a new field does not compile until it is compared.

bool same(const learn::LimitState& a, const learn::LimitState& b) {
  const auto& [program, condition, inputs, position, is_exact] = a;
  return condition == b.condition && inputs == b.inputs && is_exact == b.is_exact && program == b.program;
}

bool same(const learn::Physics& a, const learn::Physics& b) {
  const auto& [inputs, limit_states, interventions, samples, seed, prior, validation_samples,
               validation_targets] = a;
  const auto& [prior_kind, prior_size] = prior;
  const auto same_entry = [](const auto& x, const auto& y) {
    return x.first == y.first && same(x.second, y.second);
  };
  return samples == b.samples && seed == b.seed && interventions == b.interventions && inputs == b.inputs &&
         std::ranges::equal(limit_states, b.limit_states, same_entry) && prior_kind == b.prior.kind &&
         prior_size == b.prior.equivalent_sample_size && validation_samples == b.validation_samples &&
         validation_targets == b.validation_targets;
}

bool same(const engine::ProbabilityTable& a, const engine::ProbabilityTable& b) {
  const auto& [entries, few_cases, is_fixed] = a;
  return few_cases == b.few_cases && is_fixed == b.is_fixed &&
         (entries == b.entries || (entries && b.entries && *entries == *b.entries));
}

bool same(const engine::Gate& a, const engine::Gate& b) {
  const auto& [kind, at_least] = a;
  return kind == b.kind && at_least == b.at_least;
}

bool same(const engine::NoisyOr& a, const engine::NoisyOr& b) {
  const auto& [links, leak] = a;
  return links == b.links && leak == b.leak;
}

bool same(const engine::Computed& a, const engine::Computed& b) {
  const auto& [formulas, slice] = a;
  return formulas == b.formulas && slice == b.slice;
}

bool same(const engine::Conditional& a, const engine::Conditional& b, bool with_rule) {
  const auto& [parents, rule, true_states, not_before] = a;
  const auto same_rule = [&]<class Rule>(const Rule& own) {
    const Rule* other = std::get_if<Rule>(&b.rule);
    return other && same(own, *other);
  };
  return parents == b.parents && true_states == b.true_states && not_before == b.not_before &&
         (!with_rule || std::visit(same_rule, rule));
}

bool same(const engine::Node& a, const engine::Node& b, bool with_rules) {
  const auto& [name, states, conditionals, is_static, bins, true_state, true_state_declared, values, forced] =
      a;
  return values == b.values && forced.empty() && b.forced.empty() && name == b.name && states == b.states &&
         is_static == b.is_static && bins == b.bins && true_state == b.true_state &&
         true_state_declared == b.true_state_declared &&
         std::ranges::equal(conditionals, b.conditionals,
                            [&](const auto& x, const auto& y) { return same(x, y, with_rules); });
}

/// The modes, the inputs and the targets of validation, with all their causes.
std::vector<bool> sampled_nodes(const engine::Network& network, const learn::Physics& physics,
                                const std::vector<learn::FailureMode>& modes) {
  std::vector<engine::NodeId> nodes = physics.validation_targets;
  for (const auto& input : physics.inputs) nodes.push_back(input.first);
  for (const learn::FailureMode& mode : modes) nodes.push_back(mode.node);
  std::vector<bool> sampled(network.nodes.size());
  for (const engine::NodeId node : sampling_order(network, physics, nodes)) sampled[node] = true;
  return sampled;
}

}  // namespace

SimulatedPhysics::SimulatedPhysics(const engine::Network& declared, learn::Physics physics)
    : declared_(declared),
      physics_(std::move(physics)),
      learned_(declared),
      simulation_(learn_tables(learned_, physics_)),
      sampled_(sampled_nodes(declared_, physics_, simulation_.modes)) {}

bool SimulatedPhysics::stands_for(const engine::Network& declared, const learn::Physics& physics) const {
  if (declared.nodes.size() != declared_.nodes.size() || !same(physics, physics_)) return false;
  return std::ranges::all_of(all_nodes(declared), [&](engine::NodeId n) {
    return same(declared.nodes[n], declared_.nodes[n], sampled_[n]);
  });
}

void SimulatedPhysics::apply(models::Variant& variant) const {
  for (std::size_t n = 0; n < sampled_.size(); ++n) {
    if (sampled_[n]) variant.network.nodes[n] = learned_.nodes[n];
  }
  variant.simulation = simulation_;
}

bool SimulatedPhysics::lend_tables(models::Variant& changed) const {
  const auto learned = [](const learn::Physics& physics) {
    learn::Physics part = physics;
    std::erase_if(part.limit_states, [](const auto& entry) { return entry.second.is_exact; });
    return part;
  };
  const learn::Physics own = learned(physics_);
  std::vector<engine::NodeId> filled;
  for (const auto& entry : own.inputs) filled.push_back(entry.first);
  for (const auto& entry : own.limit_states) filled.push_back(entry.first);
  const auto is_unchanged = [&](engine::NodeId n) {
    return same(changed.network.nodes[n], declared_.nodes[n], true);
  };
  if (!same(learned(*changed.physics), own) ||
      !std::ranges::all_of(sampling_order(declared_, physics_, filled), is_unchanged))
    return false;
  for (const engine::NodeId n : filled) changed.network.nodes[n] = learned_.nodes[n];
  return true;
}

void SimulatedPhysics::examine(const models::Variant& variant, const engine::Settings& settings,
                               models::NetworkAssessment& result) {
  const auto key = std::tuple(settings.method, settings.budget.bytes, settings.samples, settings.seed);
  {
    const std::lock_guard lock(mutex_);
    if (examination_ && examination_->settings == key) {
      result.validations = examination_->validations;
      result.fragility_curves = examination_->fragility_curves;
      return;
    }
  }
  examine_physics(variant, settings, result);
  const std::lock_guard lock(mutex_);
  examination_ = {key, result.validations, result.fragility_curves};
}

std::shared_ptr<SimulatedPhysics> Simulations::find(const engine::Network& declared,
                                                    const learn::Physics& physics) {
  std::unique_lock lock(mutex_);
  const auto found =
      std::ranges::find_if(kept_, [&](const auto& kept) { return kept->stands_for(declared, physics); });
  if (found != kept_.end()) {
    std::rotate(kept_.begin(), found, found + 1);
    return kept_.front();
  }
  lock.unlock();
  auto simulated = std::make_shared<SimulatedPhysics>(declared, physics);
  lock.lock();
  kept_.push_front(simulated);
  if (kept_.size() > kKeptSimulations) kept_.pop_back();
  return simulated;
}

}  // namespace natech::study
