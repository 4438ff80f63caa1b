#include "likely_causes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "formula_rows.hpp"
#include "input_count.hpp"
#include "natech/base/match.hpp"
#include "natech/engine/control.hpp"

namespace natech::engine {
namespace {

double dot(ByState a, ByState b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// Calls `visit(parents' states, their probability, row)` for each row of a table.
template <class Visit>
void for_each_table_row(const ProbabilityTable& table, std::size_t count, const std::vector<ByState>& parents,
                        const Visit& visit) {
  std::vector<std::size_t> states(parents.size());
  std::vector<std::size_t> extents(parents.size());
  std::ranges::transform(parents, extents.begin(), [](ByState parent) { return parent.size(); });
  const double* row = table.entries->data();
  do {
    double probability = 1;
    for (std::size_t i = 0; i < parents.size(); ++i) probability *= parents[i][states[i]];
    if (probability > 0) visit(states, probability, row);
    row += count;
  } while (next_combination(states, extents));
}

/// The network as if each node's parents were independent. Its arrays have a number for each slice, node and
/// state.
class Relaxation {
 public:
  Relaxation(const Network& network, const Query& query, const std::vector<SampledExpectation>& expectations)
      : network_(network), query_(query), expectations_(expectations) {
    for (const Node& node : network.nodes) first_.push_back(first_.back() + node.states.size());
    marginals_.resize(query.slices * first_.back());
    unlikely_.resize(marginals_.size());
    likelihoods_.resize(marginals_.size(), 1);
    for (const Observation& seen : query.evidence) {
      const ByState own = of(likelihoods_, seen.slice, seen.node);
      std::ranges::transform(own, seen.likelihood, own.begin(), std::multiplies<>());
    }
    const std::vector<NodeId> order = topological_order(network);
    for (std::size_t t = 0; t < query.slices; ++t) {
      checkpoint();
      for (const NodeId n : order) {
        if (t > 0 && network.nodes[n].is_static) continue;
        places_.emplace_back(t, n);
        go_forward(t, n);
      }
    }
  }

  [[nodiscard]] std::vector<double> causes(Aim aim) {
    std::vector<double> slopes(marginals_.size());
    if (aim == kExpectationAim) add_expectation_slopes(slopes);
    if (aim == kRareTargetAim) add_rare_target_slopes(slopes);
    std::vector<double> found(query_.slices * network_.nodes.size());
    if (aim == kEvidenceAim ? query_.evidence.empty() : std::ranges::count(slopes, 0.0) == std::ssize(slopes))
      return found;
    for (std::size_t i = places_.size(); i-- > 0;) {
      const auto [t, n] = places_[i];
      const ByState slope = of(slopes, t, n);
      const ByState likelihood = of(likelihoods_, t, n);
      const double mean = dot(slope, of(marginals_, t, n));
      const double observed = aim == kEvidenceAim ? 1 : 0;
      for (std::size_t s = 0; s < slope.size(); ++s) {
        slope[s] = likelihood[s] * (slope[s] - mean) + observed * (likelihood[s] - 1);
        const double share = of(unlikely_, t, n)[s] * slope[s];
        if (share > 0) found[t * network_.nodes.size() + n] += std::min(share, 1.0);
      }
      go_back(t, n, slopes);
    }
    return found;
  }

 private:
  [[nodiscard]] ByState of(std::vector<double>& values, std::size_t t, NodeId n) const {
    return {&values[(network_.nodes[n].is_static ? 0 : t) * first_.back() + first_[n]],
            first_[n + 1] - first_[n]};
  }

  [[nodiscard]] std::vector<ByState> of(std::vector<double>& values, std::size_t t,
                                        const std::vector<Parent>& reads) const {
    std::vector<ByState> found;
    found.reserve(reads.size());
    for (const Parent& read : reads) found.push_back(of(values, t - read.lag, read.node));
    return found;
  }

  /// The row of each case, one after another. If one of them gives none, all are even: it may be impossible.
  [[nodiscard]] std::vector<double> formula_rows(std::size_t t, NodeId n, const TypicalCases& cases) const {
    const Node& node = network_.nodes[n];
    const std::size_t width = node.states.size();
    std::vector<double> rows(cases.probabilities().size() * width);
    FormulaRows formulas(network_, node, node.at(t), t);
    try {
      cases.for_each_block([&](std::size_t first, std::size_t count, const StateFill& fill) {
        formulas.block(fill, std::span(rows).subspan(first * width, count * width));
      });
    } catch (const LocatedError&) {
      std::ranges::fill(rows, 1 / static_cast<double>(width));
    }
    return rows;
  }

  void go_forward(std::size_t t, NodeId n) {
    const ByState marginal = of(marginals_, t, n);
    const ByState unlikely = of(unlikely_, t, n);
    const auto add_row = [&](double probability, const double* row) {
      for (std::size_t s = 0; s < marginal.size(); ++s) {
        marginal[s] += probability * row[s];
        if (is_unlikely(row[s], marginal.size())) unlikely[s] += probability * row[s];
      }
    };
    const Conditional& conditional = network_.nodes[n].at(t);
    const auto add_table = [&](const ProbabilityTable& table) {
      for_each_table_row(
          table, marginal.size(), of(marginals_, t, conditional.parents),
          [&](const auto&, double probability, const double* row) { add_row(probability, row); });
    };
    const auto add_counts = [&] {
      const InputCount count(conditional, of(marginals_, t, conditional.parents));
      count.for_each_row(add_row);
      unlikely[count.caused_state()] += count.weak_links();
    };
    const auto add_formulas = [&](const Computed&) {
      const TypicalCases cases(of(marginals_, t, conditional.parents));
      const std::vector<double> rows = formula_rows(t, n, cases);
      for (std::size_t i = 0; i < cases.probabilities().size(); ++i)
        add_row(cases.probabilities()[i], &rows[i * marginal.size()]);
    };
    match(
        conditional.rule, add_table, [&](const Gate&) { add_counts(); },
        [&](const NoisyOr&) { add_counts(); }, add_formulas);
    // From here on the marginal is given the node's own evidence, and the likelihood has the mean 1.
    const ByState likelihood = of(likelihoods_, t, n);
    const double total = dot(marginal, likelihood);
    for (std::size_t s = 0; s < marginal.size(); ++s) {
      likelihood[s] = total > kTiniest ? likelihood[s] / total : 1;
      marginal[s] *= likelihood[s];
    }
  }

  void go_back(std::size_t t, NodeId n, std::vector<double>& slopes) {
    const Conditional& conditional = network_.nodes[n].at(t);
    const ByState slope = of(slopes, t, n);
    const std::vector<ByState> parents = of(marginals_, t, conditional.parents);
    const std::vector<ByState> parent_slopes = of(slopes, t, conditional.parents);
    const auto through_table = [&](const ProbabilityTable& table) {
      for_each_table_row(
          table, slope.size(), parents, [&](const auto& states, double probability, const double* row) {
            const double worth = probability * std::inner_product(slope.begin(), slope.end(), row, 0.0);
            for (std::size_t i = 0; i < parents.size(); ++i)
              parent_slopes[i][states[i]] += worth / parents[i][states[i]];
          });
    };
    const auto through_counts = [&] { InputCount(conditional, parents).pass_back(slope, parent_slopes); };
    const auto through_formulas = [&](const Computed&) {
      const TypicalCases cases(parents);
      const std::vector<double> rows = formula_rows(t, n, cases);
      std::vector<double> worths(cases.probabilities().size());
      for (std::size_t i = 0; i < worths.size(); ++i)
        worths[i] = std::inner_product(slope.begin(), slope.end(), &rows[i * slope.size()], 0.0);
      cases.for_each_change(worths, [&](std::size_t parent, std::size_t state, double change) {
        parent_slopes[parent][state] += change;
      });
    };
    match(
        conditional.rule, through_table, [&](const Gate&) { through_counts(); },
        [&](const NoisyOr&) { through_counts(); }, through_formulas);
  }

  /// Adds the derivatives of the term's distance from its usual value, and returns the mean distance.
  double add_term_slopes(const Term& term, std::size_t t, std::vector<double>& slopes) {
    const TypicalCases cases(of(marginals_, t, term.reads));
    std::vector<double> distances(cases.probabilities().size());
    cases.for_each_block([&](std::size_t first, std::size_t count, const StateFill& fill) {
      const FormulaBlock block(term.program, term.reads.size(), static_cast<double>(t), count, fill);
      for (std::size_t i = 0; i < count; ++i) distances[first + i] = block.results(i)[term.result];
    });
    const double usual = distances.front();
    for (double& value : distances) value = std::isfinite(value - usual) ? std::abs(value - usual) : 0;
    const std::vector<ByState> own = of(slopes, t, term.reads);
    cases.for_each_change(
        distances, [&](std::size_t read, std::size_t state, double change) { own[read][state] += change; });
    return std::inner_product(distances.begin(), distances.end(), cases.probabilities().begin(), 0.0);
  }

  /// The derivatives of Σ ln(the distance of an expectation from its usual value).
  void add_expectation_slopes(std::vector<double>& slopes) {
    // A sample that had the causes of more would have too small a weight to help any.
    constexpr double kMostAtOnce = 3;
    const double sharing = std::max(1.0, static_cast<double>(expectations_.size()) / kMostAtOnce);
    for (const SampledExpectation& expectation : expectations_) {
      std::vector<double> own(slopes.size());
      double distance = 0;
      for (std::size_t t = 0; t < query_.slices; ++t) {
        if (!expectation.exists_in(t)) continue;
        for (const Term& term : expectation.terms()) distance += add_term_slopes(term, t, own);
      }
      for (std::size_t i = 0; distance > kTiniest && i < own.size(); ++i)
        slopes[i] += own[i] / distance / sharing;
    }
  }

  /// The derivatives of Σ ln P over the rare states of the targets.
  void add_rare_target_slopes(std::vector<double>& slopes) {
    for (std::size_t t = 0; t < query_.slices; ++t) {
      for (const NodeId n : query_.targets) {
        // Blind trials find the rare states of a node without parents.
        if (network_.nodes[n].at(t).parents.empty()) continue;
        const ByState marginal = of(marginals_, t, n);
        for (std::size_t s = 0; s < marginal.size(); ++s) {
          if (marginal[s] > kTiniest && marginal[s] < kRareTarget) of(slopes, t, n)[s] = 1 / marginal[s];
        }
      }
    }
  }

  const Network& network_;
  const Query& query_;
  const std::vector<SampledExpectation>& expectations_;
  std::vector<std::size_t> first_{0};                   ///< of each node's states within a slice
  std::vector<std::pair<std::size_t, NodeId>> places_;  ///< parents first
  std::vector<double> marginals_;
  /// The part of each marginal that comes from rows in which the state is unlikely.
  std::vector<double> unlikely_;
  std::vector<double> likelihoods_;
};

/// The work of a formula in its typical cases, counted in entries of a table.
std::size_t formula_work(const Network& network, const formula::Program& program,
                         const std::vector<Parent>& reads) {
  constexpr std::size_t kStepsPerEntry = 16;
  double all = 1;
  double first_order = 1;
  for (const std::size_t extent : network.extents(reads)) {
    all *= static_cast<double>(extent);
    first_order += static_cast<double>(extent - 1);
  }
  const auto cases = static_cast<std::size_t>(all < TypicalCases::kManyCombinations ? all : first_order);
  return cases * (1 + program.steps().size() / kStepsPerEntry);
}

}  // namespace

std::array<std::vector<double>, kAims> likely_causes(const Network& network, const Query& query,
                                                     const std::vector<SampledExpectation>& expectations) {
  constexpr double kMostEntries = 1e8;  // about a second for each pass
  double entries = 0;
  for (const Node& node : network.nodes) {
    const Conditional& usual = node.conditionals.front();
    entries += static_cast<double>(match(
        usual.rule, [](const ProbabilityTable& table) { return table.entries->size(); },
        [&](const Gate& gate) { return usual.parents.size() * (gate.at_least + 2); },
        [&](const NoisyOr&) { return usual.parents.size() * 2; },
        [&](const Computed& own) { return formula_work(network, own.formulas->program, usual.parents); }));
  }
  for (const SampledExpectation& expectation : expectations) {
    for (const Term& term : expectation.terms())
      entries += static_cast<double>(formula_work(network, term.program, term.reads));
  }
  std::array<std::vector<double>, kAims> causes;
  causes.fill(std::vector<double>(query.slices * network.nodes.size()));
  if (entries * static_cast<double>(query.slices) > kMostEntries) return causes;
  Relaxation relaxation(network, query, expectations);
  for (const Aim aim : {kEvidenceAim, kExpectationAim, kRareTargetAim}) causes[aim] = relaxation.causes(aim);
  return causes;
}

}  // namespace natech::engine
