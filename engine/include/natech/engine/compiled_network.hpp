#pragma once

#include "natech/engine/inference.hpp"

namespace natech::engine {

/// A node in one slice. The slice of a static node is 0.
struct NodeInSlice {
  NodeId node = 0;
  std::size_t slice = 0;

  auto operator<=>(const NodeInSlice&) const = default;
};

/// The observed states of many cases.
struct ObservedRows {
  static constexpr std::uint16_t kBlank = 0xFFFF;

  std::vector<NodeInSlice> columns;  ///< distinct
  std::size_t rows = 0;
  std::span<const std::uint16_t> states;  ///< row by row, with a state or `kBlank` for each column
};

/// A network for repeated queries. It keeps junction trees and their messages, and redoes only what changed
/// evidence or changed tables require. One thread may use it at a time.
class CompiledNetwork {
 public:
  explicit CompiledNetwork(Network network);
  CompiledNetwork(CompiledNetwork&&) noexcept;
  CompiledNetwork& operator=(CompiledNetwork&&) noexcept;
  ~CompiledNetwork();

  [[nodiscard]] const Network& network() const;

  /// Replaces the network. The junction trees are kept if only its numbers differ.
  void update(Network network);

  /// The answer and the errors of `engine::infer`, apart from rounding.
  [[nodiscard]] Posterior infer(const Query& query, const Settings& settings);

  /// P(target | row) for each row and each state of the target, row by row, and NaNs for an impossible row.
  /// The target's own column is ignored. `base` gives the slices, the interventions and the evidence that all
  /// rows share; a state in a row replaces that evidence for the same node and slice. With `base.filter`,
  /// observations after the target's slice are ignored. This throws TooLarge where `infer` would sample.
  [[nodiscard]] std::vector<double> predict(NodeInSlice target, const ObservedRows& cases, const Query& base,
                                            const Settings& settings);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace natech::engine
