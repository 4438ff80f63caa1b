#include "natech/engine/reduce.hpp"

#include <algorithm>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

#include "natech/engine/control.hpp"
#include "natech/engine/parallel.hpp"

namespace natech::engine::detail {
namespace {

/// Hands out the parts in order, and merges each as soon as all before it are merged.
class MergeQueue {
 public:
  MergeQueue(const Partition& partition, std::size_t capacity) : partition_(partition), waiting_(capacity) {}

  /// Waits while the queue is full. That ends, since a running thread has the part that is merged next.
  std::optional<std::size_t> take() {
    std::unique_lock lock(mutex_);
    const auto ended = [&] { return failed_ || taken_ == partition_.parts; };
    changed_.wait(lock, [&] { return ended() || taken_ < merged_ + waiting_.size(); });
    return ended() ? std::nullopt : std::optional(taken_++);
  }

  void finish(std::size_t part, PendingMerge merge) {
    const std::lock_guard lock(mutex_);
    changed_.notify_all();  // The others look only once the lock is free.
    if (failed_) return;
    try {
      slot(part) = std::move(merge);
      for (; slot(merged_); ++merged_) std::exchange(slot(merged_), nullptr)();
      report_progress(partition_.task, static_cast<double>(merged_) / static_cast<double>(partition_.parts));
    } catch (...) {
      failed_ = true;
      throw;
    }
  }

 private:
  PendingMerge& slot(std::size_t part) { return waiting_[part % waiting_.size()]; }

  const Partition& partition_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<PendingMerge> waiting_;
  std::size_t taken_ = 0;
  std::size_t merged_ = 0;
  bool failed_ = false;
};

}  // namespace

void reduce_in_order(const Partition& partition, const std::function<PendingMerge(std::size_t)>& compute) {
  constexpr std::size_t kPartsPerCore = 4;  // so that one slow part seldom makes the other threads wait
  static const std::size_t cores = std::max(1U, std::thread::hardware_concurrency());
  const std::size_t capacity = std::min({partition.parts, partition.most_at_once, kPartsPerCore * cores});
  MergeQueue queue(partition, capacity);
  parallel_for(std::min(capacity, cores), [&](std::size_t) {
    std::function<PendingMerge(std::size_t)> own;
    while (const std::optional<std::size_t> part = queue.take()) {
      PendingMerge merge;
      try {
        checkpoint();
        if (!own) own = compute;
        merge = own(*part);
      } catch (...) {
        // A failure waits for its turn too, so that the error does not depend on the threads.
        merge = [failure = std::current_exception()] { std::rethrow_exception(failure); };
        own = nullptr;  // Its working memory may be half updated.
      }
      queue.finish(*part, std::move(merge));
    }
  });
}

}  // namespace natech::engine::detail
