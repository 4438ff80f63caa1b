#pragma once

#include <variant>

#include "natech/base/messages.hpp"
#include "natech/models/consequence/pool_fire.hpp"
#include "natech/models/plant.hpp"
#include "natech/models/spec/parameters.hpp"

namespace natech::models::spec {

struct ListedPath {
  std::size_t fire = 0;
  std::size_t receiver = 0;
  Number flux;
};

struct Wind {
  Number speed;
  std::optional<Number> from;  ///< degrees clockwise from north
  Number temperature;
  Number humidity;
  Position position;
};

/// `radiation: computed`
struct Layout {
  std::optional<Wind> wind;
  EmissivePower flame = EmissivePower::kYellowBook;
  std::optional<Number> emissive_power;
  Number cutoff;
  Position position;
};

/// The paths of a table are no parameters: there may be millions, and none is uncertain.
using Radiation = std::variant<std::vector<ListedPath>, std::vector<RadiationPath>, Layout>;

/// Checks the paths of a list or a table, and gathers those that carry heat.
class PathCollector {
 public:
  explicit PathCollector(Messages& messages) : messages_(messages) {}

  /// `fire` is the name of the burning unit.
  void add(const RadiationPath& path, const std::string& fire, const Position& position);

  std::vector<RadiationPath> paths;

 private:
  Messages& messages_;
  bool warned_of_watts_ = false;
};

}  // namespace natech::models::spec
