#include "natech/models/fragility/network_fragility.hpp"

#include <algorithm>
#include <cmath>

#include "natech/engine/random.hpp"
#include "natech/models/fragility/shared_causes.hpp"

namespace natech::models {

bool NetworkFragility::reads(const std::string& name) const {
  return std::ranges::any_of(
      set, [&](const auto& entry) { return std::ranges::count(entry.second.names(), name) > 0; });
}

DamageEstimate NetworkFragilities::estimate(const NetworkFragility& fragility, formula::NamedValues held,
                                            std::size_t divisor, const SiteCase& site) const {
  const Variant& model = *fragility.model;
  const engine::Network network = settle_shared(fragility, site, held);
  if (!model.physics) {
    const engine::Settings exact{.method = engine::Method::kExact, .budget = settings_.budget};
    return {infer(network, {.evidence = model.query.evidence, .targets = {fragility.target}}, exact)
                .marginals[0][network.nodes[fragility.target].true_state]};
  }
  const learn::Physics physics = with_settings(*model.physics, settings_);
  const std::size_t samples = fragility.own_chance ? (physics.samples + divisor - 1) / divisor : 1;
  const learn::Frequency found = frequencies(network, physics, {fragility.target}, held, samples).front();
  return {found.value, fragility.own_chance ? found.standard_error : 0};
}

DamageEstimate NetworkFragilities::estimate_briefly(const NetworkFragility& fragility,
                                                    formula::NamedValues held,
                                                    const std::set<std::string>& varying, std::size_t divisor,
                                                    const SiteCase& site, std::size_t unit) {
  const Variant& model = *fragility.model;
  formula::NamedValues fixed = held;
  for (const std::string& name : varying) fixed[name] = HUGE_VAL;  // which no real value is
  const learn::CaseFrequency frequency = [&] {
    constexpr std::size_t kMostKept = 4096;  // compiled models; this bounds the memory
    const std::lock_guard lock(mutex_);
    if (compiled_.size() > kMostKept) compiled_.clear();
    return compiled_
        .try_emplace({fragility.model, fragility.target, fixed}, model.network, *model.physics,
                     fragility.target, fixed, varying)
        .first->second;
  }();
  const std::size_t all = 2 * settings_.samples.value_or(model.physics->samples) / divisor;
  // Each unit has its own draws here: with so few, shared ones would make units fail together.
  const std::uint64_t seed =
      engine::derived_seed(engine::derived_seed(settings_.seed_or(model.physics->seed), site.number), unit);
  const engine::Network network = settle_shared(fragility, site, held);
  return {frequency(network, std::move(held), fragility.own_chance ? all / site.drawn_among + 1 : 1, seed),
          fragility.own_chance ? learn::Frequency::of(0, static_cast<double>(all + 1)).standard_error : 0};
}

DamageEstimate NetworkFragilities::operator()(const NetworkFragility& fragility,
                                              const formula::NamedValues& values, std::size_t divisor,
                                              const SiteCase& site, std::size_t unit) {
  const Variant& model = *fragility.model;
  formula::NamedValues held;
  formula::NamedValues built_in;
  std::set<std::string> varying;
  for (const auto& [name, expression] : fragility.set) {
    held[name] = evaluate(expression, values);
    if (model.constants_in_tables.contains(name)) built_in[name] = held[name];
    if (site.intensities.empty()) continue;
    for (const std::string& used : expression.names()) {
      if (site.intensities.contains(used)) varying.insert(name);
    }
  }
  std::optional<NetworkFragility> changed;
  const auto settled = [&]() -> const NetworkFragility& {
    return built_in.empty() ? fragility : changed.emplace(with_built_in(fragility, built_in));
  };
  if (model.physics && site.drawn_among > 0 && !(fragility.shared.empty() && varying.empty()))
    return estimate_briefly(settled(), std::move(held), varying, divisor, site, unit);

  formula::NamedValues scores;
  for (const engine::NodeId node : fragility.shared)
    scores.insert(*site.scores.find(model.network.nodes[node].name));
  const decltype(known_)::key_type key{&model, fragility.target, held, scores, divisor};
  if (const std::lock_guard lock(mutex_); known_.contains(key)) return known_.at(key);
  const DamageEstimate found = estimate(settled(), held, divisor, site);
  const std::lock_guard lock(mutex_);
  return known_[key] = found;
}

}  // namespace natech::models
