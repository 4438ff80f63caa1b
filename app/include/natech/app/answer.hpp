#pragma once

#include "natech/app/request.hpp"
#include "natech/io/results.hpp"
#include "natech/study/compiled_model.hpp"

namespace natech::app {

/// Runs `work` on the request's model and threads. Warnings go to the console, and errors get the file's
/// name.
void with_model(const Request& request, const Console& console,
                const std::function<void(study::CompiledModel&, study::Job&)>& work);

/// The ways to write one result. They own it.
struct Writers {
  std::function<io::JsonDocument(const io::Provenance&)> json;
  std::function<std::string()> summary;
  std::function<std::vector<io::OutputFile>(const io::Provenance&)> report;  ///< empty if there is none
  std::shared_ptr<const study::NetworkResult> network;                       ///< if it is a network's
};

/// A command's result. Each of its forms is made only when it is asked for.
class Answer {
 public:
  /// Reads and computes, and writes the folder `request.out` if there is one. Throws InputError where the
  /// input is at fault.
  Answer(Request&& request, const Console& console);

  [[nodiscard]] io::JsonDocument json() const { return writers_.json(provenance()); }
  /// For people.
  [[nodiscard]] std::string summary() const;
  /// The report as one page; empty if the command has none.
  [[nodiscard]] std::string page() const;
  /// What the command prints.
  [[nodiscard]] std::string text() const;
  [[nodiscard]] const std::vector<std::string>& warnings() const { return reading_.warnings(); }
  /// Null unless the result is a network's.
  [[nodiscard]] const study::NetworkResult* network() const { return writers_.network.get(); }

 private:
  [[nodiscard]] io::Provenance provenance() const;
  [[nodiscard]] bool writes_folder() const { return !request_.out.empty() && writers_.report; }

  Request request_;
  Writers writers_;
  io::Reading reading_;
  engine::Timings timings_;
  std::uint64_t seed_ = 0;
};

}  // namespace natech::app
