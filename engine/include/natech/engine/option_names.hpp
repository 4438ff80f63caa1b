#pragma once

#include <string_view>

namespace natech::engine {

/// How the caller spells each option, for messages that advise one, such as "use more samples". The command
/// gives its flags. The defaults are plain words, for a caller that has no flags.
struct OptionNames {
  // How to solve.
  std::string_view samples = "samples";
  std::string_view tolerance = "the tolerance";
  std::string_view method_exact = "the exact method";
  std::string_view method_sample = "the sampling method";
  std::string_view memory = "the memory limit";

  // What to read.
  std::string_view set = "a setting";
  std::string_view configuration = "the configuration option";
  std::string_view mission_time = "the mission time";
  std::string_view slices = "slices";

  // What to ask.
  std::string_view evidence = "evidence";
  std::string_view evidence_file = "an evidence file";
  std::string_view intervention = "an intervention";
  std::string_view target = "a target";
  std::string_view sensitivity = "a sensitivity analysis";
  std::string_view budget = "the budget";  ///< of money, for barriers
  std::string_view objective = "the objective";

  // Learning and validation.
  std::string_view prior = "the prior";
  std::string_view equivalent_sample_size = "the equivalent sample size";
  std::string_view iterations = "iterations";
  std::string_view folds = "folds";
  std::string_view given = "given";
  std::string_view ahead = "ahead";

  // What to write.
  std::string_view out = "the output option";
  std::string_view json = "the JSON";
};

inline constexpr OptionNames kPlainOptionNames;

}  // namespace natech::engine
