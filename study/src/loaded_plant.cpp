#include "loaded_plant.hpp"

#include "natech/io/plant_draws.hpp"

namespace natech::study {

models::Plant LoadedPlant::plant(const Job& job) const {
  models::Plant plant = plant_;
  for (const std::string& observation : job.options.query.evidence) io::add_evidence(plant, observation);
  return plant;
}

std::optional<models::UncertainPlant> LoadedPlant::uncertain(const engine::Settings& settings) const {
  return io::read_uncertain_plant(*document_, plant_, settings);
}

LoadedPlant PlantLoader::load(Job& job, std::shared_ptr<const io::Value> document, const std::string& title,
                              bool placing) {
  LoadedPlant loaded;
  loaded.plant_ = read_plant(job.reading, *document, {job.settings.budget, placing});
  if (loaded.plant_.name.empty()) loaded.plant_.name = title;
  loaded.document_ = std::move(document);
  return loaded;
}

}  // namespace natech::study
