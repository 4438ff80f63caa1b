#include "natech/engine/block_sum.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <thread>

#include "natech/engine/control.hpp"
#include "natech/engine/parallel.hpp"

namespace natech::engine {

void sum_blocks(const BlockSum& work, std::vector<double>& sums) {
  constexpr std::uint64_t kMostSlices = 256;
  constexpr std::uint64_t kLeastDealt = 64;
  const std::uint64_t blocks = work.end - work.first;
  const std::uint64_t slices =
      std::min(kMostSlices, blocks < 64 ? blocks : std::max<std::uint64_t>(64, blocks / 16));
  const auto sum_slice = [&](BlockSummer& summer, std::uint64_t slice) {
    if (!summer) summer = work.make_summer();
    std::vector<double> own(sums.size());
    for (std::uint64_t b = blocks * slice / slices; b < blocks * (slice + 1) / slices; ++b) {
      checkpoint();
      summer(work.first + b, own);
    }
    return own;
  };
  if (work.cluster && blocks >= kLeastDealt) {
    BlockSummer summer;
    return work.cluster->reduce(
        slices, [&](std::uint64_t slice) { return sum_slice(summer, slice); }, sums);
  }
  std::atomic<std::uint64_t> taken = 0;
  std::mutex mutex;
  std::map<std::uint64_t, std::vector<double>> waiting;
  std::uint64_t added = 0;
  parallel_for(std::min<std::size_t>(slices, std::max(1U, std::thread::hardware_concurrency())),
               [&](std::size_t) {
                 BlockSummer summer;
                 for (std::uint64_t slice = taken++; slice < slices; slice = taken++) {
                   std::vector<double> own = sum_slice(summer, slice);
                   const std::lock_guard lock(mutex);
                   waiting[slice] = std::move(own);
                   for (; waiting.contains(added); waiting.erase(added++))
                     std::ranges::transform(sums, waiting[added], sums.begin(), std::plus<>());
                   report_progress(work.task, static_cast<double>(added) / static_cast<double>(slices));
                 }
               });
}

}  // namespace natech::engine
