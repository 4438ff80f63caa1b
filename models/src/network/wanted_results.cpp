#include <algorithm>
#include <cmath>

#include "natech/base/text.hpp"
#include "network/scope.hpp"

namespace natech::models {
namespace {

bool is_unrolled(const Expansion& expansion) {
  return expansion.spec.time && expansion.spec.time->is_unrolled;
}

/// `build` compiles the formula in the scope that it is given.
SliceFormulas compile_means(Expansion& expansion, const spec::Name& name,
                            const std::function<formula::Slot(Scope&)>& build) {
  SliceFormulas means;
  for (std::size_t slice = 0; slice < (is_unrolled(expansion) ? expansion.network.slices : 1); ++slice) {
    engine::Expectation& mean =
        means.emplace_back(engine::Expectation{.name = name.text, .position = name.position});
    formula::Program labelled;
    mean.reads = compile_with_slice(expansion, labelled,
                                    {.user = fmt::format("'{}'", name.text),
                                     .slice = is_unrolled(expansion) ? std::optional(slice) : std::nullopt},
                                    [&](Scope& scope) { mean.result = build(scope); });
    formula::Program program;
    program.append(labelled, {&mean.result, 1});
    if (const auto value = program.value(mean.result); value && !std::isfinite(*value))
      fail(name.position,
           "this gives {}; look for a root or logarithm of a negative number, or a division by 0", *value);
    program.finish();
    mean.program = std::make_shared<const formula::Program>(std::move(program));
  }
  return means;
}

bool looks_back(const SliceFormulas& means) {
  return std::ranges::any_of(means.front().reads, [](engine::Parent read) { return read.lag > 0; });
}

using StateLosses = std::vector<std::pair<engine::NodeId, std::vector<double>>>;

StateLosses compile_state_losses(Scope& scope, const spec::NetworkResilience::StateLosses& written) {
  Expansion& expansion = scope.expansion();
  StateLosses losses;
  for (const auto& [owner, parent] : scope.find_nodes(written.node)) {
    if (parent.lag > 0)
      fail(written.node.position, "a loss is that of the slice at hand; write the node without a lag");
    const engine::Node& node = expansion.network.nodes[parent.node];
    formula::Program program;
    Scope own(expansion, program, {owner, fmt::format("the loss of '{}'", node.name)});
    std::vector<double> by_state(node.states.size());
    for (const auto& [state, amount] : written.by_state) {
      const double loss = by_state[find_state(node, state)] =
          own.number(amount, "an entry of 'losses', unlike 'loss',");
      Range{.least = 0}.require(loss, rounded_text(loss), amount.position);
    }
    losses.emplace_back(parent.node, std::move(by_state));
  }
  return losses;
}

/// In an unrolled network other nodes are priced in each slice, so `losses` become part of the formula.
formula::Slot compile_loss(Scope& scope, const spec::NetworkResilience& written, bool with_losses) {
  formula::Program& program = scope.program();
  formula::Slot total = written.loss ? scope.compile(*written.loss) : program.constant(0);
  for (std::size_t i = 0; with_losses && i < written.losses.size(); ++i) {
    for (const auto& [node, by_state] : compile_state_losses(scope, written.losses[i]))
      total =
          program.apply(formula::Operation::kAdd, total, program.lookup(scope.state_of({node}), by_state));
  }
  return total;
}

Pricing compile_pricing(Expansion& expansion, const spec::NetworkResilience& written) {
  const bool unrolled = is_unrolled(expansion);
  Pricing pricing{expansion.spec.time ? expansion.spec.time->step : written.step.value_or(0)};
  if (written.loss || unrolled) {
    const Position& position = written.loss ? written.loss->position : written.position;
    pricing.loss = compile_means(expansion, {"loss", position},
                                 [&](Scope& scope) { return compile_loss(scope, written, unrolled); });
    if (looks_back(pricing.loss)) {
      fail(position,
           "the loss is needed from the first slice on, so it cannot read an earlier one; put that part in a "
           "node with an 'initial'");
    }
  }
  if (!expansion.network.dynamic() && !unrolled) {
    fail(written.position,
         "resilience follows a network through time; add 'time', or give a node a lagged parent, such as "
         "X(t-1)");
  }
  formula::Program program;
  Scope scope(expansion, program, {.user = "the total value"});
  pricing.total_value = scope.number(written.total_value, "the total value");
  Range{.least = 0, .excludes_least = true}.require(pricing.total_value, rounded_text(pricing.total_value),
                                                    written.total_value.position);
  double worst = 0;
  for (std::size_t i = 0; !unrolled && i < written.losses.size(); ++i) {
    expansion.messages.attempt([&] {
      for (auto& losses : compile_state_losses(scope, written.losses[i])) {
        worst += std::ranges::max(losses.second);
        pricing.losses.push_back(std::move(losses));
      }
    });
  }
  if (worst > pricing.total_value * (1 + 1e-9)) {
    expansion.messages.warn(
        written.total_value.position,
        fmt::format("the losses can add up to {}, more than the total value, so performance may fall below 0",
                    rounded_text(worst)));
  }
  return pricing;
}

void check_outcomes(Expansion& expansion, const spec::Part& part, const std::vector<Owner>& owners) {
  for (const spec::Outcome& outcome : part.outcomes) {
    expansion.messages.attempt([&] {
      for (const Owner owner : owners) {
        formula::Program program;
        Scope scope(expansion, program,
                    {owner, fmt::format("'{}'", expansion.symbols.qualified(owner, outcome.name.text))});
        scope.compile(outcome.when);
        for (const spec::Scalar& coordinate : outcome.place) scope.number(coordinate, "a position");
      }
    });
  }
}

}  // namespace

void expand_results(Expansion& expansion) {
  const spec::Network& spec = expansion.spec;
  if (spec.resilience)
    expansion.messages.attempt(
        [&] { expansion.variant.pricing = compile_pricing(expansion, *spec.resilience); });
  for (const spec::Definition& wanted : spec.expected) {
    expansion.messages.attempt([&] {
      SliceFormulas means = compile_means(expansion, {wanted.name.text, wanted.amount.position},
                                          [&](Scope& scope) { return scope.compile(wanted.amount); });
      if (looks_back(means) && !is_unrolled(expansion) && !expansion.network.dynamic())
        fail(wanted.amount.position,
             "this reads an earlier slice, and the network has none; add 'time', or remove the lag");
      expansion.variant.expected.emplace_back(wanted.name.text, std::move(means));
    });
  }
  check_outcomes(expansion, spec, {kFile});
  for (const spec::Group& group : spec.groups)
    check_outcomes(expansion, group, expansion.symbols.members(group));
}

}  // namespace natech::models
