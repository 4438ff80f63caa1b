#include "fault_tree/diagram.hpp"

namespace natech::engine {
namespace {

/// Adds to ranges and reads single places, as a segment tree: running sums would have to subtract.
class RangeSums {
 public:
  explicit RangeSums(std::size_t size) : size_(size), sums_(2 * size) {}

  void add(std::size_t first, std::size_t end, double value) {
    for (first += size_, end += size_; first < end; first /= 2, end /= 2) {
      if (first % 2 == 1) sums_[first++] += value;
      if (end % 2 == 1) sums_[--end] += value;
    }
  }
  [[nodiscard]] double at(std::size_t place) const {
    double sum = 0;
    for (place += size_; place > 0; place /= 2) sum += sums_[place];
    return sum;
  }

 private:
  std::size_t size_;
  std::vector<double> sums_;
};

}  // namespace

std::vector<Bernoulli> Diagram::probabilities() const {
  std::vector<Bernoulli> result{{1, 0}, {0, 1}};
  result.reserve(branches.size());
  for (std::size_t b = 2; b < branches.size(); ++b) {
    const Bernoulli& input = inputs[branches[b].level].probabilities;
    const Bernoulli low = result[branches[b].low];
    const Bernoulli high = result[branches[b].high];
    result.push_back({input[0] * low[0] + input[1] * high[0], input[0] * low[1] + input[1] * high[1]});
  }
  return result;
}

std::vector<double> Diagram::reach() const {
  std::vector<double> result(branches.size());
  result[roots.front()] = 1;
  for (std::size_t b = branches.size(); b-- > 2;) {
    const Bernoulli& input = inputs[branches[b].level].probabilities;
    result[branches[b].low] += result[b] * input[0];
    result[branches[b].high] += result[b] * input[1];
  }
  return result;
}

std::vector<std::array<double, 2>> Diagram::cofactors() const {
  const std::vector<Bernoulli> below = probabilities();
  const std::vector<double> above = reach();
  std::vector<std::array<double, 2>> result(inputs.size());
  RangeSums skipping(inputs.size());  // the paths that never ask for an input
  skipping.add(0, branches[roots.front()].level, below[roots.front()][1]);
  for (std::size_t b = 2; b < branches.size(); ++b) {
    const Branch& branch = branches[b];
    for (const std::size_t state : {0, 1}) {
      const Index child = state == 0 ? branch.low : branch.high;
      const double mass = above[b] * below[child][1];
      result[branch.level][state] += mass;
      skipping.add(branch.level + 1, branches[child].level, mass * inputs[branch.level].probabilities[state]);
    }
  }
  for (std::size_t level = 0; level < inputs.size(); ++level) {
    for (double& cofactor : result[level]) cofactor += skipping.at(level);
  }
  return result;
}

}  // namespace natech::engine
