#include "commands.hpp"
#include "natech/app/flags.hpp"
#include "natech/base/text.hpp"
#include "natech/engine/parallel.hpp"
#include "natech/io/schema.hpp"
#include "options.hpp"
#include "settings.hpp"
#include "sweep_options.hpp"

namespace natech::app {

void with_model(const Request& request, const Console& console,
                const std::function<void(study::CompiledModel&, study::Job&)>& work) {
  study::Job job{read_options(request), read_settings(request)};
  job.settings.cluster = console.cluster;
  std::size_t shown = 0;
  const auto show_warnings = [&] {
    const std::vector<std::string>& warnings = job.reading.warnings();
    while (console.warning && shown < warnings.size()) console.warning(warnings[shown++]);
  };
  job.show_warnings = std::ref(show_warnings);
  std::optional<study::CompiledModel> own;
  if (!console.model)
    own.emplace(study::Origin{request.file, console.files, console.on_open}, study::Use::kOnce);
  try {
    const auto on_model = [&] { work(own ? *own : *console.model, job); };
    engine::with_threads(request.threads, std::ref(on_model));
    show_warnings();
  } catch (const LocatedError&) {
    show_warnings();
    throw;
  } catch (const InputError& error) {
    show_warnings();
    throw LocatedError(printable(fmt::format("{}: {}", request.file, error.what())));
  }
}

void execute(const Request& request, const Console& console) {
  if (request.command == "sweep" || (!request.scheduler.empty() && !console.cluster)) {
    throw LocatedError(fmt::format("natech: this program cannot do that by itself.\n{}", kHowToGetPython));
  }
  if (request.command == "catalogue") return console.output(io::catalogue_listing(request.json, kFlags));
  if (request.command == "schema")
    return console.output(request.reference ? io::key_reference() : io::json_schema(request.kind));
  if (request.command == "init") return init(request, console);
  if (request.command == "completion") return completion(request, console);
  if (request.command == "sample") {
    return with_model(request, console, [&](study::CompiledModel& model, study::Job& job) {
      study::sample(model, job, console.output);
    });
  }
  console.output(Answer(Request(request), console).text());
}

std::optional<Request> read_request(const std::vector<std::string>& arguments,
                                    const std::function<void(std::string_view)>& print) {
  std::optional<Request> request = parse_arguments(arguments, print);
  if (!request) return {};
  if (request->watch) throw InputError("--watch never returns, so it is for the command only");
  request->json = true;
  return request;
}

}  // namespace natech::app
