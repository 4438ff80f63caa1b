#include "commands.hpp"

#include <map>

#include "natech/app/flags.hpp"
#include "natech/base/text.hpp"
#include "natech/report/report.hpp"
#include "settings.hpp"

namespace natech::app {
namespace {

using study::CompiledModel;
using study::Job;

Writers writers_of(study::NetworkResult result) {
  const auto own = std::make_shared<const study::NetworkResult>(std::move(result));
  return {[own](const auto& provenance) { return network_json(own->study(), own->assessment, provenance); },
          [own] { return report::network_summary(own->study(), own->assessment, kFlags); },
          [own](const auto& provenance) {
            return report::network_report(own->study(), own->assessment, provenance, kFlags);
          },
          own};
}

Writers writers_of(study::PlantResult result) {
  const auto own = std::make_shared<const study::PlantResult>(std::move(result));
  return {[=](const auto& provenance) { return io::plant_json(*own, provenance); },
          [=] { return report::plant_summary(*own, kFlags); },
          [=](const auto& provenance) { return report::plant_report(*own, provenance); }};
}

Writers writers_of(study::OptimumResult result) {
  const auto own = std::make_shared<const study::OptimumResult>(std::move(result));
  const auto output = [own] { return io::OptimumOutput{own->plant, own->goal, own->optimum}; };
  return {[=](const auto& provenance) { return output().json(provenance); },
          [=] { return report::optimum_summary(output(), kFlags); },
          [=](const auto& provenance) { return report::optimum_report(output(), provenance); }};
}

/// For a command whose only result is that the model, of this kind, is valid.
Writers confirmation(std::string_view kind, std::string summary) {
  return {[kind](const auto& provenance) { return check_json(kind, provenance); },
          [summary = std::move(summary)] { return summary; }};
}

Writers run(const Request& /*request*/, CompiledModel& model, Job& job) {
  study::RunResult result = model.run(job);
  return std::visit([](auto& own) { return writers_of(std::move(own)); }, result);
}

Writers infer(const Request& /*request*/, CompiledModel& model, Job& job) {
  return writers_of(model.infer(job));
}

Writers predict(const Request& request, CompiledModel& model, Job& job) {
  const auto own =
      std::make_shared<const io::Prediction>(model.predict(job, request.data, request.scored.front()));
  return {[own](const auto& provenance) { return prediction_json(*own, provenance); },
          [own] { return prediction_csv(*own); }};
}

Writers check(const Request& request, CompiledModel& model, Job& job) {
  const study::Contents contents = study::check(model, job);
  const std::string_view kind = contents.is_plant ? "plant" : "network";
  const std::string parts =
      contents.is_plant ? enumerate({counted(contents.units, "unit"), counted(contents.barriers, "barrier"),
                                     counted(contents.configurations, "configuration")})
                        : counted(contents.nodes, "node");
  return confirmation(kind, fmt::format("{}: a valid {}, with {}\n", request.file, kind, parts));
}

Writers explain(const Request& request, CompiledModel& model, Job& job) {
  const auto own =
      std::make_shared<const io::Explanation>(study::explain(model, job, request.scored.front()));
  return {[own](const auto& provenance) { return explanation_json(*own, provenance); },
          [own] { return report::explanation_summary(*own, kFlags); }};
}

Writers convert(const Request& request, CompiledModel& model, Job& job) {
  const models::NetworkStudy converted = study::convert(model, job, request.output);
  write_model(job, converted, request.output);
  return confirmation("network", fmt::format("Wrote {}, with {}\n", request.output,
                                             counted(converted.base.network.nodes.size(), "node")));
}

Writers learn_tables(const Request& request, CompiledModel& model, Job& job) {
  study::LearnedNetwork learned = study::learn_tables(model, job, request.data, read_fitting(request));
  write_model(job, learned.study, request.output);
  return writers_of(std::move(learned.result));
}

Writers validate(const Request& request, CompiledModel& model, Job& job) {
  const study::Scoring scoring{request.scored, request.given, request.ahead, request.folds,
                               read_fitting(request)};
  if (request.folds == 0 && (!request.prior.empty() || request.iterations))
    throw InputError("without --folds nothing is learned; add it, or leave out --prior and --iterations");
  return writers_of(study::validate(model, job, request.data, scoring));
}

Writers optimize(const Request& request, CompiledModel& model, Job& job) {
  const double budget = read_budget(request);
  return writers_of(study::optimize(model, job, budget, read_objective(request)));
}

}  // namespace

Writers compute(const Request& request, CompiledModel& model, Job& job) {
  static const std::map<std::string, Writers (*)(const Request&, CompiledModel&, Job&)> commands{
      {"run", run},           {"infer", infer},       {"predict", predict},
      {"check", check},       {"convert", convert},   {"learn", learn_tables},
      {"validate", validate}, {"optimize", optimize}, {"explain", explain}};
  return commands.at(request.command)(request, model, job);
}

}  // namespace natech::app
