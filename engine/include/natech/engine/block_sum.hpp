#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

#include "natech/engine/cluster.hpp"

namespace natech::engine {

/// Adds what one block of samples gives to the sums.
using BlockSummer = std::function<void(std::uint64_t block, std::vector<double>& sums)>;

struct BlockSum {
  std::string_view task;  ///< for the progress bar
  std::uint64_t first = 0;
  std::uint64_t end = 0;
  /// Called once by each thread, so that a summer can own its working memory.
  std::function<BlockSummer()> make_summer;
  Cluster* cluster = nullptr;
};

/// Adds the blocks to `sums`, on all threads. They are cut into slices by their number alone, and the slices
/// are added in order, so the bits do not depend on who summed which.
void sum_blocks(const BlockSum& work, std::vector<double>& sums);

}  // namespace natech::engine
