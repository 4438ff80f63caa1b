#pragma once

#include "natech/engine/inference.hpp"
#include "natech/engine/random.hpp"

namespace natech::engine {

/// Cases are drawn side by side, so that a formula is evaluated for many at once.
inline constexpr std::size_t kLargestBatch = formula::Program::kBlock;

/// A place is node n in slice t, with the number t · nodes + n.
struct CaseBatch {
  std::size_t size = 0;
  std::size_t nodes = 0;
  std::vector<std::uint32_t> states;  ///< by place, then by case
  std::vector<double> log_weights;    ///< by slice, then by case

  /// The state in each case, of a node as seen from `slice`.
  [[nodiscard]] const std::uint32_t* of(const Parent& read, std::size_t slice) const {
    return &states[((slice - read.lag) * nodes + read.node) * size];
  }
};

/// Draws the states of a batch from another distribution than the network's.
class StateChooser {
 public:
  virtual ~StateChooser() = default;
  /// With the random numbers of each case.
  virtual void start(std::span<Random> randoms) = 0;
  /// For one place of case `i`. The node's own distribution is `row`, which sums to `total`.
  [[nodiscard]] virtual std::size_t choose(std::size_t i, std::size_t place, std::span<const double> row,
                                           double total, Random& random) = 0;
  /// ln of the weight that corrects for the choices in case `i` since the start.
  [[nodiscard]] virtual double log_weight(std::size_t i) const = 0;
};

/// Draws whole cases from a normalised network, parents first.
class CaseSampler {
 public:
  /// Draws only `nodes` and their ancestors. The network must outlive the sampler.
  CaseSampler(const Network& network, const std::vector<NodeId>& nodes, std::size_t slices,
              const std::vector<Observation>& evidence = {});

  /// The most cases to draw at once. They are fewer in a very large network, to bound the memory.
  [[nodiscard]] std::size_t batch_size() const;
  /// Draws the cases with the numbers `samples`; each is the same in any batch. An observed node is drawn
  /// given its observation, and the weights correct for this, and for the `chooser`, up to their slice.
  /// Throws as `conditional_row` does.
  void draw(std::uint64_t seed, std::span<const std::uint64_t> samples, CaseBatch& cases,
            StateChooser* chooser = nullptr) const;

 private:
  struct Reading {
    std::vector<double> likelihood;  ///< at most 1
    double log_scale = 0;
  };

  /// The node's distribution in each case. The rows last until the thread's next call.
  void find_rows(NodeId n, std::size_t slice, const CaseBatch& cases, std::span<const double*> rows) const;

  const Network& network_;
  std::vector<NodeId> order_;
  std::size_t slices_;
  std::vector<Reading> readings_;
  std::vector<std::uint32_t> reading_at_;  ///< by place: 1 + an index, or 0
};

/// Likelihood weighting (Fung and Chang 1990; Shachter and Peot 1990), after any interventions. Rare states
/// are drawn more often than they happen.
[[nodiscard]] Posterior weigh_likelihood(const Network& network, const Query& query,
                                         const Settings& settings);

}  // namespace natech::engine
