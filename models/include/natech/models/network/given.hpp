#pragma once

#include <numeric>

#include "natech/engine/factor.hpp"

namespace natech::models {

/// For each parent, the states that a `given` allows. None stands for all.
using AllowedStates = std::vector<std::vector<std::size_t>>;

/// Calls `visit` with the number of each row that `allowed` matches.
template <class Visit>
void for_each_match(AllowedStates allowed, const std::vector<std::size_t>& extents, const Visit& visit) {
  allowed.resize(extents.size());
  std::vector<std::size_t> counts(extents.size());
  for (std::size_t i = 0; i < extents.size(); ++i) {
    if (allowed[i].empty()) {
      allowed[i].resize(extents[i]);
      std::iota(allowed[i].begin(), allowed[i].end(), 0);
    }
    counts[i] = allowed[i].size();
  }
  std::vector<std::size_t> places(allowed.size());
  do {
    std::size_t row = 0;
    for (std::size_t i = 0; i < places.size(); ++i) row = row * extents[i] + allowed[i][places[i]];
    visit(row);
  } while (engine::next_combination(places, counts));
}

}  // namespace natech::models
