#include "natech/engine/compiled_network.hpp"

#include <algorithm>
#include <cmath>

#include "natech/engine/control.hpp"

namespace natech::engine {

struct CompiledNetwork::State {
  Network network;
};

CompiledNetwork::CompiledNetwork(Network network)
    : state_(std::make_unique<State>(State{std::move(network)})) {}
CompiledNetwork::CompiledNetwork(CompiledNetwork&&) noexcept = default;
CompiledNetwork& CompiledNetwork::operator=(CompiledNetwork&&) noexcept = default;
CompiledNetwork::~CompiledNetwork() = default;

const Network& CompiledNetwork::network() const {
  return state_->network;
}

void CompiledNetwork::update(Network network) {
  state_->network = std::move(network);
}

Posterior CompiledNetwork::infer(const Query& query, const Settings& settings) {
  return engine::infer(network(), query, settings);
}

std::vector<double> CompiledNetwork::predict(NodeInSlice target, const ObservedRows& cases, const Query& base,
                                             const Settings& settings) {
  Settings exact = settings;
  exact.method = Method::kExact;
  const std::size_t states = network().nodes[target.node].states.size();
  std::vector<double> result(cases.rows * states, NAN);
  for (std::size_t row = 0; row < cases.rows; ++row) {
    checkpoint();
    Query query{base.evidence, base.interventions, {target.node}, base.slices, base.filter};
    for (std::size_t c = 0; c < cases.columns.size(); ++c) {
      const NodeInSlice column = cases.columns[c];
      const std::uint16_t state = cases.states[row * cases.columns.size() + c];
      if (state == ObservedRows::kBlank || column == target) continue;
      std::erase_if(query.evidence, [&](const Observation& o) {
        return NodeInSlice{o.node, o.slice} == column;
      });
      std::vector<double> likelihood(network().nodes[column.node].states.size());
      likelihood[state] = 1;
      query.evidence.push_back({column.node, column.slice, std::move(likelihood)});
    }
    try {
      const Posterior posterior = infer(query, exact);
      std::copy_n(posterior.marginals.front().data() + target.slice * states, states, &result[row * states]);
    } catch (const ImpossibleEvidence&) {
      continue;
    }
  }
  return result;
}

}  // namespace natech::engine
