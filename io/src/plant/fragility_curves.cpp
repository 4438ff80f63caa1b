#include <algorithm>
#include <cmath>

#include "natech/base/text.hpp"
#include "network/physics.hpp"
#include "plant/catalogue.hpp"
#include "plant/sections.hpp"

namespace natech::io {
namespace {

using models::FragilityCurve;

/// The intensities that the hazard is known to reach at a unit.
struct IntensityRange {
  double least = HUGE_VAL;
  double most = -HUGE_VAL;
};

IntensityRange intensity_range(const PlantDraft& draft, const models::Unit& unit, const std::string& of) {
  const models::Hazard& hazard = draft.plant.hazard;
  const Value* section = draft.file.find(kPlant.hazard);
  const Value* given = section ? section->find(of) : nullptr;
  const auto fixed = hazard.intensities.find(of);
  if (fixed != hazard.intensities.end() && given && given->is_map()) {
    constexpr double kTail = 1e-6;
    const learn::Distribution uncertain =
        read_distribution(draft.reading, *given->find(kUncertain.distribution), intensity_dimension(of));
    return {std::max(0.0, uncertain.quantile(kTail)), uncertain.upper_quantile(kTail)};
  }
  if (fixed != hazard.intensities.end()) return {fixed->second, fixed->second};
  if (of != hazard.of) return {};
  const auto& curve = unit.hazard_curve ? unit.hazard_curve : hazard.curve;
  if (!curve) return {.least = 0};
  return curve->levels.empty() ? IntensityRange{}
                               : IntensityRange{curve->levels.front(), curve->levels.back()};
}

/// Reads the curves of one mechanism, whose bare numbers are in `factor` default units.
struct CurveReader {
  Reading& reading;
  const models::Unit& unit;
  Dimension dimension = Dimension::kNumber;
  IntensityRange reached;
  double factor = 1;

  [[nodiscard]] double intensity(const Value& value, const Relative& type) const {
    if (value.is_map() && factor != 1 && has_unit(value))
      fail(value.position,
           "the fragility's 'unit' already applies here; write the distribution's numbers alone");
    return type.in(dimension)(value) * (has_unit(value) ? 1 : factor);
  }

  [[nodiscard]] FragilityCurve table(const Value& list) const {
    FragilityCurve::Table points;
    for (const Value& pair : kCurve.table.items(list)) {
      if (!pair.is_list() || pair.items.size() != 2)
        fail(pair.position, "expected [intensity, probability] here, with decimal points");
      points.push_back(
          {intensity(pair.items[0], kCurve.table.item.first), kCurve.table.item.second(pair.items[1])});
      if (points.size() > 1 && points.back()[0] <= points[points.size() - 2][0])
        fail(pair.position, "the intensities must rise; put the points in order");
    }
    if (points.empty()) fail(list.position, "the table is empty; add [intensity, probability] pairs");
    if (points.size() > 1) warn_if_held_flat(list, points);
    return {points};
  }

  void warn_if_held_flat(const Value& list, const FragilityCurve::Table& points) const {
    if (reached.least < points.front()[0] && points.front()[1] > 0) {
      reading.warn(
          list.items.front().position,
          fmt::format("the table is held flat below its first point, so even an intensity of 0 does damage "
                      "with probability {}, and the hazard goes below that point; start the table with one "
                      "such as [0, 0]",
                      rounded_text(points.front()[1])));
    }
    if (reached.most > points.back()[0] && points.back()[1] < 1) {
      reading.warn(
          list.items.back().position,
          fmt::format("the table is held flat above its last point, so no intensity does damage with a "
                      "probability over {}, and the hazard goes above that point; add points up to the "
                      "hazard's largest intensity",
                      rounded_text(points.back()[1])));
    }
  }

  /// Linear in probability between the two nearest fill levels.
  [[nodiscard]] FragilityCurve by_fill(const Value& map) const {
    if (!unit.fill)
      fail(map.position, "this fragility depends on the fill, and unit '{}' has none; add 'fill'", unit.name);
    if (map.keys.empty())
      fail(map.position,
           "expected a curve for each fill level, as {{10%: {{weibull: …}}, 90%: {{weibull: …}}}}");
    std::map<double, FragilityCurve> curves;
    for (std::size_t i = 0; i < map.keys.size(); ++i) {
      if (!curves.emplace(kProbability(map.keys[i]), read(map.items[i])).second)
        fail(map.keys[i].position, "this fill level is given twice; remove one");
    }
    const auto above = curves.lower_bound(*unit.fill);
    if (above != curves.end() && above->first == *unit.fill) return above->second;
    if (above == curves.begin() || above == curves.end()) {
      fail(map.position, "unit '{}' has a fill of {}, outside these curves' {} to {}; add a curve for it",
           unit.name, *unit.fill, curves.begin()->first, curves.rbegin()->first);
    }
    const auto below = std::prev(above);
    const double weight = (*unit.fill - below->first) / (above->first - below->first);
    return {FragilityCurve::Blend{{1 - weight, below->second}, {weight, above->second}}};
  }

  [[nodiscard]] FragilityCurve read(const Value& entry) const {
    const Fields fields(reading, entry, kCurve);
    return read(fields, *fields.one_of(kCurve.form));
  }

  [[nodiscard]] FragilityCurve read(const Fields& fields, const Key& form) const {
    const Value& value = fields.at(form);
    switch (kCurve.form.of(form)) {
      case CurveForm::kProbit:
        return probit(Fields(reading, value, kProbitCurve));
      case CurveForm::kLognormal:
        return lognormal(Fields(reading, value, kLognormalCurve));
      case CurveForm::kWeibull:
        return weibull(Fields(reading, value, kWeibullCurve));
      case CurveForm::kTable:
        return table(value);
      case CurveForm::kByFill:
        return by_fill(value);
    }
    throw std::logic_error("unknown form of a curve");
  }

  [[nodiscard]] FragilityCurve probit(const Fields& fields) const {
    const double slope = fields.get(kProbitCurve.k2);
    return {
        FragilityCurve::Lognormal{factor * std::exp((5 - fields.get(kProbitCurve.k1)) / slope), 1 / slope}};
  }

  [[nodiscard]] FragilityCurve lognormal(const Fields& fields) const {
    const double median = fields.one_of(kLognormalCurve.centre) == &kLognormalCurve.median
                              ? intensity(fields.at(kLognormalCurve.median), kLognormalCurve.median)
                              : factor * std::exp(fields.get(kLognormalCurve.mu));
    return {FragilityCurve::Lognormal{median, fields.get(kLognormalCurve.beta)}};
  }

  [[nodiscard]] FragilityCurve weibull(const Fields& fields) const {
    return {FragilityCurve::Weibull{intensity(fields.at(kWeibullCurve.scale), kWeibullCurve.scale),
                                    fields.get(kWeibullCurve.shape)}};
  }
};

NamedMechanism read_curves(PlantDraft& draft, const Fields& fields, const Key& form,
                           const models::Unit& unit) {
  NamedMechanism result;
  result.mechanism.of = fields.get(kMechanism.of);
  CurveReader reader{draft.reading, unit, intensity_dimension(result.mechanism.of),
                     intensity_range(draft, unit, result.mechanism.of)};
  if (const Value* own = fields.find(kMechanism.unit))
    reader.factor = unit_factor(read_name(*own), reader.dimension, own->position);
  const Value& value = fields.at(form);
  if (&form != &kMechanism.states)
    return {{"", result.mechanism.of, {{0, reader.read(fields, form)}}}, {"damaged"}};
  if (value.keys.empty())
    fail(value.position, "expected a curve for each damage state, from the lightest to the worst");
  for (std::size_t s = 0; s < value.keys.size(); ++s) {
    result.states.push_back(read_name(value.keys[s]));
    result.mechanism.curves.emplace_back(0, reader.read(value.items[s]));
    const auto* lighter =
        s > 0 ? std::get_if<FragilityCurve::Lognormal>(&result.mechanism.curves[s - 1].second.form) : nullptr;
    const auto* worse = std::get_if<FragilityCurve::Lognormal>(&result.mechanism.curves[s].second.form);
    if (lighter && worse && worse->median < lighter->median)
      fail(value.keys[s].position,
           "this state is reached before the one above it; list the states from the lightest to the worst");
  }
  return result;
}

NamedMechanism read_mechanism(PlantDraft& draft, const Value& given, const Section& section,
                              const models::Unit& unit) {
  const Value entry = from_catalogue(kFragilityName, given);
  const Fields fields(draft.reading, entry, section);
  const Key& form = *fields.one_of(kMechanism.source);
  const bool from_file = &form == &kMechanism.nrml;
  for (const Key* key : Keys{&kMechanism.of, &kMechanism.unit, &kMechanism.id}) {
    if (fields.find(*key) && (key == &kMechanism.id) != from_file)
      fail(fields.at(*key).position, "'{}' does not go with '{}'; remove it", key->name, form.name);
  }
  NamedMechanism result = from_file ? read_nrml(draft, fields.at(form), fields.find(kMechanism.id))
                                    : read_curves(draft, fields, form, unit);
  const models::Hazard& hazard = draft.plant.hazard;
  const std::string& of = result.mechanism.of;
  if (of != hazard.of && !hazard.intensities.contains(of))
    fail(given.position, "this fragility needs the hazard's '{}'; add it to the hazard", of);
  return result;
}

/// One order of all states that keeps each mechanism's own.
std::vector<std::string> merge_states(const std::vector<NamedMechanism>& mechanisms,
                                      const Position& position) {
  const auto longest =
      std::max_element(mechanisms.begin(), mechanisms.end(),
                       [](const auto& a, const auto& b) { return a.states.size() < b.states.size(); });
  for (const NamedMechanism& mechanism : mechanisms) {
    auto next = longest->states.begin();
    for (const std::string& state : mechanism.states) {
      next = std::find(next, longest->states.end(), state);
      if (next == longest->states.end()) {
        fail(position,
             "the state '{}' of '{}' does not fit among {}; let one mechanism have all the states, and the "
             "others some, in the same order",
             state, mechanism.mechanism.name, enumerate(longest->states));
      }
    }
  }
  return longest->states;
}

}  // namespace

models::Fragility read_fragility(PlantDraft& draft, const Value& given, const models::Unit& unit) {
  const Value* damage_from = given.find(kLoss.damage_from);
  std::vector<NamedMechanism> mechanisms;
  if (given.find(kJointFragility.mechanisms)) {
    const Value& map = Fields(draft.reading, given, kJointFragility).at(kJointFragility.mechanisms);
    if (map.keys.empty())
      fail(map.position, "expected a fragility for each mechanism, as {{buckling: {{…}}, sliding: {{…}}}}");
    for (std::size_t m = 0; m < map.keys.size(); ++m)
      mechanisms.emplace_back(read_mechanism(draft, map.items[m], kMechanism, unit)).mechanism.name =
          read_name(map.keys[m]);
  } else {
    mechanisms.push_back(read_mechanism(draft, given, kSingleFragility, unit));
  }
  models::Fragility fragility{merge_states(mechanisms, given.position)};
  const Names states("damage state", fragility.states);
  if (damage_from) fragility.damage_from = states(*damage_from);
  for (auto& [mechanism, names] : mechanisms) {
    for (std::size_t s = 0; s < names.size(); ++s)
      mechanism.curves[s].first = states.find(names[s], given.position);
    fragility.mechanisms.push_back(std::move(mechanism));
  }
  return fragility;
}

}  // namespace natech::io
