#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "fault_tree/diagram.hpp"

namespace natech::engine {
namespace {

using Index = Diagram::Index;

/// P(a) − P(b) for two branches, with its digits even where they share nearly all their probability.
class Differences {
 public:
  explicit Differences(const Diagram& diagram) : diagram_(diagram), probabilities_(diagram.probabilities()) {}

  double operator()(Index a, Index b) {
    if (a == b) return 0;
    const bool rare = probabilities_[a][1] < 0.5;
    const double first = rare ? probabilities_[a][1] : probabilities_[b][0];
    const double second = rare ? probabilities_[b][1] : probabilities_[a][0];
    if (std::abs(first - second) >= 1e-4 * first) return first - second;
    // Too close to subtract: split both on their next input, until what they share drops out.
    if (const auto found = known_.find(pair_key(a, b)); found != known_.end()) return found->second;
    constexpr std::size_t kMostKnownPairs = 20'000'000;
    if (known_.size() > kMostKnownPairs)
      throw TooLarge("too large a fault tree for exact importance measures");
    const Index level = std::min(diagram_.branches[a].level, diagram_.branches[b].level);
    const auto split = [&](Index at) {
      return diagram_.branches[at].level == level ? diagram_.branches[at] : Diagram::Branch{level, at, at};
    };
    const Bernoulli& input = diagram_.inputs[level].probabilities;
    const double difference =
        input[0] * (*this)(split(a).low, split(b).low) + input[1] * (*this)(split(a).high, split(b).high);
    return known_[pair_key(a, b)] = difference;
  }

 private:
  const Diagram& diagram_;
  std::vector<Bernoulli> probabilities_;
  std::unordered_map<std::uint64_t, double> known_;
};

}  // namespace

std::vector<Importance> importance(const Diagram& diagram) {
  const double top = diagram.probabilities()[diagram.roots.front()][1];
  const std::vector<double> reach = diagram.reach();
  std::vector<double> birnbaum(diagram.inputs.size());
  Differences difference(diagram);
  for (std::size_t b = 2; b < diagram.branches.size(); ++b) {
    const Diagram::Branch& branch = diagram.branches[b];
    birnbaum[branch.level] += reach[b] * difference(branch.high, branch.low);
  }
  const auto cofactors = diagram.cofactors();
  std::vector<Importance> ranking;
  for (std::size_t level = 0; level < diagram.inputs.size(); ++level) {
    const Input& input = diagram.inputs[level];
    if (!input.event) continue;
    ranking.push_back({*input.event, input.probabilities[1], birnbaum[level],
                       input.probabilities[1] * birnbaum[level] / top, cofactors[level][1] / top,
                       top / cofactors[level][0]});
  }
  std::ranges::sort(ranking, {}, [](const Importance& entry) {
    return std::pair(-entry.probability * entry.birnbaum, entry.event);
  });
  return ranking;
}

}  // namespace natech::engine
