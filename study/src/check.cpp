#include "model_file.hpp"
#include "natech/study/jobs.hpp"

namespace natech::study {

Contents check(CompiledModel& model, Job& job) {
  const Spec spec = model.file().read(job, {.slices_needed = false});
  if (const auto* loaded = std::get_if<LoadedPlant>(&spec)) {
    const models::Plant plant = loaded->plant(job);
    return {.is_plant = true,
            .units = plant.units.size(),
            .barriers = plant.barriers.size(),
            .configurations = plant.configurations.size()};
  }
  const auto& study = std::get<models::NetworkStudy>(spec);
  if (study.base.physics) job.settings.seed = job.settings.seed_or(study.base.physics->seed);
  return {.configurations = study.configurations.size(), .nodes = study.base.network.nodes.size()};
}

}  // namespace natech::study
