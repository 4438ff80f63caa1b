#include "formulas/excerpt.hpp"

#include <algorithm>
#include <map>

namespace natech::engine {

using formula::Operation;
using formula::Program;
using formula::Slot;

Slot copy_step(const Program& from, const Program::Step& step, const std::array<Slot, 3>& operands,
               Program& to) {
  if (step.is_known) return to.constant(step.value);
  const auto [a, b, c] = operands;
  if (step.operation == Operation::kNamed) return a;
  if (step.operation == Operation::kLookup) return to.lookup(a, from.numbers(step));
  if (step.operation == Operation::kIsState) return to.is_state(a, step.index);
  return to.apply(step.operation, a, b, c);
}

Excerpt::Excerpt(const Program& whole, std::span<const Slot> wanted, std::size_t slice_input) {
  std::map<Slot, Slot> copies;
  for (std::vector<Slot> open(wanted.begin(), wanted.end()); !open.empty();) {
    const Program::Step& step = whole.steps()[open.back()];
    const bool is_new = copies.try_emplace(open.back()).second;
    open.pop_back();
    if (!is_new || step.is_known) continue;
    open.insert(open.end(), step.reads().begin(), step.reads().end());
    if (step.operation != Operation::kInput) continue;
    if (step.index == slice_input) {
      reads_slice = true;
    } else {
      inputs.push_back(step.index);
    }
  }
  std::ranges::sort(inputs);
  for (auto& [slot, copy] : copies) {
    const Program::Step& step = whole.steps()[slot];
    if (step.operation == Operation::kInput) {
      copy = program.input(std::ranges::lower_bound(inputs, step.index) - inputs.begin());
      continue;
    }
    std::array<Slot, 3> operands{};
    for (std::size_t i = 0; !step.is_known && i < step.reads().size(); ++i)
      operands[i] = copies.at(step.operands[i]);
    copy = copy_step(whole, step, operands, program);
  }
  outputs.reserve(wanted.size());
  for (const Slot slot : wanted) outputs.push_back(copies.at(slot));
  program.finish();
}

}  // namespace natech::engine
