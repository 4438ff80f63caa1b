#include "formula_block.hpp"

#include <algorithm>

namespace natech::engine {
namespace {

constexpr std::size_t kCasesInBlock = formula::Program::kBlock;
/// A whole block takes as long as this many single cases.
constexpr std::size_t kFewestCasesAtOnce = 12;
/// Each takes 1 kB.
constexpr std::size_t kMostStepsAtOnce = 20'000;

}  // namespace

FormulaBlock::FormulaBlock(const formula::Program& program, std::size_t nodes, double slice,
                           std::size_t cases, const StateFill& fill)
    : program_(program),
      nodes_(nodes),
      slice_(slice),
      cases_(cases),
      fill_(fill),
      at_once_(cases >= kFewestCasesAtOnce && program.steps().size() <= kMostStepsAtOnce) {
  // It is used again for the next program, since a group may have a thousand.
  thread_local std::vector<double> memory;
  const std::vector<formula::Program::Step>& steps = program.steps();
  memory.resize(std::max(memory.size(), at_once_ ? steps.size() * kCasesInBlock : nodes * cases));
  memory_ = memory.data();
  if (!at_once_) {
    for (std::size_t node = 0; node < nodes; ++node) fill(node, memory_ + node * cases);
    return;
  }
  for (std::size_t slot = 0; slot < steps.size(); ++slot) {
    if (steps[slot].is_known) std::fill_n(memory_ + slot * kCasesInBlock, kCasesInBlock, steps[slot].value);
  }
  program.run(memory_, [&](std::size_t input, double* values) {
    if (input < nodes) {
      fill(input, values);
    } else {
      std::fill_n(values, cases, slice);
    }
    std::fill(values + cases, values + kCasesInBlock, values[0]);
  });
}

CaseResults FormulaBlock::results(std::size_t i) const {
  if (at_once_) return {memory_ + i, kCasesInBlock};
  thread_local std::vector<double> inputs;
  thread_local std::vector<double> results;
  inputs.assign(nodes_ + 1, slice_);
  for (std::size_t node = 0; node < nodes_; ++node) inputs[node] = memory_[node * cases_ + i];
  program_.evaluate(inputs, results);
  return {results.data()};
}

std::vector<double> FormulaBlock::inputs(std::size_t i) const {
  std::vector<double> found(nodes_ + 1, slice_);
  std::array<double, kCasesInBlock> states{};
  for (std::size_t node = 0; node < nodes_; ++node) {
    fill_(node, states.data());
    found[node] = states[i];
  }
  return found;
}

}  // namespace natech::engine
