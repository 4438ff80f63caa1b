#include <algorithm>
#include <cmath>

#include "formula_rows.hpp"
#include "natech/base/match.hpp"
#include "natech/engine/control.hpp"
#include "natech/engine/sampling.hpp"

namespace natech::engine {

CaseSampler::CaseSampler(const Network& network, const std::vector<NodeId>& nodes, std::size_t slices,
                         const std::vector<Observation>& evidence)
    : network_(network),
      order_(topological_order(network)),
      slices_(slices),
      reading_at_(slices * network.nodes.size()) {
  if (!network.normalised) {
    throw InputError(
        "sampling needs conditional probabilities, and this file's tables are only factors; use exact "
        "inference");
  }
  std::vector<NodeId> needed = nodes;
  for (const Observation& observation : evidence) {
    needed.push_back(observation.node);
    std::uint32_t& place = reading_at_[observation.slice * network.nodes.size() + observation.node];
    if (place == 0) {
      readings_.push_back({std::vector<double>(observation.likelihood.size(), 1)});
      place = static_cast<std::uint32_t>(readings_.size());
    }
    auto& [likelihood, log_scale] = readings_[place - 1];
    for (std::size_t s = 0; s < likelihood.size(); ++s) likelihood[s] *= observation.likelihood[s];
    const double top = *std::max_element(likelihood.begin(), likelihood.end());
    for (double& value : likelihood) value = top > 0 ? value / top : 0;
    log_scale += std::log(top);
  }
  const std::vector<bool> drawn = with_ancestors(network, std::move(needed));
  std::erase_if(order_, [&](NodeId node) { return !drawn[node]; });
}

std::size_t CaseSampler::batch_size() const {
  constexpr std::size_t kMostStates = std::size_t{1} << 23U;
  return std::clamp<std::size_t>(kMostStates / std::max<std::size_t>(reading_at_.size(), 1), 1,
                                 kLargestBatch);
}

void CaseSampler::find_rows(NodeId n, std::size_t slice, const CaseBatch& cases,
                            std::span<const double*> rows) const {
  thread_local std::vector<double> buffer;
  thread_local std::vector<std::size_t> inputs;
  const Node& node = network_.nodes[n];
  const Conditional& conditional = node.at(slice);
  const std::vector<Parent>& parents = conditional.parents;
  const std::size_t count = node.states.size();
  const auto look_up = [&](const ProbabilityTable& table) {
    std::ranges::fill(rows, table.entries->data());
    std::size_t stride = count;
    for (std::size_t p = parents.size(); p-- > 0;) {
      const std::uint32_t* states = cases.of(parents[p], slice);
      for (std::size_t i = 0; i < rows.size(); ++i) rows[i] += states[i] * stride;
      stride *= network_.nodes[parents[p].node].states.size();
    }
  };
  const auto use_buffer = [&] {
    buffer.resize(rows.size() * count);
    for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = &buffer[i * count];
  };
  const auto count_inputs = [&] {
    use_buffer();
    inputs.resize(parents.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (std::size_t p = 0; p < parents.size(); ++p) inputs[p] = cases.of(parents[p], slice)[i];
      std::ranges::copy(binary_row(conditional, inputs), &buffer[i * count]);
    }
  };
  const auto evaluate = [&](const Computed&) {
    use_buffer();
    FormulaRows(network_, node, conditional, slice)
        .block([&](std::size_t p,
                   double* states) { std::copy_n(cases.of(parents[p], slice), rows.size(), states); },
               buffer);
  };
  match(
      conditional.rule, look_up, [&](const Gate&) { count_inputs(); },
      [&](const NoisyOr&) { count_inputs(); }, evaluate);
}

void CaseSampler::draw(std::uint64_t seed, std::span<const std::uint64_t> samples, CaseBatch& cases,
                       StateChooser* chooser) const {
  const std::size_t size = cases.size = samples.size();
  cases.nodes = network_.nodes.size();
  cases.states.resize(reading_at_.size() * size);
  cases.log_weights.resize(slices_ * size);
  std::vector<Random> randoms;
  randoms.reserve(size);
  for (const std::uint64_t sample : samples) randoms.emplace_back(seed, Stream::kCases, sample);
  if (chooser) chooser->start(randoms);
  std::vector<double> log_weights(size);
  std::vector<const double*> rows(size);
  std::vector<double> weighted;
  for (std::size_t t = 0; t < slices_; ++t) {
    checkpoint();
    for (const NodeId n : order_) {
      const std::size_t place = t * cases.nodes + n;
      const Reading* reading = reading_at_[place] > 0 ? &readings_[reading_at_[place] - 1] : nullptr;
      std::uint32_t* states = &cases.states[place * size];
      if (network_.nodes[n].is_static && t > 0) {
        std::copy_n(cases.of({n}, 0), size, states);
        for (std::size_t i = 0; reading && i < size; ++i)
          log_weights[i] += std::log(reading->likelihood[states[i]]) + reading->log_scale;
        continue;
      }
      find_rows(n, t, cases, rows);
      weighted.resize(network_.nodes[n].states.size());
      for (std::size_t i = 0; i < size; ++i) {
        std::span row(rows[i], weighted.size());
        double total = 1;
        if (reading) {
          total = 0;
          for (std::size_t s = 0; s < row.size(); ++s) total += weighted[s] = row[s] * reading->likelihood[s];
          log_weights[i] += std::log(total) + reading->log_scale;
          if (total == 0) {  // The case is lost, but formulas further on must not meet an impossible state.
            states[i] = static_cast<std::uint32_t>(std::ranges::max_element(row) - row.begin());
            continue;
          }
          row = weighted;
        }
        states[i] = static_cast<std::uint32_t>(chooser ? chooser->choose(i, place, row, total, randoms[i])
                                                       : randoms[i].pick(row.data(), row.size(), total));
      }
    }
    for (std::size_t i = 0; i < size; ++i)
      cases.log_weights[t * size + i] = log_weights[i] + (chooser ? chooser->log_weight(i) : 0);
  }
}

}  // namespace natech::engine
