#include "natech/models/network/compile.hpp"

#include <algorithm>
#include <cmath>

#include "network/conditionals.hpp"
#include "network/limit_states.hpp"

namespace natech::models {
namespace {

std::vector<double> parameter_means(const spec::Network& spec) {
  std::vector<double> means(spec.parameters.size());
  std::ranges::transform(spec.parameters, means.begin(), &spec::Parameter::value);
  return means;
}

std::pair<double, double> as_fraction(double number) {
  constexpr int kLargestDenominator = 10'000;
  for (int denominator = 1; denominator <= kLargestDenominator; ++denominator) {
    const double numerator = std::round(number * denominator);
    if (numerator / denominator == number) return {numerator, denominator};
  }
  return {number, 1};
}

/// `is_first` is false where a spec is compiled again, and only its numbers can be wrong.
void expand(Expansion& expansion, bool is_first) {
  expand_states(expansion);
  expand_rules(expansion);
  make_tables(expansion, is_first);
  expand_results(expansion);
  expansion.messages.attempt([&] { settle_physics(expansion); });
  for (const spec::Definition& constant : expansion.spec.constants) {
    if (const auto read = expansion.constants.find(constant.name.text); read != expansion.constants.end())
      expansion.variant.constants.emplace_back(*read);
  }
  expansion.messages.check();
  if (is_first) review(expansion);
  expansion.messages.check();
}

Variant start_variant(const Variant& like) {
  return {.name = like.name,
          .network = {.name = like.network.name, .slices = like.network.slices},
          .spec = like.spec,
          .replaced_constants = like.replaced_constants};
}

void require_same_structure(const Variant& before, const Variant& after) {
  const auto same_parents = [](const engine::Conditional& a, const engine::Conditional& b) {
    return a.parents == b.parents;
  };
  for (std::size_t n = 0; n < before.network.nodes.size(); ++n) {
    const engine::Node& old = before.network.nodes[n];
    const engine::Node& now = after.network.nodes[n];
    if (old.states == now.states && std::ranges::equal(old.conditionals, now.conditionals, same_parents))
      continue;
    throw ChangedStructure(
        fmt::format("with other values of the constants, node '{}' would have other {}; let those depend on "
                    "constants that stay fixed",
                    old.name, old.states == now.states ? "parents" : "states"));
  }
}

}  // namespace

Expansion::Expansion(const spec::Network& spec, std::vector<double> parameters, Variant& variant,
                     Messages& messages)
    : spec(spec),
      parameters(std::move(parameters)),
      variant(variant),
      network(variant.network),
      messages(messages),
      symbols(spec, network, messages),
      rows(messages),
      is_sampled(network.nodes.size()) {
  network.time = spec.time;
  if (spec.time) step_fraction = as_fraction(spec.time->step);
  for (const spec::Node& node : spec.nodes)
    templates.push_back({&node, {symbols.find(kFile, node.name.text).value()}});
  for (const spec::Group& group : spec.groups) {
    for (const spec::Node& node : group.nodes) {
      NodeTemplate one{&node};
      std::vector<engine::NodeId>& ids = variant.group_nodes[group.name.text + "." + node.name.text];
      for (const Owner member : symbols.members(group))
        ids.push_back(one.nodes.emplace_back(symbols.find(member, node.name.text).value()).node);
      if (!one.nodes.empty()) templates.push_back(std::move(one));
    }
  }
  for (const NodeTemplate& one : templates) {
    has_slice_names = has_slice_names || one.written->name.text.find("(t-") != std::string::npos;
    for (const Symbol& node : one.nodes) {
      network.nodes[node.node].is_static = one.written->is_static;
      is_sampled[node.node] = std::holds_alternative<spec::Sampled>(one.written->rules.front().form);
    }
  }
}

Variant compile_network(std::shared_ptr<const spec::Network> spec, std::size_t slices, Messages& messages) {
  const bool is_unrolled = spec->time && spec->time->is_unrolled;
  Variant variant{.network = {.slices = slices > 0 && !is_unrolled ? slices : spec->slices},
                  .spec = std::move(spec)};
  Expansion expansion(*variant.spec, parameter_means(*variant.spec), variant, messages);
  expand(expansion, true);
  if (is_unrolled && variant.network.dynamic())
    fail(variant.spec->slices_position,
         "an unrolled network has no lagged parents; remove those, or 'unrolled'");
  return variant;
}

Variant compile_nodes(engine::Network earlier, const spec::Network& spec, std::vector<double> parameters,
                      Messages& messages) {
  Variant variant{.network = std::move(earlier)};
  Expansion expansion(spec, std::move(parameters), variant, messages);
  expand(expansion, true);
  return variant;
}

Variant with_constants(const Variant& variant, const formula::NamedValues& constants) {
  Variant changed = start_variant(variant);
  for (const auto& [name, value] : constants) changed.replaced_constants[name] = value;
  Messages unheard;  // the first compilation has given the warnings
  Expansion expansion(*changed.spec, parameter_means(*changed.spec), changed, unheard);
  expand(expansion, false);
  require_same_structure(variant, changed);
  changed.query = variant.query;
  changed.query.expectations.clear();  // they have the old constants in them
  if (!variant.pricing) changed.pricing.reset();
  if (changed.physics && variant.physics) {
    changed.physics->interventions = variant.physics->interventions;
    changed.physics->samples = variant.physics->samples;
    changed.physics->seed = variant.physics->seed;
  }
  return changed;
}

std::vector<engine::Conditional> written_conditionals(const Variant& variant, engine::NodeId node) {
  std::vector<engine::Conditional> conditionals = variant.network.nodes[node].conditionals;
  if (!variant.spec) return conditionals;
  Variant scratch = start_variant(variant);
  Messages unheard;
  Expansion expansion(*scratch.spec, parameter_means(*scratch.spec), scratch, unheard);
  expand_states(expansion);
  for (const NodeTemplate& one : expansion.templates) {
    const auto symbol = std::ranges::find(one.nodes, node, &Symbol::node);
    if (symbol == one.nodes.end()) continue;
    const std::vector<engine::Conditional> written =
        compile_conditionals(expansion, *one.written, *symbol, true);
    for (std::size_t r = 0; r < written.size(); ++r) {
      if (std::holds_alternative<engine::Computed>(written[r].rule)) conditionals[r].rule = written[r].rule;
    }
  }
  return conditionals;
}

}  // namespace natech::models
