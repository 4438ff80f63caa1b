#include "expectations.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "exact_inference.hpp"
#include "formula_faults.hpp"

namespace natech::engine {
namespace {

/// A sum of means. Each is taken as its term's likeliest value plus a mean deviation from it. In a loss such
/// as `1 - sum(Up) / n` those values cancel, and the deviations keep all digits of a loss of 1e-12.
class SumOfMeans {
 public:
  void add(std::span<const double> probabilities, const std::vector<double>& values) {
    const double usual = values[std::ranges::max_element(probabilities) - probabilities.begin()];
    for (std::size_t row = 0; row < values.size(); ++row) {
      if (probabilities[row] > 0) deviation_ += probabilities[row] * (values[row] - usual);
    }
    const double sum = usual_ + usual;  // with Neumaier's compensation
    lost_ += std::abs(usual_) > std::abs(usual) ? usual_ - sum + usual : usual - sum + usual_;
    usual_ = sum;
    magnitude_ += std::abs(usual);
  }

  /// What is left of the usual values within their own rounding, as of 1 - 10 · 0.1, is taken as 0.
  [[nodiscard]] double total() const {
    const double usual = usual_ + lost_;
    return (std::abs(usual) < std::numeric_limits<double>::epsilon() * magnitude_ ? 0 : usual) + deviation_;
  }

 private:
  double usual_ = 0;
  double lost_ = 0;
  double magnitude_ = 0;
  double deviation_ = 0;
};

/// In an unrolled network, a constant NaN stands for a formula whose lags do not exist yet.
std::size_t first_slice_of(const Expectation& expectation) {
  const bool is_absent = std::isnan(expectation.program->value(expectation.result).value_or(0));
  return is_absent ? SliceRange::kOpen : largest_lag(expectation.reads);
}

}  // namespace

ExactMeans::ExactMeans(const Network& network, const Query& query)
    : network_(network), query_(query), extended_{query.evidence, query.interventions, query.targets,
                                                  query.slices,   query.filter,        query.mpe} {
  std::map<NodeId, std::size_t> targets;
  for (std::size_t i = 0; i < query.targets.size(); ++i) targets.emplace(query.targets[i], i);
  std::map<std::vector<std::pair<NodeId, std::size_t>>, std::size_t> joints;
  double rows = 0;
  for (const Expectation& expectation : query.expectations) {
    std::vector<Summand>& summands = summands_.emplace_back();
    if (first_slice_of(expectation) >= query.slices) continue;
    for (Term& term : additive_terms(network, expectation)) {
      Summand& summand = summands.emplace_back(summand_of(expectation, std::move(term)));
      const std::vector<Parent>& reads = summand.reads;
      if (reads.empty()) continue;
      // A filtered marginal of an earlier slice lacks the evidence since.
      if (reads.size() == 1 && (reads.front().lag == 0 || !query.filter)) {
        const auto [known, is_new] = targets.emplace(reads.front().node, extended_.targets.size());
        summand.target = known->second;
        if (!is_new) continue;
        extended_.targets.push_back(reads.front().node);
      } else {
        summand.probe = probes_.size();
        if (is_narrow(network.extents(reads))) {
          std::vector<std::pair<NodeId, std::size_t>> key(reads.size());
          std::ranges::transform(reads, key.begin(),
                                 [](Parent read) { return std::pair(read.node, read.lag); });
          summand.probe = joints.emplace(std::move(key), probes_.size()).first->second;
        }
        if (summand.probe != probes_.size()) continue;
        probes_.push_back({expectation.name, reads, summand.chain});
      }
      rows += static_cast<double>(summand.chain->chain().result.count);
    }
    if (rows * static_cast<double>(query.slices) > kMostProbabilities) {
      throw TooLarge(
          fmt::format("the exact mean of '{}' needs more than {:.2g} probabilities; use fewer slices",
                      expectation.name, kMostProbabilities));
    }
  }
}

auto ExactMeans::summand_of(const Expectation& expectation, Term term) const -> Summand {
  std::optional<Decomposition> parts =
      decompose(term.program, std::span(&term.result, 1), network_.extents(term.reads), 1);
  if (!parts) {
    throw TooLarge(fmt::format(
        "too wide for exact inference: '{}' ties {} nodes together, and its parts take too many values",
        expectation.name, term.reads.size()));
  }
  return {std::move(term.reads), std::make_shared<ChainFactors>(std::move(parts->chain)),
          std::move(parts->rest), parts->outputs.front(), term.reads_slice};
}

std::span<const double> ExactMeans::distribution(const Summand& summand, const Posterior& result,
                                                 std::size_t slice) const {
  static constexpr std::array kCertain{1.0};
  const std::size_t rows = summand.chain->chain().result.count;
  if (summand.probe)
    return std::span(result.marginals[extended_.targets.size() + *summand.probe]).subspan(slice * rows, rows);
  if (!summand.target) return kCertain;
  return std::span(result.marginals[*summand.target])
      .subspan((slice - summand.reads.front().lag) * rows, rows);
}

void ExactMeans::finish(Posterior& result, const Budget& budget) const {
  result.expected.assign(summands_.size() * query_.slices, NAN);
  std::vector<double> steps;
  std::vector<double> values;
  for (std::size_t e = 0; e < summands_.size(); ++e) {
    const Expectation& expectation = query_.expectations[e];
    const std::size_t first = first_slice_of(expectation);
    std::vector<SumOfMeans> sums(query_.slices);
    for (const Summand& summand : summands_[e]) {
      values.resize(summand.chain->chain().result.count);
      for (std::size_t t = first; t < query_.slices; ++t) {
        const std::span<const double> probabilities = distribution(summand, result, t);
        for (std::size_t row = 0; row < values.size(); ++row) {
          if (t == first || summand.reads_slice) {
            summand.value.evaluate(std::array{static_cast<double>(row), static_cast<double>(t)}, steps);
            values[row] = steps[summand.result];
          }
          if (probabilities[row] > 0 && !std::isfinite(values[row]))
            fail_at(expectation, summand, row, t, values[row], budget);
        }
        sums[t].add(probabilities, values);
      }
    }
    for (std::size_t t = first; t < query_.slices; ++t)
      result.expected[e * query_.slices + t] = sums[t].total();
  }
  result.marginals.resize(query_.targets.size());
}

void ExactMeans::fail_at(const Expectation& expectation, const Summand& summand, std::size_t row,
                         std::size_t slice, double value, const Budget& budget) const {
  std::vector<bool> rows(summand.chain->chain().result.count);
  rows[row] = true;
  const std::vector<std::size_t> states = summand.chain->witness(rows, budget).value();
  std::vector<double> own(states.begin(), states.end());
  own.push_back(static_cast<double>(slice));
  // The term has lost its labels, so the whole formula says where a NaN arose.
  std::vector<double> all(expectation.reads.size() + 1, 0);
  all.back() = own.back();
  for (std::size_t i = 0; i < states.size(); ++i)
    all[std::ranges::find(expectation.reads, summand.reads[i]) - expectation.reads.begin()] = own[i];
  report_no_mean(expectation, all, value, describe_inputs(network_, summand.reads, own, network_.dynamic()));
}

}  // namespace natech::engine
