#pragma once

#include "natech/engine/settings.hpp"
#include "natech/io/network_file.hpp"

namespace natech::study {

/// What one call asks of a model, besides the settings of the solvers. Nodes, states and paths are text,
/// since only the model can tell what they mean.
struct Options {
  std::vector<std::string> changes;  ///< `PATH=VALUE`, applied to the document in this order
  std::string mission_time;          ///< of an Open-PSA file; empty for a year
  std::string configuration;         ///< empty for the model as it is declared
  io::QueryOptions query;
  std::string evidence_file;
  std::string sensitivity;  ///< `X=state`
  bool importance = false;
  std::size_t cut_set_order = 0;  ///< the largest; 0 for no cut sets
  std::size_t listed_cut_sets = 100;
  bool maps = true;  ///< whether a plant's risk is computed on its grid too
};

/// One call of a model: what it asks, and what it has met so far.
struct Job {
  Options options;
  engine::Settings settings;  ///< gets the file's seed, where the caller gives none
  std::string file;           ///< the model's, which messages about it as a whole begin with
  io::Reading reading;        ///< the files behind the result, and its warnings
  /// Lets a caller show the warnings so far. It is called between reading and computing, before a long wait.
  std::function<void()> show_warnings = [] {};

  [[nodiscard]] const engine::OptionNames& names() const { return settings.names(); }
  void note(std::string_view message) { reading.note(option_position(file), message); }
  void warn(std::string_view message) { reading.warn(option_position(file), message); }
};

}  // namespace natech::study
