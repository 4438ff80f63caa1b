#pragma once

#include <optional>

#include "formulas/chain.hpp"
#include "natech/engine/junction_tree.hpp"

namespace natech::engine {

/// A chain whose helpers become dense factors when they are first needed, once for all who use it.
class ChainFactors {
 public:
  explicit ChainFactors(Chain chain) : chain_(std::move(chain)), dense_(chain_.helpers.size()) {}

  [[nodiscard]] const Chain& chain() const { return chain_; }
  [[nodiscard]] bool is_made(std::size_t helper) const { return dense_[helper] != nullptr; }
  [[nodiscard]] const Values& helper(std::size_t helper);

  /// States of the inputs that lead to one of the marked rows. There may be none, since helpers that read the
  /// same input cannot take all combinations of their states. Throws TooLarge.
  [[nodiscard]] std::optional<std::vector<std::size_t>> witness(const std::vector<bool>& rows,
                                                                const Budget& budget);

 private:
  Chain chain_;
  std::vector<Values> dense_;
};

}  // namespace natech::engine
