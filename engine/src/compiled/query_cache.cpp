#include "compiled/query_cache.hpp"

#include <algorithm>

namespace natech::engine {
namespace {

constexpr std::size_t kMostShapes = 256;
/// The trees of earlier queries may take this much memory, if the budget has room for it.
constexpr double kMostIdleBytes = 256.0 * 1024 * 1024;

}  // namespace

std::optional<Posterior> QueryCache::answer(const Network& network, const Query& query,
                                            const FreshQuery& fresh, Timings* timings) try {
  const SplitQuery split(query);
  Entry& entry = entries_[split.shape];
  entry.last_use = ++uses_;
  if (entry.outdated || entry.budget != fresh.budget.bytes) {
    const Stopwatch stopwatch(timings, &Timings::compile);
    prepare(entry, network, split.shape, fresh);
  }
  if (!entry.compiled) return {};
  const Stopwatch stopwatch(timings, &Timings::solve);
  return entry.compiled->answer(split);
} catch (const std::bad_alloc&) {
  clear();
  return {};
}

void QueryCache::outdate() {
  for (auto& [shape, entry] : entries_) entry.outdated = true;
}

void QueryCache::prepare(Entry& entry, const Network& network, const QueryShape& shape,
                         const FreshQuery& fresh) {
  std::unique_ptr<CompiledQuery> compiled = std::move(entry.compiled);
  entry = {.last_use = entry.last_use};
  try {
    const bool same_tree = compiled && compiled->update(network, shape, fresh.budget);
    if (!same_tree) compiled = std::make_unique<CompiledQuery>(network, shape, fresh.budget);
    compiled->cost().require(fresh.budget);
    const JunctionTree& tree = compiled->tree();
    if (same_tree ||
        beats_solving_afresh(tree.cost().entries, compiling_entries(tree.cardinalities().size()), fresh)) {
      entry.bytes = compiled->cost().bytes;
      entry.compiled = std::move(compiled);
    }
  } catch (const InputError&) {
    entry.compiled.reset();
  }
  entry.budget = fresh.budget.bytes;
  entry.outdated = false;
  make_room(std::min(fresh.budget.bytes - entry.bytes, kMostIdleBytes));
}

void QueryCache::make_room(double bytes) {
  double idle = 0;
  for (const auto& [shape, entry] : entries_) idle += entry.last_use == uses_ ? 0 : entry.bytes;
  while (entries_.size() > 1 && (entries_.size() > kMostShapes || idle > bytes)) {
    const auto oldest =
        std::ranges::min_element(entries_, {}, [](const auto& item) { return item.second.last_use; });
    idle -= oldest->second.bytes;
    entries_.erase(oldest);
  }
}

}  // namespace natech::engine
