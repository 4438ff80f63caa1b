#include <algorithm>
#include <map>

#include "natech/io/rule_text.hpp"

namespace natech::io {
namespace {

using Entries = std::span<const double>;

/// Empty if no row comes twice.
Entries commonest_row(Entries entries, std::size_t states) {
  std::map<std::vector<double>, std::size_t> counts;
  std::size_t most = 1;
  Entries commonest;
  for (std::size_t at = 0; at < entries.size(); at += states) {
    const Entries row = entries.subspan(at, states);
    if (++counts[{row.begin(), row.end()}] <= most) continue;
    ++most;
    commonest = row;
  }
  return commonest;
}

struct RowMerger {
  const std::vector<std::size_t>& extents;
  const std::function<void(const RowCondition&, Entries)>& visit;
  Entries commonest;
  RowCondition given;

  void split(Entries entries, std::size_t parent) {
    if (parent == extents.size()) {
      if (!std::ranges::equal(entries, commonest)) visit(given, entries);
      return;
    }
    const std::size_t states = extents[parent];
    const auto part = [&](std::size_t state) {
      return entries.subspan(state * entries.size() / states, entries.size() / states);
    };
    std::vector<bool> done(states);
    for (std::size_t first = 0; first < states; ++first) {
      if (done[first]) continue;
      std::vector<std::size_t> alike;
      for (std::size_t s = first; s < states; ++s) {
        if (!std::ranges::equal(part(first), part(s))) continue;
        done[s] = true;
        alike.push_back(s);
      }
      const bool matters = alike.size() < states;
      if (matters) given.emplace_back(parent, std::move(alike));
      split(part(first), parent + 1);
      if (matters) given.pop_back();
    }
  }
};

}  // namespace

void for_each_merged_row(const std::vector<std::size_t>& extents, std::size_t states, Entries entries,
                         const std::function<void(const RowCondition&, Entries)>& visit) {
  RowMerger merger{extents, visit, commonest_row(entries, states)};
  merger.split(entries, 0);
  if (!merger.commonest.empty()) visit({}, merger.commonest);
}

}  // namespace natech::io
