#pragma once

#include <utility>

#include "natech/engine/compiled_network.hpp"

namespace natech::study {

/// Answers the queries of a network that may change between them.
class Solver {
 public:
  explicit Solver(bool keeps_trees) : keeps_trees_(keeps_trees) {}

  /// The next call has another network than the last.
  void mark_changed() { changed_ = true; }

  [[nodiscard]] engine::CompiledNetwork& compiled(const engine::Network& network) {
    if (!compiled_) {
      compiled_.emplace(network);
    } else if (changed_) {
      compiled_->update(network);
    }
    changed_ = false;
    return *compiled_;
  }

  [[nodiscard]] engine::Posterior infer(const engine::Network& network, const engine::Query& query,
                                        const engine::Settings& settings) {
    return keeps_trees_ ? compiled(network).infer(query, settings) : engine::infer(network, query, settings);
  }

 private:
  bool keeps_trees_;
  bool changed_ = false;
  std::optional<engine::CompiledNetwork> compiled_;
};

}  // namespace natech::study
