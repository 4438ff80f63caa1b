#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "natech/engine/cluster.hpp"
#include "natech/io/reading.hpp"

namespace natech::app {

/// One call of the program, with its options as the user typed them. An option that can change a
/// figure also goes into the input hash, through `deciding_options`.
struct Request {
  std::string command;
  std::string file;
  std::vector<std::string> set;
  std::string out;  ///< folder for the report; empty for none
  std::string method = "auto";
  std::optional<std::size_t> samples;
  std::optional<std::uint64_t> seed;
  std::string tolerance;
  std::string memory;
  std::size_t threads = 0;
  bool json = false;  ///< answer in JSON, not in text for people
  bool timings = false;
  bool watch = false;
  std::string scheduler;

  std::vector<std::string> evidence;
  std::string evidence_file;
  std::vector<std::string> interventions;
  std::vector<std::string> targets;
  std::string sensitivity;
  std::string configuration;
  std::size_t slices = 0;
  bool filter = false;
  bool mpe = false;

  bool importance = false;
  std::size_t cut_sets = 0;  ///< their largest order
  std::optional<std::size_t> listed_cut_sets;
  std::string mission_time;

  std::string data;  ///< a CSV file of cases
  std::string prior;
  std::string equivalent_sample_size;
  std::optional<std::size_t> iterations;
  std::vector<std::string> scored;  ///< the targets of a validation
  std::vector<std::string> given;   ///< what they are scored from
  std::optional<std::size_t> ahead;
  std::size_t folds = 0;

  std::string budget;
  std::string objective = "area";

  std::string kind;    ///< of schema, starter file or shell
  std::string output;  ///< the network file to write
};

/// What the program around a call lends it, and where the call's words go.
struct Console {
  std::function<void(std::string_view)> output;
  std::function<void(std::string_view)> warning;
  /// If set, it gets the answer as text for people and as a page, and `output` gets the JSON.
  std::function<void(std::string summary, std::string page)> views;
  std::function<void(const std::filesystem::path&)> on_open;
  std::shared_ptr<const SuppliedFiles> files;
  engine::Cluster* cluster = nullptr;
};

/// Reads, computes and writes. Throws InputError where the input is at fault.
void execute(const Request& request, const Console& console);

/// The same for the words of a command line, answered in JSON.
void execute(const std::vector<std::string>& arguments, const Console& console);

}  // namespace natech::app
