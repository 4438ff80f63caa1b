#pragma once

#include "natech/formula/program.hpp"

namespace natech::engine {

/// The results of a program's steps in one case.
struct CaseResults {
  const double* first = nullptr;
  std::size_t stride = 1;

  double operator[](formula::Slot slot) const { return first[slot * stride]; }
};

/// Writes the state of one of the nodes that a program reads, for each case of a block.
using StateFill = std::function<void(std::size_t node, double* states)>;

/// Evaluates a program over `nodes` and the slice, in up to `Program::kBlock` cases. The results lie in
/// memory of the thread's own, so a thread has one block at a time.
class FormulaBlock {
 public:
  /// `fill` must outlive it.
  FormulaBlock(const formula::Program& program, std::size_t nodes, double slice, std::size_t cases,
               const StateFill& fill);

  /// They last until the next call.
  [[nodiscard]] CaseResults results(std::size_t i) const;
  [[nodiscard]] std::vector<double> inputs(std::size_t i) const;

 private:
  const formula::Program& program_;
  std::size_t nodes_;
  double slice_;
  std::size_t cases_;
  const StateFill& fill_;
  bool at_once_;
  double* memory_;  ///< the results if they are worked out at once, and else the states
};

}  // namespace natech::engine
