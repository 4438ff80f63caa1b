#include <algorithm>

#include "natech/base/text.hpp"
#include "plant/catalogue.hpp"
#include "plant/sections.hpp"

namespace natech::io {
namespace {

/// Reads the curves of one mechanism.
struct CurveReader {
  using Curve = spec::FragilityCurve;

  PlantDraft& draft;
  const spec::Mechanism& mechanism;

  void check_bare(const Value& intensity) const {
    if (intensity.is_map() && mechanism.factor != 1 && has_unit(intensity))
      fail(intensity.position,
           "the fragility's 'unit' already applies here; write the distribution's numbers alone");
  }

  [[nodiscard]] spec::Number intensity(const Fields& fields, const TypedKey<Relative>& key) const {
    check_bare(fields.at(key));
    return draft.numbers.read(fields.at(key), key.in(intensity_dimension(mechanism.of)));
  }

  [[nodiscard]] Curve::Table table(const Value& list) const {
    const auto& type = kCurve.table;
    if (type.items(list).empty())
      fail(list.position, "the table is empty; add [intensity, probability] pairs");
    Curve::Table rows =
        draft.numbers.read_pairs(list.items, type.item.first.in(intensity_dimension(mechanism.of)),
                                 type.item.second, "[intensity, probability] here, with decimal points");
    for (const Value& pair : list.items) check_bare(pair.items.front());
    return rows;
  }

  [[nodiscard]] Curve::ByFill by_fill(const Value& map) const {
    if (map.keys.empty())
      fail(map.position,
           "expected a curve for each fill level, as {{10%: {{weibull: …}}, 90%: {{weibull: …}}}}");
    Curve::ByFill levels;
    for (std::size_t i = 0; i < map.keys.size(); ++i) {
      const double fill = kProbability(map.keys[i]);
      if (std::ranges::count(levels.fills, fill) > 0)
        fail(map.keys[i].position, "this fill level is given twice; remove one");
      levels.fills.push_back(fill);
      levels.curves.push_back(read(map.items[i]));
    }
    return levels;
  }

  [[nodiscard]] Curve read(const Value& entry) const {
    const Fields fields(draft.reading, entry, kCurve);
    return read(fields, *fields.one_of(kCurve.form));
  }

  [[nodiscard]] Curve read(const Fields& outer, const Key& form) const {
    ParameterReader& numbers = draft.numbers;
    const Value& value = outer.at(form);
    switch (kCurve.form.of(form)) {
      case CurveForm::kProbit: {
        const Fields fields(draft.reading, value, kProbitCurve);
        return {Curve::Probit{numbers.get(fields, kProbitCurve.k1), numbers.get(fields, kProbitCurve.k2)}};
      }
      case CurveForm::kLognormal: {
        const Fields fields(draft.reading, value, kLognormalCurve);
        if (fields.one_of(kLognormalCurve.centre) == &kLognormalCurve.mu)
          return {Curve::LognormalByMu{numbers.get(fields, kLognormalCurve.mu),
                                       numbers.get(fields, kLognormalCurve.beta)}};
        return {Curve::LognormalByMedian{intensity(fields, kLognormalCurve.median),
                                         numbers.get(fields, kLognormalCurve.beta)}};
      }
      case CurveForm::kWeibull: {
        const Fields fields(draft.reading, value, kWeibullCurve);
        return {
            Curve::Weibull{intensity(fields, kWeibullCurve.scale), numbers.get(fields, kWeibullCurve.shape)}};
      }
      case CurveForm::kTable:
        return {table(value)};
      case CurveForm::kByFill:
        return {by_fill(value), value.position};
    }
    throw std::logic_error("unknown form of a curve");
  }
};

spec::Mechanism read_curves(PlantDraft& draft, const Fields& fields, const Key& form) {
  spec::Mechanism mechanism{.of = fields.get(kMechanism.of)};
  if (const Value* own = fields.find(kMechanism.unit))
    mechanism.factor = unit_factor(read_name(*own), intensity_dimension(mechanism.of), own->position);
  const CurveReader reader{draft, mechanism};
  const Value& value = fields.at(form);
  if (&form != &kMechanism.states) {
    mechanism.states.push_back({{"damaged"}, reader.read(fields, form)});
    return mechanism;
  }
  if (value.keys.empty())
    fail(value.position, "expected a curve for each damage state, from the lightest to the worst");
  for (std::size_t s = 0; s < value.keys.size(); ++s)
    mechanism.states.push_back(
        {{read_name(value.keys[s]), value.keys[s].position}, reader.read(value.items[s])});
  return mechanism;
}

spec::Mechanism read_mechanism(PlantDraft& draft, const Value& given, const Section& section) {
  const Value entry = from_catalogue(kFragilityName, given);
  const Fields fields(draft.reading, entry, section);
  const Key& form = *fields.one_of(kMechanism.source);
  const bool from_file = &form == &kMechanism.nrml;
  for (const Key* key : Keys{&kMechanism.of, &kMechanism.unit, &kMechanism.id}) {
    if (fields.find(*key) && (key == &kMechanism.id) != from_file)
      fail(fields.at(*key).position, "'{}' does not go with '{}'; remove it", key->name, form.name);
  }
  spec::Mechanism result = from_file ? read_nrml(draft, fields.at(form), fields.find(kMechanism.id))
                                     : read_curves(draft, fields, form);
  const spec::Hazard& hazard = draft.plant.hazard;
  const std::string& of = result.of;
  if (of != hazard.of && !hazard.intensities.contains(of))
    fail(given.position, "this fragility needs the hazard's '{}'; add it to the hazard", of);
  return result;
}

/// One order of all states that keeps each mechanism's own.
std::vector<std::string> merge_states(const std::vector<spec::Mechanism>& mechanisms,
                                      const Position& position) {
  const auto longest =
      std::max_element(mechanisms.begin(), mechanisms.end(),
                       [](const auto& a, const auto& b) { return a.states.size() < b.states.size(); });
  std::vector<std::string> all;
  all.reserve(longest->states.size());
  for (const spec::Mechanism::State& state : longest->states) all.push_back(state.name.text);
  for (const spec::Mechanism& mechanism : mechanisms) {
    auto next = all.begin();
    for (const spec::Mechanism::State& state : mechanism.states) {
      next = std::find(next, all.end(), state.name.text);
      if (next == all.end()) {
        fail(position,
             "the state '{}' of '{}' does not fit among {}; let one mechanism have all the states, and the "
             "others some, in the same order",
             state.name.text, mechanism.name, enumerate(all));
      }
    }
  }
  return all;
}

}  // namespace

spec::Fragility read_fragility(PlantDraft& draft, const Value& given) {
  const Value* damage_from = given.find(kLoss.damage_from);
  std::vector<spec::Mechanism> mechanisms;
  if (given.find(kJointFragility.mechanisms)) {
    const Value& map = Fields(draft.reading, given, kJointFragility).at(kJointFragility.mechanisms);
    if (map.keys.empty())
      fail(map.position, "expected a fragility for each mechanism, as {{buckling: {{…}}, sliding: {{…}}}}");
    for (std::size_t m = 0; m < map.keys.size(); ++m)
      mechanisms.emplace_back(read_mechanism(draft, map.items[m], kMechanism)).name = read_name(map.keys[m]);
  } else {
    mechanisms.push_back(read_mechanism(draft, given, kSingleFragility));
  }
  spec::Fragility fragility{merge_states(mechanisms, given.position)};
  const Names states("damage state", fragility.states);
  if (damage_from) fragility.damage_from = states(*damage_from);
  for (spec::Mechanism& mechanism : mechanisms) {
    for (spec::Mechanism::State& state : mechanism.states)
      state.index = states.find(state.name.text, given.position);
  }
  fragility.mechanisms = std::move(mechanisms);
  return fragility;
}

}  // namespace natech::io
