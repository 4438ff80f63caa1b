#include <fmt/core.h>

#include <algorithm>

#include "natech/base/text.hpp"

namespace natech {
namespace {

/// Edits that turn one word into the other, where swapping two neighbours counts as one.
std::size_t edit_distance(const std::string& a, const std::string& b) {
  std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      cost[i][j] =
          std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + (a[i - 1] != b[j - 1])});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost.back().back();
}

}  // namespace

std::optional<std::string> closest(std::string_view word, const std::vector<std::string>& choices) {
  if (word.size() > 100) return {};
  const std::string typed = lower(word);
  std::optional<std::string> best;
  std::size_t least = std::max<std::size_t>(1, word.size() / 3) + 1;
  for (const std::string& choice : choices) {
    if (choice.size() >= word.size() + least || word.size() >= choice.size() + least) continue;
    const std::size_t distance = edit_distance(typed, lower(choice));
    if (distance >= least || distance >= word.size()) continue;
    least = distance;
    best = choice;
  }
  return best;
}

std::string suggestion(std::string_view word, const std::vector<std::string>& choices) {
  if (const auto guess = closest(word, choices)) return fmt::format("did you mean '{}'?", *guess);
  if (choices.empty()) return "none is defined";
  return fmt::format("use {}", enumerate(choices, "or"));
}

}  // namespace natech
