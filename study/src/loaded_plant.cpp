#include "loaded_plant.hpp"

#include "natech/io/plant_file.hpp"

namespace natech::study {

models::Plant LoadedPlant::plant(const Job& job) const {
  models::Plant plant = compiled.at_means();
  if (plant.name.empty()) plant.name = title;
  for (const std::string& observation : job.options.query.evidence)
    io::add_evidence(plant, job.names().evidence, observation);
  return plant;
}

struct PlantLoader::Read {
  std::shared_ptr<const io::Value> document;
  std::vector<std::string> warnings_before;  ///< of parsing the file and its settings
  io::PlantFile file;
  io::Reading reading_after;
};

LoadedPlant PlantLoader::load(Job& job, std::shared_ptr<const io::Value> document, const std::string& title,
                              bool placing) {
  std::unique_lock lock(mutex_);
  std::shared_ptr<const Read> read = last_read_;
  const std::optional<models::CompiledPlant> earlier = last_compiled_;
  lock.unlock();

  std::shared_ptr<const models::spec::Plant> spec;
  if (read && read->warnings_before == job.reading.warnings())
    spec = with_changed_numbers(read->file, *read->document, *document);
  if (spec) {
    job.reading.check();
    job.reading = read->reading_after;
  } else {
    Read fresh{std::move(document), job.reading.warnings()};
    fresh.file = read_plant(job.reading, *fresh.document);
    fresh.reading_after = job.reading;
    spec = fresh.file.spec;
    read = std::make_shared<const Read>(std::move(fresh));
  }
  const models::CompiledPlant compiled(spec, job.reading, {job.settings.budget, placing},
                                       earlier ? &*earlier : nullptr);

  lock.lock();
  last_read_ = read;
  last_compiled_ = compiled;
  return {compiled, title};
}

}  // namespace natech::study
