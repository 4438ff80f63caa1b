#include "natech/learn/case_frequency.hpp"

#include <algorithm>

#include "simulator.hpp"

namespace natech::learn {

CaseFrequency::CaseFrequency(const engine::Network& network, const Physics& physics, engine::NodeId node,
                             NamedValues held, const std::set<std::string>& varying)
    : compiled_(
          std::make_shared<const Simulator>(network, physics, std::vector{node}, std::move(held), varying)),
      node_(node) {}

double CaseFrequency::operator()(const engine::Network& network, NamedValues held, std::size_t samples,
                                 std::uint64_t seed) const {
  const auto add_hits = [&](const Simulator::Block& block, Simulator::Tables& hits) {
    hits.front().front() += static_cast<double>(
        std::count(block.of(node_), block.of(node_) + block.count, network.nodes[node_].true_state));
  };
  const Simulator::Tables hits = compiled_->for_case(network, std::move(held), seed)
                                     .count(samples, engine::Stream::kPhysics, {1}, add_hits);
  return hits.front().front() / static_cast<double>(samples);
}

}  // namespace natech::learn
