#pragma once

#include <map>

#include "natech/base/match.hpp"
#include "natech/base/text.hpp"
#include "natech/models/compile/compiled_plant.hpp"
#include "natech/models/spec/plant.hpp"

namespace natech::models {

/// An effect at one unit, in each weather.
struct EffectFootprints {
  std::vector<SharedFootprint> footprints;
  std::map<std::string, std::string> weathers_by_warning;
};

/// The costly parts of a compilation, each under all the inputs that decide it.
struct CostlyParts {
  using Forced = std::vector<std::pair<engine::NodeId, std::size_t>>;

  std::vector<double> layout;  ///< the numbers behind the plant's computed radiation
  std::map<std::tuple<std::shared_ptr<const Variant>, engine::NodeId, Forced>, double> fault_trees;
  std::map<std::string, EffectFootprints> effects;
};

struct CompiledPlant::State {
  std::shared_ptr<const spec::Plant> spec;
  CompileOptions options;
  Plant plant;
  CostlyParts parts;
};

/// A spec on its way to a plant, under one value of each parameter.
struct Compilation {
  const spec::Plant& spec;
  std::vector<double> values;  ///< by parameter
  Messages& messages;
  const CompileOptions& options;
  const CompiledPlant::State* earlier = nullptr;
  Plant plant;
  CostlyParts parts;

  [[nodiscard]] double operator()(spec::Number number) const { return values[number.index]; }
  [[nodiscard]] Point operator()(const spec::Point& point) const {
    return {(*this)(point.x), (*this)(point.y)};
  }
  template <class Given>
  [[nodiscard]] auto operator()(const std::optional<Given>& given) const {
    return given ? std::optional((*this)(*given)) : std::nullopt;
  }
  [[nodiscard]] std::size_t count(spec::Number number) const {
    return static_cast<std::size_t>((*this)(number));
  }
  [[nodiscard]] const Position& at(spec::Number number) const { return spec[number].position; }
};

/// All sections, in the order of those below.
void compile_sections(Compilation& given);

void compile_hazard(Compilation& given);
void compile_units(Compilation& given);
void compile_radiation(Compilation& given);
void compile_barriers(Compilation& given);
void compile_resilience(Compilation& given, const spec::Resilience& section);
void compile_risk(Compilation& given, const spec::Risk& section);
/// What the other sections must hold for a resilience study.
void check_resilience(const Compilation& given);

[[nodiscard]] HazardCurve compile_hazard_curve(const Compilation& given, const spec::HazardCurve& curve);
[[nodiscard]] Fragility compile_fragility(const Compilation& given, const spec::Fragility& fragility,
                                          const Unit& unit);
[[nodiscard]] Substance compile_substance(const Compilation& given, const spec::Substance& substance);
[[nodiscard]] std::vector<std::string> substance_names(const spec::Plant& plant);
/// By unit, whether any path leads to it.
[[nodiscard]] std::vector<bool> heated_units(const Plant& plant);
/// Each unit's event tree, with its effects in each weather.
[[nodiscard]] std::vector<RiskSource> compile_risk_sources(Compilation& given,
                                                           const std::vector<Weather>& weather);
/// One footprint for each weather. Equal effects at like units share theirs.
[[nodiscard]] std::vector<SharedFootprint> compile_effect(Compilation& given, const spec::Effect& effect,
                                                          const Unit& unit,
                                                          const std::vector<Weather>& weather);

/// Of a plant without errors: units and barriers that play no part.
void warn_of_idle_parts(const Compilation& given);
/// Likewise: what is legal, but probably means something else to its author.
void warn_of_doubtful_inputs(const Compilation& given);
/// Where a substance's boiling point and vapour pressure disagree.
void warn_of_doubtful_substances(const Compilation& given);

}  // namespace natech::models
