#include "natech/engine/parallel.hpp"
#include "natech/study/jobs.hpp"
#include "parts.hpp"

namespace natech {
namespace {

/// Turns the errors of the layers below into the one that the header promises.
template <class Work>
auto as_bad_input(const std::string& file, const Work& work) {
  try {
    return work();
  } catch (const LocatedError& error) {
    throw BadInput(error.what());
  } catch (const InputError& error) {
    throw BadInput(printable(fmt::format("{}: {}", file, error.what())));
  }
}

}  // namespace

struct Model::Parts {
  explicit Parts(const study::Origin& origin) : file(origin.path), model(origin, study::Use::kQueries) {
    study::Job job;
    is_plant = as_bad_input(file, [&] { return check(model, job).is_plant; });
  }

  /// Runs `work`, and returns its warnings.
  template <class Work>
  std::vector<std::string> call(const Query::Parts& query, const Work& work) {
    study::Job job{query.options, query.settings};
    as_bad_input(file, [&] { engine::with_threads(query.threads, [&] { work(job); }); });
    return job.reading.warnings();
  }

  std::string file;
  study::CompiledModel model;
  bool is_plant = false;
};

Model Model::load(const std::string& path) {
  return Model(std::make_shared<Parts>(study::Origin{path}));
}

Model::Model(const Network& network) {
  const std::string& name = network.parts_->name;
  const auto document =
      as_bad_input(name, [&] { return std::make_shared<const io::Value>(network.parts_->document()); });
  parts_ = std::make_shared<Parts>(study::Origin{.path = name, .document = document});
}

Posterior Model::infer(const Query& query) const {
  if (parts_->is_plant) throw BadInput(printable(parts_->file + ": this is a plant; use Model::run"));
  auto answer = std::make_shared<Posterior::Parts>();
  answer->warnings =
      parts_->call(*query.parts_, [&](study::Job& job) { answer->result = parts_->model.infer(job); });
  return Posterior(std::move(answer));
}

PlantResult Model::run(const Query& query) const {
  auto answer = std::make_shared<PlantResult::Parts>();
  answer->warnings = parts_->call(*query.parts_, [&](study::Job& job) {
    if (!job.options.configuration.empty())
      throw InputError(
          "a run gives all configurations; name one when you read the result, and not in the query");
    study::RunResult result = parts_->is_plant ? parts_->model.run(job) : study::NetworkResult();
    auto* plant = std::get_if<study::PlantResult>(&result);
    if (!plant) throw InputError("this is a network; use Model::infer");
    answer->result = std::move(*plant);
  });
  return PlantResult(std::move(answer));
}

}  // namespace natech
