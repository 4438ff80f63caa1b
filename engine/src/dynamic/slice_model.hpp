#pragma once

#include "compile.hpp"
#include "probe.hpp"

namespace natech::engine {

/// One slice of a dynamic network as factors. Its slots are filled anew in each slice: a likelihood for each
/// observed node, the belief over the interface that the past sends in, and the message over the interface
/// that it sends on (Murphy 2002, section 3.4). Those two tables have the same layout. What is "by place"
/// follows the piece's nodes.
struct SliceModel : GraphDraft {
  Domains domains;
  std::vector<VariableId> current;  ///< by place; `kAbsent` for a node that this slice lacks
  std::vector<std::size_t> slot;    ///< by place, of an observed node
  std::size_t incoming = 0;
  std::size_t outgoing = 0;
  std::vector<ProbeFactor> probed;
  /// For each changing factor, where its entries lie among its table's rows.
  std::vector<std::vector<std::uint32_t>> changing_entries;
  /// The nodes that are forced in only some of the slices that this model serves, each with its last factor.
  std::vector<std::pair<NodeId, std::size_t>> forced;

  static constexpr VariableId kAbsent = ~VariableId{0};
};

/// What a query needs of every slice.
struct SliceNeeds {
  std::size_t slices = 1;
  std::vector<bool> observed;  ///< by node
  std::vector<bool> pinned;    ///< by node: static, and wanted even in the slices that do not depend on it
  const Probes* probes = nullptr;
};

/// A connected piece of a dynamic network. Its first slices, in which some lagged parents do not exist yet or
/// an initial rule holds, have a model each; the last model serves all the others.
class SlicedPiece {
 public:
  /// Finds the shapes and the trees. `nodes` are rising.
  SlicedPiece(const Network& network, std::vector<NodeId> nodes, const SliceNeeds& needs,
              FormulaFactors& formulas, const Budget& budget);
  /// Gives the models their numbers, on the possible states.
  void complete(const Probes& probes);

  [[nodiscard]] const std::vector<NodeId>& nodes() const { return nodes_; }
  [[nodiscard]] bool contains(NodeId node) const { return std::ranges::binary_search(nodes_, node); }
  [[nodiscard]] std::size_t place(NodeId node) const {
    return std::ranges::lower_bound(nodes_, node) - nodes_.begin();
  }
  [[nodiscard]] std::size_t phase(std::size_t slice) const { return std::min(slice, models_.size() - 1); }
  [[nodiscard]] const std::vector<SliceModel>& models() const { return models_; }
  [[nodiscard]] const std::vector<JunctionTree>& trees() const { return trees_; }
  /// Of the dearest slice, with `stored` interface beliefs kept for a backward pass.
  [[nodiscard]] Cost cost(std::size_t stored) const;

 private:
  /// Finds what the interface holds, and returns the first slice that is like all later ones.
  std::size_t find_interface(const Network& network, const SliceNeeds& needs);
  /// Finds the nodes that are certain given the rest of the interface, which therefore need not hold them.
  void find_derived(const Network& network);
  /// With its variables and its interface alone.
  [[nodiscard]] SliceModel start_model(const Network& network, std::size_t slice) const;
  void add_families(SliceModel& model, const Network& network, std::size_t slice, bool serves_later,
                    FormulaFactors& formulas) const;
  void add_slots(SliceModel& model, std::size_t slice, const SliceNeeds& needs,
                 FormulaFactors& formulas) const;
  [[nodiscard]] Scope variables(const SliceModel& model, const std::vector<Parent>& parents) const;

  std::vector<NodeId> nodes_;
  std::vector<std::size_t> probes_;  ///< those that read this piece
  std::vector<std::size_t> reach_;   ///< by place: the largest lag with which it is read
  std::vector<bool> carried_;        ///< by place: static, and in the interface
  std::vector<bool> derived_;  ///< by place: its last slice is worked out again, and is not in the interface
  std::vector<SliceModel> models_;
  std::vector<JunctionTree> trees_;
};

/// The included nodes, in groups that no arc and no probe joins.
[[nodiscard]] std::vector<std::vector<NodeId>> connected_pieces(const Network& network,
                                                                const std::vector<bool>& included,
                                                                const Probes& probes);

}  // namespace natech::engine
