#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <string_view>
#include <utility>
#include <vector>

namespace natech::engine {

/// Work that is cut into parts, whose results are then merged.
struct Partition {
  std::string_view task;  ///< for the progress bar; a task without a name is not shown
  /// The count must follow from the problem alone, and never from the number of threads.
  std::size_t parts = 0;
  /// How many parts may be started and not yet merged. Without this, the limit is a few for each core.
  std::size_t most_at_once = std::numeric_limits<std::size_t>::max();
};

namespace detail {

/// Holds the result of one part, and merges it when it is called.
using PendingMerge = std::function<void()>;

/// Each thread calls its own copy of `compute`.
void reduce_in_order(const Partition& partition, const std::function<PendingMerge(std::size_t)>& compute);

}  // namespace detail

/// Calls `compute(part)` for each part, on all threads, and `merge(result)` for one part after the other,
/// from part 0 on. The order of additions is thus fixed, and sums have the same bits on any number of
/// threads.
///
/// Each thread calls its own copy of `compute`, which can therefore keep working memory. If several parts
/// throw, the caller gets the exception of the first one, and no later part is merged.
template <class Compute, class Merge>
void reduce_in_order(const Partition& partition, Compute compute, const Merge& merge) {
  detail::reduce_in_order(partition, [own = std::move(compute), &merge](std::size_t part) mutable {
    return detail::PendingMerge([result = own(part), &merge]() mutable { merge(result); });
  });
}

/// Merges two lists of sums, entry by entry.
inline void merge_each(std::vector<double>& sums, const std::vector<double>& more) {
  for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += more[i];
}

template <class Sum>
void merge_each(std::vector<Sum>& sums, const std::vector<Sum>& more) {
  for (std::size_t i = 0; i < sums.size(); ++i) sums[i].merge(more[i]);
}

}  // namespace natech::engine
