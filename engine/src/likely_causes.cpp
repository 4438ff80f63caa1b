#include "likely_causes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "natech/base/match.hpp"
#include "natech/engine/control.hpp"

namespace natech::engine {
namespace {

using ByState = std::span<double>;

double dot(ByState a, ByState b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// A gate or a noisy-OR, as a count of the parents that act. The count stops where it no longer matters.
class InputCount {
 public:
  InputCount(const Conditional& conditional, const std::vector<ByState>& parents) {
    const auto* gate = std::get_if<Gate>(&conditional.rule);
    const auto* noisy = std::get_if<NoisyOr>(&conditional.rule);
    const bool counts_false = gate && gate->kind == Gate::Kind::kAnd;
    wraps_ = gate && gate->kind == Gate::Kind::kXor;
    top_ = std::min(parents.size(), gate && gate->kind == Gate::Kind::kAtLeast ? gate->at_least : 1);
    std::vector<std::size_t> states;
    before_.emplace_back(top_ + 1).front() = 1;
    for (std::size_t i = 0; i < parents.size(); ++i) {
      const std::size_t acting = conditional.true_input(i) ^ (counts_false ? 1 : 0);
      const double link = noisy ? noisy->links[i] : 1;
      const Input& input = inputs_.emplace_back(Input{
          acting, link, parents[i][acting] * link, parents[i][1 - acting] + parents[i][acting] * (1 - link)});
      states.push_back(1 - acting);
      std::vector<double> after(top_ + 1);
      for (std::size_t count = 0; count <= top_; ++count) {
        after[count] += before_.back()[count] * input.rests;
        after[next(count)] += before_.back()[count] * input.acts;
      }
      before_.push_back(std::move(after));
    }
    Conditional certain = conditional;  // a parent that acts has passed its link
    if (noisy) std::ranges::fill(std::get<NoisyOr>(certain.rule).links, 1);
    for (std::size_t count = 0; count <= top_; ++count) {
      rows_.push_back(binary_row(certain, states));
      if (count < top_) states[count] = inputs_[count].state;
    }
  }

  /// Calls `visit(probability, row)` for each count.
  template <class Visit>
  void for_each_row(const Visit& visit) const {
    for (std::size_t count = 0; count <= top_; ++count) visit(before_.back()[count], rows_[count].data());
  }

  /// What the parents add to the output by links so weak that the state which they cause is unlikely.
  [[nodiscard]] double weak_links() const {
    double sum = 0;
    for (const Input& input : inputs_) sum += is_unlikely(input.link, 2) ? input.acts : 0;
    return sum * before_.back()[0];
  }
  [[nodiscard]] std::size_t caused_state() const { return rows_.back()[1] > 0.5 ? 1 : 0; }

  void pass_back(ByState slope, const std::vector<ByState>& parent_slopes) const {
    std::vector<double> worth;
    worth.reserve(rows_.size());
    for (const auto& row : rows_) worth.push_back(row[0] * slope[0] + row[1] * slope[1]);
    for (std::size_t i = inputs_.size(); i-- > 0;) {
      const std::vector<double> later = worth;
      for (std::size_t count = 0; count <= top_; ++count) {
        parent_slopes[i][inputs_[i].state] +=
            before_[i][count] * inputs_[i].link * (later[next(count)] - later[count]);
        worth[count] = inputs_[i].rests * later[count] + inputs_[i].acts * later[next(count)];
      }
    }
  }

 private:
  struct Input {
    std::size_t state = 0;  ///< in which the parent can act
    double link = 1;
    double acts = 0;
    double rests = 1;
  };

  [[nodiscard]] std::size_t next(std::size_t count) const {
    return count < top_ ? count + 1 : wraps_ ? 0 : top_;
  }

  bool wraps_ = false;
  std::size_t top_ = 0;
  std::vector<Input> inputs_;
  std::vector<std::vector<double>> before_;  ///< the count's distribution before each parent, and after all
  std::vector<std::array<double, 2>> rows_;  ///< by count
};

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
  Relaxation(const Network& network, const Query& query) : network_(network), query_(query) {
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
    std::vector<double> slopes = aim_slopes(aim);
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

  [[nodiscard]] std::vector<ByState> of_parents(std::vector<double>& values, std::size_t t, NodeId n) const {
    std::vector<ByState> found;
    for (const Parent& parent : network_.nodes[n].at(t).parents)
      found.push_back(of(values, t - parent.lag, parent.node));
    return found;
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
          table, marginal.size(), of_parents(marginals_, t, n),
          [&](const auto&, double probability, const double* row) { add_row(probability, row); });
    };
    const auto add_counts = [&] {
      const InputCount count(conditional, of_parents(marginals_, t, n));
      count.for_each_row(add_row);
      unlikely[count.caused_state()] += count.weak_links();
    };
    match(
        conditional.rule, add_table, [&](const Gate&) { add_counts(); },
        [&](const NoisyOr&) { add_counts(); }, [](const Computed&) {});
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
    const std::vector<ByState> parents = of_parents(marginals_, t, n);
    const std::vector<ByState> parent_slopes = of_parents(slopes, t, n);
    const auto through_table = [&](const ProbabilityTable& table) {
      for_each_table_row(
          table, slope.size(), parents, [&](const auto& states, double probability, const double* row) {
            const double worth = probability * std::inner_product(slope.begin(), slope.end(), row, 0.0);
            for (std::size_t i = 0; i < parents.size(); ++i)
              parent_slopes[i][states[i]] += worth / parents[i][states[i]];
          });
    };
    const auto through_counts = [&] { InputCount(conditional, parents).pass_back(slope, parent_slopes); };
    match(
        conditional.rule, through_table, [&](const Gate&) { through_counts(); },
        [&](const NoisyOr&) { through_counts(); }, [](const Computed&) {});
  }

  /// The derivatives of ln(the cost beyond the usual), or of Σ ln P over the rare states of the targets.
  [[nodiscard]] std::vector<double> aim_slopes(Aim aim) {
    std::vector<double> slopes(marginals_.size());
    for (std::size_t t = 0; t < query_.slices; ++t) {
      for (std::size_t i = 0; i < query_.targets.size(); ++i) {
        const NodeId n = query_.targets[i];
        const ByState marginal = of(marginals_, t, n);
        const std::size_t usual = std::ranges::max_element(marginal) - marginal.begin();
        for (std::size_t s = 0; s < marginal.size(); ++s) {
          double& slope = of(slopes, t, n)[s];
          if (aim == kCostAim && !query_.costs.empty())
            slope += std::abs(query_.costs[i][s] - query_.costs[i][usual]);
          // Blind trials find the rare states of a node without parents.
          if (aim == kRareTargetAim && marginal[s] > kTiniest && marginal[s] < kRareTarget &&
              !network_.nodes[n].at(t).parents.empty())
            slope = 1 / marginal[s];
        }
      }
    }
    if (const double cost = dot(slopes, marginals_); aim == kCostAim && cost > kTiniest) {
      for (double& slope : slopes) slope /= cost;
    }
    return slopes;
  }

  const Network& network_;
  const Query& query_;
  std::vector<std::size_t> first_{0};                   ///< of each node's states within a slice
  std::vector<std::pair<std::size_t, NodeId>> places_;  ///< parents first
  std::vector<double> marginals_;
  /// The part of each marginal that comes from rows in which the state is unlikely.
  std::vector<double> unlikely_;
  std::vector<double> likelihoods_;
};

}  // namespace

std::array<std::vector<double>, kAims> likely_causes(const Network& network, const Query& query) {
  constexpr double kMostEntries = 1e8;  // about a second for each pass
  double entries = 0;
  for (const Node& node : network.nodes) {
    const Conditional& usual = node.conditionals.front();
    entries += static_cast<double>(match(
        usual.rule, [](const ProbabilityTable& table) { return table.entries->size(); },
        [&](const Gate& gate) { return usual.parents.size() * (gate.at_least + 2); },
        [&](const NoisyOr&) { return usual.parents.size() * 2; },
        [](const Computed&) { return static_cast<std::size_t>(kLargestTable); }));
  }
  std::array<std::vector<double>, kAims> causes;
  causes.fill(std::vector<double>(query.slices * network.nodes.size()));
  if (entries * static_cast<double>(query.slices) > kMostEntries) return causes;
  Relaxation relaxation(network, query);
  for (const Aim aim : {kEvidenceAim, kCostAim, kRareTargetAim}) causes[aim] = relaxation.causes(aim);
  return causes;
}

}  // namespace natech::engine
