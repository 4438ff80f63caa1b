#pragma once

#include "natech/models/plant.hpp"
#include "natech/models/spec/hazard.hpp"

namespace natech::models::spec {

struct FragilityCurve {
  struct LognormalByMedian {
    Number median;
    Number beta;
  };
  struct LognormalByMu {
    Number mu;
    Number beta;
  };
  struct Probit {
    Number k1;
    Number k2;
  };
  struct Weibull {
    Number scale;
    Number shape;
  };
  using Table = std::vector<TableRow>;
  struct ByFill {
    std::vector<double> fills;           ///< distinct
    std::vector<FragilityCurve> curves;  ///< one for each
  };

  /// The last is a curve from another tool's file, whose numbers cannot change.
  std::variant<LognormalByMedian, LognormalByMu, Probit, Weibull, Table, ByFill, models::FragilityCurve> form;
  Position position;
};

struct Mechanism {
  struct State {
    Name name;
    FragilityCurve curve;
    std::size_t index = 0;  ///< among the states of the unit
  };

  std::string name;
  std::string of;
  double factor = 1;  ///< the size of the unit that bare intensities are in, in default units
  std::vector<State> states;
};

struct Fragility {
  std::vector<std::string> states;
  std::size_t damage_from = 0;
  std::vector<Mechanism> mechanisms;
};

struct MechanicalFault {
  Number rate;
  std::vector<std::pair<std::string, Number>> sizes;
  Position sizes_position;
};

struct Unit {
  std::string name;
  Position position;
  std::optional<VesselType> type;
  std::optional<Point> at;
  std::optional<Number> volume;
  std::optional<Number> ttf_volume;
  std::optional<Number> diameter;
  std::optional<Number> fire_diameter;
  std::optional<Number> height;
  std::optional<Number> fill;
  std::optional<Number> threshold;
  std::optional<Name> substance;
  Number value;
  Number inventory_value;
  std::optional<Number> repair_time;
  std::optional<Number> rebuild_time;
  Number damage;
  std::optional<Number> damage_rate;
  std::optional<Fragility> fragility;
  std::optional<NetworkFragility> network_fragility;
  std::optional<HazardCurve> hazard_curve;
  std::vector<MechanicalFault> faults;
  Position faults_position;
  std::map<std::string, Number> properties;
  std::optional<Name> event_tree;
};

}  // namespace natech::models::spec
