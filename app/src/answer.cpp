#include "natech/app/answer.hpp"

#include <algorithm>

#include "commands.hpp"
#include "natech/base/text.hpp"
#include "natech/engine/control.hpp"
#include "settings.hpp"

namespace natech::app {
namespace {

constexpr std::string_view kPage = "report.html";

}  // namespace

Answer::Answer(Request&& request, const Console& console) : request_(std::move(request)) {
  with_model(request_, console, [&](study::CompiledModel& model, study::Job& job) {
    if (request_.timings) job.settings.timings = &timings_;
    writers_ = compute(request_, model, job);
    engine::checkpoint();
    job.show_warnings();
    reading_ = std::move(job.reading);
    seed_ = job.settings.seed_or();
    if (!writes_folder()) return;
    std::vector<io::OutputFile> files = writers_.report(provenance());
    files.push_back({"result.json", json().text()});
    write_folder(request_.out, files, reading_.files(), job.names());
  });
}

io::Provenance Answer::provenance() const {
  return {.file = std::filesystem::path(request_.file).filename().string(),
          .warnings = reading_.warnings(),
          .timings = request_.timings ? &timings_ : nullptr,
          .seed = seed_,
          .input_hash = reading_.input_hash(deciding_options(request_))};
}

std::string Answer::summary() const {
  return printable(writers_.summary());
}

std::string Answer::page() const {
  if (!writers_.report) return "";
  std::vector<io::OutputFile> files = writers_.report(provenance());
  return std::move(std::ranges::find(files, kPage, &io::OutputFile::name)->content);
}

std::string Answer::text() const {
  if (request_.json) return json().text();
  std::string text = summary();
  if (request_.timings) {
    text += fmt::format("Timings: read {:.3g} s, compile {:.3g} s, solve {:.3g} s\n", timings_.read,
                        timings_.compile, timings_.solve);
  }
  if (writes_folder())
    text += printable(fmt::format("\nReport: {}\n", (std::filesystem::path(request_.out) / kPage).string()));
  return text;
}

}  // namespace natech::app
