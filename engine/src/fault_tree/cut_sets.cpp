#include <algorithm>
#include <map>
#include <unordered_map>

#include "fault_tree/diagram.hpp"

namespace natech::engine {
namespace {

using Index = Diagram::Index;
using Branch = Diagram::Branch;

/// The minimal solutions of a diagram, as a zero-suppressed one: each path to the true end is a set, of the
/// inputs at which it goes high. So the sets are counted and searched without being written out.
class Families {
 public:
  static constexpr Index kNoSet = Diagram::kFalse;
  static constexpr Index kEmptySet = Diagram::kTrue;

  explicit Families(const Diagram& diagram)
      : diagram_(diagram),
        branches_{diagram.branches[0], diagram.branches[1]},
        unique_(diagram.inputs.size()),
        longest_(diagram.branches.size()) {
    for (std::size_t b = 2; b < longest_.size(); ++b)
      longest_[b] = std::max(longest_[diagram.branches[b].low], longest_[diagram.branches[b].high] + 1);
  }

  Index minimal(Index function, std::size_t order) {
    if (function <= Diagram::kTrue) return function;
    order = std::min<std::size_t>(order, longest_[function]);
    return remember(minimal_, pair_key(function, static_cast<Index>(order)), [&] {
      const Branch& branch = diagram_.branches[function];
      const Index low = minimal(branch.low, order);
      return order == 0 ? low : make({branch.level, low, without(minimal(branch.high, order - 1), low)});
    });
  }

  [[nodiscard]] std::vector<double> counts(Index family, std::size_t order) const {
    std::vector<double> result;
    std::vector<double> shorter(branches_.size());
    for (std::size_t size = 0; size <= std::min<std::size_t>(order, longest_[diagram_.roots[0]]); ++size) {
      std::vector<double> count(branches_.size());
      count[kEmptySet] = size == 0 ? 1 : 0;
      for (std::size_t b = 2; b < count.size(); ++b)
        count[b] = count[branches_[b].low] + shorter[branches_[b].high];
      result.push_back(count[family]);
      shorter = std::move(count);
    }
    while (result.size() > 1 && result.back() == 0) result.pop_back();
    return result;
  }

  /// Each round follows the best open path to its end, and leaves the turns that it did not take open.
  [[nodiscard]] std::vector<CutSet> most_probable(Index family, std::size_t most) const {
    std::vector<double> best{0, 1};
    for (std::size_t b = 2; b < branches_.size(); ++b) {
      const Branch& branch = branches_[b];
      best.push_back(
          std::max(best[branch.low], diagram_.inputs[branch.level].probabilities[1] * best[branch.high]));
    }
    using Path = std::pair<Index, CutSet>;
    const auto promise = [&](const Path& path) { return path.second.probability * best[path.first]; };
    std::vector<CutSet> sets;
    std::multimap<double, Path, std::greater<>> open;
    if (family != kNoSet) open.emplace(best[family], Path{family, {{}, 1}});
    while (!open.empty() && sets.size() < most) {
      Path path = std::move(open.extract(open.begin()).mapped());
      while (path.first != kEmptySet) {
        const Branch& branch = branches_[path.first];
        Path other{branch.low, path.second};
        path.first = branch.high;
        path.second.events.push_back(diagram_.inputs[branch.level].event.value());
        path.second.probability *= diagram_.inputs[branch.level].probabilities[1];
        if (other.first == kNoSet) continue;
        if (promise(other) > promise(path)) std::swap(path, other);
        const double bound = promise(other);
        open.emplace(bound, std::move(other));
        if (open.size() > most) open.erase(std::prev(open.end()));
      }
      std::ranges::sort(path.second.events);
      sets.push_back(std::move(path.second));
    }
    return sets;
  }

 private:
  using Memory = std::unordered_map<std::uint64_t, Index>;

  template <class Compute>
  Index remember(Memory& memory, std::uint64_t key, const Compute& compute) {
    if (const auto found = memory.find(key); found != memory.end()) return found->second;
    constexpr std::size_t kMostRemembered = 30'000'000;
    if (++remembered_ > kMostRemembered)
      throw TooLarge("finding these cut sets takes too much memory; ask for a lower order");
    const Index result = compute();
    return memory[key] = result;
  }

  Index make(const Branch& branch) {
    if (branch.high == kNoSet) return branch.low;
    return remember(unique_[branch.level], pair_key(branch.low, branch.high), [&] {
      branches_.push_back(branch);
      return static_cast<Index>(branches_.size() - 1);
    });
  }

  /// The sets of `family` that contain no set of `parts`.
  Index without(Index family, Index parts) {
    if (family == kNoSet || parts == kEmptySet || family == parts) return kNoSet;
    if (parts == kNoSet) return family;
    return remember(without_, pair_key(family, parts), [&] {
      const Branch ours = branches_[family];
      const Branch theirs = branches_[parts];
      if (ours.level > theirs.level) return without(family, theirs.low);
      const bool same = ours.level == theirs.level;
      const Index rest = same ? theirs.low : parts;
      return make({ours.level, without(ours.low, rest),
                   without(same ? without(ours.high, theirs.high) : ours.high, rest)});
    });
  }

  const Diagram& diagram_;
  std::vector<Branch> branches_;
  std::vector<Memory> unique_;  ///< by level
  std::vector<Index> longest_;  ///< for each branch of the diagram, a bound on the size of its sets
  Memory minimal_;
  Memory without_;
  std::size_t remembered_ = 0;
};

}  // namespace

CutSets minimal_cut_sets(const Diagram& diagram, std::size_t order, std::size_t most_listed) {
  Families families(diagram);
  const Index family = families.minimal(diagram.roots.front(), order);
  return {order, families.counts(family, order), families.most_probable(family, most_listed)};
}

}  // namespace natech::engine
