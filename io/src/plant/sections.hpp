#pragma once

#include "keys/plant.hpp"
#include "natech/io/plant_file.hpp"
#include "natech/models/spec/plant.hpp"
#include "yaml/parameters.hpp"

namespace natech::io {

/// A plant while it is read, section by section. Things whose entries are wrong keep their places, so
/// that later sections can still refer to them. No reader may look at the value of a parameter, since that
/// can change later: rules between numbers belong to models/src/compile.
struct PlantDraft {
  Reading& reading;
  const Fields& file;
  ParameterReader& numbers;
  Names units;
  Names barriers;
  spec::Plant plant;
  /// Each unit's entry with the defaults merged under it.
  std::vector<Value> unit_entries;
  std::map<std::filesystem::path, std::shared_ptr<const Source>> sources;
  std::optional<double> spectral_period;  ///< s, as OpenQuake files have it
  /// By path; null for one that has errors.
  std::map<std::filesystem::path, std::shared_ptr<const models::Variant>> networks;
};

[[nodiscard]] Dimension intensity_dimension(const std::string& name);
[[nodiscard]] spec::Point read_point(PlantDraft& draft, const Value& value);
/// None if the key is absent or wrong.
[[nodiscard]] std::optional<spec::Name> read_placed_name(const Fields& fields, const Optional<Name>& key);

/// A file that the plant names, read once.
[[nodiscard]] std::shared_ptr<const Source> open_linked(PlantDraft& draft, const Value& path);
[[nodiscard]] spec::HazardCurve read_hazard_curve(PlantDraft& draft, const Value& value);
[[nodiscard]] spec::SourceModel read_sources(PlantDraft& draft, const Value& section);
/// Our name for one of OpenQuake's intensity measures, such as `SA(0.3)`.
[[nodiscard]] std::string openquake_intensity(const std::string& imt);
/// Default units in OpenQuake's unit of the intensity measure `imt`, which must be the hazard's `of`.
/// All files must agree on the period of a spectral acceleration.
[[nodiscard]] double openquake_factor(PlantDraft& draft, const std::string& imt, const std::string& of,
                                      const Position& position);

/// Its states do not yet have their indices among the unit's.
[[nodiscard]] spec::Mechanism read_nrml(PlantDraft& draft, const Value& path, const Value* id);
[[nodiscard]] spec::Fragility read_fragility(PlantDraft& draft, const Value& given);

/// A network in any format that the plant names, read once.
[[nodiscard]] std::shared_ptr<const models::Variant> read_linked_network(PlantDraft& draft,
                                                                         const Value& path);
[[nodiscard]] models::NetworkFragility read_network_fragility(PlantDraft& draft, const Value& entry);
/// The `shared` list of a fragility whose other keys are read.
void read_shared_causes(const PlantDraft& draft, const Value& list, models::NetworkFragility& fragility);
/// Where several units use a network, and nothing says which of its random roots they have in common.
void warn_of_undeclared_causes(const PlantDraft& draft);

/// `{fault_tree: FILE, top: NODE}`
[[nodiscard]] spec::FaultTree read_fault_tree(PlantDraft& draft, const Value& entry);
/// With the events of this list failed for certain.
[[nodiscard]] spec::FaultTree with_failed_events(Reading& reading, spec::FaultTree tree, const Value& failed);

[[nodiscard]] spec::Effect read_effect(PlantDraft& draft, const Value& effect);

void read_hazard(PlantDraft& draft, const Value& section);
void read_units(PlantDraft& draft, const Value& section);
/// With the keys beside it that only computed radiation uses.
void read_radiation(PlantDraft& draft);
void read_barriers(PlantDraft& draft, const Value& section);
void read_configurations(PlantDraft& draft, const Value& section);
void read_resilience(PlantDraft& draft, const Value& section);
void read_risk(PlantDraft& draft, const Value& section);
/// The catalogue's, and the file's, which win.
void read_substances(PlantDraft& draft);
/// The file's, and those of the catalogue that a unit names. The risk section has been read.
void read_event_trees(PlantDraft& draft);

}  // namespace natech::io
