#pragma once

#include "natech/engine/settings.hpp"
#include "natech/learn/cases.hpp"
#include "natech/learn/estimation.hpp"
#include "natech/learn/roc.hpp"

namespace natech::learn {

struct Fitting {
  Prior prior;
  std::size_t iterations = 1000;  ///< the most that EM may take
};

/// Replaces every table that `is_learned` by one from `cases`, by EM where cells are blank. Other rules stay.
/// Throws ImpossibleCase.
[[nodiscard]] Learning fit(engine::Network& network, const Cases& cases, const Fitting& fitting,
                           const engine::Settings& settings);

/// A node in one slice; a static one in slice 0.
struct Cell {
  engine::NodeId node = 0;
  std::size_t slice = 0;

  auto operator<=>(const Cell&) const = default;
};

struct Target {
  std::string name;
  engine::NodeId node = 0;
  std::size_t slice = 0;
  std::size_t state = 0;
  std::vector<Cell> given;  ///< what it is scored from; sorted, and without itself
};

/// Scores each case in which the target is observed, from those of its given cells that are not blank.
[[nodiscard]] std::vector<Scored> score_cases(const engine::Network& network, const Cases& cases,
                                              const Target& target, const engine::Settings& settings);

/// Counts the blanks among the target and its given cells.
void count_blank_cells(const engine::Network& network, const Cases& cases, const Target& target,
                       Validation& validation);

/// None if no case shows the target both in its slice and at least `ahead` slices before.
[[nodiscard]] std::optional<NoChange> score_no_change(const engine::Network& network, const Cases& cases,
                                                      const Target& target, std::size_t ahead);

struct CrossValidation {
  std::vector<std::vector<Scored>> scores;  ///< by target, pooled over the folds
  bool converged = true;
};

/// Deals the cases into `folds` by the seed, and scores each fold with tables learned from the others.
[[nodiscard]] CrossValidation cross_validate(const engine::Network& network, const Cases& cases,
                                             const std::vector<Target>& targets, std::size_t folds,
                                             const Fitting& fitting, const engine::Settings& settings);

}  // namespace natech::learn
