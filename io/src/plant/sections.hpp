#pragma once

#include "keys/plant.hpp"
#include "natech/io/plant_file.hpp"

namespace natech::io {

/// A plant while it is read, section by section. Things whose entries are wrong keep their places, so
/// that later sections can still refer to them.
struct PlantDraft {
  Reading& reading;
  const Fields& file;
  PlantOptions options;
  Names units;
  Names barriers;
  models::Plant plant;
  /// Each unit's entry with the defaults merged under it.
  std::vector<Value> unit_entries;
  std::map<std::filesystem::path, std::shared_ptr<const Source>> sources;
  std::optional<double> spectral_period;  ///< s, as OpenQuake files have it
  /// By path; null for one that has errors.
  std::map<std::filesystem::path, std::shared_ptr<const models::Variant>> networks;
  bool warned_of_watts = false;
};

/// The intensities that a hazard can have, such as depth, with what each measures.
[[nodiscard]] const std::vector<std::pair<std::string, Dimension>>& known_intensities();

[[nodiscard]] Dimension intensity_dimension(const std::string& name);

/// A file that the plant names, read once.
[[nodiscard]] std::shared_ptr<const Source> open_linked(PlantDraft& draft, const Value& path);
[[nodiscard]] models::HazardCurve read_hazard_curve(PlantDraft& draft, const Value& value);
[[nodiscard]] models::SourceModel read_sources(PlantDraft& draft, const Value& section);
/// Our name for one of OpenQuake's intensity measures, such as `SA(0.3)`.
[[nodiscard]] std::string openquake_intensity(const std::string& imt);
/// Default units in OpenQuake's unit of the intensity measure `imt`, which must be the hazard's `of`.
/// All files must agree on the period of a spectral acceleration.
[[nodiscard]] double openquake_factor(PlantDraft& draft, const std::string& imt, const std::string& of,
                                      const Position& position);

/// A mechanism whose states have names, but not yet their indices among the unit's.
struct NamedMechanism {
  models::Mechanism mechanism;
  std::vector<std::string> states;
};
[[nodiscard]] NamedMechanism read_nrml(PlantDraft& draft, const Value& path, const Value* id);
[[nodiscard]] models::Fragility read_fragility(PlantDraft& draft, const Value& given,
                                               const models::Unit& unit);

/// A network in any format that the plant names, read once.
[[nodiscard]] std::shared_ptr<const models::Variant> read_linked_network(PlantDraft& draft,
                                                                         const Value& path);
[[nodiscard]] models::NetworkFragility read_network_fragility(PlantDraft& draft, const Value& entry,
                                                              const models::Unit& unit);
/// The `shared` list of a fragility whose other keys are read.
void read_shared_causes(const PlantDraft& draft, const Value& list, models::NetworkFragility& fragility);
/// Where several units use a network, and nothing says which of its random roots they have in common.
void warn_of_undeclared_causes(const PlantDraft& draft);

void read_hazard(PlantDraft& draft, const Value& section);
void read_units(PlantDraft& draft, const Value& section);
void read_radiation(PlantDraft& draft, const Value& section);
void read_barriers(PlantDraft& draft, const Value& section);
void read_configurations(PlantDraft& draft, const Value& section);
void read_risk(PlantDraft& draft, const Value& section);
/// The `event_trees` and `substances` sections, and each unit's tree with its effects in each weather.
[[nodiscard]] std::vector<models::RiskSource> read_risk_sources(PlantDraft& draft,
                                                                const std::vector<models::Weather>& weather);
void read_resilience(PlantDraft& draft, const Value& section);
/// What the other sections must hold for a resilience study.
void check_resilience(const PlantDraft& draft);
/// Of a plant without errors: units and barriers that play no part.
void warn_of_idle_parts(const PlantDraft& draft);

}  // namespace natech::io
