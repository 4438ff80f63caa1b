#pragma once

#include "natech/formula/expression.hpp"
#include "natech/formula/program.hpp"
#include "natech/learn/distribution.hpp"
#include "natech/learn/estimation.hpp"
#include "natech/learn/roc.hpp"

namespace natech::learn {

using formula::NamedValues;

/// A `when` that is evaluated in each sample. Its node is in the true state where the condition holds.
struct LimitState {
  struct Input {
    engine::NodeId node = 0;
    bool is_value = false;  ///< the sampled value of a node with a distribution, and not its state

    bool operator==(const Input&) const = default;
  };

  formula::Program program;  ///< with the labels of its constants and named formulas
  formula::Slot condition = 0;
  std::vector<Input> inputs;
  Position position;
  bool is_exact =
      false;  ///< it reads discrete nodes only, so it has its table, and only its share is counted
};

/// Equations behind some nodes of a network, and the distributions that they read.
struct Physics {
  std::map<engine::NodeId, Distribution> inputs;
  std::map<engine::NodeId, LimitState> limit_states;
  /// These hold in the samples too. A table counted without them says nothing of the combinations of parents
  /// that only an intervention brings about.
  std::vector<engine::Intervention> interventions;
  std::size_t samples = 1'000'000;
  std::uint64_t seed = 1;
  Prior prior;
  std::size_t validation_samples = 200'000;
  std::vector<engine::NodeId> validation_targets;
};

/// A share of samples.
struct Frequency {
  double value = 0;
  double standard_error = 0;

  [[nodiscard]] static Frequency of(double hits, double samples);
};

/// The probability of a node's true state straight from the samples, which know their causes exactly and
/// not only by bin.
struct FailureMode {
  engine::NodeId node = 0;
  Frequency frequency;
  /// For an OR gate over other modes: 1 − Π (1 − frequency), as if they shared no cause.
  std::optional<double> if_independent;
};

struct FragilityCurves {
  engine::NodeId input = 0;
  std::vector<double> values;
  std::vector<std::vector<double>> probabilities;  ///< by mode, then by value
};

struct Simulation {
  Learning learning;
  std::vector<FailureMode> modes;  ///< the limit states, and the nodes with two states that follow from them
};

/// Throws for a cycle, or a cause of a limit state that changes with time, without sampling.
void check_physics(const engine::Network& network, const Physics& physics);

/// `nodes` and all that their samples depend on, each after its causes.
[[nodiscard]] std::vector<engine::NodeId> sampling_order(const engine::Network& network,
                                                         const Physics& physics,
                                                         const std::vector<engine::NodeId>& nodes);

/// Fills in the tables of inputs, from their distributions, and of limit states, from samples.
[[nodiscard]] Simulation learn_tables(engine::Network& network, const Physics& physics);

/// On fresh samples, each target scored from the bins of the inputs that are its causes.
[[nodiscard]] std::vector<Validation> validate_physics(const engine::Network& network, const Physics& physics,
                                                       const engine::Settings& settings);

/// How often each of `nodes` is in its true state, with some constants or inputs held at exact values.
/// The other inputs get the same draws whatever is held.
[[nodiscard]] std::vector<Frequency> frequencies(const engine::Network& network, const Physics& physics,
                                                 const std::vector<engine::NodeId>& nodes,
                                                 const NamedValues& held, std::size_t samples);

/// Each mode against each input, across the middle 99% of the input's distribution.
[[nodiscard]] std::vector<FragilityCurves> fragility_curves(const engine::Network& network,
                                                            const Physics& physics,
                                                            const std::vector<FailureMode>& modes);

}  // namespace natech::learn
