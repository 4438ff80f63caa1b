#pragma once

#include <variant>

#include "natech/formula/expression.hpp"
#include "natech/models/consequence/explosion.hpp"
#include "natech/models/consequence/pool_fire.hpp"
#include "natech/models/spec/parameters.hpp"

namespace natech::models::spec {

struct Substance {
  struct Property {
    std::string key;
    double models::Substance::*member = nullptr;
    double to_si = 1;
    std::optional<Number> number;
  };
  struct Toxic {
    Number a;
    Number b;
    Number n;
    bool in_ppm = false;  ///< or else in mg/m³
  };

  Name name;
  std::vector<Property> properties;  ///< all that there are, given or not
  std::optional<Toxic> toxic;

  [[nodiscard]] const Property& property(double models::Substance::*member) const;
  [[nodiscard]] bool has(double models::Substance::*member) const {
    return property(member).number.has_value();
  }
};

/// Format 1 lets a wrong value stand in an effect where no unit needs it, so its error waits until one does.
struct Unreadable {
  std::string error;
};

/// A number of an effect, which may differ between the units that have the effect.
struct Amount {
  /// In the unit's values.
  struct Formula {
    formula::Expression expression;
    Range range;
  };

  std::variant<Number, Formula, Unreadable> form;
  Position position;
};

/// What escapes. What is not given here comes from the unit and its substance.
struct Release {
  std::optional<Name> substance;
  std::optional<Amount> mass;
  Amount mitigation;
  std::optional<Amount> area;
  std::optional<Amount> depth;
  std::optional<Amount> rate;
  std::optional<Amount> hole;
  std::optional<Amount> pressure;
  std::optional<Amount> head;
  std::optional<Amount> duration;
  std::optional<Amount> height;
  Position position;
};

struct PoolFire {
  EmissivePower flame = EmissivePower::kYellowBook;
  std::optional<Amount> emissive_power;
};

struct JetFire {
  std::optional<Amount> speed;
  Amount angle;
};

struct Fireball {
  std::optional<Amount> pressure;
};

struct FlashFire {
  Amount share_of_limit;
};

struct Explosion {
  std::optional<Amount> cloud_mass;
  Amount yield;
  BlastHarm harm = BlastHarm::kHse;
};

struct ToxicCloud {};

struct PhysicalEffect {
  std::string key;  ///< for messages
  std::variant<PoolFire, JetFire, Fireball, FlashFire, Explosion, ToxicCloud> kind;
  Release release;
  Position position;
  bool built_in = false;  ///< from the catalogue, which no user can edit
};

/// Probabilities of death by distance.
using LethalityTable = std::vector<TableRow>;

using Effect = std::variant<LethalityTable, PhysicalEffect, Unreadable>;

}  // namespace natech::models::spec
