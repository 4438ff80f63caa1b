#include <cctype>

#include "natech/base/text.hpp"
#include "network/scalars.hpp"
#include "plant/catalogue.hpp"
#include "plant/sections.hpp"

namespace natech::io {
namespace {

/// Anything but one number and its unit, as in `3200 m^2`, `1e+2 kg/s` or `9 bar(g)`.
bool is_formula(const Value& value) {
  if (!value.is_text()) return false;
  std::string_view rest = trim(value.text);
  if (!take_number(rest)) return true;
  const std::size_t start = rest.find_first_not_of(' ');
  if ((rest.ends_with("(g)") || rest.ends_with("(a)")) &&
      std::isalpha(static_cast<unsigned char>(rest[start])))
    rest.remove_suffix(3);
  return rest.find_first_of("*+-(") != std::string_view::npos ||
         (start != std::string_view::npos && (rest[start] == '/' || rest[start] == '^'));
}

/// Reads the keys of one physical effect.
struct EffectReader {
  ParameterReader& numbers;
  const Fields& fields;

  [[nodiscard]] spec::Amount amount(const TypedKey<NumberOrFormula>& key) const {
    const Value value = fields.value(key);
    try {
      if (is_formula(value))
        return {spec::Amount::Formula{read_expression(value), key.range()}, value.position};
      return {numbers.get(fields, key), value.position};
    } catch (const LocatedError& error) {
      return {spec::Unreadable{error.what()}};
    }
  }

  /// None if it is not given, as where this kind of effect has no such key.
  [[nodiscard]] std::optional<spec::Amount> if_given(const TypedKey<NumberOrFormula>& key) const {
    return fields.section().has(key) && fields.find(key) ? std::optional(amount(key)) : std::nullopt;
  }

  [[nodiscard]] spec::Release release() const {
    if (fields.section().has(kOutflow.hole)) {
      fields.one_of(kOutflow.meter);
      for (const Key* key : Keys{&kOutflow.pressure, &kOutflow.head}) {
        if (fields.find(*key) && !fields.find(kOutflow.hole))
          fail(fields.at(*key).position, "'{}' only sets the flow through a 'hole'; add one, or remove this",
               key->name);
      }
    }
    return {.substance = read_placed_name(fields, kRelease.substance),
            .mass = if_given(kRelease.mass),
            .mitigation = amount(kRelease.mitigation),
            .area = if_given(kPool.area),
            .depth = if_given(kPool.depth),
            .rate = if_given(kOutflow.rate),
            .hole = if_given(kOutflow.hole),
            .pressure = if_given(kOutflow.pressure),
            .head = if_given(kOutflow.head),
            .duration = if_given(kOutflow.duration),
            .height = if_given(kCloud.release_height),
            .position = fields.position()};
  }

  [[nodiscard]] spec::PoolFire pool_fire() const {
    fields.one_of(kPoolFire.brightness);
    return {fields.get(kPoolFire.flame), if_given(kPoolFire.emissive_power)};
  }

  [[nodiscard]] spec::Explosion explosion() const {
    for (const Key* key : kCloud.keys()) fields.refuse_both(kExplosion.cloud_mass, *key);
    return {if_given(kExplosion.cloud_mass), amount(kExplosion.yield), fields.get(kExplosion.harm)};
  }
};

spec::LethalityTable read_lethality(ParameterReader& numbers, const Value& table) {
  const auto& type = kEffect.lethality;
  if (type.items(table).empty())
    fail(table.position, "the table is empty; write one such as {}", type.example);
  return numbers.read_pairs(table.items, type.item.first, type.item.second,
                            "a distance and a probability of death, such as [80, 0.5]");
}

}  // namespace

spec::Effect read_effect(PlantDraft& draft, const Value& effect) {
  const Fields outer(draft.reading, effect, kEffect);
  const Key& key = *outer.one_of(kEffect.kind);
  const EffectKind kind = kEffect.kind.of(key);
  std::optional<Fields> fields;
  if (const Section* section = key.describe().section) fields.emplace(draft.reading, outer.at(key), *section);
  const auto reader = [&] { return EffectReader{draft.numbers, *fields}; };
  const auto physical = [&](decltype(spec::PhysicalEffect::kind) own) {
    return spec::PhysicalEffect{std::string(key.name), std::move(own), reader().release(), effect.position,
                                effect.position.source == catalogue().position.source};
  };
  try {
    switch (kind) {
      case EffectKind::kLethality:
        return read_lethality(draft.numbers, outer.at(key));
      case EffectKind::kPoolFire:
        return physical(reader().pool_fire());
      case EffectKind::kJetFire:
        return physical(spec::JetFire{reader().if_given(kJetFire.speed), reader().amount(kJetFire.angle)});
      case EffectKind::kFireball:
        return physical(spec::Fireball{reader().if_given(kFireball.pressure)});
      case EffectKind::kFlashFire:
        return physical(spec::FlashFire{reader().amount(kFlashFire.share_of_limit)});
      case EffectKind::kExplosion:
        return physical(reader().explosion());
      case EffectKind::kToxic:
        return physical(spec::ToxicCloud{});
    }
  } catch (const LocatedError& error) {
    return spec::Unreadable{error.what()};
  }
  throw std::logic_error("unknown kind of effect");
}

}  // namespace natech::io
