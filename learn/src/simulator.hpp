#pragma once

#include <set>

#include "natech/engine/random.hpp"
#include "natech/learn/physics.hpp"

namespace natech::learn {

using formula::Program;
using formula::Slot;

/// Samples nodes and the formulas that they need, a block at a time.
class Simulator {
 public:
  /// Several tables of counts.
  using Tables = std::vector<std::vector<double>>;

  /// The states of consecutive samples.
  struct Block {
    std::size_t count = 0;
    std::vector<std::uint32_t> states;

    [[nodiscard]] const std::uint32_t* of(engine::NodeId node) const {
      return &states[node * Program::kBlock];
    }
  };

  /// Compiles `nodes` and all that they depend on. Throws for unknown names and cycles.
  Simulator(const engine::Network& network, const Physics& physics, const std::vector<engine::NodeId>& nodes,
            NamedValues held = {}, std::set<std::string> varying = {});

  /// With other tables, another seed, and other values for the held nodes and the `varying` constants.
  [[nodiscard]] Simulator for_case(const engine::Network& network, NamedValues held,
                                   std::uint64_t seed) const;

  /// Compiles the formulas that no node needs too, for their errors.
  void check_all_formulas();
  /// The rows of a table over `parents` that the block's samples fall in.
  void rows(const Block& block, const std::vector<engine::Parent>& parents,
            std::array<std::uint32_t, Program::kBlock>& out) const;
  /// Returns tables of these `sizes`, to which `add(block, tables)` has added each block of samples. Throws
  /// for a NaN, and names the first sample that has one.
  [[nodiscard]] Tables count(std::size_t samples, engine::Stream stream,
                             const std::vector<std::size_t>& sizes,
                             const std::function<void(const Block&, Tables&)>& add) const;

 private:
  struct Checked {
    Slot slot = 0;
    std::string name;
    const Expression* expression = nullptr;
  };
  struct Workspace;
  class NameCompiler;

  Slot resolve(const std::string& name, const Position& user);
  Slot compile(const std::string& name, const Expression& expression);
  Slot add_node(engine::NodeId node, Position user);
  void draw_input(engine::NodeId node, double* values, Workspace& work) const;
  void fill(Slot slot, Workspace& work) const;
  void draw_from_rule(engine::NodeId node, Workspace& work) const;
  void check_numbers(const Workspace& work, std::size_t first_sample) const;

  const engine::Network* network_;
  const Physics& physics_;
  std::uint64_t seed_;
  NamedValues held_;
  std::set<std::string> varying_;
  std::map<Slot, std::string> varying_at_;
  Program program_;
  std::map<std::string, engine::NodeId> node_ids_;
  std::map<std::string, Slot> slots_;
  std::map<Slot, engine::NodeId> node_at_;
  std::map<engine::NodeId, Slot> conditions_;
  std::map<engine::NodeId, std::size_t> forced_;  ///< to these states
  std::vector<std::string> path_;                 ///< the names being compiled, outermost first
  std::vector<Checked> checked_;
};

/// The nodes with a limit state, and the two-state nodes that follow from those without a lag.
[[nodiscard]] std::vector<engine::NodeId> failure_modes(const engine::Network& network,
                                                        const Physics& physics);

}  // namespace natech::learn
