#pragma once

#include "natech/engine/option_names.hpp"

namespace natech::app {

/// The options as the command spells them, for the messages of the layers below.
inline constexpr engine::OptionNames kFlags{
    .samples = "--samples",
    .tolerance = "--tolerance",
    .method_exact = "--method exact",
    .method_sample = "--method sample",
    .memory = "--memory",
    .set = "--set",
    .configuration = "--configuration",
    .mission_time = "--mission-time",
    .slices = "--slices",
    .evidence = "-e",
    .evidence_file = "--evidence-file",
    .intervention = "--do",
    .target = "--target",
    .sensitivity = "--sensitivity",
    .budget = "--budget",
    .objective = "--objective",
    .prior = "--prior",
    .equivalent_sample_size = "--equivalent-sample-size",
    .iterations = "--iterations",
    .folds = "--folds",
    .given = "--given",
    .ahead = "--ahead",
    .out = "--out",
    .json = "--json",
};

}  // namespace natech::app
