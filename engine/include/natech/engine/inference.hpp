#pragma once

#include <optional>

#include "natech/base/error.hpp"
#include "natech/engine/network.hpp"
#include "natech/engine/settings.hpp"
#include "natech/formula/program.hpp"

namespace natech::engine {

struct Observation {
  NodeId node = 0;
  std::size_t slice = 0;
  std::vector<double> likelihood;  ///< for each state; 1 and zeros for hard evidence
  std::string label;               ///< for messages, such as `X(3)=yes`
};

/// Forces a state or a distribution, and cuts the node from its parents. Of two for one slice, the later
/// wins.
struct Intervention {
  NodeId node = 0;
  std::size_t state = 0;
  std::vector<double> distribution;  ///< if not empty, in place of `state`
  SliceRange slices;                 ///< all of them for a static node

  [[nodiscard]] bool throughout() const { return slices == SliceRange{}; }
  bool operator==(const Intervention&) const = default;
};

/// A formula whose mean is wanted in each slice. As in a `FormulaRule`, input i is the state of node i of
/// `reads`, and the next input is the slice. A mean is NaN in the slices before its lags exist.
struct Expectation {
  std::string name;  ///< for messages
  std::vector<Parent> reads;
  std::shared_ptr<const formula::Program> program;
  formula::Slot result = 0;
  Position position;
};

struct Query {
  std::vector<Observation> evidence;
  std::vector<Intervention> interventions;
  std::vector<NodeId> targets;  ///< distinct
  std::size_t slices = 1;
  bool filter = false;  ///< each slice given the evidence up to it, and not given all
  bool mpe = false;
  std::vector<Expectation> expectations;
};

struct MostProbable {
  std::vector<std::vector<std::size_t>> states;  ///< of every node, by slice
  double log_probability = 0;                    ///< joint with the evidence
};

/// The likeliest of the rare states that could explain the evidence, but that no sample had.
struct UndrawnCause {
  NodeId node = 0;
  std::size_t slice = 0;
  std::size_t state = 0;
  double bound = 0;  ///< on the probability of all such states together, given the evidence
};

struct Posterior {
  Method method = Method::kExact;
  /// For each target, its distribution in slice 0, then in slice 1, and so on.
  std::vector<std::vector<double>> marginals;
  double log_evidence = 0;
  std::optional<MostProbable> mpe;
  std::vector<double> expected;  ///< for each expectation, its mean in slice 0, then in slice 1, and so on

  struct Sampling {
    std::size_t samples = 0;
    double effective_samples = 0;
    /// Standard errors, laid out as `marginals`. A state that may be possible but was never drawn has the
    /// probability 0, and half its bound here.
    std::vector<std::vector<double>> errors;
    double log_evidence_error = 0;
    std::vector<double> expected_errors;        ///< laid out as `expected`
    std::string reason;                         ///< why, if the method was not asked for
    std::optional<UndrawnCause> undrawn_cause;  ///< if it could matter more than the errors admit
  };
  std::optional<Sampling> sampling;
};

/// The message names a set of observations that cannot all hold, and from which none can be left out.
class ImpossibleEvidence : public InputError {
 public:
  using InputError::InputError;
};

/// Exactly where that fits the budget, else by likelihood weighting, as `settings.method` allows.
[[nodiscard]] Posterior infer(const Network& network, const Query& query, const Settings& settings);

[[nodiscard]] Network intervene(Network network, const std::vector<Intervention>& interventions);

[[nodiscard]] std::vector<NodeId> all_nodes(const Network& network);
/// The targets, the observed nodes, and those that the expectations read.
[[nodiscard]] std::vector<NodeId> asked_nodes(const Query& query);

}  // namespace natech::engine
