#include "sampled_expectation.hpp"

#include "formula_block.hpp"
#include "formula_faults.hpp"
#include "formulas/decomposition.hpp"

namespace natech::engine {
namespace {

/// For each node that a term reads.
using StatesOfReads = std::vector<std::vector<std::size_t>>;

StateFill states_from(const CaseBatch& cases, const std::vector<Parent>& reads, std::size_t slice) {
  return [&cases, &reads, slice](std::size_t read, double* states) {
    std::copy_n(cases.of(reads[read], slice), cases.size, states);
  };
}

double farthest(const ValueRange& drawn, double value) {
  return std::max(value - drawn.low, drawn.high - value);
}

/// Goes through the possible cases. One was certainly not drawn if one of its states or its value was not.
double narrow_excess(const Term& term, std::size_t slice, const StatesOfReads& possible,
                     const StatesOfReads& drawn, const ValueRange& values) {
  std::vector<std::size_t> extents(possible.size());
  std::ranges::transform(possible, extents.begin(), [](const auto& states) { return states.size(); });
  std::vector<std::size_t> choice(possible.size());
  std::vector<double> inputs(possible.size() + 1, static_cast<double>(slice));
  std::vector<double> results;
  double excess = 0;
  do {
    bool has_undrawn_state = false;
    for (std::size_t i = 0; i < choice.size(); ++i) {
      inputs[i] = static_cast<double>(possible[i][choice[i]]);
      has_undrawn_state = has_undrawn_state || !std::ranges::binary_search(drawn[i], possible[i][choice[i]]);
    }
    term.program.evaluate(inputs, results);
    const double value = results[term.result];
    if (std::isfinite(value) && (has_undrawn_state || !values.contains(value)))
      excess = std::max(excess, farthest(values, value));
  } while (next_combination(choice, extents));
  return excess;
}

/// Most combinations of many nodes are never drawn. Where the term varies, its scatter speaks for them, and
/// only the range that undrawn states would add counts.
double wide_excess(const Term& term, std::size_t slice, const StatesOfReads& possible,
                   const StatesOfReads& drawn, const ValueRange& values) {
  if (values.varies() && possible == drawn) return 0;
  const ValueRange all = value_range(term.program, term.result, possible, slice);
  const ValueRange known = values.varies() ? value_range(term.program, term.result, drawn, slice) : values;
  // Where both are infinite the difference is NaN, which is passed over.
  return std::max({0.0, all.high - known.high, known.low - all.low});
}

}  // namespace

void DrawnValues::merge(const DrawnValues& other) {
  whole.merge(other.whole);
  for (std::size_t i = 0; i < terms.size(); ++i) terms[i].merge(other.terms[i]);
  for (std::size_t i = 0; i < states.size(); ++i) states[i] |= other.states[i];
}

SampledExpectation::SampledExpectation(const Network& network, const Expectation& expectation)
    : network_(network), expectation_(expectation), terms_(additive_terms(network, expectation)) {
  for (const Parent& read : expectation.reads) first_slice_ = std::max(first_slice_, read.lag);
  if (expectation.reads.empty() && std::isnan(expectation.program->value(expectation.result).value_or(0)))
    first_slice_ = SliceRange::kOpen;
  std::erase_if(terms_, [](const Term& term) { return term.reads.empty(); });
}

void SampledExpectation::evaluate(const CaseBatch& cases, std::size_t slice, std::span<const double> weights,
                                  std::span<double> values) const {
  const auto& [name, reads, program, result, position] = expectation_;
  const StateFill fill = states_from(cases, reads, slice);
  const FormulaBlock block(*program, reads.size(), static_cast<double>(slice), cases.size, fill);
  for (std::size_t i = 0; i < cases.size; ++i) {
    values[i] = weights[i] > 0 ? block.results(i)[result] : 0;
    if (std::isfinite(values[i])) continue;
    const std::vector<double> inputs = block.inputs(i);
    report_no_mean(expectation_, inputs, values[i],
                   describe_inputs(network_, reads, inputs, network_.dynamic()));
  }
}

DrawnValues SampledExpectation::nothing_drawn() const {
  std::size_t states = 0;
  for (const Term& term : terms_) {
    for (const Parent& read : term.reads) states += network_.nodes[read.node].states.size();
  }
  return {.terms = std::vector<ValueRange>(terms_.size()), .states = std::vector<std::uint8_t>(states)};
}

void SampledExpectation::note_drawn(const CaseBatch& cases, std::size_t slice,
                                    std::span<const double> weights, std::span<const double> values,
                                    DrawnValues& drawn) const {
  for (std::size_t i = 0; i < cases.size; ++i) {
    if (weights[i] > 0) drawn.whole.add(values[i]);
  }
  std::uint8_t* marks = drawn.states.data();
  for (std::size_t k = 0; k < terms_.size(); ++k) {
    const Term& term = terms_[k];
    bool has_new_state = false;
    for (const Parent& read : term.reads) {
      const std::uint32_t* states = cases.of(read, slice);
      for (std::size_t i = 0; i < cases.size; ++i) {
        if (marks[states[i]] != 0 || weights[i] == 0) continue;
        marks[states[i]] = 1;
        has_new_state = true;
      }
      marks += network_.nodes[read.node].states.size();
    }
    if (term.reads.size() == 1 && !has_new_state) continue;
    const StateFill fill = states_from(cases, term.reads, slice);
    const FormulaBlock block(term.program, term.reads.size(), static_cast<double>(slice), cases.size, fill);
    for (std::size_t i = 0; i < cases.size; ++i) {
      if (weights[i] > 0) drawn.terms[k].add(block.results(i)[term.result]);
    }
  }
}

double SampledExpectation::undrawn_excess(const DrawnValues& drawn, std::size_t slice,
                                          const PossibleStates& possible) const {
  const std::uint8_t* mark = drawn.states.data();
  double sum = 0;
  for (std::size_t k = 0; k < terms_.size(); ++k) {
    const Term& term = terms_[k];
    StatesOfReads all(term.reads.size());
    StatesOfReads seen(term.reads.size());
    for (std::size_t i = 0; i < term.reads.size(); ++i) {
      const auto [node, lag] = term.reads[i];
      for (std::size_t s = 0; s < network_.nodes[node].states.size(); ++s, ++mark) {
        if (*mark != 0) seen[i].push_back(s);
        if (*mark != 0 || possible.contains(node, slice - lag, s)) all[i].push_back(s);
      }
    }
    sum += term.reads.size() == 1 || is_narrow(network_.extents(term.reads))
               ? narrow_excess(term, slice, all, seen, drawn.terms[k])
               : wide_excess(term, slice, all, seen, drawn.terms[k]);
  }
  return sum;
}

}  // namespace natech::engine
