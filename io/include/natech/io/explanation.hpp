#pragma once

#include "natech/io/results.hpp"
#include "natech/io/rule_text.hpp"

namespace natech::io {

/// What a file says of one node, as the program understood it.
struct Explanation {
  /// One row of a table, in which the first match wins.
  struct Row {
    RowCondition given;
    std::vector<double> probabilities;
  };

  struct Parent {
    std::string name;
    std::vector<std::string> states;
  };

  struct Rule {
    engine::SliceRange slices;
    std::vector<Parent> parents;
    RuleText text;
    std::vector<std::pair<std::string, std::string>> formulas;  ///< the named ones that it uses
    std::vector<std::pair<std::string, double>> constants;      ///< those that were filled in
    std::vector<Row> table;                                     ///< empty if it cannot be shown
    std::string why_no_table;
    std::optional<std::size_t> table_slice;  ///< if the table changes with time
    std::optional<std::size_t> samples;      ///< if the table was counted from samples
  };

  struct Forced {
    std::string configuration;
    engine::SliceRange slices;
    std::vector<double> probabilities;
  };

  std::string network;
  std::string configuration;  ///< empty for the network as it is declared
  engine::Node node;          ///< without its conditionals
  bool has_slices = false;
  std::optional<engine::TimeAxis> time;
  std::optional<std::size_t> slice;  ///< if only one was asked for
  std::vector<Rule> rules;           ///< in the order of time
  /// By the configuration, or else by any. Of two for one configuration and slice, the later wins.
  std::vector<Forced> forced;
};

[[nodiscard]] JsonDocument explanation_json(const Explanation& explanation, const Provenance& provenance);

}  // namespace natech::io
