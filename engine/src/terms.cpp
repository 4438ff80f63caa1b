#include "terms.hpp"

#include <algorithm>

#include "formulas/decomposition.hpp"
#include "formulas/excerpt.hpp"

namespace natech::engine {
namespace {

using formula::Operation;
using formula::Program;
using formula::Slot;

/// Formulas that use each other twice double their terms at each level. Splitting stops after this much work
/// for each step of the program.
constexpr std::size_t kSplittingWorkPerStep = 64;

/// The nodes that a step reads, as the numbers of their inputs.
struct Support {
  std::vector<std::uint32_t> inputs;  ///< rising; not kept if it is wide
  bool is_wide = false;
  bool splits = false;  ///< the step is a sum of terms that read fewer nodes

  [[nodiscard]] bool reads_nodes() const { return is_wide || !inputs.empty(); }
};

class Splitter {
 public:
  Splitter(const Network& network, const Expectation& expectation)
      : reads_(expectation.reads), extents_(network.extents(reads_)), root_(expectation.result) {
    program_.append(*expectation.program, std::span(&root_, 1));
    supports_.reserve(program_.steps().size());
    for (const Program::Step& step : program_.steps()) {
      Support support = support_of(step);
      support.splits = splits(step, support);
      supports_.push_back(std::move(support));
    }
  }

  std::vector<Term> terms() && {
    std::vector<Term> terms;
    const std::size_t most_work = kSplittingWorkPerStep * supports_.size();
    for (std::vector<Part> open{{root_, kOutermost}}; !open.empty(); ++work_) {
      const Part part = open.back();
      open.pop_back();
      if (supports_[part.slot].splits && work_ < most_work) {
        split(part, open);
      } else {
        terms.push_back(term_of(part));
      }
    }
    return terms;
  }

 private:
  static constexpr std::size_t kOutermost = ~std::size_t{0};

  /// A step that is linear in one operand, and is applied to each term of that operand.
  struct Context {
    Operation operation = Operation::kNegate;
    std::array<Slot, 3> operands{};
    std::size_t open_operand = 0;
    std::size_t outer = kOutermost;
  };
  struct Part {
    Slot slot = 0;
    std::size_t context = kOutermost;
  };

  [[nodiscard]] Support support_of(const Program::Step& step) const {
    Support support;
    if (step.operation == Operation::kInput && step.index < reads_.size()) support.inputs = {step.index};
    for (const Slot operand : step.reads()) {
      if (supports_[operand].is_wide) return {.is_wide = true};
      std::vector<std::uint32_t> both;
      std::ranges::set_union(support.inputs, supports_[operand].inputs, std::back_inserter(both));
      support.inputs = std::move(both);
    }
    double combinations = 1;
    for (const std::uint32_t input : support.inputs) combinations *= static_cast<double>(extents_[input]);
    if (support.inputs.size() > 1 && combinations > kMostNarrowCombinations) return {.is_wide = true};
    return support;
  }

  /// Whether each term of `sum` is worth multiplying by `factor`, which puts the factor's nodes into all.
  [[nodiscard]] bool distributes(Slot sum, Slot factor) const {
    const Support& outer = supports_[factor];
    return supports_[sum].splits && (!outer.reads_nodes() || (supports_[sum].is_wide && !outer.is_wide));
  }

  [[nodiscard]] bool splits(const Program::Step& step, const Support& support) const {
    const auto [a, b, c] = step.operands;
    if (step.operation == Operation::kAdd || step.operation == Operation::kSubtract) {
      const auto narrows = [&](Slot operand) {
        return supports_[operand].splits || supports_[operand].inputs.size() < support.inputs.size();
      };
      if (!support.is_wide) return narrows(a) && narrows(b);
      return supports_[a].splits || supports_[b].splits ||
             (supports_[a].reads_nodes() && supports_[b].reads_nodes());
    }
    if (step.operation == Operation::kNegate) return supports_[a].splits;
    if (step.operation == Operation::kMultiply) return distributes(a, b) || distributes(b, a);
    if (step.operation == Operation::kDivide) return distributes(a, b);
    return step.operation == Operation::kIf && (distributes(b, a) || distributes(c, a));
  }

  /// Later operands go first onto `open`, so that the terms come out in the formula's order.
  void split(const Part& part, std::vector<Part>& open) {
    const Program::Step step = program_.steps()[part.slot];
    const auto [a, b, c] = step.operands;
    const auto enter = [&](Operation operation, const std::array<Slot, 3>& operands, std::size_t operand) {
      open.push_back({operands[operand], contexts_.size()});
      contexts_.push_back({operation, operands, operand, part.context});
    };
    if (step.operation == Operation::kAdd) {
      open.insert(open.end(), {{b, part.context}, {a, part.context}});
    } else if (step.operation == Operation::kSubtract) {
      enter(Operation::kNegate, {b}, 0);
      open.push_back({a, part.context});
    } else if (step.operation == Operation::kIf) {
      const Slot zero = program_.constant(0);
      enter(Operation::kIf, {a, zero, c}, 2);
      enter(Operation::kIf, {a, b, zero}, 1);
    } else {
      const bool sum_is_second = step.operation == Operation::kMultiply && !distributes(a, b);
      enter(step.operation, step.operands, sum_is_second ? 1 : 0);
    }
  }

  Term term_of(Part part) {
    while (part.context != kOutermost) {
      Context context = contexts_[part.context];
      context.operands[context.open_operand] = part.slot;
      const auto [a, b, c] = context.operands;
      part = {program_.apply(context.operation, a, b, c), context.outer};
    }
    Excerpt excerpt(program_, std::span(&part.slot, 1), reads_.size());
    work_ += excerpt.inputs.size();
    Term term{{}, std::move(excerpt.program), excerpt.outputs.front(), excerpt.reads_slice};
    term.reads.reserve(excerpt.inputs.size());
    for (const std::size_t input : excerpt.inputs) term.reads.push_back(reads_[input]);
    return term;
  }

  const std::vector<Parent>& reads_;
  std::vector<std::size_t> extents_;
  Slot root_;
  Program program_;
  std::vector<Support> supports_;  ///< of the formula's own steps
  std::vector<Context> contexts_;
  std::size_t work_ = 0;
};

}  // namespace

std::vector<Term> additive_terms(const Network& network, const Expectation& expectation) {
  return Splitter(network, expectation).terms();
}

}  // namespace natech::engine
