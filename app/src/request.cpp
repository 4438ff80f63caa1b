#include <map>

#include "commands.hpp"
#include "natech/base/text.hpp"
#include "natech/engine/parallel.hpp"
#include "natech/io/schema.hpp"
#include "options.hpp"

namespace natech::app {

void execute(const Request& request, const Console& console) {
  static const std::map<std::string, void (*)(Job&)> commands{
      {"catalogue", [](Job& job) { job.console.output(io::catalogue_listing(job.request.json)); }},
      {"schema", [](Job& job) { job.console.output(io::json_schema(job.request.kind)); }},
      {"init", init},
      {"completion", completion},
      {"run", run},
      {"check", check},
      {"infer", infer},
      {"sample", sample},
      {"convert", convert},
      {"learn", learn_tables},
      {"validate", validate},
      {"optimize", optimize}};
  if (request.command == "sweep" || (!request.scheduler.empty() && !console.cluster)) {
    throw LocatedError(
        "natech: sweeps and --scheduler come with the Python package; install its wheel with pip, and use "
        "its natech command");
  }
  Job job(request, console);
  try {
    engine::with_threads(request.threads, [&] { commands.at(request.command)(job); });
    job.flush_warnings();
  } catch (const LocatedError&) {
    job.flush_warnings();
    throw;
  } catch (const InputError& error) {
    job.flush_warnings();
    throw LocatedError(printable(fmt::format("{}: {}", request.file, error.what())));
  }
}

void execute(const std::vector<std::string>& arguments, const Console& console) {
  std::optional<Request> request = parse_arguments(arguments, console.output);
  if (!request) return;
  if (request->watch) throw InputError("--watch never returns, so it is for the command only");
  request->json = true;
  execute(*request, console);
}

}  // namespace natech::app
