#pragma once

#include <deque>
#include <mutex>

#include "natech/models/resilience/network_study.hpp"

namespace natech::study {

/// What one simulation of a network's physics gave. Several threads may use it at once.
class SimulatedPhysics {
 public:
  SimulatedPhysics(const engine::Network& declared, learn::Physics physics);

  /// Whether these would give the same samples. They may differ in tables that no sample depends on.
  [[nodiscard]] bool stands_for(const engine::Network& declared, const learn::Physics& physics) const;
  /// Puts the learned tables and the record of the simulation into a variant that it stands for.
  void apply(models::Variant& variant) const;
  /// Puts just the tables of the inputs and the limit states into a variant with other constants, unless
  /// those would change them. Says whether it did.
  [[nodiscard]] bool lend_tables(models::Variant& changed) const;
  /// Adds the validation and the fragility curves of a variant that has these tables.
  void examine(const models::Variant& variant, const engine::Settings& settings,
               models::NetworkAssessment& result);

 private:
  /// Validation solves the network, so it depends on how that is done.
  struct Examination {
    std::tuple<engine::Method, double, std::optional<std::size_t>, std::optional<std::uint64_t>> settings;
    std::vector<learn::Validation> validations;
    std::vector<learn::FragilityCurves> fragility_curves;
  };

  engine::Network declared_;
  learn::Physics physics_;
  engine::Network learned_;
  learn::Simulation simulation_;
  std::vector<bool> sampled_;  ///< by node, whether its table can have an effect on the samples
  std::mutex mutex_;
  std::optional<Examination> examination_;
};

/// The latest simulations of one model. Several threads may use it at once.
class Simulations {
 public:
  /// Simulates only if none of those that are kept stands for this network.
  [[nodiscard]] std::shared_ptr<SimulatedPhysics> find(const engine::Network& declared,
                                                       const learn::Physics& physics);

 private:
  std::mutex mutex_;
  std::deque<std::shared_ptr<SimulatedPhysics>> kept_;  ///< the one that was used last comes first
};

}  // namespace natech::study
