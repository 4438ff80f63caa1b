#include "plant/effects.hpp"

#include "natech/models/consequence/lethality.hpp"
#include "plant/catalogue.hpp"
#include "plant/physical_effects.hpp"

namespace natech::io {
namespace {

using Footprints = std::vector<models::SharedFootprint>;

/// Equal for equal values, wherever they stand.
std::string signature(const Value& value) {
  std::string text = fmt::format("({}:{}", value.text.size(), value.text);
  for (const Value& key : value.keys) text += signature(key);
  for (const Value& item : value.items) text += signature(item);
  return text + ")";
}

/// All that a physical effect can take from a unit.
std::string signature(const models::Unit& unit) {
  std::string text = unit.substance;
  for (const auto& [name, value] : models::named_values(unit, {}))
    text += fmt::format("\n{}={}", name, value);
  return text;
}

models::Footprint read_table(const Value& table) {
  std::vector<std::pair<double, double>> points;
  for (const Value& row : kEffect.lethality.items(table)) {
    if (!row.is_list() || row.items.size() != 2)
      fail(row.position, "expected a distance and a probability of death, such as [80, 0.5]");
    const double distance = kEffect.lethality.item.first(row.items[0]);
    if (!points.empty() && distance <= points.back().first)
      fail(row.position, "the distances must rise, and {} m follows {} m", distance, points.back().first);
    points.emplace_back(distance, kEffect.lethality.item.second(row.items[1]));
  }
  if (points.empty())
    fail(table.position, "the table is empty; write one such as {}", kEffect.lethality.example);
  return models::table_footprint(std::move(points));
}

}  // namespace

struct EffectReader::State {
  Reading& reading;
  std::map<std::string, NamedSubstance> substances;
  std::vector<models::Weather> weather;
  std::map<std::string, Footprints> built;

  [[nodiscard]] Footprints in_any_weather(models::Footprint footprint) const {
    Footprints footprints(weather.size(), std::make_shared<const models::Footprint>(std::move(footprint)));
    return footprints;
  }

  [[nodiscard]] Footprints physical(const Key& kind, const Value& parameters, const Position& position,
                                    const models::Unit& unit) const {
    const Fields fields(reading, parameters, *kind.inner());
    for (const Key* key : Keys{&kOutflow.pressure, &kOutflow.head}) {
      if (fields.section().has(*key) && fields.find(*key) && !fields.find(kOutflow.hole))
        fail(fields.at(*key).position, "'{}' only sets the flow through a 'hole'; add one, or remove this",
             key->name);
    }
    const EffectInputs inputs(fields, unit, substances);
    if (inputs.is_harmless()) return in_any_weather(models::harmless_footprint());
    Footprints footprints;
    std::map<std::string, std::string> weathers_by_warning;
    for (const models::Weather& one : weather) {
      models::RangeWarnings warnings;
      footprints.push_back(std::make_shared<const models::Footprint>(
          physical_footprint(kEffect.kind.of(kind), inputs, one, warnings)));
      for (const std::string& warning : warnings) {
        std::string& names = weathers_by_warning[warning];
        names += (names.empty() ? "" : ", ") + one.name;
      }
    }
    // Nobody can edit an effect of the catalogue's trees, so its range is only noted.
    const auto tell = position.source == catalogue().position.source ? &Reading::note : &Reading::warn;
    for (const auto& [warning, names] : weathers_by_warning) {
      (reading.*tell)(position, fmt::format("{} at '{}' and units like it, in weather {}: {}", kind.name,
                                            unit.name, names, warning));
    }
    return footprints;
  }
};

EffectReader::EffectReader(Reading& reading, const Value* substances, std::vector<models::Weather> weather)
    : state_(
          std::make_unique<State>(State{reading, read_substances(reading, substances), std::move(weather)})) {
}

EffectReader::~EffectReader() = default;

void EffectReader::check_keys(const Value& effect) {
  const Fields fields(state_->reading, effect, kEffect);
  const Key& kind = *fields.one_of(kEffect.kind);
  if (kind.inner()) static_cast<void>(Fields(state_->reading, fields.at(kind), *kind.inner()));
}

Footprints EffectReader::read(const Value& effect, const models::Unit& unit) {
  const Fields fields(state_->reading, effect, kEffect);
  const Key& kind = *fields.one_of(kEffect.kind);
  const bool tabulated = &kind == &kEffect.lethality;
  const std::string key = signature(effect) + (tabulated ? "" : signature(unit));
  if (const auto known = state_->built.find(key); known != state_->built.end()) return known->second;
  return state_->built[key] = tabulated ? state_->in_any_weather(read_table(fields.at(kind)))
                                        : state_->physical(kind, fields.at(kind), effect.position, unit);
}

}  // namespace natech::io
