#include "natech/models/uncertainty/constant_draws.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "natech/base/text.hpp"
#include "natech/engine/random.hpp"
#include "natech/models/network/compile.hpp"

namespace natech::models {
namespace {

/// Its stream follows from its name, so it does not depend on which other constants are uncertain. Aliases
/// of one distribution go by the first of their names.
DrawnInput input_of(const spec::Network& spec, const UncertainConstant& constant) {
  const std::size_t input = constant.parameter->uncertain->input;
  const auto first = std::ranges::find_if(spec.constants, [&](const spec::Definition& other) {
    const auto* number = std::get_if<spec::Number>(&other.amount.value);
    return number && spec.parameters[number->index].uncertain &&
           spec.parameters[number->index].uncertain->input == input;
  });
  std::uint64_t stream = 0;
  for (const char letter : first->name.text)
    stream = engine::derived_seed(stream, static_cast<unsigned char>(letter));
  return {spec.inputs[input].masses, stream};
}

}  // namespace

ConstantDraws::ConstantDraws(const NetworkStudy& study, std::uint64_t seed, std::size_t most) {
  std::size_t count = 0;
  const auto add = [&](const Variant& variant) {
    for (const UncertainConstant& constant : variant.uncertain_constants()) {
      count = std::max(count, variant.spec->uncertainty_draws);
      DrawnInput input = input_of(*variant.spec, constant);
      if (std::ranges::find(inputs_, input) == inputs_.end()) inputs_.push_back(std::move(input));
    }
  };
  add(study.base);
  std::ranges::for_each(study.configurations, add);
  draws_ = plan_draws(inputs_, std::min(count, most), seed);
}

formula::NamedValues ConstantDraws::values(const Variant& variant, std::size_t draw) const {
  formula::NamedValues values;
  for (const UncertainConstant& constant : variant.uncertain_constants()) {
    const std::size_t input = std::ranges::find(inputs_, input_of(*variant.spec, constant)) - inputs_.begin();
    values[constant.name] =
        constant.parameter->uncertain->at(draws_.places[input][draw], constant.parameter->position);
  }
  return values;
}

Variant ConstantDraws::variant_in(const Variant& variant, std::size_t draw,
                                  const KeepTables& keep_tables) const {
  Variant changed = with_constants(variant, values(variant, draw));
  if (changed.physics && !keep_tables(changed)) {
    changed.physics->seed = engine::derived_seed(changed.physics->seed, draw);
    (void)learn_tables(changed.network, *changed.physics);
  }
  return changed;
}

void ConstantDraws::blame(const Variant& variant, std::size_t draw, const InputError& error) const {
  std::vector<std::string> drawn;
  for (const auto& [name, value] : values(variant, draw))
    drawn.push_back(fmt::format("{} = {}", name, rounded_text(value, 6)));
  const bool is_located = dynamic_cast<const LocatedError*>(&error) != nullptr;
  const std::string message = fmt::format(
      "{}\n(in draw {} of the uncertain constants, where {}{})", error.what(), draw + 1, join(drawn),
      is_located ? "; narrow their distributions, or bound the formula with min or max" : "");
  if (is_located) throw LocatedError(message);
  throw InputError(message);
}

}  // namespace natech::models
