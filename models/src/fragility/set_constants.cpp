// A limit state takes the constants of a `set` as it is sampled. Any other rule has them built in, so its
// network is compiled again.

#include <algorithm>

#include "natech/base/text.hpp"
#include "natech/models/fragility/shared_causes.hpp"
#include "natech/models/network/compile.hpp"

namespace natech::models {
namespace {

/// The site draws its shared causes as the network's file has them.
bool shares_alike(const NetworkFragility& declared, const NetworkFragility& changed) {
  const auto is_alike = [&](engine::NodeId node) {
    const std::optional<learn::Physics>& physics = declared.model->physics;
    if (physics && physics->inputs.contains(node))
      return physics->inputs.at(node) == changed.model->physics->inputs.at(node);
    return state_cuts(*declared.model, node) == state_cuts(*changed.model, node);
  };
  return random_causes(changed, declared.named_shared) == declared.shared &&
         std::ranges::all_of(declared.shared, is_alike);
}

NetworkFragility with_model(NetworkFragility fragility, std::shared_ptr<const Variant> model) {
  fragility.model = std::move(model);
  fragility.own_chance = has_own_chance(fragility);
  return fragility;
}

std::shared_ptr<const Variant> compile_again(const NetworkFragility& fragility,
                                             const formula::NamedValues& constants) {
  try {
    return std::make_shared<Variant>(with_constants(*fragility.model, constants));
  } catch (const LocatedError& error) {
    std::vector<std::string> values;
    values.reserve(constants.size());
    for (const auto& [name, value] : constants) values.push_back(fmt::format("{} = {:.6g}", name, value));
    const Position& set = fragility.set.at(constants.begin()->first).position();
    throw LocatedError(fmt::format("{}\n{}", error.what(),
                                   set.describe("that is with " + enumerate(values) + ", from this 'set'")));
  }
}

/// Sets one constant after the other, to find the one at fault.
void refuse_changed_shared(const NetworkFragility& fragility, const formula::NamedValues& constants) {
  formula::NamedValues so_far;
  for (const auto& constant : constants) {
    so_far.insert(constant);
    if (shares_alike(fragility, with_model(fragility, compile_again(fragility, so_far)))) continue;
    fail(fragility.set.at(constant.first).position(),
         "'{}' changes the probabilities of a shared node, which is one for the whole site; give this "
         "constant its value "
         "in the network's file, or take the node out of 'shared'",
         constant.first);
  }
}

}  // namespace

NetworkFragility NetworkFragilities::with_built_in(const NetworkFragility& fragility,
                                                   const formula::NamedValues& constants) {
  constexpr std::size_t kMostKept = 1024;  // networks; this bounds the memory
  const std::pair key(fragility.model.get(), constants);
  std::unique_lock lock(mutex_);
  std::shared_ptr<const Variant> model = recompiled_.contains(key) ? recompiled_.at(key) : nullptr;
  lock.unlock();
  if (!model) {
    model = compile_again(fragility, constants);
    lock.lock();
    if (recompiled_.size() > kMostKept) recompiled_.clear();
    recompiled_.emplace(key, model);
    lock.unlock();
  }
  NetworkFragility changed = with_model(fragility, std::move(model));
  if (!shares_alike(fragility, changed)) refuse_changed_shared(fragility, constants);
  return changed;
}

}  // namespace natech::models
