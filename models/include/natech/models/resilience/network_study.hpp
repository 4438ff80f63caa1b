#pragma once

#include <set>
#include "natech/engine/fault_tree.hpp"
#include "natech/engine/sensitivity.hpp"
#include "natech/formula/expression.hpp"
#include "natech/learn/physics.hpp"
#include "natech/models/resilience/curves.hpp"
#include "natech/models/sensitivity/derivative.hpp"

namespace natech::models {

namespace spec {
struct Network;
struct Parameter;
}  // namespace spec

/// One formula for all slices, or in an unrolled network one for each slice.
using SliceFormulas = std::vector<engine::Expectation>;

/// What the states of a dynamic network cost.
struct Pricing {
  double step = 0;  ///< from one slice to the next, in the unit of the network's time, or else in min
  double total_value = 0;
  std::vector<std::pair<engine::NodeId, std::vector<double>>> losses;  ///< by state, summed over nodes
  SliceFormulas loss;                                                  ///< adds to those; may be empty
};

struct UncertainConstant {
  std::string name;
  const spec::Parameter* parameter = nullptr;  ///< with its distribution
};

/// A network with what is asked of it, as declared or under one configuration.
struct Variant {
  std::string name;
  engine::Network network;
  engine::Query query;
  std::optional<Pricing> pricing;
  std::optional<learn::Physics> physics;
  std::optional<learn::Simulation> simulation;  ///< once the physics has been turned into tables
  std::vector<std::pair<std::string, SliceFormulas>> expected;     ///< by name, in the file's order
  std::map<std::string, std::vector<engine::NodeId>> group_nodes;  ///< `tank.Fire`: that node of each member

  /// Of a YAML file: what it was compiled from, with these constants replaced.
  std::shared_ptr<const spec::Network> spec;
  formula::NamedValues replaced_constants;
  /// Those that something reads, in the file's order, with the values that they have here.
  std::vector<std::pair<std::string, double>> constants;
  /// Those that anything but a sampled limit state reads, and those that shape one, as a range's end does.
  std::set<std::string> constants_in_tables;

  /// Those of `constants` that have a distribution. Their values there are their means.
  [[nodiscard]] std::vector<UncertainConstant> uncertain_constants() const;
  /// Whether an expected value is one for each slice, as in a dynamic or an unrolled network.
  [[nodiscard]] bool follows_time() const;
  /// The number of those slices, or 1.
  [[nodiscard]] std::size_t time_points() const;
  /// One formula's part of the `expected` of a posterior, or of their errors. The loss follows the named
  /// ones.
  [[nodiscard]] std::vector<double> series(const std::vector<double>& values, std::size_t formula) const;
};

/// Other values of the constants would give a node other states or parents.
class ChangedStructure : public InputError {
 public:
  using InputError::InputError;
};

struct NetworkStudy {
  std::string description;
  Variant base;
  /// With a pricing there is at least one, and all have the same slices and step.
  std::vector<Variant> configurations;
  /// The lowest performance m: that of all configurations, that of one, or a number.
  std::variant<std::monostate, std::size_t, double> baseline;
  bool fault_tree = false;  ///< by its format, so its events are ranked without being asked

  [[nodiscard]] bool is_uncertain() const;
};

struct ConstantSensitivity {
  std::string name;
  double value = 0;
  Derivative derivative;
};

struct NetworkUncertainty;

struct NetworkAssessment {
  engine::Posterior posterior;
  std::vector<engine::Posterior> configurations;
  std::optional<Resilience> resilience;
  std::optional<engine::Sensitivity> sensitivity;
  std::vector<engine::TopEvent> top_events;
  std::optional<learn::Learning> learning;
  std::vector<learn::Validation> validations;
  std::vector<learn::FailureMode> modes;
  std::vector<learn::FragilityCurves> fragility_curves;
  std::vector<ConstantSensitivity> constant_sensitivities;  ///< the largest |c · dP/dc| first
  /// If some constants are uncertain. The posteriors and the resilience are then means over them.
  std::shared_ptr<const NetworkUncertainty> uncertainty;
};

/// The samples and the seed of the settings override those of the file.
[[nodiscard]] learn::Physics with_settings(learn::Physics physics, const engine::Settings& settings);

/// Learns the tables that the variants' physics defines.
void simulate_physics(NetworkStudy& study, const engine::Settings& settings);

/// Adds the validation and the fragility curves of the base's physics, if it has any.
void examine_physics(const Variant& variant, const engine::Settings& settings, NetworkAssessment& result);

/// Answers the query of a variant: the base is number 0, and the configurations follow.
using VariantSolver = std::function<engine::Posterior(std::size_t number, const Variant& variant)>;

/// Puts the variant's `expected` into its query, and after them on request the share that is lost.
void ask_expectations(Variant& variant, bool with_loss);
/// The first configuration that changes nothing. `assess` solves it in place of the base.
[[nodiscard]] std::optional<std::size_t> twin_of_base(const NetworkStudy& study);
/// Not scored yet. The query has asked for the loss.
[[nodiscard]] ResilienceCurve loss_curve(const Variant& variant, const engine::Posterior& posterior);
[[nodiscard]] Figure baseline_loss(const NetworkStudy& study, const std::vector<ResilienceCurve>& curves);

/// Adds the expectations to the queries of `study`, and the nodes with `losses` to their targets.
[[nodiscard]] NetworkAssessment assess(NetworkStudy& study, const engine::Settings& settings);
[[nodiscard]] NetworkAssessment assess(NetworkStudy& study, const VariantSolver& solve);

}  // namespace natech::models
