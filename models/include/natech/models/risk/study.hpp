#pragma once

#include <optional>

#include "natech/engine/network.hpp"
#include "natech/models/consequence/footprint.hpp"

namespace natech::models {

struct Point {
  double x = 0;  ///< m, to the east
  double y = 0;  ///< m, to the north
};

/// What follows damage. The network's last node is the outcome; its last state is harmless.
struct EventTree {
  engine::Network network;
  /// Roots that stand for the plant's barriers, each with its barrier; none where the plant lacks it.
  std::vector<std::pair<engine::NodeId, std::optional<std::size_t>>> barriers;

  [[nodiscard]] std::size_t outcomes() const { return network.nodes.back().states.size() - 1; }
  [[nodiscard]] const std::string& outcome_name(std::size_t outcome) const {
    return network.nodes.back().states[outcome];
  }
};

/// A unit as a source of risk.
struct RiskSource {
  std::size_t unit = 0;
  std::shared_ptr<const EventTree> tree;
  std::vector<std::vector<SharedFootprint>> footprints;  ///< by outcome, then by weather
  std::vector<bool> burns;                 ///< by outcome: whether it is a fire that heats other units
  std::vector<SharedFootprint> escalated;  ///< by weather, of a fire that spreads here; empty for none
};

/// Square cells, row by row from the south-west corner. A value stands for a cell's centre.
struct Grid {
  Point corner;
  double cell = 0;
  std::size_t columns = 0;
  std::size_t rows = 0;

  /// In the north-east.
  [[nodiscard]] Point far_corner() const {
    return {corner.x + cell * static_cast<double>(columns), corner.y + cell * static_cast<double>(rows)};
  }
  [[nodiscard]] Point centre(std::size_t index) const {
    const std::size_t row = index / columns;
    return {corner.x + cell * (static_cast<double>(index % columns) + 0.5),
            corner.y + cell * (static_cast<double>(row) + 0.5)};
  }
};

struct RiskStudy {
  struct Place {
    Point at;
    double people = 0;
  };
  struct Period {
    double share = 1;
    double presence = 1;
  };
  struct Wind {
    double share = 1;
    double from = 0;  ///< degrees clockwise from north
  };
  /// The line F = frequency / N^slope.
  struct Criterion {
    double frequency = 0;
    double slope = 2;
  };

  std::vector<RiskSource> sources;
  std::vector<std::pair<std::string, Point>> points;
  std::optional<Grid> grid;
  std::vector<Place> places;      ///< a density is a place in each cell
  std::size_t listed_places = 0;  ///< the first ones, which the file lists by themselves
  std::vector<Period> periods{{}};
  double aversion = 2;
  bool domino = false;  ///< whether the fires that spread count too
  std::optional<Criterion> criterion;
  std::vector<Weather> weather{{}};
  std::vector<Wind> winds;
};

}  // namespace natech::models
