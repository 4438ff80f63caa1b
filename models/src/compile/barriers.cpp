#include "compile/compilation.hpp"

namespace natech::models {
namespace {

double top_probability(Compilation& given, const spec::FaultTree& tree) {
  CostlyParts::Forced forced;
  forced.reserve(tree.forced.size());
  for (const auto& [node, state, distribution, range] : tree.forced) forced.emplace_back(node, state);
  const auto key = std::tuple(tree.model, tree.top, std::move(forced));
  // Under a smaller budget the tree may be refused, and then it must be refused here too.
  if (given.earlier && given.earlier->options.budget.bytes <= given.options.budget.bytes &&
      given.earlier->parts.fault_trees.contains(key))
    return given.parts.fault_trees[key] = given.earlier->parts.fault_trees.at(key);

  const engine::Network& network = tree.model->network;
  const engine::Settings exact{.method = engine::Method::kExact, .budget = given.options.budget};
  try {
    const engine::Posterior top =
        infer(network, {.interventions = tree.forced, .targets = {tree.top}}, exact);
    return given.parts.fault_trees[key] = top.marginals[0][network.nodes[tree.top].true_state];
  } catch (const TooLarge& error) {
    fail(tree.position, "this fault tree is {}; simplify it, or give the pfd as a number", error.what());
  }
}

double compile_pfd(Compilation& given, const spec::FailureOnDemand& pfd) {
  return match(
      pfd, [&](spec::Number number) { return given(number); },
      [&](const spec::FaultTree& tree) { return top_probability(given, tree); });
}

}  // namespace

void compile_barriers(Compilation& given) {
  for (const spec::Barrier& written : given.spec.barriers) {
    const spec::Degradation& degradation = written.degradation;
    Barrier& barrier =
        given.plant.barriers.emplace_back(Barrier{.name = written.name,
                                                  .kind = written.kind,
                                                  .level = degradation.level,
                                                  .reduces_radiation = given(written.reduces_radiation),
                                                  .delays_failure = given(written.delays_failure),
                                                  .cost = given(written.cost),
                                                  .shared = written.shared});
    given.messages.attempt([&] {
      barrier.degraded = barrier.nominal = {compile_pfd(given, written.pfd), given(written.effectiveness)};
      if (degradation.factor)
        barrier.degraded = degrade(barrier.kind, barrier.nominal, given(*degradation.factor));
      if (degradation.pfd) barrier.degraded.pfd = compile_pfd(given, *degradation.pfd);
      if (degradation.effectiveness) barrier.degraded.effectiveness = given(*degradation.effectiveness);
    });
  }
}

}  // namespace natech::models
