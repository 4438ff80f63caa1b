#pragma once

#include "natech/models/risk/study.hpp"
#include "natech/models/spec/effects.hpp"

namespace natech::models::spec {

struct Network;

struct EventTree {
  std::shared_ptr<const models::EventTree> tree;
  /// The nodes between the barriers and the outcome, if they have uncertain numbers.
  std::shared_ptr<const Network> uncertain_branches;
  std::vector<Effect> effects;  ///< by outcome
  std::vector<bool> burns;      ///< likewise
  std::optional<Effect> escalated;
  Position position;
};

struct Weather {
  std::string name;
  Number share;
  char stability = 'D';
  Number wind_speed;
  Number temperature;
  Number humidity;
  bool urban = false;
};

struct Grid {
  Point from;
  Point to;
  Number cell;
  Position position;
};

struct Population {
  struct Place {
    Point at;
    Number people;
  };
  struct Period {
    Number share;
    Number presence;
  };

  std::vector<Place> places;
  std::vector<RiskStudy::Place> table;
  std::optional<Number> density;
  std::vector<Period> periods;
  Position periods_position;
};

struct Risk {
  struct Criterion {
    Number frequency;
    Number slope;
  };

  Position position;
  std::vector<std::pair<std::string, Point>> points;
  std::optional<Grid> grid;
  std::optional<Population> population;
  Number aversion;
  std::optional<Criterion> criterion;
  std::optional<std::vector<Weather>> weather;
  Position weather_position;
  std::optional<std::vector<Number>> wind_rose;
  Position wind_rose_position;
  std::optional<Number> wind_directions;
  bool domino = false;
  Position domino_position;
};

}  // namespace natech::models::spec
