#pragma once

#include <cstdint>
#include <functional>
#include <vector>

namespace natech::engine {

/// Processes that share the sampling. All run the same study, so they ask for the same sums in one order.
class Cluster {
 public:
  using PartSummer = std::function<std::vector<double>(std::uint64_t part)>;

  virtual ~Cluster() = default;
  /// Adds the sums of the parts 0 … `parts` − 1 to `sums`, in that order.
  virtual void reduce(std::uint64_t parts, const PartSummer& sum_part, std::vector<double>& sums) = 0;
};

}  // namespace natech::engine
