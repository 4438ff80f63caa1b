#pragma once

#include <set>

#include "natech/engine/random.hpp"
#include "sampled_nodes.hpp"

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

  /// For `nodes` and all that they depend on. `held` has values for constants and for nodes with a
  /// distribution.
  Simulator(const engine::Network& network, const Physics& physics, const std::vector<engine::NodeId>& nodes,
            NamedValues held = {}, const std::set<std::string>& varying = {});

  /// With other tables, another seed, and other values for the held nodes and the `varying` constants.
  [[nodiscard]] Simulator for_case(const engine::Network& network, NamedValues held,
                                   std::uint64_t seed) const;

  /// The rows of a table over `parents` that the block's samples fall in.
  void rows(const Block& block, const std::vector<engine::Parent>& parents,
            std::array<std::uint32_t, Program::kBlock>& out) const;
  /// Returns tables of these `sizes`, to which `add(block, tables)` has added each block of samples. Throws
  /// for a NaN, and names the first sample that has one.
  [[nodiscard]] Tables count(std::size_t samples, engine::Stream stream,
                             const std::vector<std::size_t>& sizes,
                             const std::function<void(const Block&, Tables&)>& add) const;

 private:
  /// Samples a node. It gives the value of one with a distribution, and else the state.
  struct Draw {
    engine::NodeId node = 0;
    std::optional<Slot> condition;  ///< of its limit state
  };
  /// The state of a node with a distribution.
  struct Bin {
    engine::NodeId node = 0;
  };
  struct VaryingConstant {
    std::string name;
  };
  using Input = std::variant<Draw, Bin, VaryingConstant>;

  /// What all cases share.
  struct Plan {
    Program program;
    std::vector<Input> inputs;  ///< of the program
    ForcedNodes forced;
    std::vector<Slot> drawn;  ///< by node
  };
  struct Workspace {
    std::vector<double> memory;
    engine::Stream stream = engine::Stream::kPhysics;
    std::size_t first = 0;                ///< the block's first sample
    std::vector<engine::Random> randoms;  ///< for nodes with tables; empty until one needs them
    Block block;
  };

  void fill(const Input& input, double* values, Workspace& work) const;
  void draw_value(engine::NodeId node, double* values, Workspace& work) const;
  void draw_state(const Draw& draw, double* values, Workspace& work) const;
  void draw_from_rule(engine::NodeId node, Workspace& work) const;
  [[noreturn]] void refuse_nan(engine::NodeId node, const Workspace& work, std::size_t sample) const;

  const engine::Network* network_;
  const Physics& physics_;
  std::uint64_t seed_;
  NamedValues held_;
  std::shared_ptr<const Plan> plan_;
};

}  // namespace natech::learn
