#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "natech/engine/cluster.hpp"
#include "natech/io/reading.hpp"

namespace natech::study {
class CompiledModel;
}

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
  bool maps = true;  ///< a sweep does without them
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
  std::vector<std::string> scored;  ///< the targets of a validation, or the node to predict or explain
  std::vector<std::string> given;   ///< what they are scored from
  std::optional<std::size_t> ahead;
  std::size_t folds = 0;

  std::string budget;
  std::string objective = "area";

  std::string kind;        ///< of schema, starter file or shell
  bool reference = false;  ///< the keys as Markdown, in place of the schema
  std::string output;      ///< the network file to write
};

/// What the program around a call lends it, and where the call's words go.
struct Console {
  std::function<void(std::string_view)> output;
  std::function<void(std::string_view)> warning;
  std::function<void(const std::filesystem::path&)> on_open;
  std::shared_ptr<const SuppliedFiles> files;
  engine::Cluster* cluster = nullptr;
  study::CompiledModel* model = nullptr;  ///< the request's file, where that is kept between calls
};

/// Reads, computes and writes. Throws InputError where the input is at fault.
void execute(const Request& request, const Console& console);

/// The request in the words of a command line, answered in JSON. Empty where the words ask only for help or
/// the version, which then goes to `print`.
[[nodiscard]] std::optional<Request> read_request(const std::vector<std::string>& arguments,
                                                  const std::function<void(std::string_view)>& print);

}  // namespace natech::app
