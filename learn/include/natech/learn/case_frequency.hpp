#pragma once

#include <memory>
#include <set>

#include "natech/learn/physics.hpp"

namespace natech::learn {

class Simulator;

/// `frequencies` of one node for many small cases. The formulas are joined once, which takes longer than
/// sampling one case does.
class CaseFrequency {
 public:
  /// Of the `held` values, those that are `varying` differ between cases. The arguments must outlive this.
  CaseFrequency(const engine::Network& network, const Physics& physics, engine::NodeId node, NamedValues held,
                const std::set<std::string>& varying);

  /// `network` may have other tables than the first. It may be called from any thread.
  [[nodiscard]] double operator()(const engine::Network& network, NamedValues held, std::size_t samples,
                                  std::uint64_t seed) const;

 private:
  std::shared_ptr<const Simulator> compiled_;
  engine::NodeId node_;
};

}  // namespace natech::learn
