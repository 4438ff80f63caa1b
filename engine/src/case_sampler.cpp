#include <algorithm>
#include <cmath>

#include "natech/base/match.hpp"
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

void CaseSampler::draw(Random& random, std::vector<std::size_t>& states, std::vector<double>& log_weights,
                       StateChooser* chooser) const {
  const std::size_t width = network_.nodes.size();
  states.resize(slices_ * width);
  log_weights.resize(slices_);
  thread_local std::vector<std::size_t> inputs;
  thread_local std::vector<double> weighted;
  thread_local std::vector<double> buffer;
  double log_weight = 0;
  if (chooser) chooser->start(random);
  for (std::size_t t = 0; t < slices_; ++t) {
    for (const NodeId n : order_) {
      const Node& node = network_.nodes[n];
      const std::size_t count = node.states.size();
      const std::uint32_t place = reading_at_[t * width + n];
      const Reading* reading = place > 0 ? &readings_[place - 1] : nullptr;
      std::size_t& state = states[t * width + n];
      if (node.is_static && t > 0) {
        state = states[n];
        if (reading) log_weight += std::log(reading->likelihood[state]) + reading->log_scale;
        continue;
      }
      const Conditional& conditional = node.at(t);
      inputs.clear();
      for (const Parent& parent : conditional.parents)
        inputs.push_back(states[(t - parent.lag) * width + parent.node]);
      const double* row = conditional_row(network_, node, conditional, inputs, t, buffer).data();
      double total = 1;
      if (reading) {
        weighted.resize(count);
        total = 0;
        for (std::size_t s = 0; s < count; ++s) total += weighted[s] = row[s] * reading->likelihood[s];
        row = weighted.data();
        log_weight += std::log(total) + reading->log_scale;
      }
      state = chooser ? chooser->choose(t * width + n, {row, count}, total, random)
                      : random.pick(row, count, total);
    }
    log_weights[t] = log_weight + (chooser ? chooser->log_weight() : 0);
  }
}

}  // namespace natech::engine
