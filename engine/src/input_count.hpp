#pragma once

#include "proposal.hpp"
#include "typical_cases.hpp"

namespace natech::engine {

/// A gate or a noisy-OR, as a count of the parents that act. The count stops where it no longer matters.
class InputCount {
 public:
  InputCount(const Conditional& conditional, const std::vector<ByState>& parents) {
    const auto* gate = std::get_if<Gate>(&conditional.rule);
    const auto* noisy = std::get_if<NoisyOr>(&conditional.rule);
    const bool counts_false = gate && gate->kind == Gate::Kind::kAnd;
    wraps_ = gate && gate->kind == Gate::Kind::kXor;
    top_ = std::min(parents.size(), gate && gate->kind == Gate::Kind::kAtLeast ? gate->at_least : 1);
    std::vector<std::size_t> states;
    before_.emplace_back(top_ + 1).front() = 1;
    for (std::size_t i = 0; i < parents.size(); ++i) {
      const std::size_t acting = conditional.true_input(i) ^ (counts_false ? 1 : 0);
      const double link = noisy ? noisy->links[i] : 1;
      const Input& input = inputs_.emplace_back(Input{
          acting, link, parents[i][acting] * link, parents[i][1 - acting] + parents[i][acting] * (1 - link)});
      states.push_back(1 - acting);
      std::vector<double> after(top_ + 1);
      for (std::size_t count = 0; count <= top_; ++count) {
        after[count] += before_.back()[count] * input.rests;
        after[next(count)] += before_.back()[count] * input.acts;
      }
      before_.push_back(std::move(after));
    }
    Conditional certain = conditional;  // a parent that acts has passed its link
    if (noisy) std::ranges::fill(std::get<NoisyOr>(certain.rule).links, 1);
    for (std::size_t count = 0; count <= top_; ++count) {
      rows_.push_back(binary_row(certain, states));
      if (count < top_) states[count] = inputs_[count].state;
    }
  }

  /// Calls `visit(probability, row)` for each count.
  template <class Visit>
  void for_each_row(const Visit& visit) const {
    for (std::size_t count = 0; count <= top_; ++count) visit(before_.back()[count], rows_[count].data());
  }

  /// What the parents add to the output by links so weak that the state which they cause is unlikely.
  [[nodiscard]] double weak_links() const {
    double sum = 0;
    for (const Input& input : inputs_) sum += is_unlikely(input.link, 2) ? input.acts : 0;
    return sum * before_.back()[0];
  }
  [[nodiscard]] std::size_t caused_state() const { return rows_.back()[1] > 0.5 ? 1 : 0; }

  void pass_back(ByState slope, const std::vector<ByState>& parent_slopes) const {
    std::vector<double> worth;
    worth.reserve(rows_.size());
    for (const auto& row : rows_) worth.push_back(row[0] * slope[0] + row[1] * slope[1]);
    for (std::size_t i = inputs_.size(); i-- > 0;) {
      const std::vector<double> later = worth;
      for (std::size_t count = 0; count <= top_; ++count) {
        parent_slopes[i][inputs_[i].state] +=
            before_[i][count] * inputs_[i].link * (later[next(count)] - later[count]);
        worth[count] = inputs_[i].rests * later[count] + inputs_[i].acts * later[next(count)];
      }
    }
  }

 private:
  struct Input {
    std::size_t state = 0;  ///< in which the parent can act
    double link = 1;
    double acts = 0;
    double rests = 1;
  };

  [[nodiscard]] std::size_t next(std::size_t count) const {
    return count < top_ ? count + 1 : wraps_ ? 0 : top_;
  }

  bool wraps_ = false;
  std::size_t top_ = 0;
  std::vector<Input> inputs_;
  std::vector<std::vector<double>> before_;  ///< the count's distribution before each parent, and after all
  std::vector<std::array<double, 2>> rows_;  ///< by count
};

}  // namespace natech::engine
