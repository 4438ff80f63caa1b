#include "job.hpp"

#include <algorithm>

#include "natech/base/text.hpp"
#include "natech/engine/control.hpp"
#include "settings.hpp"

namespace natech::app {

Job::Job(const Request& request_given, const Console& console_given)
    : request(request_given), console(console_given), settings(read_settings(request_given)) {
  reading.supplied = console.files;
  reading.on_open = console.on_open;
  settings.cluster = console.cluster;
  settings.timings = &timings_;
}

io::Value Job::read_document() {
  io::Value root = read_yaml(reading, request.file);
  for (const std::string& assignment : request.set)
    reading.attempt([&] { apply_setting(reading, root, assignment); });
  return root;
}

std::string Job::title(const std::string& name) const {
  return name.empty() ? std::filesystem::path(request.file).stem().string() : name;
}

void Job::note(std::string_view message) {
  reading.note(option_position(request.file), message);
}

void Job::warn(std::string_view message) {
  reading.warn(option_position(request.file), message);
}

void Job::flush_warnings() {
  while (warnings_shown_ < reading.warnings().size()) console.warning(reading.warnings()[warnings_shown_++]);
}

void Job::deliver(const Answer& answer) {
  engine::checkpoint();
  flush_warnings();
  const io::Provenance provenance{.file = std::filesystem::path(request.file).filename().string(),
                                  .warnings = reading.warnings(),
                                  .timings = request.timings ? &timings_ : nullptr,
                                  .seed = settings.seed_or(),
                                  .input_hash = reading.input_hash(deciding_options(request))};
  const bool writes = !request.out.empty() && answer.report;
  const std::string json = request.json || writes ? answer.json(provenance) : "";
  std::vector<io::OutputFile> files;
  if (answer.report && (writes || console.views)) files = answer.report(provenance);
  if (writes) {
    files.push_back({"result.json", json});
    write_folder(request.out, files, reading.files());
  }
  if (console.views) {
    const auto page = std::ranges::find(files, "report.html", &io::OutputFile::name);
    console.views(printable(answer.summary()), page == files.end() ? "" : std::move(page->content));
  }
  if (request.json) return console.output(json);
  std::string text = answer.summary();
  if (request.timings) {
    text += fmt::format("Timings: read {:.3g} s, compile {:.3g} s, solve {:.3g} s\n", timings_.read,
                        timings_.compile, timings_.solve);
  }
  if (writes)
    text += fmt::format("\nReport: {}\n", (std::filesystem::path(request.out) / "report.html").string());
  console.output(printable(text));
}

}  // namespace natech::app
