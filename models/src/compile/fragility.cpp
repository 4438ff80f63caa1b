#include <algorithm>
#include <cmath>

#include "compile/compilation.hpp"

namespace natech::models {
namespace {

/// The intensities that the hazard is known to reach at a unit.
struct IntensityRange {
  double least = HUGE_VAL;
  double most = -HUGE_VAL;
};

IntensityRange intensity_range(const Compilation& given, const Unit& unit, const std::string& of) {
  constexpr double kTail = 1e-6;
  const Hazard& hazard = given.plant.hazard;
  if (const auto fixed = given.spec.hazard.intensities.find(of);
      fixed != given.spec.hazard.intensities.end()) {
    const auto& uncertain = given.spec[fixed->second].uncertain;
    if (!uncertain) return {given(fixed->second), given(fixed->second)};
    return {std::max(0.0, uncertain->distribution.quantile(kTail)),
            uncertain->distribution.upper_quantile(kTail)};
  }
  if (of != hazard.of) return {};
  const auto& curve = unit.hazard_curve ? unit.hazard_curve : hazard.curve;
  if (!curve) return {.least = 0};
  return curve->levels.empty() ? IntensityRange{}
                               : IntensityRange{curve->levels.front(), curve->levels.back()};
}

/// Compiles the curves of one mechanism at one unit.
struct CurveCompiler {
  const Compilation& given;
  const spec::Mechanism& mechanism;
  const Unit& unit;

  [[nodiscard]] double intensity(spec::Number number) const {
    return given(number) * (given.spec[number].has_unit ? 1 : mechanism.factor);
  }

  [[nodiscard]] FragilityCurve table(const spec::FragilityCurve::Table& rows) const {
    FragilityCurve::Table points;
    for (const spec::TableRow& row : rows) {
      if (!points.empty() && intensity(row.key) <= points.back()[0])
        fail(row.position, "the intensities must rise; put the points in order");
      points.push_back({intensity(row.key), given(row.value)});
    }
    if (rows.size() > 1) warn_if_held_flat(rows.front(), rows.back());
    return {points};
  }

  void warn_if_held_flat(const spec::TableRow& first, const spec::TableRow& last) const {
    const IntensityRange reached = intensity_range(given, unit, mechanism.of);
    if (reached.least < intensity(first.key) && given(first.value) > 0) {
      given.messages.warn(
          first.position,
          fmt::format("the table is held flat below its first point, so even an intensity of 0 does damage "
                      "with probability {}, and the hazard goes below that point; start the table with one "
                      "such as [0, 0]",
                      rounded_text(given(first.value))));
    }
    if (reached.most > intensity(last.key) && given(last.value) < 1) {
      given.messages.warn(
          last.position,
          fmt::format("the table is held flat above its last point, so no intensity does damage with a "
                      "probability over {}, and the hazard goes above that point; add points up to the "
                      "hazard's largest intensity",
                      rounded_text(given(last.value))));
    }
  }

  /// Linear in probability between the two nearest fill levels.
  [[nodiscard]] FragilityCurve by_fill(const spec::FragilityCurve::ByFill& levels,
                                       const Position& position) const {
    if (!unit.fill)
      fail(position, "this fragility depends on the fill, and unit '{}' has none; add 'fill'", unit.name);
    std::map<double, FragilityCurve> curves;
    for (std::size_t i = 0; i < levels.fills.size(); ++i)
      curves.emplace(levels.fills[i], compile(levels.curves[i]));
    const auto above = curves.lower_bound(*unit.fill);
    if (above != curves.end() && above->first == *unit.fill) return above->second;
    if (above == curves.begin() || above == curves.end()) {
      fail(position, "unit '{}' has a fill of {}, outside these curves' {} to {}; add a curve for it",
           unit.name, *unit.fill, curves.begin()->first, curves.rbegin()->first);
    }
    const auto below = std::prev(above);
    const double weight = (*unit.fill - below->first) / (above->first - below->first);
    return {FragilityCurve::Blend{{1 - weight, below->second}, {weight, above->second}}};
  }

  [[nodiscard]] FragilityCurve compile(const spec::FragilityCurve& curve) const {
    using Form = spec::FragilityCurve;
    const auto lognormal = [](double median, double beta) {
      return FragilityCurve{FragilityCurve::Lognormal{median, beta}};
    };
    return match(
        curve.form,
        [&](const Form::LognormalByMedian& form) {
          return lognormal(intensity(form.median), given(form.beta));
        },
        [&](const Form::LognormalByMu& form) {
          return lognormal(mechanism.factor * std::exp(given(form.mu)), given(form.beta));
        },
        [&](const Form::Probit& form) {
          return lognormal(mechanism.factor * std::exp((5 - given(form.k1)) / given(form.k2)),
                           1 / given(form.k2));
        },
        [&](const Form::Weibull& form) {
          return FragilityCurve{FragilityCurve::Weibull{intensity(form.scale), given(form.shape)}};
        },
        [&](const Form::Table& rows) { return table(rows); },
        [&](const Form::ByFill& levels) { return by_fill(levels, curve.position); },
        [](const FragilityCurve& imported) { return imported; });
  }
};

bool is_reached_before(const FragilityCurve& worse, const FragilityCurve& lighter) {
  const auto* first = std::get_if<FragilityCurve::Lognormal>(&lighter.form);
  const auto* second = std::get_if<FragilityCurve::Lognormal>(&worse.form);
  return first && second && second->median < first->median;
}

}  // namespace

Fragility compile_fragility(const Compilation& given, const spec::Fragility& written, const Unit& unit) {
  Fragility fragility{written.states, written.damage_from};
  for (const spec::Mechanism& mechanism : written.mechanisms) {
    auto& curves = fragility.mechanisms.emplace_back(Mechanism{mechanism.name, mechanism.of}).curves;
    for (const spec::Mechanism::State& state : mechanism.states) {
      FragilityCurve curve = CurveCompiler{given, mechanism, unit}.compile(state.curve);
      const bool imported = std::holds_alternative<FragilityCurve>(state.curve.form);
      if (!imported && !curves.empty() && is_reached_before(curve, curves.back().second)) {
        fail(state.name.position,
             "this state is reached before the one above it; list the states from the lightest to the worst");
      }
      curves.emplace_back(state.index, std::move(curve));
    }
  }
  return fragility;
}

}  // namespace natech::models
